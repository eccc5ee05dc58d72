"""`nsga-osd solve knapsack.500.2` from start to exit, with an empty and with a filled cache."""

import tempfile

import pandas as pd
from processes import BIN, cost_of


def measure() -> pd.DataFrame:
    rows = []
    for algorithm in ("nsga2_osd", "moead_zhang", "global_wasfga", "moead_guided"):
        with tempfile.TemporaryDirectory() as cache:
            command = (BIN / "nsga-osd", "solve", "knapsack.500.2", "--algorithm", algorithm)
            cold, *cached = (cost_of(*command, NSGA_OSD_CACHE=cache) for _ in range(6))
        median = sorted(cached)[len(cached) // 2]
        rows.append((algorithm, cold.seconds, cold.megabytes, median.seconds, median.megabytes))
    return pd.DataFrame(rows, columns=["algorithm", "cold, s", "cold, MB", "cached, s", "cached, MB"])
