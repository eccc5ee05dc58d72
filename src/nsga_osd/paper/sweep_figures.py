"""Section 4: one algorithm as its α varies."""

from collections.abc import Sequence
from itertools import cycle
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from nsga_osd.analysis.measures import Measures
from nsga_osd.analysis.rows import Row
from nsga_osd.analysis.statistics import mean_interval
from nsga_osd.plots import fronts
from nsga_osd.plots.elements import AXIS_LABELS, boxes, curve
from nsga_osd.plots.palette import DASHES, colour
from nsga_osd.plots.style import graded, legend, new_figure

_MOST_SURFACES = 6


def _by_population(rows: list[Row]) -> dict[int, list[Row]]:
    groups: dict[int, list[Row]] = {}
    for row in rows:
        groups.setdefault(row.settings["population"], []).append(row)
    return groups


def _largest(rows: list[Row]) -> list[Row]:
    groups = _by_population(rows)
    return groups[max(groups)]


def _symbol(row: Row) -> str:
    return "α₀" if row.algorithm == "moead_ishibuchi" else "α"


def _name(row: Row) -> str:
    return f"{_symbol(row)} = {row.alpha:g}"


def _title(row: Row) -> str:
    return f"{row.label}, N = {row.population}"


def _means(axes: Any, measures: Measures, groups: dict[int, list[Row]], measure: str) -> None:
    for (population, rows), marker, dashes in zip(groups.items(), cycle("^so"), cycle([":", "--", "-"])):
        mean, _, high = np.array([mean_interval(measures.values(row, measure)) for row in rows]).T
        style = {
            "color": colour(rows[0].algorithm),
            "marker": marker,
            "linestyle": dashes,
            "elinewidth": 0.7,
        }
        axes.errorbar([row.alpha for row in rows], mean, high - mean, label=f"N = {population}", **style)
    axes.set(xlabel=_symbol(rows[0]), ylabel=f"Mean {AXIS_LABELS[measure].lower()}")
    _legend_below(axes)


def _legend_below(axes: Any) -> None:
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=3, columnspacing=1)


def _over_time(axes: Any, measures: Measures, rows: list[Row], measure: str) -> list[Any]:
    """Neighbouring values of α have similar colours, so they get different dashes."""
    axes.set_title(_title(rows[0]))
    styles = zip(rows, graded(len(rows)), cycle(DASHES[:3]), strict=False)
    return [
        curve(axes, measures.samples[row], measure, _name(row), color=shade, dashes=dashes)
        for row, shade, dashes in styles
    ]


def _label_switches(axes: Any, rows: list[Row], lines: list[Any]) -> None:
    """Write each α where its curve peaks once it has stopped exploring."""
    for row, line in zip(rows, lines, strict=True):
        generations, values = line.get_data()
        switch = min(int((row.alpha or 0) * len(values)), len(values) - 1)
        peak = switch + np.argmax(values[switch : switch + max(len(values) // 10, 1)])
        place = (generations[peak], values[peak])
        axes.annotate(
            f"{row.alpha:g}", place, (0, 3), textcoords="offset points", ha="center", fontweight="bold"
        )
    axes.margins(y=0.1)


def osd_boxes(measures: Measures, measure: str) -> Figure:
    groups = _by_population(measures.rows)
    height = len(groups) // 2 + 1
    figure, panels = new_figure(0.5 + 2.6 * height, height, 2, sharey=True)
    for axes, rows in zip(panels, groups.values(), strict=False):
        samples, labels = (
            [measures.values(row, measure) for row in rows],
            [f"{row.alpha:g}" for row in rows],
        )
        boxes(axes, samples, labels, [colour(row.algorithm, row.alpha) for row in rows])
        axes.set(title=_title(rows[0]), xlabel="α", ylabel=AXIS_LABELS[measure])
    _means(panels[len(groups)], measures, groups, measure)
    panels[len(groups)].set_title("Means with 95% intervals")
    for axes in panels:
        axes.tick_params(labelleft=True)
        axes.set_visible(axes.has_data())
    return figure


def swept_surfaces(measures: Measures, compared: Sequence[str] = ()) -> Figure:
    rows = _largest(measures.rows)
    # Both ends, the cells that the comparison uses, and then an even spread.
    wanted = [0, len(rows) - 1, *(place for place, row in enumerate(rows) if row.cell in compared)]
    wanted += np.linspace(0, len(rows) - 1, _MOST_SURFACES).round().astype(int).tolist()
    chosen = [rows[place] for place in sorted(list(dict.fromkeys(wanted))[:_MOST_SURFACES])]
    series = [
        fronts.Series(_name(row), measures.samples[row], {"color": shade, "dashes": dashes})
        for row, shade, dashes in zip(chosen, graded(len(chosen)), cycle(DASHES[:3]), strict=False)
    ]
    figure = fronts.attainment(series, measures.references[rows[0].instance])
    figure.axes[0].set_title(_title(rows[0]))
    return figure


def osd_regions(measures: Measures) -> Figure:
    figure, (axes,) = new_figure(3.8)
    legend(figure, _over_time(axes, measures, _largest(measures.rows), "outer_percent"))
    return figure


def osd_overlap(measures: Measures) -> Figure:
    rows = _largest(measures.rows)
    figure, (top, bottom) = new_figure(6.2, rows=2, sharey=True, height_ratios=[3, 2])
    lines = _over_time(top, measures, rows, "overlap_percent")
    _label_switches(top, rows, lines)
    few = sorted({0, len(rows) // 2, len(rows) - 1})
    for place in few:
        (copy,) = bottom.plot(*lines[place].get_data())
        copy.set(color=lines[place].get_color(), dashes=DASHES[place % 3])
        _label_switches(bottom, [rows[place]], [copy])
    bottom.set(
        title=", ".join(_name(rows[place]) for place in few), xlabel=top.get_xlabel(), ylabel=top.get_ylabel()
    )
    legend(figure, lines)
    return figure


def _moead_panels(measures: Measures, height: float) -> tuple[Figure, list[tuple[list[Row], Any]]]:
    """A panel for each algorithm, with its rows."""
    algorithms = dict.fromkeys(row.algorithm for row in measures.rows)
    figure, panels = new_figure(height, columns=len(algorithms), sharey=True)
    for axes in panels:
        axes.tick_params(labelleft=True)
    groups = [[row for row in measures.rows if row.algorithm == algorithm] for algorithm in algorithms]
    return figure, list(zip(groups, panels, strict=True))


def moead_means(measures: Measures, measure: str) -> Figure:
    figure, panels = _moead_panels(measures, 3.2)
    for rows, axes in panels:
        _means(axes, measures, _by_population(rows), measure)
        axes.set_title(rows[0].label)
    return figure


def moead_overlap(measures: Measures) -> Figure:
    figure, panels = _moead_panels(measures, 3.7)
    for rows, axes in panels:
        _over_time(axes, measures, _largest(rows), "overlap_percent")
        _legend_below(axes)
    return figure
