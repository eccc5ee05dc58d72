"""Hypervolume against a setting that a study varies."""

from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from nsga_osd.analysis.measures import Measures
from nsga_osd.analysis.rows import Row, instances_of
from nsga_osd.analysis.statistics import mean_interval
from nsga_osd.plots.palette import DASHES
from nsga_osd.plots.style import graded, legend, new_figure, wrapped

_MOST_IN_LEGEND = 16


def hypervolume_by_value(measures: Measures, key: str) -> Figure:
    """A panel for each instance, and a line for each combination of the other varied settings."""
    instances = instances_of(measures.rows)
    values = [row.varied[key] for row in measures.rows]
    is_numeric = all(isinstance(value, int | float) and not isinstance(value, bool) for value in values)
    ticks = list(dict.fromkeys(map(str, values)))
    names = list(dict.fromkeys(_line_name(row, key) for row in measures.rows))
    columns = min(3, len(instances))
    height = -(-len(instances) // columns)
    figure, panels = new_figure(0.8 + 2.5 * height, height, columns)
    handles: dict[str, Any] = {}
    for axes, instance in zip(panels, instances, strict=False):
        for name, shade, dashes in zip(names, graded(len(names)), cycle(DASHES), strict=False):
            rows = [row for row in measures.rows if row.instance == instance and _line_name(row, key) == name]
            places = {
                row: row.varied[key] if is_numeric else ticks.index(str(row.varied[key])) for row in rows
            }
            if rows := sorted(rows, key=places.__getitem__):
                mean, _, high = np.array([mean_interval(measures.values(row)) for row in rows]).T
                style = {"color": shade, "dashes": dashes, "marker": "o", "elinewidth": 0.7, "label": name}
                handles[name] = axes.errorbar([places[row] for row in rows], mean, high - mean, **style)
        if not is_numeric:
            axes.set_xticks(range(len(ticks)), [wrapped(tick, 15) for tick in ticks])
        elif min(values) > 0 and max(values) >= 100 * min(values):
            axes.set_xscale("log")
            axes.xaxis.set_major_formatter("{x:g}")
        axes.set(title=wrapped(instance, 90 // columns), xlabel="α" if key == "alpha" else key)
    panels[0].set_ylabel("Mean hypervolume")
    for axes in panels[len(instances) :]:
        axes.set_visible(False)
    if 1 < len(handles) <= _MOST_IN_LEGEND:
        legend(figure, list(handles.values()))
    return figure


def _line_name(row: Row, key: str) -> str:
    others = [f"{name} {value}" for name, value in row.varied.items() if name != key]
    return ", ".join([row.algorithm, *([row.change] if row.unchanged else []), *others])
