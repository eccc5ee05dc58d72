"""Seconds for one run of each algorithm on each of the paper's instances."""

import time

import pandas as pd

import nsga_osd
from nsga_osd.algorithms.catalogue import ALGORITHMS

ROUNDS = 7


def measure() -> pd.DataFrame:
    instances = {items: nsga_osd.load_instance(f"knapsack.{items}.2") for items in (250, 500, 750)}
    rows = []
    for seed in range(ROUNDS + 1):
        for name in ALGORITHMS:
            for items, instance in instances.items():
                started = time.perf_counter()
                nsga_osd.solve(instance, name, seed=seed)
                if seed:  # the first round compiles
                    rows.append((name, f"{items} items, s", time.perf_counter() - started))
    runs = pd.DataFrame(rows, columns=["algorithm", "size", "seconds"])
    return runs.pivot_table("seconds", "algorithm", "size", "median", sort=False).round(3).reset_index()
