"""Quality indicators for maximised objectives, by moocore."""

import warnings

import moocore
import numpy as np
from numpy.typing import ArrayLike

from nsga_osd import limits
from nsga_osd.errors import InputError
from nsga_osd.operators.volume import volume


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
