"""`make fronts`: recompute the fronts that ship with the package."""

import math
import os
import sys
from dataclasses import replace

from nsga_osd.exact.front import prove
from nsga_osd.exact.layout import shipped_path
from nsga_osd.exact.proof import joined, whole_range, write_proof
from nsga_osd.problem.generators import benchmark

NAMES = ("knapsack.100.2", "knapsack.250.2", "knapsack.500.2", "knapsack.750.2", "knapsack.100.3")


def main(names: list[str]) -> None:
    for name in names or NAMES:
        instance = benchmark(name)
        whole = whole_range(instance)
        proof, reason = prove(instance, joined(instance, [], *whole), math.inf, cores=os.cpu_count() or 1)
        if not proof.finished:
            raise SystemExit(f"{name}: not proven: {reason}")
        proof = replace(joined(instance, [proof], *whole), cleared=proof.cleared[:0], empty=proof.empty[:0])
        write_proof(shipped_path(instance), proof, instance)
        print(f"{name}: {len(proof.points)} points, proven")


if __name__ == "__main__":
    main(sys.argv[1:])
