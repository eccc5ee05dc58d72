"""Runs that another tool made: a folder of front files, checked before any job starts."""

import difflib
import warnings
from pathlib import Path

import numpy as np

from nsga_osd.errors import InputError
from nsga_osd.exact.layout import shipped_path
from nsga_osd.files import read_arrays
from nsga_osd.formats.outside_runs import read_outside_runs, refuse_impossible
from nsga_osd.problem.instance import Instance, checked_instance
from nsga_osd.study.config import Config
from nsga_osd.study.instances import StudyInstance


def front_files(entry: Config, instance: StudyInstance) -> list[Path]:
    """The files in FOLDER/INSTANCE/, or else FOLDER/INSTANCE with or without an extension."""
    if not Path(entry["fronts"]).is_dir():
        raise InputError(f"fronts: {entry['fronts']} is not a folder")
    named = [path for path in _visible(Path(entry["fronts"])) if _is_named_after(path, instance)]
    folder = next((path for path in named if path.is_dir()), None)
    if folder and not (named := [file for file in _visible(folder) if file.is_file()]):
        raise InputError(f"fronts: {folder} holds no files")
    return named


def _visible(folder: Path) -> list[Path]:
    return sorted(path for path in folder.iterdir() if not path.name.startswith("."))


def _stems(path: Path) -> set[str]:
    unpacked = Path(path.stem) if path.suffix in (".gz", ".xz", ".bz2") else path
    return {path.name} if path.is_dir() else {unpacked.name, unpacked.stem}


def _is_named_after(path: Path, instance: StudyInstance) -> bool:
    return bool(_stems(path) & {instance.name, instance.slug})


def refuse_near_misses(entry: Config, instances: list[StudyInstance]) -> None:
    """Fronts for instances of other studies may lie in the folder, but a misspelt name must not pass."""
    unserved = {
        instance.name.casefold(): instance for instance in instances if not front_files(entry, instance)
    }
    for path in _visible(Path(entry["fronts"])):
        if any(_is_named_after(path, instance) for instance in instances):
            continue
        for stem in sorted(_stems(path)):
            for near in difflib.get_close_matches(stem.casefold(), unserved, n=1, cutoff=0.8):
                if list(filter(str.isdigit, near)) == list(filter(str.isdigit, stem)):
                    raise InputError(
                        f"fronts: {path} matches no instance; rename it to {unserved[near].slug}"
                    )
        warnings.warn(f"{path} matches no instance of this study, and is left out", stacklevel=1)


def outside_signs(entry: Config, instance: StudyInstance) -> np.ndarray:
    """The factors that make the files' values maximised."""
    return np.full(instance.problem.n_objectives, -1) if entry.get("negated") else instance.problem.signs


def check_outside_runs(files: list[Path], entry: Config, instance: StudyInstance) -> None:
    runs = []
    for path in files:
        runs += (own := read_outside_runs([path], outside_signs(entry, instance), instance.name))
        if isinstance(instance.problem, Instance) and any((run < instance.origin).any() for run in own):
            remedy = (
                "remove `negated`" if entry.get("negated") else "if they are minimised, set `negated: true`"
            )
            raise InputError(f"{path}: has values that no selection of {instance.name} can have; {remedy}")
    if instance.front == "shipped":
        path = shipped_path(checked_instance(instance.problem))
        true_front = read_arrays(path, "Install nsga-osd again.")[1]["points"]
        refuse_impossible(runs, true_front, f"{entry['fronts']}, {instance.name}")
