"""Exact fronts on one core: ETH's and Kirlik's instances, each checked against the known front."""

import sys
import time

import numpy as np
import pandas as pd
from processes import cost_of, kirliks_instances

import nsga_osd
from nsga_osd.exact.front import compile_for

NAMES = ("knapsack.100.2", "knapsack.250.2", "knapsack.500.2", "knapsack.750.2", "knapsack.100.3")


def prove(source: str, known: str = "") -> None:
    instance = nsga_osd.load_instance(source)
    compile_for(instance)
    started = time.perf_counter()
    front = nsga_osd.exact_front(instance, recompute=True, cores=1)
    seconds = time.perf_counter() - started
    expected = (
        nsga_osd.load_front(known, negated=True) if known else nsga_osd.exact_front(instance).objectives
    )
    if not front.proven or not np.array_equal(front.objectives, expected):
        raise SystemExit(f"{source}: differs from the known front")
    print(instance.name, instance.n_objectives, instance.n_items, len(expected), round(seconds, 2))


def measure() -> pd.DataFrame:
    for name in ("knapsack.100.2", "knapsack.100.3"):
        compile_for(nsga_osd.load_instance(name))  # the compiler's memory must not count
    costs = [
        cost_of(sys.executable, __file__, *case)
        for case in (*([name] for name in NAMES), *kirliks_instances())
    ]
    rows = [(*cost.output.split(), cost.megabytes) for cost in costs]
    return pd.DataFrame(rows, columns=["instance", "objectives", "items", "points", "seconds", "MB"])


if __name__ == "__main__":
    prove(*sys.argv[1:])
