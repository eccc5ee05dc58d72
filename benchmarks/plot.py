"""The picture of the side-by-side times and the scaling."""

from pathlib import Path

import pandas as pd
from matplotlib.figure import Figure
from matplotlib.ticker import EngFormatter
from scaling import ALGORITHMS

from nsga_osd.algorithms.catalogue import ALGORITHMS as CATALOGUE
from nsga_osd.plots.palette import colour
from nsga_osd.plots.style import WIDTH, legend, save, styled


def draw(folder: Path, target: Path) -> None:
    times, scaling = (pd.read_csv(folder / f"{part}.csv") for part in ("side_by_side", "scaling"))
    colours = {algorithm.label: colour(name) for name, algorithm in CATALOGUE.items()}
    with styled():
        figure = Figure(figsize=(WIDTH, 5.6), layout="constrained")
        top, bottom = figure.subfigures(2, 1, height_ratios=(3, 2))
        axes, times = top.subplots(), times.sort_values("seconds", ascending=False)
        shades = [colours.get(label, "#999999") for label in times["algorithm"]]
        bars = axes.barh(times["algorithm"], times["seconds"], color=shades, log=True)
        axes.bar_label(bars, [f"{seconds:.3g} s" for seconds in times["seconds"]], padding=3)
        axes.set(xlabel="Seconds for 400,000 evaluations on knapsack.500.2")
        axes.margins(x=0.1)
        axes.xaxis.set_major_formatter("{x:g}")
        for axes, (varied, rows) in zip(
            bottom.subplots(1, 3, sharey=True), scaling.groupby("varied", sort=False), strict=True
        ):
            handles = [
                axes.loglog(rows["value"], rows[f"{name}, s"], "o-", color=colour(name), label=label)[0]
                for name in ALGORITHMS
                for label in [CATALOGUE[name].label]
            ]
            axes.set_xticks(rows["value"], map(EngFormatter(sep=""), rows["value"]))
            axes.yaxis.set_major_formatter("{x:g}")
            axes.set_xticks([], minor=True)
            axes.set(xlabel=varied.capitalize(), ylabel="Seconds")
            axes.label_outer()
        legend(figure, handles)
        save(figure, target)
