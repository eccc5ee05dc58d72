"""The step that proves one range of an exact front."""

import math
from pathlib import Path
from typing import TYPE_CHECKING

from nsga_osd.exact import ranges
from nsga_osd.exact.proof import write_proof
from nsga_osd.study import paths

if TYPE_CHECKING:
    from nsga_osd.study.jobs import Jobs


def prove_range(jobs: "Jobs", front: str, part: str) -> None:
    subject = next(subject for subject in jobs.subjects.values() if subject.front_key == front)
    seconds = subject.entry.get("time_limit", math.inf)
    proof = ranges.prove_range(subject.knapsack, int(part), seconds, Path(paths.EXACT_CHECKPOINTS))
    write_proof(Path(paths.EXACT_RANGE.format(front=front, part=part)), proof, subject.knapsack)
