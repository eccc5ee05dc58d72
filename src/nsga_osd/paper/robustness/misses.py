"""Explanations for the printed means that we miss: each is chosen on some cells and judged on the others."""

from typing import Any

import pandas as pd

from nsga_osd.analysis.layout import Table, shown_as
from nsga_osd.analysis.measures import Measures
from nsga_osd.errors import InputError
from nsga_osd.paper.comparison import TOLERANCE_PERCENT
from nsga_osd.paper.printed import printed_cells, printed_key

_NOTE = (
    "The change with the least squared error on the choosing cells is taken. A miss is explained if "
    "that change "
    f"brings it within {TOLERANCE_PERCENT}%, and also every held-out cell of its group, of which at "
    "least one "
    "must be a miss. An explanation changes neither reading."
)


def explanations(measures: Measures) -> Table:
    data = _distances(measures)
    rows = []
    for group, part in data.groupby("group", sort=False):
        choosing = part[part["role"] == "choosing"]
        if choosing.empty:
            raise InputError(f"robustness.chosen_on.{group}: matches none of the printed cells of that group")
        best = (choosing["after_percent"] ** 2).groupby(choosing["change"], sort=False).mean().idxmin()
        chosen = part[part["change"] == best].copy()
        was_missed, is_met = (
            chosen["before_percent"].abs() > TOLERANCE_PERCENT,
            chosen["after_percent"].abs() <= TOLERANCE_PERCENT,
        )
        held_out = chosen["role"] == "held out"
        is_confirmed = is_met[held_out].all() and was_missed[held_out].any()
        chosen["verdict"] = [
            ("explained" if met and is_confirmed else "not explained")
            if missed
            else ("no miss" if met else "made a miss")
            for missed, met in zip(was_missed, is_met, strict=True)
        ]
        rows.append(chosen)
    table = pd.concat(rows, ignore_index=True)
    columns: dict[str, Any] = {
        **{column.capitalize(): column for column in ("group", "change", "instance", "algorithm")},
        "α": "alpha",
        "N": "population",
        "Cell": "role",
        "Before %": lambda row: f"{row['before_percent']:+.2f}",
        "After %": lambda row: f"{row['after_percent']:+.2f}",
        "Miss": "verdict",
    }
    return Table(table, shown_as(table, columns), _NOTE)


def _distances(measures: Measures) -> pd.DataFrame:
    """Each variant's mean from the printed one, in per cent."""
    means = {key: float(row["mean"]) for key, row in printed_cells()}
    chosen_on, rows = measures.study.config["robustness"]["chosen_on"], []
    for slot in measures.study.variants:
        plain = slot.unchanged or slot
        if slot.group in chosen_on and (key := printed_key(plain)):
            cell = dict(zip(("instance", "algorithm", "alpha", "population"), key, strict=True))
            chooses = all(cell.get(name) in values for name, values in chosen_on[slot.group].items())
            before, after = (100 * (measures.values(one).mean() / means[key] - 1) for one in (plain, slot))
            found = {
                "role": "choosing" if chooses else "held out",
                "before_percent": before,
                "after_percent": after,
            }
            rows.append({"group": slot.group, "change": slot.label, **cell, **found})
    return pd.DataFrame(rows)
