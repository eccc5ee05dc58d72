"""Fronts that a study is given: another tool's runs, or a reference."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np

from nsga_osd.errors import InputError
from nsga_osd.formats.fronts import covered, load_runs, nondominated
from nsga_osd.problem.named import Problem


def read_given_front(path: str | Path, problem: Problem) -> np.ndarray:
    """A reference front, maximised. The file has the problem's own signs."""
    points = np.vstack(load_runs(path))
    if points.shape[1] != problem.n_objectives:
        raise InputError(f"front: {path} has {points.shape[1]} objectives, not {problem.n_objectives}")
    if not ((points - problem.origin) * problem.signs > 0).any():
        raise InputError(
            f"front: {path} has no value better than the instance's worst; are its signs the same?"
        )
    return (points * problem.signs)[nondominated(points * problem.signs)]


def read_outside_runs(
    files: Sequence[Path], signs: np.ndarray, instance: str = "the instance"
) -> list[np.ndarray]:
    """The points of each run, multiplied by `signs` so that they are maximised."""
    runs = []
    for path in files:
        for points in load_runs(path):
            if points.shape[1] != len(signs):
                raise InputError(f"{path}: {points.shape[1]} objectives, but {instance} has {len(signs)}")
            runs.append(points * signs)
    return runs


def refuse_impossible(runs: Sequence[np.ndarray], true_front: np.ndarray, where: str) -> None:
    for run, points in enumerate(runs, start=1):
        if not covered(points, true_front):
            raise InputError(f"{where}, run {run}: a point lies beyond the proven front, so it is infeasible")
