"""What an unfinished proof says all the same."""

import math

import numpy as np

from nsga_osd.exact.corners import END
from nsga_osd.exact.proof import Proof
from nsga_osd.operators.volume import volume
from nsga_osd.problem.instance import Instance
from nsga_osd.problem.integers import row_steps

_WORK = 20_000_000  # pairs of a point and a half-space; leaving some out only weakens the statement
_MOST_MEASURED = {
    2: 2_000_000,
    3: 300_000,
    4: 10_000,
    5: 2_000,
    6: 300,
    7: 100,
    8: 50,
}  # a fraction of a second


def _some(rows: np.ndarray, count: int) -> np.ndarray:
    return rows[:: math.ceil(len(rows) / max(count, 1)) or 1]


def proven_points(instance: Instance, proof: Proof) -> np.ndarray:
    """A point is non-dominated for sure if nothing unknown lies one step beyond it in any objective."""
    count, points = instance.n_objectives, proof.points
    if proof.finished:
        return np.ones(len(points), bool)
    steps = row_steps(instance.integer_profits)
    is_safe = np.zeros((len(points), count), bool)
    for plane in _some(proof.cleared, _WORK // len(points) // count):
        is_safe |= (points @ plane[:-1])[:, None] + plane[:-1] * steps >= plane[-1]
    for corner in _some(proof.empty, _WORK // len(points) // count**2):
        is_safe |= (points[:, None] + np.diag(steps) >= corner).all(axis=2)
    return np.all(is_safe, axis=1)


def missing_hypervolume(instance: Instance, proof: Proof) -> tuple[float, float]:
    """At most how much is missing, and at least how much there is, in the instance's units.

    An unknown point lies at or above an open corner, and below every cleared half-space.
    """
    count, origin = instance.n_objectives, instance.integer_origin
    corners = proof.corners[:, :END]
    directions, heights = proof.cleared[:, :-1], proof.cleared[:, -1]
    reach = origin + (heights - 1 - directions @ origin)[:, None] // np.maximum(directions, 1)
    ideal = np.maximum(instance.integer_profits, 0).sum(axis=1)
    tops = np.tile(np.vstack([ideal, np.where(directions > 0, reach, ideal)]).min(axis=0), (len(corners), 1))
    for plane in _some(proof.cleared, _WORK // max(len(corners), 1) // count):
        rises = (plane[-1] - 1 - corners @ plane[:-1])[:, None] // np.maximum(plane[:-1], 1)
        tops = np.where(plane[:-1] > 0, np.minimum(tops, corners + rises), tops)
    most, points = _MOST_MEASURED[count], (proof.points - origin).astype(float)
    outline = np.vstack([points, tops[(tops >= corners).all(axis=1)] - origin])
    known = volume(_some(points, most))[0]
    unit = instance.volume_scale
    return max(volume(_covering(outline, most))[0] - known, 0) / unit, known / unit


def _covering(points: np.ndarray, most: int) -> np.ndarray:
    """At most so many points that dominate all of these."""
    groups, sides = [points], points.max(axis=0) + 1
    while len(points) > most >= 2 * len(groups):
        ordered = (group[np.argsort(group[:, (np.ptp(group, axis=0) / sides).argmax()])] for group in groups)
        groups = [half for group in ordered for half in np.array_split(group, 2) if len(half)]
        if len(groups) >= 2048:
            break
    return points if len(points) <= most else np.array([group.max(axis=0) for group in groups])
