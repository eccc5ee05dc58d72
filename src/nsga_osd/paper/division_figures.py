"""Figures 2 and 3, from a real generation of the first seed."""

from typing import Any, NamedTuple

import moocore
import numpy as np
from matplotlib.figure import Figure

from nsga_osd.analysis.measures import Measures, read_table
from nsga_osd.plots.style import legend, new_figure

_REGIONS = (
    ("R1: max f₁, max f₂", "#332288", "o"),
    ("R2: max f₁, min f₂", "#44AA99", "s"),
    ("R3: min f₁, max f₂", "#DDAA33", "^"),
)


class Snapshot(NamedTuple):
    points: np.ndarray  # parents and children
    region: np.ndarray  # 1 to 3
    in_first_front: np.ndarray  # of its own region
    nadir: np.ndarray


def _read(generation: str) -> tuple[Snapshot, str]:
    table = read_table(generation)
    shot = Snapshot(
        points=table[["f1", "f2"]].to_numpy(),
        region=table["region"].to_numpy(),
        in_first_front=table["in_first_front"].to_numpy(),
        nadir=table[["nadir_f1", "nadir_f2"]].to_numpy()[0],
    )
    return shot, f"seed {table['seed'][0]}, t = {table['t'][0]}"


def _frame(axes: Any, shot: Snapshot, title: str) -> Any:
    axes.axvline(shot.nadir[0], color="grey", lw=0.7, linestyle="--")
    axes.axhline(shot.nadir[1], color="grey", lw=0.7, linestyle="--")
    axes.set(xlabel="f₁", ylabel="f₂", title=title)
    axes.locator_params(nbins=5)
    axes.grid(False)
    return axes.plot(*shot.nadir, "k*", markersize=9, label="Nadir point", zorder=5)[0]


def _by_region(axes: Any, shot: Snapshot, shown: np.ndarray, **style: Any) -> list[Any]:
    return [
        axes.plot(
            *shot.points[shown & (shot.region == region + 1)].T,
            marker,
            color=shade,
            label=label,
            mew=0,
            **style,
        )[0]
        for region, (label, shade, marker) in enumerate(_REGIONS)
    ]


def _ringed(axes: Any, points: np.ndarray, shade: str, label: str) -> Any:
    return axes.plot(*points.T, "o", markersize=8, markerfacecolor="none", color=shade, mew=0.8, label=label)[
        0
    ]


def _nondominated(shot: Snapshot) -> np.ndarray:
    return moocore.is_nondominated(shot.points, maximise=True, keep_weakly=True)


def regions(_: Measures, generation: str) -> Figure:
    shot, title = _read(generation)
    figure, (axes,) = new_figure(4.8)
    handles = _by_region(axes, shot, np.ones(len(shot.points), bool))
    front = _ringed(axes, shot.points[_nondominated(shot)], "black", "Non-dominated")
    legend(figure, [*handles, front, _frame(axes, shot, title)])
    return figure


def merged_fronts(_: Measures, generation: str) -> Figure:
    shot, title = _read(generation)
    figure, (apart, merged) = new_figure(4.0, columns=2, sharex=True, sharey=True)
    _by_region(apart, shot, ~shot.in_first_front, alpha=0.2, markersize=2.5)
    handles = _by_region(apart, shot, shot.in_first_front, markersize=4.5)
    _frame(apart, shot, f"Each region's first front, {title}")
    (front,) = merged.plot(*shot.points[shot.in_first_front].T, "k.", label="Merged first front")
    added = _ringed(
        merged, shot.points[shot.in_first_front & ~_nondominated(shot)], "#CC3311", "Dominated, yet in it"
    )
    legend(figure, [*handles, front, added, _frame(merged, shot, "Merged")])
    return figure
