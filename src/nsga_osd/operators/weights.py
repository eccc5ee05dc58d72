"""Weight vectors and their neighbourhoods."""

from itertools import combinations, count
from math import comb

import numpy as np


def weight_vectors(size: int, objectives: int) -> np.ndarray:
    """Exactly `size` vectors that sum to 1: i/(N − 1) for two objectives, else a thinned simplex lattice."""
    steps = next(steps for steps in count(1) if comb(steps + objectives - 1, objectives - 1) >= size)
    if objectives == 2:
        return np.column_stack([np.arange(size), np.arange(size)[::-1]]) / steps
    bars = np.array(list(combinations(range(steps + objectives - 1), objectives - 1)))
    lattice = np.diff(bars, prepend=-1, append=steps + objectives - 1) - 1
    # The extremes stay; the surplus goes at even strides through the rest.
    extremes = np.flatnonzero(lattice.max(axis=1) == steps)[:size]
    others = np.flatnonzero(lattice.max(axis=1) < steps)
    wanted = size - len(extremes)
    kept = others[(2 * np.arange(wanted) + 1) * len(others) // max(2 * wanted, 1)]
    return lattice[np.sort(np.concatenate([extremes, kept]))] / steps


def neighbourhoods(weights: np.ndarray, count: int) -> np.ndarray:
    """For each vector the `count` nearest, itself included, in increasing order of index."""
    size, objectives = weights.shape
    count = min(count, size)
    if objectives == 2:
        starts = np.clip(np.arange(size) - count // 2, 0, size - count)
        return (starts[:, None] + np.arange(count)).astype(np.uint32)
    # Whole lattice steps, with the index as the last digit, leave no tie to rounding.
    lattice = np.rint(weights / weights[weights > 0].min()).astype(np.int64)
    norms = (lattice**2).sum(axis=1)
    nearest = []
    for block in np.array_split(lattice, -(-size * size // 2**22)):
        keys = (norms - 2 * block @ lattice.T) * size + np.arange(size)
        nearest.append(np.sort(np.partition(keys, count - 1, axis=1)[:, :count] % size, axis=1))
    return np.vstack(nearest).astype(np.uint32)
