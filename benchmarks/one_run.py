"""Seconds for one run of each algorithm, taking turns."""

import time

import pandas as pd

import nsga_osd
from nsga_osd.algorithms.catalogue import ALGORITHMS

SEEDS = 11
CASES = [*((name, "knapsack.500.2") for name in ALGORITHMS), ("nsga2_osd", "knapsack.500.3")]


def measure() -> pd.DataFrame:
    rows = []
    for seed in range(SEEDS + 1):
        for algorithm, name in CASES:
            instance, started = nsga_osd.load_instance(name), time.perf_counter()
            nsga_osd.solve(instance, algorithm, seed=seed)
            if seed:  # the first round compiles
                rows.append(
                    {"algorithm": algorithm, "instance": name, "seconds": time.perf_counter() - started}
                )
    return pd.DataFrame(rows).groupby(["algorithm", "instance"], sort=False).median().round(3).reset_index()
