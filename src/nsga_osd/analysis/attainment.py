"""Empirical attainment functions of maximised objectives. moocore's minimise, hence the signs."""

import math
from pathlib import Path

import moocore
import numpy as np

from nsga_osd.analysis.measures import read_points, read_table
from nsga_osd.analysis.number_files import write_points

_SURFACES = {"best": 0, "upper_quartile": 25, "median": 50, "lower_quartile": 75, "worst": 100}


def write_attainment(seeds: str | Path, points: str | Path, surfaces: str | Path) -> None:
    """`seeds` and `points` are from the rule `hypervolume`.

    Past two objectives surfaces grow too large, so the run of that rank in hypervolume stands in.
    """
    fronts = list(read_points(points).values())
    if fronts[0].shape[1] == 2:
        found = {name: surface(fronts, percent) for name, percent in _SURFACES.items()}
    else:
        order = np.argsort(read_table(seeds)["hypervolume"].to_numpy())
        places = {name: min((100 - p) * len(order) // 100, len(order) - 1) for name, p in _SURFACES.items()}
        found = {name: fronts[order[place]] for name, place in places.items()}
    write_points(surfaces, "surface", found)


def _labelled(fronts: list[np.ndarray]) -> np.ndarray:
    runs = np.repeat(np.arange(len(fronts)) + 1, [len(front) for front in fronts])
    return np.column_stack([-np.vstack(fronts), runs]).astype(float)


def surface(fronts: list[np.ndarray], percent: float) -> np.ndarray:
    """The vertices of what at least this share of the runs, and at least one, attain, by increasing f1."""
    found, needed = [front for front in fronts if len(front)], max(math.ceil(percent * len(fronts) / 100), 1)
    if needed > len(found):
        return np.zeros((0, 2))
    data = _labelled(found)
    vertices = -moocore.eaf(data[:, :2], data[:, 2], percentiles=[100 * (needed - 0.5) / len(found)])[:, :2]
    return vertices[np.argsort(vertices[:, 0])]


def attained_share(fronts: list[np.ndarray], f1: np.ndarray, f2: np.ndarray) -> np.ndarray:
    """On the grid (f2, f1), the share of the runs that attain each point."""
    found, share = [front for front in fronts if len(front)], np.zeros((len(f2), len(f1)))
    if not found:
        return share
    data = _labelled(found)
    surfaces = moocore.eaf(data[:, :2], data[:, 2])
    for percentile in np.unique(surfaces[:, 2]):
        vertices = -surfaces[surfaces[:, 2] == percentile, :2]
        vertices = vertices[np.argsort(vertices[:, 0])]
        height = np.append(vertices[:, 1], -np.inf)[np.searchsorted(vertices[:, 0], f1)]
        share[f2[:, None] <= height] = percentile / 100 * len(found) / len(fronts)
    return share
