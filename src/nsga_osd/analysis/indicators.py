"""Quality indicators for maximised objectives, by moocore."""

import math
import warnings
from functools import partial

import moocore
import numpy as np
from numpy.typing import ArrayLike

from nsga_osd import limits
from nsga_osd.errors import InputError
from nsga_osd.waiting import interruptible

_MOST_EXACT = {4: 50_000, 5: 5_000, 6: 700, 7: 250, 8: 130}  # points; each takes about a second
_APPROXIMATION_WORK = 500_000_000


def hypervolume(points: ArrayLike, reference: ArrayLike | None = None) -> float:
    """The volume between `reference`, by default the origin, and the points (Zitzler and Thiele 1998).

    Past the sizes of docs/files.md it is approximated, with a warning.

    >>> hypervolume([[1, 3], [2, 2]])
    5.0
    """
    array = _finite("points", points)
    if array.ndim != 2 or not 2 <= array.shape[1] <= limits.OBJECTIVES:
        raise InputError(f"points: needs the shape (points, 2 to {limits.OBJECTIVES}), not {array.shape}")
    corner = np.zeros(array.shape[1]) if reference is None else _finite("reference", reference)
    if corner.shape != array.shape[1:]:
        raise InputError(f"reference: needs {array.shape[1]} values, not the shape {corner.shape}")
    value, is_exact = volume(array, corner)
    if not is_exact:
        warnings.warn(
            f"the hypervolume of so many points in {len(corner)} objectives is approximated", stacklevel=2
        )
    return value


def is_within_reach(points: int, objectives: int) -> bool:
    return points <= _MOST_EXACT.get(objectives, math.inf)


def volume(points: np.ndarray, corner: np.ndarray | None = None) -> tuple[float, bool]:
    """The hypervolume, and whether it is exact. Where that takes too long, moocore approximates it."""
    corner = np.zeros(points.shape[1]) if corner is None else corner
    measure = partial(moocore.hypervolume, ref=corner, maximise=True)
    if not is_within_reach(*points.shape):
        points = points[(points > corner).all(axis=1)]
        points = (
            interruptible(partial(moocore.filter_dominated, maximise=True), points) if len(points) else points
        )
    if is_exact := is_within_reach(*points.shape):
        value = (
            0.0
            if not len(points)
            else measure(points)
            if len(corner) < 5 and len(points) < 5000
            else interruptible(measure, points)
        )
    else:
        sides = points.max(axis=0) - corner  # its directions are even, so the sides must be too
        samples = max(min(2**18, _APPROXIMATION_WORK // len(points)), 2**12)
        approximate = partial(moocore.hv_approx, ref=np.zeros(len(sides)), maximise=True, nsamples=samples)
        value = interruptible(approximate, (points - corner) / sides) * math.prod(sides.tolist())
    if not math.isfinite(value):
        raise InputError("points: the hypervolume is too large for a double; rescale the objectives")
    return float(value), is_exact


def distances(points: np.ndarray, front: np.ndarray) -> dict[str, float]:
    """IGD+ and additive ε to a reference front, in objective units."""
    return {
        "igd_plus": float(moocore.igd_plus(points, ref=front, maximise=True)),
        "epsilon": float(moocore.epsilon_additive(points, ref=front, maximise=True)),
    }


def _finite(name: str, values: ArrayLike) -> np.ndarray:
    try:
        array = np.array(values, dtype=float)
    except (TypeError, ValueError, OverflowError):
        raise InputError(f"{name}: needs rows of equal length that hold numbers") from None
    if not np.isfinite(array).all():
        raise InputError(f"{name}: holds NaN or infinity")
    return array
