"""The cost of 400,000 evaluations against items, population and objectives, each in a fresh process."""

import sys
import time

import pandas as pd
from processes import cost_of

import nsga_osd
from nsga_osd.problem.generators import generate

ALGORITHMS = ("nsga2_osd", "moead_zhang", "global_wasfga")
USUAL = {"items": 500, "population": 200, "objectives": 2}
VARIED = {
    "items": (250, 2500, 25_000, 100_000),
    "population": (50, 200, 2000, 10_000),
    "objectives": (2, 3, 4),
}


def seconds_of_a_run(algorithm: str, items: int, population: int, objectives: int) -> float:
    instance = generate(items, objectives)
    nsga_osd.solve(instance, algorithm, population=2, evaluations=2)  # loads the compiled code
    started = time.perf_counter()
    nsga_osd.solve(instance, algorithm, population=population)
    return round(time.perf_counter() - started, 3)


def measure() -> pd.DataFrame:
    for algorithm in ALGORITHMS:
        seconds_of_a_run(algorithm, **USUAL)  # the compiler's memory must not count
    rows = []
    for varied, values in VARIED.items():
        for value in values:
            sizes = (USUAL | {varied: value}).values()
            costs = {name: cost_of(sys.executable, __file__, name, *sizes) for name in ALGORITHMS}
            seconds = {f"{name}, s": float(cost.output) for name, cost in costs.items()}
            peak = max(cost.megabytes for cost in costs.values())
            rows.append({"varied": varied, "value": value, **seconds, "peak MB": peak})
    return pd.DataFrame(rows)


if __name__ == "__main__":
    print(seconds_of_a_run(sys.argv[1], *map(int, sys.argv[2:])))
