"""Time `exact_front` against the ε-constraint method on HiGHS, and let HiGHS confirm sampled points.

A point is confirmed by two programmes: the most f2 from just past its left neighbour is its own, and
the most f2 from just past itself is its right neighbour's. That also proves both gaps empty.
"""

import time

import numpy as np
import pandas as pd

import nsga_osd
from nsga_osd.exact import highs

SAMPLES = 20


def confirm(instance: nsga_osd.Instance, points: np.ndarray, place: int) -> None:
    """The programme that starts just past the point before `place` must find the f2 at `place`."""
    solution, proven = highs.best_from(instance, points[place - 1, 0] + 1 if place else 0)
    found = instance.integer_objectives(solution)[:, 1].tolist()
    if not proven or found != points[place : place + 1, 1].tolist():
        raise SystemExit(f"{instance.name}: HiGHS disagrees at point {place}: {found}, proven {proven}")


def measure() -> pd.DataFrame:
    rows = []
    nsga_osd.exact_front(nsga_osd.load_instance("knapsack.100.2"), recompute=True)  # compiles
    for items in (100, 250, 500, 750):
        instance = nsga_osd.load_instance(f"knapsack.{items}.2")
        started = time.perf_counter()
        front = nsga_osd.exact_front(instance, recompute=True, cores=1)
        ours = time.perf_counter() - started
        points = front.objectives
        if not front.proven or not np.array_equal(points, nsga_osd.exact_front(instance).objectives):
            raise SystemExit(f"{instance.name}: differs from the shipped front")
        started = time.perf_counter()
        for place in np.linspace(0, len(points) - 1, SAMPLES).round().astype(int):
            confirm(instance, points, place)
            confirm(instance, points, place + 1)
        baseline = (time.perf_counter() - started) / (2 * SAMPLES) * len(points)
        rows.append(
            {
                "instance": instance.name,
                "points": len(points),
                "hypervolume": int(nsga_osd.hypervolume(points)),
                "seconds": round(ours, 2),
                "HiGHS seconds, extrapolated": round(baseline),
                "times faster": round(baseline / ours),
                "points confirmed": SAMPLES,
            }
        )
    return pd.DataFrame(rows)
