"""Explanations for the printed means that we miss: each is chosen on some cells and judged on the others."""

from collections.abc import Mapping, Sequence
from typing import Any

import pandas as pd

from nsga_osd.analysis.measures import Measures
from nsga_osd.analysis.table_files import Table, shown_as
from nsga_osd.errors import InputError
from nsga_osd.paper.printed import TOLERANCE_PERCENT, printed_cells, printed_key

_NOTE = (
    "The change with the least squared error on the choosing cells is taken. A miss is consistent with it "
    "if the miss did not help to choose it, and the change brings every held-out cell of its group within "
    f"{TOLERANCE_PERCENT}%. That is an inference about the authors' code, and changes no reading."
)
ChosenOn = Mapping[str, Mapping[str, Sequence[Any]]]


def explanations(measures: Measures, chosen_on: ChosenOn) -> Table:
    data = _distances(measures, chosen_on)
    rows = []
    for group, part in data.groupby("group", sort=False):
        choosing = part[part["role"] == "choosing"]
        if choosing.empty:
            raise InputError(f"robustness.chosen_on.{group}: matches none of the printed cells of that group")
        best = (choosing["after_percent"] ** 2).groupby(choosing["change"], sort=False).mean().idxmin()
        chosen = part[part["change"] == best].copy()
        held_out = chosen[chosen["role"] == "held out"]
        carries_over = bool((held_out["after_percent"].abs() <= TOLERANCE_PERCENT).all())
        chosen["verdict"] = [_verdict(cell, carries_over) for cell in chosen.to_dict("records")]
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


def _verdict(cell: Mapping[str, Any], carries_over: bool) -> str:
    if abs(cell["before_percent"]) <= TOLERANCE_PERCENT:
        return "no miss" if abs(cell["after_percent"]) <= TOLERANCE_PERCENT else "made a miss"
    if cell["role"] == "choosing":
        return "helped to choose" if abs(cell["after_percent"]) <= TOLERANCE_PERCENT else "not explained"
    return "consistent" if carries_over else "not explained"


def _distances(measures: Measures, chosen_on: ChosenOn) -> pd.DataFrame:
    """Each variant's mean from the printed one, in per cent."""
    printed = {key: float(cell["mean"]) for key, cell in printed_cells()}
    unchanged, distances = {row.cell: row for row in measures.rows if not row.unchanged}, []
    for row in measures.rows:
        plain = unchanged[row.unchanged or row.cell]
        if key := printed_key(plain):
            cell = dict(zip(("instance", "algorithm", "alpha", "population"), key, strict=True))
            chooses = all(cell.get(name) in values for name, values in chosen_on[row.group].items())
            before, after = (measures.values(one).mean() for one in (plain, row))
            found = {
                "role": "choosing" if chooses else "held out",
                "before_percent": 100 * (before / printed[key] - 1),
                "after_percent": 100 * (after / printed[key] - 1),
            }
            distances.append({"group": row.group, "change": row.change, **cell, **found})
    return pd.DataFrame(distances)
