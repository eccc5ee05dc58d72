"""Runs that another tool made: a folder of front files, checked before any job starts."""

import difflib
import warnings
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from nsga_osd.errors import InputError
from nsga_osd.exact.layout import shipped_path
from nsga_osd.files import read_arrays
from nsga_osd.formats.fronts import covered, load_runs
from nsga_osd.problem.instance import Instance

if TYPE_CHECKING:
    from nsga_osd.study.config import Config
    from nsga_osd.study.subjects import Subject


def front_files(entry: "Config", subject: "Subject") -> list[Path]:
    """The files in FOLDER/INSTANCE/, or else FOLDER/INSTANCE with or without an extension."""
    if not Path(entry["fronts"]).is_dir():
        raise InputError(f"fronts: {entry['fronts']} is not a folder")
    named = [path for path in _visible(Path(entry["fronts"])) if _is_named_after(path, subject)]
    folder = next((path for path in named if path.is_dir()), None)
    if folder and not (named := [file for file in _visible(folder) if file.is_file()]):
        raise InputError(f"fronts: {folder} holds no files")
    return named


def _visible(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if not path.name.startswith("."))


def _stems(path: Path) -> set[str]:
    unpacked = Path(path.stem) if path.suffix in (".gz", ".xz", ".bz2") else path
    return {path.name} if path.is_dir() else {unpacked.name, unpacked.stem}


def _is_named_after(path: Path, subject: "Subject") -> bool:
    return bool(_stems(path) & {subject.name, subject.slug})


def refuse_near_misses(entry: "Config", subjects: list["Subject"]) -> None:
    """Fronts for instances of other studies may lie in the folder, but a misspelt name must not pass."""
    unserved = {subject.name.casefold(): subject for subject in subjects if not front_files(entry, subject)}
    for path in _visible(Path(entry["fronts"])):
        if any(_is_named_after(path, subject) for subject in subjects):
            continue
        for stem in sorted(_stems(path)):
            for near in difflib.get_close_matches(stem.casefold(), unserved, n=1, cutoff=0.8):
                if list(filter(str.isdigit, near)) == list(filter(str.isdigit, stem)):
                    raise InputError(
                        f"fronts: {path} matches no instance; rename it to {unserved[near].slug}"
                    )
        warnings.warn(f"{path} matches no instance of this study, and is left out", stacklevel=1)


def outside_runs(files: list[Path], entry: "Config", subject: "Subject") -> list[np.ndarray]:
    """Maximised."""
    runs, wanted = [], subject.problem.n_objectives
    for path in files:
        for points in load_runs(path):
            if points.shape[1] != wanted:
                raise InputError(f"{path}: {points.shape[1]} objectives, but {subject.name} has {wanted}")
            runs.append(-points if entry.get("negated") else points * subject.problem.signs)
            if isinstance(subject.problem, Instance) and (runs[-1] < subject.corner).any():
                remedy = (
                    "remove `negated`"
                    if entry.get("negated")
                    else "if they are minimised, set `negated: true`"
                )
                raise InputError(f"{path}: has values that no selection of {subject.name} can have; {remedy}")
    return runs


def check_outside_runs(files: list[Path], entry: "Config", subject: "Subject") -> None:
    runs = outside_runs(files, entry, subject)
    if subject.front == "shipped":
        true_front = read_arrays(shipped_path(subject.knapsack), "Install nsga-osd again.")[1]["points"]
        refuse_impossible(runs, true_front, entry, subject)


def refuse_impossible(
    runs: list[np.ndarray], true_front: np.ndarray, entry: "Config", subject: "Subject"
) -> None:
    for run, points in enumerate(runs, start=1):
        if not covered(points, true_front):
            where = f"{entry['fronts']}, {subject.name}, run {run}"
            raise InputError(f"{where}: a point lies beyond the proven front, so it is infeasible")
