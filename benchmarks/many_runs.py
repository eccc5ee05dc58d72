"""The paper's cells on a small budget, at 30 and at 300 seeds in blocks of 30."""

import tempfile
from pathlib import Path

import pandas as pd
from processes import snakemake


def measure() -> pd.DataFrame:
    rows = []
    for seeds in (30, 300):
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            config = ("--config", f"seeds={seeds}", "evaluations=400", "figures=summary", "seeds_per_job=30")
            snakemake(folder, *config)
            idle = min(snakemake(folder, *config) for _ in range(3))
            rows.append((len(list(folder.glob("results/runs/*/*.npz"))), idle.seconds, idle.megabytes))
    return pd.DataFrame(rows, columns=["runs", "finding nothing to do, s", "MB"])
