"""The tables of any study."""

from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from nsga_osd.analysis.layout import Table, identity, interval, number, shown_as
from nsga_osd.analysis.measures import Measures
from nsga_osd.analysis.resampling import FRAGILE_RULE, MOST_SEEDS
from nsga_osd.analysis.statistics import LEVEL, describe, friedman, holm, mean_interval

if TYPE_CHECKING:
    from nsga_osd.study.plan import Slot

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


def _slots(measures: Measures, reading: str) -> list["Slot"]:
    return [slot for subject in measures.study.compared for slot in measures.study.slots(reading, subject)]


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


def described(measures: Measures, slots: list["Slot"]) -> pd.DataFrame:
    volumes = {slot: measures.values(slot) for slot in slots}
    rows = [{**identity(slot), **describe(values), "runs": len(values)} for slot, values in volumes.items()]
    return pd.DataFrame(rows).astype({"population": "Int64"})


def sweep(measures: Measures, reading: str, algorithm: str) -> Table:
    data = described(measures, measures.study.swept(reading, algorithm)).rename(
        columns={"max": "best", "min": "worst"}
    )
    shown = []
    for alpha, cells in data.groupby("alpha"):
        rows = {f"N = {row['population']}": row for row in cells.to_dict("records")}
        means = {size: f"{number(row['mean'])} ({number(row['sd'])})" for size, row in rows.items()}
        ranges = {size: f"{number(row['best'])} – {number(row['worst'])}" for size, row in rows.items()}
        shown += [{"α": f"{alpha:g}", **means}, {"α": "", **ranges}]
    return Table(data, pd.DataFrame(shown), "Mean (standard deviation), and below it best – worst.")


def summary(measures: Measures, reading: str) -> Table:
    data = described(measures, _slots(measures, reading))
    rough = (
        slot.subject.name for slot in _slots(measures, reading) if measures.values(slot, "approximate").any()
    )
    note = f"On {names} it is approximated." if (names := ", ".join(dict.fromkeys(rough))) else ""
    statistics = {heading: column for column, heading in _STATISTICS.items()}
    return Table(data, shown_as(data, {"Instance": "instance", "Algorithm": "label", **statistics}), note)


def overlap(measures: Measures, reading: str) -> Table:
    means = {slot: measures.values(slot, "overlap_percent").mean() for slot in _slots(measures, reading)}
    data = pd.DataFrame([{**identity(slot), "overlap_percent": mean} for slot, mean in means.items()])
    texts = {(slot.label, slot.subject.name): number(mean, ".2f") for slot, mean in means.items()}
    names = [subject.name for subject in measures.study.compared]
    rows = [[label, *(texts.get((label, name), "–") for name in names)] for label in measures.study.labels]
    return Table(data.astype({"population": "Int64"}), pd.DataFrame(rows, columns=["Algorithm", *names]))


def verdicts(measures: Measures, reading: str) -> Table:
    data, labels = _pair_tests(measures).loc[:, :"p_one_sided"], measures.study.labels
    marks = {}
    for row in data.to_dict("records"):
        marks[row["instance"], row["label"], row["opponent_label"]] = _SYMBOLS[row["verdict"]]
        marks[row["instance"], row["opponent_label"], row["label"]] = _SYMBOLS[_OPPOSITE[row["verdict"]]]
    names = [subject.name for subject in measures.study.compared]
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


def tests(measures: Measures, reading: str) -> Table:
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


def indicators(measures: Measures, reading: str) -> Table:
    rows = []
    for slot in _slots(measures, reading):
        row = {**identity(slot), "reference": measures.references[slot.subject.name].source}
        for name in ("hypervolume", "share_percent", "igd_plus", "epsilon"):
            estimate = mean_interval(measures.values(slot, name))
            row |= dict(zip((name, f"{name}_low", f"{name}_high"), estimate, strict=True))
        rows.append(row)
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


def ranks(measures: Measures, reading: str) -> Table:
    groups: dict[str, dict[str, dict[str, float]]] = {}
    for slot in _slots(measures, reading):
        by_instance = groups.setdefault(slot.group, {}).setdefault(slot.label, {})
        by_instance[slot.subject.name] = measures.values(slot).mean()
    rows = []
    for group, means in groups.items():
        if len(scores := pd.DataFrame(means).dropna()):
            ranks, p_value, against_best = friedman(scores.to_numpy())
            for place in np.argsort(ranks, kind="stable"):
                row = (scores.columns[place], ranks[place], against_best[place], p_value, len(scores))
                rows.append((reading, group, *row))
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
    references = {name: measures.references[name] for name in measures.study.subjects}
    rows = [(name, r.source, len(r.points), r.hypervolume, r.note) for name, r in references.items()]
    data = pd.DataFrame(rows, columns=["instance", "reference", "points", "hypervolume", "note"])
    return Table(data, shown_as(data, {column.capitalize(): column for column in data}))


def variants(measures: Measures) -> Table:
    slots = measures.study.variants
    data = described(measures, slots).rename(columns={"label": "change"})
    data.insert(0, "group", [slot.group for slot in slots])
    settings = (
        {key: value for key, value in slot.cell.entry.items() if key not in ("algorithm", "seeds")}
        for slot in slots
    )
    data["setting"] = [", ".join(f"{key} {value}" for key, value in setting.items()) for setting in settings]
    outer = (measures.sample(slot).phases.get("outer_percent", np.full((1, 2), np.nan)) for slot in slots)
    data["late_outer_percent"] = [np.array_split(shares, 2, axis=1)[1].mean() for shares in outer]
    columns: dict[str, Any] = {
        name.capitalize(): name
        for name in ("group", "instance", "algorithm", "change", "setting", "mean", "runs")
    }
    return Table(data, shown_as(data, columns | {"% outside R1, second half": "late_outer_percent"}))
