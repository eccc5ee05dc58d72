"""Our mean hypervolumes against the printed ones, in one picture."""

from typing import Any

from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from nsga_osd.analysis.measures import Measures
from nsga_osd.paper.comparison import TOLERANCE_PERCENT, compare
from nsga_osd.plots.style import colour, legend, new_figure


def against_paper(measures: Measures) -> Figure:
    cells = compare(measures).query("measure == 'hypervolume'")
    tables = list(cells.groupby("table"))
    keys = ["instance", "algorithm", "alpha", "population"]
    widths = [len(part.drop_duplicates(keys)) + 4 for _, part in tables]
    figure, panels = new_figure(3.7, columns=len(tables), sharey=True, width_ratios=widths)
    handles = {}
    for axes, (table, part) in zip(panels, tables, strict=True):
        part = part.sort_values(["instance"] if table == 4 else ["population", "alpha"], kind="stable")
        places = part.groupby(keys, sort=False, dropna=False).ngroup()
        axes.axhspan(-TOLERANCE_PERCENT, TOLERANCE_PERCENT, color="#ececec", zorder=0)
        axes.axhline(0, color="black", lw=0.6)
        for place, row in zip(places, part.itertuples(), strict=True):
            shade = colour(row.algorithm, row.alpha)
            error = row.difference_high - row.difference_percent
            axes.errorbar(
                place, row.difference_percent, error, color=shade, lw=0.7, **_marker(row.reading, shade)
            )
            label = "NSGA-II" if (row.algorithm, row.alpha) == ("nsga2_osd", 0) else row.label
            handles[label] = Line2D([], [], color=shade, lw=4, label=label)
        _label_groups(
            axes, places, part["instance"].str.split(".").str[1] if table == 4 else part["population"]
        )
        axes.set(title=f"Table {table}", xlabel="Items" if table == 4 else "N; within each, α rises")
    panels[0].set_ylabel("Our mean hypervolume minus the printed one (%)")
    readings = [
        Line2D([], [], color="black", lw=0, label=name, **_marker(name, "black"))
        for name in cells["reading"].unique()
    ]
    legend(figure, [*handles.values(), *readings])
    return figure


def _marker(reading: str, shade: Any) -> dict[str, Any]:
    is_calibrated = reading == "calibrated"
    return {
        "marker": "o" if is_calibrated else "D",
        "mfc": shade if is_calibrated else "white",
        "ms": 3,
        "mew": 0.7,
    }


def _label_groups(axes: Any, places: Any, groups: Any) -> None:
    spans = places.groupby(groups.to_numpy()).agg(["min", "max"])
    axes.set_xticks(spans.mean(axis=1), map(str, spans.index))
    axes.grid(False, axis="x")
    for edge in spans["min"][1:]:
        axes.axvline(edge - 0.5, color="#bbbbbb", lw=0.5)
