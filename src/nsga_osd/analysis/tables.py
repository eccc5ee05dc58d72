"""Each table as data for CSV, and laid out for people."""

from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
import pandas as pd

from nsga_osd.analysis import measures as stored
from nsga_osd.analysis.indicators import hypervolume
from nsga_osd.analysis.measures import Measures
from nsga_osd.analysis.pairs import pair_tests
from nsga_osd.analysis.statistics import friedman, mean_interval
from nsga_osd.files import write_text
from nsga_osd.markup import csv_text, latex_text, markdown_text
from nsga_osd.paper.claims import check_claims
from nsga_osd.paper.comparison import agreement, compare, describe
from nsga_osd.paper.outputs import Output
from nsga_osd.study.jobs import Jobs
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


class Table(NamedTuple):
    data: pd.DataFrame
    shown: pd.DataFrame  # all text
    note: str = ""


def _number(value: float, form: str = ".5g") -> str:
    if pd.isna(value):
        return "–"
    if form == ".5g" and abs(value) >= 1e5:
        form = ".4e"
    return format(value, form).replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")


def _interval(row: Any, value: str, stem: str, form: str) -> str:
    middle, low, high = (_number(row[column], form) for column in (value, f"{stem}_low", f"{stem}_high"))
    return f"{middle} [{low}, {high}]"


def _shown(data: pd.DataFrame, columns: dict[str, str | Callable[[Any], str]]) -> pd.DataFrame:
    """For each heading a column's name, or a function of the row."""

    def text(row: Any, source: str | Callable[[Any], str]) -> str:
        value = row[source] if isinstance(source, str) else source(row)
        return value if isinstance(value, str) else _number(value)

    rows = [[text(row, source) for source in columns.values()] for row in data.to_dict("records")]
    return pd.DataFrame(rows, columns=list(columns))


def _identity(slot: Slot) -> dict[str, Any]:
    names = {"instance": slot.subject.name, "algorithm": slot.algorithm, "label": slot.label}
    return {**names, "reading": slot.reading, "alpha": slot.alpha, "population": slot.population}


