"""Planning and analysis with the paper's cells on a small budget, at 30 and at 300 seeds."""

import sys
import tempfile
from pathlib import Path

import pandas as pd
from processes import cost_of, snakemake

STEPS = {
    "measures": ("measure", "measures"),
    "tables": ("tables", "tables"),
    "the sweeps' figures": ("figures", "figures", "calibrated_sweeps"),
}


def measure() -> pd.DataFrame:
    columns = {}
    for seeds in (30, 300):
        with tempfile.TemporaryDirectory() as name:
            folder, config = Path(name), ("--config", f"seeds={seeds}", "evaluations=2000")
            costs = {"planning every run": snakemake(folder, "--dry-run", "--quiet", "all", *config)}
            snakemake(folder, *config, f"seeds_per_job={seeds}")
            costs["finding nothing to do"] = snakemake(folder, *config)
            for what, (step, stage, *rest) in STEPS.items():
                (stamp,) = folder.glob(f"results/.state/stamps/{stage}/*.json")
                costs[what] = cost_of(
                    sys.executable, "-m", "nsga_osd.steps", step, stamp, *rest, folder=folder
                )
            runs = len(list(folder.glob("results/runs/*/*")))
        columns[f"{runs:,} runs"] = {
            what: f"{cost.seconds:.1f} s, {cost.megabytes} MB" for what, cost in costs.items()
        }
    return pd.DataFrame(columns).rename_axis("step").reset_index()
