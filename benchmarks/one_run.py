"""Seconds for one run of each algorithm, taking turns with the release in another process."""

import os
import subprocess
import sys

import pandas as pd
from processes import ROOT
from release import unpacked

from nsga_osd.algorithms.catalogue import ALGORITHMS

ROUNDS = 21
SERVER = """
import sys, time, nsga_osd
for line in sys.stdin:
    algorithm, name, seed = line.split()
    instance, started = nsga_osd.load_instance(name), time.perf_counter()
    result = nsga_osd.solve(instance, algorithm, seed=int(seed))
    print(time.perf_counter() - started, result.objectives.sum(), flush=True)
"""


def measure() -> pd.DataFrame:
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE, "text": True}
    servers = [
        subprocess.Popen(
            [sys.executable, "-c", SERVER], env=os.environ | {"PYTHONPATH": str(root / "src")}, **pipes
        )
        for root in (unpacked(), ROOT)
    ]
    cases, rows = [*((name, "knapsack.500.2") for name in ALGORITHMS), ("nsga2_osd", "knapsack.500.3")], []
    for seed in range(ROUNDS + 1):
        for case in cases:
            answers = []
            for server in servers:
                print(*case, seed, file=server.stdin, flush=True)
                answers.append([float(word) for word in server.stdout.readline().split()])
            (before, expected), (seconds, found) = answers
            if found != expected:
                raise SystemExit(f"{case}, seed {seed}: differs from the release")
            rows += [(*case, seconds, seconds / before)] * bool(seed)  # the first round compiles
    for server in servers:
        server.communicate()
    runs = pd.DataFrame(rows, columns=["algorithm", "instance", "seconds", "over the release's"])
    return runs.groupby(["algorithm", "instance"], sort=False).median().round(3).reset_index()
