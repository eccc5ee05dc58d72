"""Checksums of the seeded results that every release must repeat."""

import hashlib

import nsga_osd

PAPERS_FIVE = [
    ("nsga2_osd", 0.5),
    ("nsga2_osd", 0),
    ("moead_zhang", 1.2),
    ("moead_ishibuchi", 3),
    ("global_wasfga", None),
    ("nsga2", None),
]


def seeded_results(algorithm, alpha):
    found = {}
    for items in (100, 250, 500, 750):
        for objectives in (2, 3, 4):
            instance = nsga_osd.load_instance(f"knapsack.{items}.{objectives}")
            checksum = hashlib.sha256()
            for seed, reading in ((1, "calibrated"), (2, "as_written")):
                budget = 400_000 if (items, objectives) == (500, 2) else 12_000
                result = nsga_osd.solve(
                    instance, algorithm, alpha=alpha, seed=seed, reading=reading, evaluations=budget
                )
                history = result.history.astype({"hypervolume": "float32"}).to_numpy(float)
                for array in (result.objectives, result.solutions, history):
                    checksum.update(array.tobytes())
            found[instance.name] = checksum.hexdigest()[:12]
    return found
