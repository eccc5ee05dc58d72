"""A study: which cells its config asks for, and under what names."""

import math
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from itertools import product

from nsga_osd.algorithms.catalogue import ALGORITHMS, READINGS
from nsga_osd.errors import InputError, number, one_of
from nsga_osd.study.cells import SOURCES, Cell, new_cell
from nsga_osd.study.config import Config
from nsga_osd.study.outside_fronts import refuse_near_misses
from nsga_osd.study.subjects import Subject, new_subject

UNCHANGED = "unchanged"
_MOST_COMBINATIONS = 10_000


@dataclass(frozen=True, eq=False)
class Slot:
    """One use of a cell: in the comparison under a label, in a sweep, or as a variant."""

    cell: Cell
    reading: str
    label: str
    group: str = ""
    unchanged: "Slot | None" = None  # for a variant with a change, the one without it

    @property
    def subject(self) -> Subject:
        return self.cell.subject

    @property
    def algorithm(self) -> str:
        return self.cell.algorithm

    @property
    def alpha(self) -> float | None:
        return self.cell.settings.choices.get("alpha")

    @property
    def population(self) -> int | None:
        return None if self.cell.kind == "fronts" else self.cell.settings.population


class Study:
    """Built from a validated config with absolute paths. Every fault is raised here, before any job."""

    def __init__(self, config: Config) -> None:
        self.config = config
        other = next(reading for reading in READINGS if reading != config["reading"])
        self.readings: list[str] = [config["reading"], other][: 1 if config["other_reading"] == "none" else 2]
        self.swept_readings = self.readings if config["other_reading"] == "everything" else self.readings[:1]

        self.subjects: dict[str, Subject] = {}
        for index, entry in enumerate(config["instances"]):
            with _under(f"instances[{index}]"):
                subject = new_subject(entry)
                _refuse_repeat(subject.name, self.subjects)
                self.subjects[subject.name] = subject
        self.compared = list(self.subjects.values())

        self.labels: list[str] = []
        self.comparison: list[Slot] = []
        for index, entry in enumerate(config["algorithms"]):
            with _under(f"algorithms[{index}]"):
                self._compare(entry)
        for index, subject in enumerate(self.compared):
            for label in subject.entry.get("algorithms", ()):
                one_of(f"instances[{index}].algorithms", label, self.labels)
            if not self.slots(self.readings[0], subject):
                raise InputError(f"instances[{index}]: no algorithm has runs or fronts for {subject.name}")

        self.sweeps: dict[str, list[Slot]] = {}
        for index, entry in enumerate(config["sweeps"] or []):
            with _under(f"sweeps[{index}]"):
                self._sweep(entry)

        self.variants: list[Slot] = []
        for index, entry in enumerate(config["variants"] or []):
            with _under(f"variants[{index}]"):
                self._vary(entry)

        self.main_slots = self.comparison + [slot for slots in self.sweeps.values() for slot in slots]
        self.all_slots = self.main_slots + self.variants
        self.cells = {slot.cell.name: slot.cell for slot in self.all_slots}
        self.run_cells = {name: cell for name, cell in self.cells.items() if cell.kind != "fronts"}
        self.seeds: dict[str, range] = {}  # a cell that is used twice runs as often as either use asks
        for cell in (slot.cell for slot in self.all_slots if slot.cell.kind != "fronts"):
            wanted = range(1, (cell.entry.get("seeds") or config["seeds"]) + 1)
            self.seeds[cell.name] = max(wanted, self.seeds.get(cell.name, wanted), key=len)

    def slots(self, reading: str, subject: Subject) -> list[Slot]:
        return [slot for slot in self.comparison if slot.reading == reading and slot.subject is subject]

    def swept(self, reading: str, algorithm: str) -> list[Slot]:
        return [slot for slot in self.sweeps.get(algorithm, ()) if slot.reading == reading]

    def _compare(self, entry: Config) -> None:
        if entry.keys().isdisjoint(SOURCES) and "name" in entry:
            entry = {"algorithm" if key == "name" else key: value for key, value in entry.items()}
        label = entry.get("name") or _default_label(entry)
        _refuse_repeat(label, self.labels)
        self.labels.append(label)
        subjects = [subject for subject in self.compared if label in subject.entry.get("algorithms", [label])]
        slots = [
            Slot(cell, reading, label, entry.get("group", ""))
            for reading in self.readings
            for subject in subjects
            if (cell := new_cell(self.config, subject, entry, reading))
        ]
        if subjects and not slots:
            raise InputError(
                f"fronts: {entry['fronts']} has nothing named like an instance, such as {subjects[0].slug}"
            )
        if "fronts" in entry:
            refuse_near_misses(entry, self.compared)
        self.comparison += slots

    def _sweep(self, entry: Config) -> None:
        algorithm, name = entry["algorithm"], entry["instance"]
        _refuse_repeat(algorithm, self.sweeps)
        if name not in self.subjects:
            self.subjects[name] = new_subject({"name": name, "front": "auto"})
        self.sweeps[algorithm] = [
            Slot(cell, reading, ALGORITHMS[algorithm].label)
            for reading in self.swept_readings
            for alpha in sorted(entry["alpha"])
            for population in sorted(entry.get("population", [self.config["population"]]))
            for setting in [{"algorithm": algorithm, "alpha": alpha, "population": population}]
            if (cell := new_cell(self.config, self.subjects[name], setting, reading))
        ]

    def _vary(self, entry: Config) -> None:
        names = [one_of("instances", name, self.subjects) for name in entry.get("instances", ())]
        varied = entry.get("vary", {})
        if math.prod(map(len, varied.values())) > _MOST_COMBINATIONS:
            raise InputError(f"vary: more than the limit of {_MOST_COMBINATIONS:,} combinations")
        common = {key: entry[key] for key in ("algorithm", "seeds") if key in entry}

        def slot(subject: Subject, setting: Config, label: str, unchanged: Slot | None = None) -> Slot:
            reading = setting.get("reading", self.readings[0])
            setting = {key: value for key, value in setting.items() if key != "reading"}
            cell = new_cell(self.config, subject, setting | common, reading)
            assert cell
            return Slot(cell, reading, label, entry["group"], unchanged)

        for subject in [self.subjects[name] for name in names] or self.compared:
            for values in product(*varied.values()):
                setting = dict(zip(varied, values, strict=True))
                self.variants.append(plain := slot(subject, setting, UNCHANGED))
                for name, change in entry.get("changes", {}).items():
                    with _under(f"changes.{name}"):
                        self.variants.append(
                            slot(subject, setting | _changed(plain.cell, change), name, plain)
                        )


