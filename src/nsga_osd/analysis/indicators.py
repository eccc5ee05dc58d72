"""Quality indicators for maximised objectives, by moocore."""

import math

import moocore
import numpy as np
from numpy.typing import ArrayLike

from nsga_osd import limits
from nsga_osd.errors import InputError


def hypervolume(points: ArrayLike, reference: ArrayLike | None = None) -> float:
    """The volume between `reference`, by default the origin, and the points (Zitzler and Thiele 1998).

    >>> hypervolume([[1, 3], [2, 2]])
    5.0
    """
    array = _finite("points", points)
    if array.ndim != 2 or not 2 <= array.shape[1] <= limits.OBJECTIVES:
        raise InputError(f"points: needs the shape (points, 2 to {limits.OBJECTIVES}), not {array.shape}")
    corner = np.zeros(array.shape[1]) if reference is None else _finite("reference", reference)
    if corner.shape != array.shape[1:]:
        raise InputError(f"reference: needs {array.shape[1]} values, not the shape {corner.shape}")
    volume = float(moocore.hypervolume(array, ref=corner, maximise=True)) if len(array) else 0.0
    if not math.isfinite(volume):
        raise InputError("points: the hypervolume is too large for a double; rescale the objectives")
    return volume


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
