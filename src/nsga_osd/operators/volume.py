"""The hypervolume of maximised points, by moocore, in a time that stays bounded."""

import math
from functools import partial

import moocore
import numpy as np

from nsga_osd.errors import InputError
from nsga_osd.interrupts import interruptible

_MOST_EXACT = {4: 50_000, 5: 5_000, 6: 700, 7: 250, 8: 130}  # points; each takes about a second
_APPROXIMATION_WORK = 500_000_000


def is_within_reach(points: int, objectives: int) -> bool:
    return points <= _MOST_EXACT.get(objectives, math.inf)


def volume(points: np.ndarray, origin: np.ndarray | None = None) -> tuple[float, bool]:
    """The hypervolume, and whether it is exact. Where that takes too long, moocore approximates it."""
    origin = np.zeros(points.shape[1]) if origin is None else origin
    measure = partial(moocore.hypervolume, ref=origin, maximise=True)
    if not is_within_reach(*points.shape):
        points = points[(points > origin).all(axis=1)]
        points = (
            interruptible(partial(moocore.filter_dominated, maximise=True), points) if len(points) else points
        )
    if is_exact := is_within_reach(*points.shape):
        if not len(points):
            return 0.0, True
        is_quick = len(origin) < 5 and len(points) < 5000
        value = measure(points) if is_quick else interruptible(measure, points)
    else:
        sides = points.max(axis=0) - origin  # its directions are even, so the sides must be too
        samples = max(min(2**18, _APPROXIMATION_WORK // len(points)), 2**12)
        approximate = partial(moocore.hv_approx, ref=np.zeros(len(sides)), maximise=True, nsamples=samples)
        value = interruptible(approximate, (points - origin) / sides) * math.prod(sides.tolist())
    if not math.isfinite(value):
        raise InputError("points: the hypervolume is too large for a double; rescale the objectives")
    return float(value), is_exact
