"""The specification curve (Simonsohn, Simmons and Nelson 2020)."""

from typing import Any

import numpy as np
import pandas as pd
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from nsga_osd.analysis.measures import Measures
from nsga_osd.paper.headlines import HEADLINES, choices_of, specifications
from nsga_osd.paper.printed import COLUMNS
from nsga_osd.plots.style import legend, new_figure

_SHADES = {"better": "#0072B2", "tie": "#999999", "worse": "#D55E00"}
_WORDS = {
    "better": "OSD is significantly better",
    "tie": "No significant difference",
    "worse": "OSD is significantly worse",
}


def specification_curve(measures: Measures) -> Figure:
    rows = specifications(measures)
    claims = [name for name in rows["claim"].unique() if HEADLINES[name].measure == "hypervolume"]
    figure, panels = new_figure(9.0, 4, 2, height_ratios=[1, 1.5] * 2)
    pairs = panels.reshape(2, 2, 2).transpose(0, 2, 1).reshape(4, 2)
    for name, (above, below) in zip(claims, pairs, strict=False):
        _draw(above, below, rows[rows["claim"] == name].sort_values("difference_percent", kind="stable"))
        above.set_title(f"Against {COLUMNS[HEADLINES[name].rival][2]}")
    for axes in pairs[len(claims) :].ravel():
        axes.set_visible(False)
    legend(
        figure, [Line2D([], [], color=_SHADES[verdict], lw=4, label=_WORDS[verdict]) for verdict in _SHADES]
    )
    return figure


def _draw(above: Any, below: Any, rows: pd.DataFrame) -> None:
    places, shades = np.arange(len(rows)), rows["verdict"].map(_SHADES).to_numpy()
    above.scatter(places, rows["difference_percent"], s=4, c=shades, lw=0, rasterized=True)
    above.axhline(0, color="black", lw=0.6)
    above.set(ylabel="OSD's hypervolume, % more", xticks=[])
    levels = [
        (choice, level) for choice in ["instance", *choices_of(rows)] for level in sorted(set(rows[choice]))
    ]
    for height, (choice, level) in enumerate(levels):
        chosen = (rows[choice] == level).to_numpy()
        below.vlines(
            places[chosen],
            height - 0.36,
            height + 0.36,
            colors=shades[chosen],
            lw=min(1, 170 / len(rows)),
            rasterized=True,
        )
    below.set_yticks(
        range(len(levels)),
        [level if choice == "instance" else f"{choice} {level}" for choice, level in levels],
        fontsize=6,
    )
    below.set(
        xlim=above.get_xlim(),
        ylim=(len(levels) - 0.4, -0.6),
        xticks=[],
        xlabel=f"{len(rows):,} experiments, in order",
    )
    below.grid(False)
