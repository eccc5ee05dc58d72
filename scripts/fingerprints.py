"""Prints the machine's kind, then checksums of seeded results. Fails if the released ones have changed."""

import hashlib
import json
import platform
from pathlib import Path
from typing import Any

import seeded

import nsga_osd
from nsga_osd.algorithms.catalogue import ALGORITHMS
from nsga_osd.problem.generators import generate

RELEASED = Path(seeded.__file__).with_name("16d27da") / "surface.json"


def checksum(found: Any) -> str:
    return hashlib.sha256(found.objectives.tobytes() + found.solutions.tobytes()).hexdigest()[:12]


if __name__ == "__main__":
    print(platform.machine())
    for name, alpha in seeded.PAPERS_FIVE:
        results = seeded.seeded_results(name, alpha)
        if results != json.loads(RELEASED.read_text())["results"][f"{name} {alpha}"]:
            raise SystemExit(f"{name} at α = {alpha} does not give the released results")
        for instance, digest in results.items():
            print("released", name, alpha, instance, digest)
    for name in ALGORITHMS:
        for instance in ("knapsack.250.2", "knapsack.100.3")[: 1 if name == "sms_emoa" else 2]:
            result = nsga_osd.solve(
                nsga_osd.load_instance(instance), name, evaluations=20_000, reading="refitted"
            )
            print(name, instance, checksum(result))
    print("exact", checksum(nsga_osd.exact_front(generate(60, seed=5))))
