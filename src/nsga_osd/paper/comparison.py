"""Our cells beside the printed ones. The printed numbers go nowhere else."""

import pandas as pd

from nsga_osd.analysis.measures import Measures
from nsga_osd.analysis.rows import readings_of
from nsga_osd.analysis.statistics import Summary, describe, percent_difference, summary
from nsga_osd.paper.printed import COLUMNS, PRINTED_RUNS, TOLERANCE_PERCENT, paper_rows, printed_cells

RULE = (
    f"A mean is within {TOLERANCE_PERCENT}% if it differs from the printed one by at most that. It is "
    "indistinguishable, a stricter test, if Welch's 95% interval for the difference contains 0. A miss is "
    f"further than {TOLERANCE_PERCENT}%. Table 5 prints no spread, so ours stands in for it."
)


def compare(measures: Measures) -> pd.DataFrame:
    rows = []
    for reading in readings_of(measures.rows):
        swept = paper_rows((row for row in measures.rows if row.part == "sweep"), reading)
        compared = paper_rows((row for row in measures.rows if row.part == "comparison"), reading)
        for key, printed in printed_cells():
            if not (row := (compared if printed["table"] == "4" else swept).get(key)):
                continue
            cell = dict(zip(("instance", "algorithm", "alpha", "population"), key, strict=True))
            cell |= {"label": COLUMNS[printed["algorithm"]].label, "reading": reading}
            volumes = measures.values(row)
            described = describe(volumes)
            statistics = printed | {"max": printed.get("best", printed.get("max", ""))}
            statistics["min"] = printed.get("worst", printed.get("min", ""))
            theirs = {f"printed_{name}": float(statistics.get(name) or "nan") for name in described}
            expected = Summary(theirs["printed_mean"], theirs["printed_sd"], PRINTED_RUNS)
            head = {"table": int(printed["table"]), **cell, "measure": "hypervolume"}
            rows.append(head | _judged(summary(volumes), expected) | described | theirs)
            if "overlap_percent" in printed:
                ours = summary(measures.values(row, "overlap_percent"))
                expected = Summary(float(printed["overlap_percent"]), ours.sd, PRINTED_RUNS)
                rows.append(head | {"table": 5, "measure": "overlap_percent"} | _judged(ours, expected))
    return pd.DataFrame(rows).sort_values("table", kind="stable", ignore_index=True)


def _judged(ours: Summary, printed: Summary) -> dict[str, object]:
    difference = percent_difference(ours, printed)
    within, in_noise = abs(difference.value) <= TOLERANCE_PERCENT, difference.low <= 0 <= difference.high
    words = [f"within {TOLERANCE_PERCENT}%" if within else "miss"]
    if in_noise:
        words.append("indistinguishable")
    return {
        "mean": ours.mean,
        "printed_mean": printed.mean,
        "difference_percent": difference.value,
        "difference_low": difference.low,
        "difference_high": difference.high,
        "within_1_percent": within,
        "indistinguishable": in_noise,
        "verdict": ", ".join(words),
    }


def totals(comparison: pd.DataFrame) -> pd.DataFrame:
    rows = []
    for reading, cells in comparison[comparison["measure"] == "hypervolume"].groupby("reading", sort=False):
        tables = [(str(table), part) for table, part in cells.groupby("table")]
        for table, part in [*tables, ("all", cells)]:
            distance = part["difference_percent"].abs()
            counts = {name: int(part[name].sum()) for name in ("within_1_percent", "indistinguishable")}
            spread = {"median_percent": distance.median(), "worst_percent": distance.max()}
            spread["within_quarter_percent"] = int((distance <= 0.25).sum())
            rows.append({"reading": reading, "table": table, "cells": len(part), **counts, **spread})
    return pd.DataFrame(rows)
