"""Where the wall time of a cold default workflow goes, read off the times of the files that it writes."""

import tempfile
import time
from pathlib import Path

import pandas as pd
import yaml
from processes import CORES, ROOT, snakemake

from nsga_osd.algorithms import engine
from nsga_osd.study.config import validated
from nsga_osd.study.plan import Study


def bare_seconds() -> float:
    """All runs without the workflow, from one seed of each cell."""
    study = Study(validated(yaml.safe_load((ROOT / "config/config.yaml").read_text("utf-8"))))
    for _ in range(2):  # the first pass compiles
        started = time.perf_counter()
        for cell in study.cells.values():
            engine.run(cell.subject.knapsack, cell.settings, 1)
    return (time.perf_counter() - started) * len(study.seeds) / CORES


def measure() -> pd.DataFrame:
    with tempfile.TemporaryDirectory() as name:
        folder, started = Path(name), time.time()
        cold = snakemake(folder, NSGA_OSD_CACHE=str(folder / "cache"))
        compiled, ran, measured, drawn = (
            max(path.stat().st_mtime for path in folder.glob(f"results/{pattern}")) - started
            for pattern in (".state/compiled/*", "runs/*/*", "tables/runs.csv", "figures/**/*.pdf")
        )
        size = sum(path.stat().st_size for path in folder.glob("results/runs/*/*"))
        again = snakemake(folder)
        quick = snakemake(
            folder / "quick", "--configfile", ROOT / "config/quick.yaml", NSGA_OSD_CACHE=str(folder / "other")
        )
    bare = bare_seconds()
    rows = [
        ("planning and compiling", compiled, "s"),
        ("the runs themselves", bare, "s"),
        ("scheduling and saving them", ran - compiled - bare, "s"),
        ("measures", measured - ran, "s"),
        ("figures and tables", drawn - measured, "s"),
        ("the report", cold.seconds - drawn, "s"),
        ("the whole paper, cold", cold.seconds, "s"),
        ("peak memory of all processes", cold.megabytes, "MB"),
        ("run files", size / 1e6, "MB"),
        ("a rerun with nothing to do", again.seconds, "s"),
        ("config/quick.yaml, cold", quick.seconds, "s"),
    ]
    return pd.DataFrame(
        [(what, f"{value:.1f} {unit}") for what, value, unit in rows], columns=["part", "cost"]
    )