class Tables:
    """One method for each `Output.kind`."""

    def __init__(self, measures: Measures) -> None:
        self.measures, self.study = measures, measures.study
        self._pairs: dict[str, pd.DataFrame] = {}

    def build(self, output: Output) -> Table:
        return getattr(self, output.kind)(*filter(None, (output.reading, output.topic)))

    def caption(self, output: Output, table: Table) -> str:
        reading = f"Reading: {output.reading}." if output.reading else ""
        return " ".join(filter(None, (output.caption, table.note, reading)))

    def _slots(self, reading: str) -> list[Slot]:
        return [slot for subject in self.study.compared for slot in self.study.slots(reading, subject)]

    def _pair_tests(self, reading: str) -> pd.DataFrame:
        if reading not in self._pairs:
            self._pairs[reading] = pair_tests(self.measures, reading)
        return self._pairs[reading]

    def _described(self, slots: list[Slot]) -> pd.DataFrame:
        volumes = {slot: self.measures.values(slot) for slot in slots}
        rows = [
            {**_identity(slot), **describe(values), "runs": len(values)} for slot, values in volumes.items()
        ]
        return pd.DataFrame(rows).astype({"population": "Int64"})

    def sweep(self, reading: str, algorithm: str) -> Table:
        data = self._described(self.study.swept(reading, algorithm)).rename(
            columns={"max": "best", "min": "worst"}
        )
        shown = []
        for alpha, cells in data.groupby("alpha"):
            rows = {f"N = {row['population']}": row for row in cells.to_dict("records")}
            means = {size: f"{_number(row['mean'])} ({_number(row['sd'])})" for size, row in rows.items()}
            ranges = {size: f"{_number(row['best'])} – {_number(row['worst'])}" for size, row in rows.items()}
            shown += [{"α": f"{alpha:g}", **means}, {"α": "", **ranges}]
        return Table(data, pd.DataFrame(shown), "Mean (standard deviation), and below it best – worst.")

    def summary(self, reading: str) -> Table:
        data = self._described(self._slots(reading))
        statistics = {heading: column for column, heading in _STATISTICS.items()}
        return Table(data, _shown(data, {"Instance": "instance", "Algorithm": "label", **statistics}))

    def overlap(self, reading: str) -> Table:
        means = {slot: self.measures.values(slot, "overlap_percent").mean() for slot in self._slots(reading)}
        data = pd.DataFrame([{**_identity(slot), "overlap_percent": mean} for slot, mean in means.items()])
        texts = {(slot.label, slot.subject.name): _number(mean, ".2f") for slot, mean in means.items()}
        names = [subject.name for subject in self.study.compared]
        rows = [[label, *(texts.get((label, name), "–") for name in names)] for label in self.study.labels]
        return Table(data.astype({"population": "Int64"}), pd.DataFrame(rows, columns=["Algorithm", *names]))

    def verdicts(self, reading: str) -> Table:
        data, labels = self._pair_tests(reading).loc[:, :"p_one_sided"], self.study.labels
        marks = {}
        for row in data.to_dict("records"):
            marks[row["instance"], row["label"], row["opponent_label"]] = _SYMBOLS[row["verdict"]]
            marks[row["instance"], row["opponent_label"], row["label"]] = _SYMBOLS[_OPPOSITE[row["verdict"]]]
        names = [subject.name for subject in self.study.compared]
        numbers = [str(number) for number in range(1, len(labels) + 1)]
        is_wide = len(labels) > _WIDEST_NAMED_MATRIX
        rows = []
        for number, one in zip(numbers, labels, strict=True):
            cells = ["".join(marks.get((name, one, other), "·") for name in names) for other in labels]
            rows.append(
                [f"{number}. {one}" if is_wide else one, *(cell if cell.strip("·") else "" for cell in cells)]
            )
        note = f"▲ better, ▽ worse, – no difference; one symbol for each of {', '.join(names)}."
        return Table(data, pd.DataFrame(rows, columns=["Algorithm", *(numbers if is_wide else labels)]), note)

    def tests(self, reading: str) -> Table:
        data = self._pair_tests(reading)
        columns: dict[str, Any] = {
            "Instance": "instance",
            "Algorithm": "label",
            "Against": "opponent_label",
            "Difference %": lambda row: _interval(row, "difference_percent", "difference", "+.2f"),
            "A12": lambda row: _interval(row, "a12", "a12", ".2f"),
            "p": lambda row: _number(row["p_value"], ".2g"),
            "p (Holm)": lambda row: _number(row["p_holm"], ".2g"),
            "After Holm": lambda row: row["verdict_holm"].replace("tie", "no difference"),
        }
        return Table(data, _shown(data, columns), f"Holm's correction is over all {len(data)} pairs.")

    def indicators(self, reading: str) -> Table:
        rows = []
        for slot in self._slots(reading):
            row = {**_identity(slot), "reference": self.measures.references[slot.subject.name].source}
            for name in ("hypervolume", "share_percent", "igd_plus", "epsilon"):
                estimate = mean_interval(self.measures.values(slot, name))
                row |= dict(zip((name, f"{name}_low", f"{name}_high"), estimate, strict=True))
            rows.append(row)
        data = pd.DataFrame(rows).astype({"population": "Int64"})
        columns: dict[str, Any] = {
            "Instance": "instance",
            "Algorithm": "label",
            "Hypervolume, % of reference": lambda row: _interval(
                row, "share_percent", "share_percent", ".3f"
            ),
            "IGD+": lambda row: _interval(row, "igd_plus", "igd_plus", ".4g"),
            "Additive ε": lambda row: _interval(row, "epsilon", "epsilon", ".4g"),
            "Reference": "reference",
        }
        return Table(data, _shown(data, columns))

    def ranks(self, reading: str) -> Table:
        groups: dict[str, dict[str, dict[str, float]]] = {}
        for slot in self._slots(reading):
            by_instance = groups.setdefault(slot.group, {}).setdefault(slot.label, {})
            by_instance[slot.subject.name] = self.measures.values(slot).mean()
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
            "Mean rank": lambda row: _number(row["mean_rank"], ".2f"),
            "p against the best (Holm)": lambda row: _number(row["p_holm"], ".2g"),
            "p (Friedman)": lambda row: _number(row["p_friedman"], ".2g"),
            "Instances": "instances",
        }
        return Table(data, _shown(data, columns))

    def reference_fronts(self) -> Table:
        references = {name: self.measures.references[name] for name in self.study.subjects}
        rows = [
            (name, r.source, len(r.points), hypervolume(r.points), r.note) for name, r in references.items()
        ]
        data = pd.DataFrame(rows, columns=["instance", "reference", "points", "hypervolume", "note"])
        return Table(data, _shown(data, {column.capitalize(): column for column in data}))

    @cached_property
    def _comparison(self) -> pd.DataFrame:
        return compare(self.measures)

    def comparison(self) -> Table:
        columns: dict[str, Any] = {
            **{column.capitalize(): column for column in ("table", "reading", "instance")},
            **{
                "Algorithm": "label",
                "α": "alpha",
                "N": "population",
                "Ours": "mean",
                "Printed": "printed_mean",
            },
            "Difference %": lambda row: _interval(row, "difference_percent", "difference", "+.2f"),
            "Verdict": "verdict",
        }
        return Table(self._comparison, _shown(self._comparison, columns))

    def agreement(self) -> Table:
        data = agreement(self._comparison)
        columns: dict[str, Any] = {
            **{column.capitalize(): column for column in ("reading", "table", "cells")},
            "Within 1%": "within_1_percent",
            "Indistinguishable": "indistinguishable",
            "Median distance": lambda row: f"{row['median_percent']:.2f}%",
            "Worst": lambda row: f"{row['worst_percent']:.2f}%",
        }
        return Table(data, _shown(data, columns))

    @cached_property
    def _claims(self) -> pd.DataFrame:
        return check_claims(self.measures)

    def claims(self) -> Table:
        data = self._claims
        return Table(data, _shown(data, {column.capitalize(): column for column in data.columns[1:]}))


def write_tables(jobs: Jobs) -> None:
    tables = Tables(stored.load(jobs.measures, jobs.study))
    for output in jobs.tables:
        table = tables.build(output)
        caption = f"{output.title}. {tables.caption(output, table)}"
        write_text(jobs.table_file(output, "csv"), csv_text(table.data))
        write_text(jobs.table_file(output, "md"), markdown_text(table.shown, caption))
        write_text(jobs.table_file(output, "tex"), latex_text(table.shown, caption))
