"""The article's picture of why OSD gains: NSGA-II and OSD, each with and without duplicates."""

import numpy as np
import pandas as pd
from published import RESULTS, TEXTBOOK, published

from nsga_osd import exact_front, load_instance
from nsga_osd.plots.palette import colour
from nsga_osd.plots.style import new_figure, save, styled

INSTANCE = "knapsack.500.2"
ROWS = {
    TEXTBOOK: TEXTBOOK,
    "NSGA-II, distinct objectives": "Textbook NSGA-II, no duplicates",
    "NSGA-II/OSD": "OSD",
    "OSD, distinct objectives": "OSD, no duplicates",
}


def means() -> pd.DataFrame:
    rows = published("diversity", "means").query(f"instance == '{INSTANCE}' and reading == 'refitted'")
    rows = rows.set_index("label").loc[list(ROWS)].rename(index=ROWS)
    true_width = np.linalg.norm(np.ptp(exact_front(load_instance(INSTANCE)).objectives, axis=0))
    return pd.DataFrame(
        {
            "Duplicates,\n% of the last population": rows["overlap_percent"],
            "Width of the front,\n% of the true one's": 100 * rows["extent"] / true_width,
            "Hypervolume,\n% above the first row's": 100
            * (rows["hypervolume"] / rows["hypervolume"].iloc[0] - 1),
        }
    )


def draw() -> None:
    table = means()
    with styled():
        figure, panels = new_figure(2.0, columns=3, sharey=True)
        for axes, heading, form in zip(panels, table, ("{:.0f}", "{:.0f}", "{:.1f}"), strict=True):
            shades = [colour("nsga2")] * 2 + [colour("nsga2_osd", 0.5)] * 2
            axes.bar_label(axes.barh(table.index, table[heading], 0.65, color=shades), fmt=form, padding=3)
            axes.set(title=heading, xticks=[], xlim=(0, 1.15 * table[heading].max()))
            axes.grid(False)
            axes.spines["bottom"].set_visible(False)
        panels[0].invert_yaxis()
        save(figure, RESULTS / "why_osd_gains.png")
