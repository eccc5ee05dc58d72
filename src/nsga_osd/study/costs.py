"""What to ask a cluster for: the costs measured in benchmarks/, scaled by the work, plus a margin."""

import math
from collections.abc import Callable
from typing import Any

from nsga_osd.study.cells import Cell
from nsga_osd.study.plan import Study

_MARGIN = 3
_START_SECONDS = 60  # Snakemake, Python and perhaps a compilation for this node's CPU
_PROCESS_MB = 700  # the job's Snakemake processes, and a worker that compiles or draws
_SECONDS_AN_EVALUATION = {"native": 0.5e-6, "pymoo": 500e-6, "function": 200e-6}
_LONGEST_GUESS = 4 * 3600  # a proof that is cut off goes on from its checkpoint
Cost = tuple[float, float]  # MB and seconds, beyond those of any job


def of_runs(cell: Cell, seeds: int) -> Cost:
    settings, problem = cell.settings, cell.subject.problem
    scale = max(1, problem.n_items / 500) * 4 ** (problem.n_objectives - 2)
    if problem.n_objectives > 2 or settings.algorithm in ("global_wasfga", "sms_emoa", "moead_guided"):
        scale *= 3 * max(1, settings.population / 200)
    is_packed = cell.kind == "native" and settings.algorithm not in ("moead_weighted", "moead_guided")
    bytes_a_bit = 0.5 if is_packed else 8
    megabytes = (
        problem.n_items * (400 + bytes_a_bit * settings.population) + 50 * settings.generations
    ) / 1e6
    return megabytes, seeds * settings.evaluations * scale * _SECONDS_AN_EVALUATION[cell.kind]


def of_analysis(study: Study) -> Cost:
    runs = sum(map(len, study.seeds.values()))
    objectives = max(subject.problem.n_objectives for subject in study.subjects.values())
    return 0.03 * runs, 0.005 * runs * 4 ** (objectives - 2)


def of_exact_range(study: Study, front: str) -> Cost:
    subject = next(subject for subject in study.subjects.values() if subject.front_key == front)
    return 600, subject.entry.get("time_limit") or min(
        _LONGEST_GUESS,
        2 * (subject.problem.n_items / 750) ** 4 * 10 ** (5 * (subject.problem.n_objectives - 2)),
    )


def resources(cost: Callable[[Any], Cost]) -> dict[str, Callable[..., int]]:
    """A rule's `mem_mb` and `runtime`, from its wildcards. Each retry doubles them."""

    def mem_mb(wildcards: Any, attempt: int) -> int:
        return math.ceil(_PROCESS_MB + 1.5 * cost(wildcards)[0]) * 2 ** (attempt - 1)

    def runtime(wildcards: Any, attempt: int) -> int:
        return math.ceil(_MARGIN * (_START_SECONDS + cost(wildcards)[1]) / 60) * 2 ** (attempt - 1)

    return {"mem_mb": mem_mb, "runtime": runtime}
