"""`moead_guided` with three and more objectives, against MEMOTS and against Kirlik's true fronts."""

import numpy as np
import pandas as pd
from processes import kirliks_instances

import nsga_osd

# Lust and Teghem's fronts, as hypervolume from the origin: the mean of 20 runs, and all of them together.
MEMOTS = {"knapsack.250.3": (9.3354e11, 9.3623e11), "knapsack.500.3": (7.7354e12, 7.7497e12)}


def measure() -> pd.DataFrame:
    cases = [(name, "MEMOTS's mean; all its runs", *volumes) for name, volumes in MEMOTS.items()]
    for source, known in kirliks_instances():
        cases.append(
            (source, "the true front", *[nsga_osd.hypervolume(nsga_osd.load_front(known, negated=True))] * 2)
        )
    rows = []
    for source, rival, few, many in cases:
        instance = nsga_osd.load_instance(source)
        usual = [
            nsga_osd.hypervolume(nsga_osd.solve(instance, "moead_guided", seed=seed).objectives)
            for seed in (1, 2)
        ]
        archive = nsga_osd.solve(instance, "moead_guided", archive=True, time_limit=10).archive.objectives
        shares = 100 * np.mean(usual) / few, 100 * nsga_osd.hypervolume(archive) / many
        rows.append((instance.name, rival, *np.round(shares, 3), len(archive)))
    return pd.DataFrame(
        rows, columns=["instance", "against", "200 points, %", "archive after 10 s, %", "its points"]
    )
