"""All that tables and figures need from the runs, in one file, so that none of them reads a run."""

from dataclasses import dataclass
from pathlib import Path

import numpy as np

from nsga_osd.files import read_arrays, write_arrays
from nsga_osd.study.plan import Slot, Study

PHASES = 100


@dataclass
class Sample:
    """The runs of one cell."""

    values: dict[str, np.ndarray]  # one number a run; NaN where the runs do not tell
    fronts: list[np.ndarray]  # each run's non-dominated points
    curves: dict[str, np.ndarray]  # over the runs, for each generation; empty without a history
    phases: dict[str, np.ndarray]  # (runs, PHASES): each run's mean over each hundredth of its generations


@dataclass
class Reference:
    points: np.ndarray
    source: str  # as outputs name it
    is_true: bool
    note: str = ""


@dataclass
class Measures:
    study: Study
    samples: dict[str, Sample]
    references: dict[str, Reference]  # by instance name

    def sample(self, slot: Slot) -> Sample:
        return self.samples[sample_key(slot)]

    def values(self, slot: Slot, measure: str = "hypervolume") -> np.ndarray:
        return self.sample(slot).values[measure]


def sample_key(slot: Slot) -> str:
    return f"{slot.subject.slug}/{slot.cell.name}"


def save(path: str | Path, measures: Measures) -> None:
    arrays = {}
    for key, sample in measures.samples.items():
        arrays[f"{key}/points/all"] = np.vstack(sample.fronts)
        arrays[f"{key}/points/ends"] = np.cumsum([len(front) for front in sample.fronts])
        for group in ("values", "curves", "phases"):
            arrays |= {f"{key}/{group}/{name}": array for name, array in getattr(sample, group).items()}
    references = {}
    for index, (name, reference) in enumerate(measures.references.items()):
        arrays[f"reference_{index}"] = reference.points
        references[name] = [index, reference.source, reference.is_true, reference.note]
    write_arrays(path, {"references": references}, False, **arrays)  # uncompressed: every figure loads it


def load(path: str | Path, study: Study) -> Measures:
    header, arrays = read_arrays(path, "Delete it and run the workflow again.")
    references = {
        name: Reference(arrays.pop(f"reference_{index}"), *about)
        for name, (index, *about) in header["references"].items()
    }
    nested: dict[str, dict[str, dict[str, np.ndarray]]] = {}
    for member, array in arrays.items():
        key, group, name = member.rsplit("/", 2)
        nested.setdefault(key, {"values": {}, "curves": {}, "phases": {}, "points": {}})[group][name] = array
    samples = {}
    for key, groups in nested.items():
        points = groups.pop("points")
        samples[key] = Sample(fronts=np.split(points["all"], points["ends"][:-1]), **groups)
    return Measures(study, samples, references)
