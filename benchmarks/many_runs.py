"""The paper's cells on a small budget, at 30 and at 300 seeds."""

import tempfile
from pathlib import Path

import pandas as pd
from processes import snakemake


def measure() -> pd.DataFrame:
    rows = []
    with tempfile.TemporaryDirectory() as name:
        for seeds in (30, 300):
            folder, config = Path(name), ("--config", f"seeds={seeds}", "evaluations=400", "figures=summary")
            snakemake(folder, *config, f"seeds_per_job={seeds}")
            idle = min(snakemake(folder, *config) for _ in range(3))
            rows.append((len(list(folder.glob("results/runs/*/*"))), idle.seconds, idle.megabytes))
    return pd.DataFrame(rows, columns=["runs", "finding nothing to do, s", "MB"])
