"""The rule `exact_range`: one range of an exact front."""

import math
from pathlib import Path

from nsga_osd.exact.proof import write_proof
from nsga_osd.exact.ranges import prove_range
from nsga_osd.formats.problem_file import read_problem
from nsga_osd.problem.instance import checked_instance


def write_range(
    instance: str | Path, proof: str | Path, part: int, checkpoints: str | Path, seconds: float | None = None
) -> None:
    """The folder `checkpoints` keeps unfinished work, so that a job that was cut off goes on from there."""
    problem = checked_instance(read_problem(instance))
    found = prove_range(problem, part, math.inf if seconds is None else seconds, Path(checkpoints))
    write_proof(Path(proof), found, problem)
