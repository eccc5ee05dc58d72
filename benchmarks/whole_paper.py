"""The default workflow, cold and with nothing to do, now and in the release. Their numbers must agree."""

import shutil
import tempfile
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pandas as pd
import yaml
from processes import CORES, ROOT, snakemake
from release import unpacked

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
    columns, kept = {}, ROOT / "results" / "benchmarks" / "paper"
    shutil.rmtree(kept, ignore_errors=True)
    with tempfile.TemporaryDirectory() as name:
        scratch = Path(name)
        bare, empty = bare_seconds(), empty_seconds(scratch)
        for label, root, folder in (("the release", unpacked(), scratch / "release"), ("now", ROOT, kept)):
            options = {"folder": folder, "project": root, "NSGA_OSD_CACHE": str(scratch / label)}
            cold = snakemake(**options)
            again = min(snakemake(**options).seconds for _ in range(3))
            columns[label] = {
                "the whole paper, cold, s": round(cold.seconds),
                "peak memory of all processes, MB": cold.megabytes,
                "a rerun with nothing to do, s": round(again, 1),
                "that over an empty workflow": round(again / empty, 1),
            }
        bare = (bare + bare_seconds()) / 2
        columns["now"] |= {
            "the runs themselves, s": round(bare),
            "the whole over the runs": round(cold.seconds / bare, 2),
        }
        for path in sorted((scratch / "release").glob("results/tables/**/*.csv")):
            then = pd.read_csv(path).drop(columns=["run_file", "choices"], errors="ignore")
            pd.testing.assert_frame_equal(
                pd.read_csv(kept / path.relative_to(scratch / "release"))[list(then)], then, check_exact=True
            )
    return pd.DataFrame(columns, dtype=object).rename_axis("measure").reset_index()
