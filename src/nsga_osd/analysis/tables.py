"""The tables of any study."""

from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd

from nsga_osd.analysis.measures import Measures
from nsga_osd.analysis.resampling import FRAGILE_RULE, MOST_SEEDS
from nsga_osd.analysis.rows import Row, instances_of
from nsga_osd.analysis.statistics import LEVEL, describe, friedman, holm, mean_interval
from nsga_osd.analysis.table_files import Table, identity, interval, number, shown_as

_SYMBOLS = {"better": "▲", "worse": "▽", "tie": "–"}
_OPPOSITE = {"better": "worse", "worse": "better", "tie": "tie"}
_STATISTICS = {
    "max": "Max",
    "q75": "75%",
    "median": "Median",
    "q25": "25%",
    "min": "Min",
    "mean": "Mean",
    "sd": "SD",
}
_WIDEST_NAMED_MATRIX = 6


def _pair_tests(measures: Measures) -> pd.DataFrame:
    """Holm's correction is over all the pairs of one reading, on all instances."""
    table = pd.concat([pairs for pairs in measures.pairs if len(pairs)] or measures.pairs, ignore_index=True)
    p_holm, place = holm(table["p_value"].to_numpy(float)), list(table).index("statistic")
    table.insert(place, "p_holm", p_holm)
    table.insert(place + 1, "verdict_holm", np.where(p_holm < LEVEL, table["verdict"], "tie"))
    return table.astype({"seeds_needed": "Int64"})


def _seeds_to_settle(row: Any) -> str:
    if row["verdict"] != "tie":
        return ""
    return f"over {MOST_SEEDS:,}" if pd.isna(row["seeds_needed"]) else f"{row['seeds_needed']:,}"


def described(measures: Measures) -> pd.DataFrame:
    volumes = {row: measures.values(row) for row in measures.rows}
    rows = [{**identity(row), **describe(values), "runs": len(values)} for row, values in volumes.items()]
    return pd.DataFrame(rows).astype({"population": "Int64"})


def _labels(rows: list[Row], order: Sequence[str]) -> list[str]:
    return list(order or dict.fromkeys(row.label for row in rows))


def sweep(measures: Measures) -> Table:
    data = described(measures).rename(columns={"max": "best", "min": "worst"})
    shown = []
    for alpha, cells in data.groupby("alpha"):
        rows = {f"N = {row['population']}": row for row in cells.to_dict("records")}
        means = {size: f"{number(row['mean'])} ({number(row['sd'])})" for size, row in rows.items()}
        ranges = {size: f"{number(row['best'])} – {number(row['worst'])}" for size, row in rows.items()}
        shown += [{"α": f"{alpha:g}", **means}, {"α": "", **ranges}]
    return Table(data, pd.DataFrame(shown), "Mean (standard deviation), and below it best – worst.")


def summary(measures: Measures) -> Table:
    data = described(measures)
    rough = (row.instance for row in measures.rows if measures.values(row, "approximate").any())
    note = f"On {names} it is approximated." if (names := ", ".join(dict.fromkeys(rough))) else ""
    statistics = {heading: column for column, heading in _STATISTICS.items()}
    return Table(data, shown_as(data, {"Instance": "instance", "Algorithm": "label", **statistics}), note)


def overlap(measures: Measures, labels: Sequence[str] = ()) -> Table:
    means = {row: measures.values(row, "overlap_percent").mean() for row in measures.rows}
    data = pd.DataFrame([{**identity(row), "overlap_percent": mean} for row, mean in means.items()])
    texts = {(row.label, row.instance): number(mean, ".2f") for row, mean in means.items()}
    names = instances_of(measures.rows)
    rows = [
        [label, *(texts.get((label, name), "–") for name in names)]
        for label in _labels(measures.rows, labels)
    ]
    return Table(data.astype({"population": "Int64"}), pd.DataFrame(rows, columns=["Algorithm", *names]))


def verdicts(measures: Measures, labels: Sequence[str] = ()) -> Table:
    data, labels = _pair_tests(measures).loc[:, :"p_one_sided"], _labels(measures.rows, labels)
    marks = {}
    for row in data.to_dict("records"):
        marks[row["instance"], row["label"], row["opponent_label"]] = _SYMBOLS[row["verdict"]]
        marks[row["instance"], row["opponent_label"], row["label"]] = _SYMBOLS[_OPPOSITE[row["verdict"]]]
    names = instances_of(measures.rows)
    numbers = [str(place) for place in range(1, len(labels) + 1)]
    is_wide = len(labels) > _WIDEST_NAMED_MATRIX
    rows = []
    for place, one in zip(numbers, labels, strict=True):
        cells = ["".join(marks.get((name, one, other), "·") for name in names) for other in labels]
        rows.append(
            [f"{place}. {one}" if is_wide else one, *(cell if cell.strip("·") else "" for cell in cells)]
        )
    note = f"▲ better, ▽ worse, – no difference; one symbol for each of {', '.join(names)}."
    return Table(data, pd.DataFrame(rows, columns=["Algorithm", *(numbers if is_wide else labels)]), note)


