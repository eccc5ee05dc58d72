"""The default workflow, cold and with nothing to do."""

import shutil
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import yaml
from processes import CORES, ROOT, snakemake

import nsga_osd
from nsga_osd.study.config import validated
from nsga_osd.study.plan import Study


def bare_seconds() -> float:
    """All runs without the workflow, with every core busy, from two seeds of each cell."""
    study = Study(validated(yaml.safe_load((ROOT / "config/config.yaml").read_text("utf-8"))))

    def one(cell):
        settings = cell.settings
        options = {"population": settings.population, "reading": settings.reading, **settings.choices}
        nsga_osd.solve(cell.instance.problem, settings.algorithm, **options)

    with ThreadPoolExecutor(CORES) as threads:
        list(threads.map(one, study.cells.values()))  # compiles
        started = time.perf_counter()
        list(threads.map(one, [*study.cells.values()] * 2))
    return (time.perf_counter() - started) * study.config["seeds"] / 2


def empty_seconds(folder: Path) -> float:
    (folder / "Snakefile").write_text("rule all:\n    input: []\n")
    return min(snakemake(folder, "--snakefile", folder / "Snakefile").seconds for _ in range(3))


def measure() -> pd.DataFrame:
    kept = ROOT / "results" / "benchmarks" / "paper"
    shutil.rmtree(kept, ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        bare, empty = bare_seconds(), empty_seconds(Path(scratch))
        cold = snakemake(kept, NSGA_OSD_CACHE=scratch)
        again = min(snakemake(kept, NSGA_OSD_CACHE=scratch).seconds for _ in range(3))
    bare = (bare + bare_seconds()) / 2
    measured = {
        "the whole paper, cold, s": round(cold.seconds),
        "the runs themselves, s": round(bare),
        "the whole over the runs": round(cold.seconds / bare, 2),
        "peak memory of all processes, MB": cold.megabytes,
        "a rerun with nothing to do, s": round(again, 1),
        "that over an empty workflow": round(again / empty, 1),
    }
    return pd.Series(measured, dtype=object, name="value").rename_axis("measure").reset_index()
