"""All that knows González et al. 2022: its printed numbers, tables, figures, claims and errata."""
