"""The exact front: ranges proven side by side, then merged."""

import math
import os
import threading
import time
from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from nsga_osd.errors import InputError, number, whole_number
from nsga_osd.exact.layout import RANGES, shipped_path
from nsga_osd.exact.proof import Proof, empty_proof, split_into_ranges, step
from nsga_osd.exact.proof_file import read_proof, write_proof
from nsga_osd.problem.instance import Instance

_CHECKPOINT_SECONDS = 5


@dataclass(frozen=True, eq=False)
class Front:
    objectives: np.ndarray  # (points, 2), by increasing f1
    solutions: np.ndarray  # (points, items), bool
    proven: bool  # if False, this is only the best front found


def exact_front(
    instance: Instance,
    *,
    time_limit: float | None = None,
    checkpoints: str | os.PathLike[str] | None = None,
    cores: int | None = None,
    recompute: bool = False,
    progress: Callable[[float], object] | None = None,
) -> Front:
    """Every non-dominated point of a two-objective instance, each with a solution.

    After `time_limit` seconds the best front so far is returned with `proven` False. A `checkpoints`
    folder lets a later call go on from there. The ETH instances' fronts ship with the package and are
    returned at once, unless `recompute`. `progress` is told the share that is proven.

    >>> exact_front(Instance([[3, 1, 2], [1, 3, 2]], [[1, 1, 1]], [2])).objectives.tolist()
    [[3, 5], [4, 4], [5, 3]]
    """
    if not isinstance(instance, Instance):
        raise InputError(f"instance: needs an Instance, from load_instance say, not {instance!r:.60}")
    if instance.n_objectives != 2:
        raise InputError(f"{instance.name}: exact fronts need two objectives, not {instance.n_objectives}")
    seconds = math.inf if time_limit is None else number("time_limit", time_limit, 0, math.inf)
    cores = _usable_cores() if cores is None else whole_number("cores", cores, 1, 4096)
    if shipped_path(instance).exists() and not recompute:
        proof = read_proof(shipped_path(instance), instance)
    else:
        folder = None if checkpoints is None else Path(checkpoints)
        proof = merge(instance, prove_ranges(instance, range(RANGES), seconds, folder, cores, progress))
    return Front(instance.in_profit_units(proof.points), proof.solutions, proof.finished)


def prove_ranges(
    instance: Instance,
    parts: Sequence[int],
    seconds: float,
    checkpoints: Path | None,
    cores: int = 1,
    progress: Callable[[float], object] | None = None,
) -> list[Proof]:
    deadline, stopping = time.monotonic() + seconds, threading.Event()
    paths = (
        {part: checkpoints / f"{instance.checksum[:12]}-{part}.npz" for part in parts} if checkpoints else {}
    )
    saved = {part: read_proof(path, instance) for part, path in paths.items() if path.exists()}
    if len(saved) < len(parts):
        # Saved ranges must meet their neighbours, so a sketch that is kept is never cut short.
        ranges = split_into_ranges(instance, RANGES, math.inf if checkpoints else deadline)
        saved = {part: saved.get(part, ranges[part]) for part in parts}

    def prove(part: int) -> None:
        proof, saved_at, going = saved[part], time.monotonic(), True
        while going:
            going = not (proof.finished or stopping.is_set()) and step(proof, instance, deadline)
            if paths and (not going or time.monotonic() - saved_at > _CHECKPOINT_SECONDS):
                write_proof(paths[part], proof, instance)
                saved_at = time.monotonic()
            if progress:
                progress(float(np.mean([_share(proof) for proof in saved.values()])))

    with ThreadPoolExecutor(cores) as threads:
        try:
            list(threads.map(prove, parts))
        finally:
            stopping.set()
    return [saved[part] for part in parts]


def merge(instance: Instance, proofs: Sequence[Proof]) -> Proof:
    """Finished only if the proven ranges cover every f1 without a hole."""
    whole = empty_proof(instance)
    for proof in sorted(proofs, key=lambda proof: (proof.start, proof.stop)):
        whole.offer(instance, proof.solutions)
        if proof.start <= whole.position:
            whole.position = max(whole.position, proof.position)
    return whole


def _share(proof: Proof) -> float:
    f1 = proof.points[:, 0]
    passed, inside = (
        np.count_nonzero((proof.start <= f1) & (f1 < end)) for end in (proof.position, proof.stop)
    )
    return 1.0 if proof.finished else float(passed / (inside + 1))


def _usable_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