def tests(measures: Measures) -> Table:
    data = _pair_tests(measures)
    columns: dict[str, Any] = {
        "Instance": "instance",
        "Algorithm": "label",
        "Against": "opponent_label",
        "Difference %": lambda row: interval(row, "difference_percent", "difference", "+.2f"),
        "A12": lambda row: interval(row, "a12", "a12", ".2f"),
        "p": lambda row: number(row["p_value"], ".2g"),
        "p (Holm)": lambda row: number(row["p_holm"], ".2g"),
        "After Holm": lambda row: row["verdict_holm"].replace("tie", "no difference"),
        "Resampled": lambda row: f"fragile ({row['flip_share']:.0%} flip)" if row["fragile"] else "stable",
        "Seeds to settle": _seeds_to_settle,
    }
    settling = "The last column gives the seeds for an 80% chance of a significant test, if A12 is as seen."
    note = f"Holm's correction is over all {len(data)} pairs. {FRAGILE_RULE} {settling}"
    return Table(data, shown_as(data, columns), note)


def indicators(measures: Measures) -> Table:
    rows = []
    for row in measures.rows:
        cells = {**identity(row), "reference": measures.references[row.instance].source}
        for name in ("hypervolume", "share_percent", "igd_plus", "epsilon"):
            cells |= mean_interval(measures.values(row, name)).as_columns(name)
        rows.append(cells)
    data = pd.DataFrame(rows).astype({"population": "Int64"})
    columns: dict[str, Any] = {
        "Instance": "instance",
        "Algorithm": "label",
        "Hypervolume, % of reference": lambda row: interval(row, "share_percent", "share_percent", ".3f"),
        "IGD+": lambda row: interval(row, "igd_plus", "igd_plus", ".4g"),
        "Additive ε": lambda row: interval(row, "epsilon", "epsilon", ".4g"),
        "Reference": "reference",
    }
    return Table(data, shown_as(data, columns))


def ranks(measures: Measures) -> Table:
    groups: dict[str, dict[str, dict[str, float]]] = {}
    for row in measures.rows:
        groups.setdefault(row.group, {}).setdefault(row.label, {})[row.instance] = measures.values(row).mean()
    rows = []
    for group, means in groups.items():
        if len(scores := pd.DataFrame(means).dropna()):
            ranks, p_value, against_best = friedman(scores.to_numpy())
            rows += [
                {
                    "reading": measures.rows[0].reading,
                    "group": group,
                    "label": scores.columns[place],
                    "mean_rank": ranks[place],
                    "p_holm": against_best[place],
                    "p_friedman": p_value,
                    "instances": len(scores),
                }
                for place in np.argsort(ranks, kind="stable")
            ]
    data = pd.DataFrame(
        rows, columns=["reading", "group", "label", "mean_rank", "p_holm", "p_friedman", "instances"]
    )
    columns: dict[str, Any] = {
        "Algorithm": "label",
        "Mean rank": lambda row: number(row["mean_rank"], ".2f"),
        "p against the best (Holm)": lambda row: number(row["p_holm"], ".2g"),
        "p (Friedman)": lambda row: number(row["p_friedman"], ".2g"),
        "Instances": "instances",
    }
    return Table(data, shown_as(data, columns))


def reference_fronts(measures: Measures) -> Table:
    data = pd.DataFrame(
        {
            "instance": name,
            "reference": reference.source,
            "points": len(reference.points),
            "hypervolume": reference.hypervolume,
            "note": reference.note,
        }
        for name, reference in measures.references.items()
    )
    return Table(data, shown_as(data, {column.capitalize(): column for column in data}))


def variants(measures: Measures) -> Table:
    data = described(measures).rename(columns={"label": "change"})
    data.insert(0, "group", [row.group for row in measures.rows])
    data["setting"] = [
        ", ".join(f"{key} {value}" for key, value in row.varied.items()) for row in measures.rows
    ]
    outer = (
        sample.phases.get("outer_percent", np.full((1, 2), np.nan)) for sample in measures.samples.values()
    )
    data["late_outer_percent"] = [np.array_split(shares, 2, axis=1)[1].mean() for shares in outer]
    columns: dict[str, Any] = {
        name.capitalize(): name
        for name in ("group", "instance", "algorithm", "change", "setting", "mean", "runs")
    }
    return Table(data, shown_as(data, columns | {"% outside R1, second half": "late_outer_percent"}))
