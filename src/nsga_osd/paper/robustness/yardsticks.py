"""The paper's ranking, by other indicators."""

from typing import Any

import pandas as pd

from nsga_osd.analysis.measures import Measures
from nsga_osd.analysis.rows import instances_of, readings_of
from nsga_osd.analysis.statistics import rank_sum
from nsga_osd.analysis.table_files import Table, shown_as

# For each its name, and 1 if more is better.
_YARDSTICKS = {
    "hypervolume": ("hypervolume from the origin", 1),
    "nadir_hypervolume": ("hypervolume from below the nadir", 1),
    "igd_plus": ("IGD+", -1),
    "epsilon": ("additive ε", -1),
    "middle_percent": ("the middle of the front", 1),
}


def yardsticks(measures: Measures) -> Table:
    rows, orders = [], []
    for reading in readings_of(measures.rows):
        for instance in instances_of(measures.rows):
            for measure, (name, sign) in _YARDSTICKS.items():
                values = {
                    row.label: sign * measures.values(row, measure)
                    for row in measures.rows
                    if (row.reading, row.instance) == (reading, instance)
                }
                labels = sorted(values, key=lambda label: -values[label].mean())
                head, words = {"reading": reading, "instance": instance, "yardstick": measure}, []
                for rank, (label, behind) in enumerate(
                    zip(labels, [*labels[1:], None], strict=True), start=1
                ):
                    leads = behind is not None and rank_sum(values[label], values[behind]).verdict == "better"
                    rows.append(
                        head
                        | {
                            "label": label,
                            "rank": rank,
                            "mean": sign * values[label].mean(),
                            "ahead_of_next": leads,
                        }
                    )
                    words += [label, ">" if leads else "≈"]
                orders.append(head | {"yardstick": name, "order": " ".join(words[:-1])})
    columns: dict[str, Any] = {column.capitalize(): column for column in orders[0]}
    return Table(
        pd.DataFrame(rows), shown_as(pd.DataFrame(orders), columns), "> is significant at 5%, ≈ is not."
    )
