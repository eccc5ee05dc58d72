"""The workflow's run files, opened outside it. docs/files.md describes the format."""

import os
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from nsga_osd.algorithms.result import Result
from nsga_osd.algorithms.settings import Settings
from nsga_osd.errors import InputError
from nsga_osd.files import read_arrays

FORMAT_VERSION = 1
RECORDS = ("hypervolume", "overlapping", "repairs", "outer")


def read_run_arrays(path: Path, remedy: str) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    header, arrays = read_arrays(path, remedy)
    if not isinstance(header, dict) or "parameters" not in header:
        raise InputError(f"{path}: not a run file of nsga-osd")
    if (version := header.get("format_version")) != FORMAT_VERSION:
        raise InputError(f"{path}: format version {version} is unknown to this release; upgrade nsga-osd")
    if not {"objectives", "solutions"} <= arrays.keys():
        raise InputError(f"{path}: cut off or corrupt (it has the arrays {sorted(arrays)}). {remedy}")
    return header, arrays


def load_run(path: str | os.PathLike[str]) -> Result:
    """Open `results/runs/<cell>/seed_<n>.npz`, of any release, as what `solve` returns.

    The history has no rows if the algorithm recorded none.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a run is given by its path, not by {path!r:.60}")
    header, arrays = read_run_arrays(Path(path), "Is it a run file of nsga-osd?")
    records = {name: arrays.get(name, np.zeros(0)) for name in RECORDS}
    hypervolumes = partial(np.asarray, records.pop("hypervolume"))
    settings = Settings(**header["parameters"])
    return Result(
        settings,
        header["seed"],
        arrays["objectives"],
        arrays["solutions"],
        header["items"],
        records,
        hypervolumes,
    )
