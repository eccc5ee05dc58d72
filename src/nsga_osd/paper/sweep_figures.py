"""Section 4: one algorithm as its α varies."""

from itertools import cycle
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.figure import Figure

from nsga_osd.analysis.measures import Measures
from nsga_osd.analysis.statistics import mean_interval
from nsga_osd.plots import fronts
from nsga_osd.plots.elements import AXIS_LABELS, boxes, curve
from nsga_osd.plots.style import colour, graded, legend, new_figure

if TYPE_CHECKING:
    from nsga_osd.study.plan import Slot

_MOST_SURFACES = 6


def _by_population(measures: Measures, reading: str, algorithm: str) -> dict[int, list["Slot"]]:
    groups: dict[int, list[Slot]] = {}
    for slot in measures.study.swept(reading, algorithm):
        groups.setdefault(slot.cell.settings.population, []).append(slot)
    return groups


def _largest(measures: Measures, reading: str, algorithm: str) -> list["Slot"]:
    groups = _by_population(measures, reading, algorithm)
    return groups[max(groups)]


def _symbol(slot: "Slot") -> str:
    return "α₀" if slot.algorithm == "moead_ishibuchi" else "α"


def _name(slot: "Slot") -> str:
    return f"{_symbol(slot)} = {slot.alpha:g}"


def _title(slot: "Slot") -> str:
    return f"{slot.label}, N = {slot.population}"


def _means(axes: Any, measures: Measures, groups: dict[int, list["Slot"]], measure: str) -> None:
    for (population, slots), marker, dashes in zip(groups.items(), cycle("^so"), cycle([":", "--", "-"])):
        mean, _, high = np.array([mean_interval(measures.values(slot, measure)) for slot in slots]).T
        style = {
            "color": colour(slots[0].algorithm),
            "marker": marker,
            "linestyle": dashes,
            "elinewidth": 0.7,
        }
        axes.errorbar([slot.alpha for slot in slots], mean, high - mean, label=f"N = {population}", **style)
    axes.set(xlabel=_symbol(slots[0]), ylabel=f"Mean {AXIS_LABELS[measure].lower()}")
    _legend_below(axes)


def _legend_below(axes: Any) -> None:
    axes.legend(loc="upper center", bbox_to_anchor=(0.5, -0.2), ncols=3, columnspacing=1)


def _over_time(axes: Any, measures: Measures, slots: list["Slot"], measure: str) -> list[Any]:
    axes.set_title(_title(slots[0]))
    shades = zip(slots, graded(len(slots)), strict=True)
    return [
        curve(axes, measures.sample(slot), measure, _name(slot), color=shade, lw=0.9)
        for slot, shade in shades
    ]


def _osd_boxes(measures: Measures, reading: str, measure: str) -> Figure:
    groups = _by_population(measures, reading, "nsga2_osd")
    rows = len(groups) // 2 + 1
    figure, panels = new_figure(0.5 + 2.6 * rows, rows, 2, sharey=True)
    for axes, slots in zip(panels, groups.values(), strict=False):
        samples, labels = (
            [measures.values(slot, measure) for slot in slots],
            [f"{slot.alpha:g}" for slot in slots],
        )
        boxes(axes, samples, labels, [colour(slot.algorithm, slot.alpha) for slot in slots])
        axes.set(title=_title(slots[0]), xlabel="α", ylabel=AXIS_LABELS[measure])
    _means(panels[len(groups)], measures, groups, measure)
    panels[len(groups)].set_title("Means with 95% intervals")
    for axes in panels:
        axes.tick_params(labelleft=True)
        axes.set_visible(axes.has_data())
    return figure


def osd_hypervolume(measures: Measures, reading: str, _: str) -> Figure:
    return _osd_boxes(measures, reading, "hypervolume")


def osd_repairs(measures: Measures, reading: str, _: str) -> Figure:
    return _osd_boxes(measures, reading, "repairs")


def swept_surfaces(measures: Measures, reading: str, algorithm: str) -> Figure:
    slots = _largest(measures, reading, algorithm)
    # Both ends, the settings that the comparison uses, and then an even spread.
    compared = {slot.cell.name for slot in measures.study.comparison}
    wanted = [0, len(slots) - 1, *(place for place, slot in enumerate(slots) if slot.cell.name in compared)]
    wanted += np.linspace(0, len(slots) - 1, _MOST_SURFACES).round().astype(int).tolist()
    chosen = [slots[place] for place in sorted(list(dict.fromkeys(wanted))[:_MOST_SURFACES])]
    series = [
        fronts.Series(_name(slot), measures.sample(slot), {"color": shade})
        for slot, shade in zip(chosen, graded(len(chosen)), strict=True)
    ]
    figure = fronts.attainment(series, measures.references[slots[0].subject.name])
    figure.axes[0].set_title(_title(slots[0]))
    return figure


def osd_regions(measures: Measures, reading: str, algorithm: str) -> Figure:
    figure, (axes,) = new_figure(3.8)
    legend(figure, _over_time(axes, measures, _largest(measures, reading, algorithm), "outer_percent"))
    return figure


def osd_overlap(measures: Measures, reading: str, algorithm: str) -> Figure:
    slots = _largest(measures, reading, algorithm)
    figure, (top, bottom) = new_figure(5.8, rows=2, sharey=True)
    handles = _over_time(top, measures, slots, "overlap_percent")
    few = sorted({0, len(slots) // 2, len(slots) - 1})
    for place in few:
        curve(bottom, measures.sample(slots[place]), "overlap_percent", "", color=handles[place].get_color())
    bottom.set_title(", ".join(_name(slots[place]) for place in few))
    legend(figure, handles)
    return figure


def _moead_panels(measures: Measures, height: float) -> tuple[Figure, list[tuple[str, Any]]]:
    algorithms = [name for name in ("moead_zhang", "moead_ishibuchi") if name in measures.study.sweeps]
    figure, panels = new_figure(height, columns=len(algorithms), sharey=True)
    for axes in panels:
        axes.tick_params(labelleft=True)
    return figure, list(zip(algorithms, panels, strict=True))


def _moead_means(measures: Measures, reading: str, measure: str) -> Figure:
    figure, panels = _moead_panels(measures, 3.2)
    for algorithm, axes in panels:
        _means(axes, measures, _by_population(measures, reading, algorithm), measure)
        axes.set_title(measures.study.sweeps[algorithm][0].label)
    return figure


def moead_hypervolume(measures: Measures, reading: str) -> Figure:
    return _moead_means(measures, reading, "hypervolume")


def moead_repairs(measures: Measures, reading: str) -> Figure:
    return _moead_means(measures, reading, "repairs")


def moead_overlap(measures: Measures, reading: str) -> Figure:
    figure, panels = _moead_panels(measures, 3.7)
    for algorithm, axes in panels:
        _over_time(axes, measures, _largest(measures, reading, algorithm), "overlap_percent")
        _legend_below(axes)
    return figure
