"""Frees the space of runs that the config no longer asks for."""

import shutil
from pathlib import Path

from nsga_osd.study import paths
from nsga_osd.study.plan import Study


def remove_unused_runs(study: Study, root: Path) -> str:
    cells = root / paths.RUNS
    unused = [folder for folder in cells.glob("*") if folder.is_dir() and folder.name not in study.cells]
    for folder in unused:
        shutil.rmtree(folder)
    return f"Removed {len(unused)} cells that this config does not use."
