"""One run on disk. docs/files.md describes the format."""

from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np

from nsga_osd.errors import InputError
from nsga_osd.files import write_arrays
from nsga_osd.formats.run import FORMAT_VERSION, RECORDS, read_run_arrays

if TYPE_CHECKING:
    from nsga_osd.study.cells import Cell

_REMEDY = "Delete this file and run the workflow again: only this run is repeated."


class Run(NamedTuple):
    objectives: np.ndarray
    solutions: np.ndarray  # packed bits, or a salesman's tours
    records: dict[str, np.ndarray]  # empty for an algorithm that reports no history


def _header(cell: "Cell", seed: int) -> dict[str, Any]:
    return {
        "format_version": FORMAT_VERSION,
        "parameters": cell.parameters,
        "seed": seed,
        "instance_checksum": cell.subject.problem.checksum,
        "items": cell.subject.problem.n_items,
        "code": cell.code,
    }


def write_run(path: Path, cell: "Cell", seed: int, run: Run) -> None:
    problem = cell.subject.problem
    header = _header(cell, seed) | {"signs": problem.signs.tolist(), "origin": problem.origin.tolist()}
    write_arrays(path, header, objectives=run.objectives, solutions=run.solutions, **run.records)


def read_run(path: Path, cell: "Cell", seed: int) -> Run:
    header, arrays = read_run_arrays(path, _REMEDY)
    if differing := [key for key, value in _header(cell, seed).items() if header.get(key) != value]:
        raise InputError(f"{path}: holds another run (its {differing[0]} differs). {_REMEDY}")
    history = set(RECORDS) if cell.kind == "native" else set()
    if set(arrays) != {"objectives", "solutions", *history}:
        raise InputError(f"{path}: cut off or corrupt (it has the arrays {sorted(arrays)}). {_REMEDY}")
    return Run(arrays.pop("objectives"), arrays.pop("solutions"), arrays)
