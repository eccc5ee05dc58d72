"""`make fronts`: recompute the fronts that ship with the package."""

import math

from nsga_osd.exact.front import merge, prove_ranges
from nsga_osd.exact.layout import RANGES, shipped_path
from nsga_osd.exact.proof_file import write_proof
from nsga_osd.problem.generators import BENCHMARKS, benchmark


def main() -> None:
    for name in BENCHMARKS:
        instance = benchmark(name)
        if instance.n_objectives == 2:
            proof = merge(instance, prove_ranges(instance, range(RANGES), math.inf, None, cores=RANGES))
            if not proof.finished:
                raise SystemExit(f"{name}: the proof did not finish")
            write_proof(shipped_path(instance), proof, instance)
            print(f"{name}: {len(proof.points)} points, proven")


if __name__ == "__main__":
    main()
