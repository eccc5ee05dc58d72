"""Pictures of a whole study."""

from itertools import pairwise

import numpy as np
from matplotlib.figure import Figure

from nsga_osd.analysis.measures import Measures
from nsga_osd.analysis.statistics import mean_interval
from nsga_osd.plots.style import line_styles, new_figure, wrapped


def overview(measures: Measures, reading: str) -> Figure:
    study, styles = measures.study, line_styles(measures.study)
    groups = {slot.label: slot.group for slot in study.comparison}
    labels = list(groups)
    columns = min(3, len(study.compared))
    rows = -(-len(study.compared) // columns)
    figure, panels = new_figure(0.3 + rows * (0.85 + 0.2 * len(labels)), rows, columns, sharey=True)
    for axes, subject in zip(panels, study.compared, strict=False):
        for slot in study.slots(reading, subject):
            mean, place = mean_interval(measures.values(slot, "share_percent")), labels.index(slot.label)
            axes.errorbar(
                mean.value, place, xerr=mean.high - mean.value, marker="o", color=styles[slot.label]["color"]
            )
        for edge in np.flatnonzero([groups[a] != groups[b] for a, b in pairwise(labels)]):
            axes.axhline(edge + 0.5, color="grey", lw=0.6)
        source = measures.references[subject.name].source.split(" (no true")[0].removesuffix(" (proven)")
        axes.set(
            title=wrapped(subject.name, 90 // columns), xlabel=wrapped(f"% of the {source}", 90 // columns)
        )
        axes.locator_params(axis="x", nbins=12 // columns)
    panels[0].set_yticks(range(len(labels)), [wrapped(label, 60) for label in labels])
    panels[0].set_ylim(len(labels) - 0.4, -0.6)
    for axes in panels[len(study.compared) :]:
        axes.set_visible(False)
    return figure
