"""The specification curve (Simonsohn, Simmons and Nelson 2020)."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from nsga_osd.analysis.measures import Measures
from nsga_osd.paper.headlines import LABELS, choices_of, specifications
from nsga_osd.paper.printed import COLUMNS, TEXTBOOK
from nsga_osd.plots.palette import colour
from nsga_osd.plots.style import legend, new_figure

_TIE = "#8c8c8c"
_PRESETS = {
    "as_written": ("D", "As written"),
    "calibrated": ("o", "Calibrated"),
    "refitted": ("s", "Refitted"),
}
# The values that depart from the paper as written.
_DEPARTURES = {
    ("reading", "calibrated"): "calibrated",
    ("reading", "refitted"): "refitted",
    ("nadir_line", "above"): "OSD: extremes in the middle region",
    ("after_alpha", "regions"): "OSD: regions stay to the end",
    ("crowding_scope", "region"): "OSD: crowding within regions",
    ("crowding_scale", "raw"): "OSD: crowding not scaled",
    ("repaired_bits", "discarded"): "Both: repairs not inherited",
    ("nadir_point", "front"): "Nadir of the first front",
    ("nadir_point", "worst_ever"): "Nadir of the whole run",
    ("scaling", "range"): "Objectives scaled",
    ("neighbours", "5"): "5 neighbours",
    ("neighbours", "20"): "20 neighbours",
    ("replacements", "2"): "A child replaces at most 2",
    ("reference_update", "when_passed"): "Reference moves when passed",
    ("repair", "subproblem"): "Zhang and Li's repair",
    ("alpha_0", "0.75"): "α₀ ÷ 4",
}
_CURVE_INCHES, _MARK_INCHES = 1.25, 0.135


def specification_curve(measures: Measures) -> Figure:
    tests = specifications(measures).query("measure == 'hypervolume'")
    rivals, instances = dict(list(tests.groupby("rival", sort=False))), tests["instance"].unique()
    departures = {rival: _departures_in(combinations) for rival, combinations in rivals.items()}
    heights = [
        inches
        for rival in rivals
        for inches in (_CURVE_INCHES, _MARK_INCHES * max(1, len(departures[rival])))
    ]
    figure, panels = new_figure(
        sum(heights) + 0.5, len(heights), len(instances), height_ratios=heights, sharey="row"
    )
    for (curves, marks), (rival, combinations) in zip(
        panels.reshape(-1, 2, len(instances)), rivals.items(), strict=True
    ):
        shade = (
            colour("nsga2") if rival == TEXTBOOK else colour(COLUMNS[rival].algorithm, COLUMNS[rival].alpha)
        )
        for above, below, instance in zip(curves, marks, instances, strict=True):
            ordered = combinations[combinations["instance"] == instance].sort_values(
                "difference_percent", kind="stable"
            )
            _draw_curve(above, ordered, shade)
            _draw_marks(below, ordered, departures[rival])
            above.set_title(f"{instance.split('.')[1]} items")
            for axes in (above, below):
                axes.set(xlim=(-0.03 * len(ordered) - 0.5, 1.03 * len(ordered)), xticks=[])
        label = f"OSD's lead over\n{LABELS[rival]}, %\n({len(ordered):,} combinations)"
        curves[0].set_ylabel(label, rotation=0, ha="right", va="center", fontweight="bold")
    handles = [Line2D([], [], **_preset_style(marker), label=label) for marker, label in _PRESETS.values()]
    legend(figure, [*handles, Line2D([], [], color=_TIE, lw=4, label="Grey: not significant")])
    return figure


def _departures_in(combinations: pd.DataFrame) -> list[tuple[str, str]]:
    choices = choices_of(combinations)
    return [
        (name, value) for name, value in _DEPARTURES if name in choices and value in set(combinations[name])
    ]


def _preset_style(marker: str) -> dict[str, Any]:
    return {
        "marker": marker,
        "color": "black",
        "mfc": "white" if marker == "D" else "black",
        "ms": 5,
        "lw": 0,
    }


def _draw_curve(axes: Any, ordered: pd.DataFrame, shade: Any) -> None:
    places, shades = np.arange(len(ordered)), np.where(ordered["verdict"] == "tie", _TIE, shade)
    width = min(2.5, 125 / max(len(ordered), 1))
    axes.vlines(
        places,
        ordered["difference_low"],
        ordered["difference_high"],
        shades,
        lw=width,
        alpha=0.45,
        rasterized=True,
    )
    axes.scatter(places, ordered["difference_percent"], s=3, c=shades, lw=0, rasterized=True)
    axes.axhline(0, color="black", lw=0.6)
    for preset, (marker, _) in _PRESETS.items():
        is_it = (ordered["preset"] == preset).to_numpy()
        axes.plot(places[is_it], ordered["difference_percent"][is_it], **_preset_style(marker))


def _draw_marks(axes: Any, ordered: pd.DataFrame, departures: list[tuple[str, str]]) -> None:
    taken = np.array([ordered[name] == value for name, value in departures]).reshape(-1, len(ordered))
    for line, is_taken in enumerate(taken):
        axes.broken_barh(
            [(place - 0.5, 1) for place in np.flatnonzero(is_taken)],
            (line - 0.35, 0.7),
            color="#444444",
            lw=0,
            rasterized=True,
        )
    axes.set_yticks(range(len(departures)), [_DEPARTURES[departure] for departure in departures])
    axes.set_ylim(len(departures) - 0.4, -0.6)
    axes.tick_params(left=False)
    axes.spines[:].set_visible(False)
    axes.grid(False)
