"""A run file of the workflow, opened as a result."""

import os
from functools import partial
from pathlib import Path

import numpy as np

from nsga_osd.algorithms.result import Result
from nsga_osd.algorithms.settings import Settings
from nsga_osd.errors import InputError
from nsga_osd.formats.run import RECORDS, read_run_file


def load_run(path: str | os.PathLike[str]) -> Result:
    """Open `results/runs/<cell>/seed_<n>.npz`, of any release, as what `solve` returns.

    The history has no rows if the algorithm recorded none.
    """
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a run is given by its path, not by {path!r:.60}")
    header, run = read_run_file(Path(path), remedy="Is it a run file of nsga-osd?")
    records = {name: run.records.get(name, np.zeros(0)) for name in RECORDS}
    hypervolumes = partial(np.asarray, records.pop("hypervolume"))
    settings = Settings(**header["parameters"])
    return Result(
        settings, header["seed"], run.objectives, run.solutions, header["items"], records, hypervolumes
    )