def _changed(cell: Cell, change: Config) -> Config:
    values = {**vars(cell.settings), **cell.settings.choices}
    numbers = [key for key, value in values.items() if isinstance(value, int | float)]
    if not isinstance(factors := change.get("times", {}), dict):
        raise InputError("times: needs a factor for each key, such as {alpha: 0.5}")
    products = {
        key: round(values[one_of("times", key, numbers)] * number(key, factor, 0, 1e6), 9)
        for key, factor in factors.items()
    }
    return {key: value for key, value in change.items() if key != "times"} | products


def _default_label(entry: Config) -> str:
    if "algorithm" not in entry:
        return entry.get("function") or entry.get("pymoo") or entry.get("fronts", "").rsplit("/")[-1]
    known = ALGORITHMS[one_of("algorithm", entry["algorithm"], ALGORITHMS)]
    presets = {
        key: choice.calibrated
        for key, choice in known.choices.items()
        if choice.calibrated == choice.as_written
    }
    changed = {key: value for key, value in sorted(entry.items()) if value != presets.get(key)}
    details = ", ".join(
        f"{key} {value}" for key, value in changed.items() if key not in ("algorithm", "group", "seeds")
    )
    return f"{known.label} ({details})" if details else known.label


def _refuse_repeat(name: str, taken: Iterable[str]) -> None:
    if name.casefold() in map(str.casefold, taken):
        raise InputError(f"duplicate name {name!r}; each must be different")


@contextmanager
def _under(key: str) -> Iterator[None]:
    try:
        yield
    except InputError as error:
        raise InputError(f"{key}: {error}") from None
