"""Empirical attainment functions of two maximised objectives. moocore's minimise, hence the signs."""

import moocore
import numpy as np


def _labelled(fronts: list[np.ndarray]) -> np.ndarray:
    runs = np.repeat(np.arange(len(fronts)) + 1, [len(front) for front in fronts])
    return np.column_stack([-np.vstack(fronts), runs]).astype(float)


def median_surface(fronts: list[np.ndarray]) -> np.ndarray:
    """The corners of what at least half of the runs attain, by increasing f1."""
    data = _labelled(fronts)
    corners = -moocore.eaf(data[:, :2], data[:, 2], percentiles=[50])[:, :2]
    return corners[np.argsort(corners[:, 0])]


def attained_share(fronts: list[np.ndarray], f1: np.ndarray, f2: np.ndarray) -> np.ndarray:
    """On the grid (f2, f1), the share of the runs that attain each point."""
    data = _labelled(fronts)
    surfaces = moocore.eaf(data[:, :2], data[:, 2])
    share = np.zeros((len(f2), len(f1)))
    for percentile in np.unique(surfaces[:, 2]):
        corners = -surfaces[surfaces[:, 2] == percentile, :2]
        corners = corners[np.argsort(corners[:, 0])]
        height = np.append(corners[:, 1], -np.inf)[np.searchsorted(corners[:, 0], f1)]
        share[f2[:, None] <= height] = percentile / 100
    return share
