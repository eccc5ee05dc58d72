"""Points in objective space, for any number of objectives."""

from itertools import combinations, cycle
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from nsga_osd.plots.style import axis_label, legend, new_figure


def scatter(fronts: list[tuple[str, np.ndarray, Any]], names: list[str]) -> Figure:
    """One panel for each pair of objectives; a front is its label, points and colour."""
    count = fronts[0][1].shape[1]
    figure, flat = new_figure(4.6 if count == 2 else 6.8, count - 1, count - 1, sharex="col", sharey="row")
    grid = flat.reshape(count - 1, count - 1)
    for row, column in combinations(range(count - 1), 2):
        grid[row, column].remove()
    for across, up in combinations(range(count), 2):
        axes = grid[up - 1, across]
        handles = [
            axes.plot(
                *points[:, [across, up]].T,
                marker,
                color=colour,
                label=label,
                markersize=2.4 if len(points) > 60 else 4.5 if len(points) > 1 else 8,
                mew=0,
                alpha=0.8,
            )[0]
            for (label, points, colour), marker in zip(fronts, cycle("os^Dv"))
        ]
        axes.set(xlabel=axis_label(names[across], 100 // count), ylabel=axis_label(names[up], 100 // count))
        axes.locator_params(nbins=6 if count == 2 else 4)
        axes.label_outer()
    legend(figure, handles)
    for handle in figure.legends[0].legend_handles:
        handle.set(markersize=5)  # type: ignore[union-attr]
    return figure
