"""Figures 2 and 3, from a real generation of the first seed."""

from typing import Any

import moocore
import numpy as np
from matplotlib.figure import Figure

from nsga_osd.algorithms.division import exploring_generations
from nsga_osd.algorithms.snapshot import Snapshot, snapshot
from nsga_osd.analysis.measures import Measures
from nsga_osd.paper.printed import division_example
from nsga_osd.plots.style import legend, new_figure

_GENERATION = 10  # early: later the population is too thin a line to show its fronts
_REGIONS = (
    ("R1: max f₁, max f₂", "#332288", "o"),
    ("R2: max f₁, min f₂", "#44AA99", "s"),
    ("R3: min f₁, max f₂", "#DDAA33", "^"),
)


def _example(measures: Measures, reading: str) -> tuple[Snapshot, str]:
    slot = division_example(measures.study, reading)
    assert slot and slot.alpha
    settings = slot.cell.settings
    t = min(
        _GENERATION, exploring_generations(slot.alpha, settings.generations) - 1, settings.generations - 2
    )
    return snapshot(slot.subject.knapsack, settings, 1, t), f"seed 1, t = {t}"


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
            *shot.points[shown & (shot.region == region)].T, marker, color=shade, label=label, mew=0, **style
        )[0]
        for region, (label, shade, marker) in enumerate(_REGIONS)
    ]


def _ringed(axes: Any, points: np.ndarray, shade: str, label: str) -> Any:
    return axes.plot(*points.T, "o", markersize=8, markerfacecolor="none", color=shade, mew=0.8, label=label)[
        0
    ]


def _nondominated(shot: Snapshot) -> np.ndarray:
    return moocore.is_nondominated(shot.points, maximise=True, keep_weakly=True)


def regions(measures: Measures, reading: str) -> Figure:
    shot, title = _example(measures, reading)
    figure, (axes,) = new_figure(4.8)
    handles = _by_region(axes, shot, np.ones(len(shot.points), bool))
    front = _ringed(axes, shot.points[_nondominated(shot)], "black", "Non-dominated")
    legend(figure, [*handles, front, _frame(axes, shot, title)])
    return figure


def merged_fronts(measures: Measures, reading: str) -> Figure:
    shot, title = _example(measures, reading)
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
