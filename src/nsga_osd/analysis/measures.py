"""The CSV files of measures, as tables and figures read them. None of these reads a run."""

import json
from collections.abc import Iterable
from dataclasses import dataclass, field
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np
import pandas as pd

from nsga_osd.errors import InputError

if TYPE_CHECKING:
    from nsga_osd.study.jobs import Jobs
    from nsga_osd.study.output import Output
    from nsga_osd.study.plan import Slot

PHASES = 100
# From pandas 3.1 on this is the default, and the option is deprecated.
_IS_OLD = tuple(map(int, pd.__version__.split(".")[:2])) < (3, 1)
_EXACTLY: dict[str, Any] = {"float_precision": "round_trip"} if _IS_OLD else {}
_NAMES = ("instance", "label", "opponent_label", "group")


@dataclass
class Sample:
    """The runs of one cell. Only what its reader declared is filled in."""

    values: dict[str, np.ndarray] = field(default_factory=dict)  # one number a run; NaN if unknown
    fronts: list[np.ndarray] = field(default_factory=list)  # each run's non-dominated points
    curves: dict[str, np.ndarray] = field(default_factory=dict)  # for each generation, over the runs
    phases: dict[str, np.ndarray] = field(default_factory=dict)  # (runs, PHASES): means over each hundredth
    surfaces: dict[str, np.ndarray] = field(default_factory=dict)


@dataclass
class Reference:
    points: np.ndarray
    source: str  # as outputs name it
    is_true: bool
    note: str = ""
    hypervolume: float = np.nan
    axes: list[str] = field(default_factory=list)


def read_table(path: str) -> pd.DataFrame:
    """Numbers come back bit for bit, and names such as NA or 007 as they were written."""
    names = dict.fromkeys(_NAMES, _name)
    try:
        return pd.read_csv(path, converters=names, keep_default_na=False, na_values=[""], **_EXACTLY)
    except ValueError as error:
        raise InputError(f"{path}: damaged ({error}). Delete it and run the workflow again.") from None


def _name(cell: str) -> str:
    return cell[1:] if cell[:1] == "'" and cell[1:].lstrip().startswith(tuple("=+-@")) else cell


def read_points(path: str) -> dict[Any, np.ndarray]:
    """The points of a file, by the value of its first column."""
    table = read_table(path)
    keys, points = table.iloc[:, 0].to_numpy(), table.iloc[:, 1:].to_numpy(float)
    starts = np.flatnonzero(np.append(True, keys[1:] != keys[:-1]))
    return dict(zip(keys[starts].tolist(), np.split(points, starts[1:]), strict=True))


def read_reference(jobs: "Jobs", instance: str) -> Reference:
    about = json.loads(Path(jobs.measure("source", instance=instance)).read_bytes())
    return Reference(read_table(jobs.measure("front", instance=instance)).to_numpy(float), **about)


class Measures:
    """Reads the files that a rule has as its inputs, and no others."""

    def __init__(self, jobs: "Jobs", slots: Iterable["Slot"], reads: str) -> None:
        self.study, kinds = jobs.study, reads.split()
        cells = {slot.cell.name: slot for slot in slots}
        self._samples = {name: _sample(jobs, slot, kinds) for name, slot in cells.items()}
        subjects = {slot.subject.name: slot.subject.slug for slot in cells.values() if "source" in kinds}
        self.references = {name: read_reference(jobs, slug) for name, slug in subjects.items()}
        self.pairs = [read_table(file) for file in jobs.measures(slots, "wilcoxon" * ("wilcoxon" in kinds))]

    def sample(self, slot: "Slot") -> Sample:
        return self._samples[slot.cell.name]

    def values(self, slot: "Slot", measure: str = "hypervolume") -> np.ndarray:
        return self.sample(slot).values[measure]


def made(jobs: "Jobs", output: "Output") -> Any:
    maker = getattr(import_module(output.module), output.maker.split(":")[1])
    return maker(Measures(jobs, output.slots, output.reads), *filter(None, (output.reading, output.topic)))


def _sample(jobs: "Jobs", slot: "Slot", kinds: list[str]) -> Sample:
    def columns(kind: str, first: int) -> dict[str, np.ndarray]:
        if kind not in kinds:
            return {}
        table = read_table(jobs.measure_of(kind, slot))
        return {name: table[name].to_numpy() for name in table.columns[first:] if len(table)}

    def points(kind: str) -> dict[Any, np.ndarray]:
        return read_points(jobs.measure_of(kind, slot)) if kind in kinds else {}

    return Sample(
        values=columns("hypervolume", 1) | columns("indicators", 1),
        fronts=list(points("points").values()),
        curves=columns("history", 1),
        phases={name: values.reshape(-1, PHASES) for name, values in columns("phases", 2).items()},
        surfaces=points("attainment"),
    )
