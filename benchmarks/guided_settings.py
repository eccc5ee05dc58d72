"""The trials behind `moead_guided`'s defaults, on generated instances that no study uses."""

import numpy as np
import pandas as pd

import nsga_osd
from nsga_osd.problem.generators import generate

TRAINING = [(300, 901, 0, 0.5), (600, 902, 0, 0.5), (400, 903, -0.3, 0.3), (400, 904, 0.3, 0.7)]


def measure() -> pd.DataFrame:
    instances = [generate(items, 2, *rest) for items, *rest in TRAINING]
    optima = [nsga_osd.hypervolume(nsga_osd.exact_front(instance).objectives) for instance in instances]
    rows = []
    for core in (20, 40, 80):
        for neighbours in (5, 10, 20):
            choices = {"core": core, "neighbours": neighbours}
            shares = [
                nsga_osd.hypervolume(
                    nsga_osd.solve(instance, "moead_guided", seed=seed, **choices).objectives
                )
                / best
                for instance, best in zip(instances, optima, strict=True)
                for seed in (1, 2)
            ]
            percent = 100 * np.array(shares)
            rows.append(
                {**choices, "mean % of optimum": percent.mean().round(4), "worst": percent.min().round(4)}
            )
    return pd.DataFrame(rows)
