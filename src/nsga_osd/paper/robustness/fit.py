"""Is a fitted reading more than a fit? Its target was the printed means; these are the others."""

from typing import Any

import numpy as np
import pandas as pd

from nsga_osd.analysis.measures import Measures
from nsga_osd.analysis.resampling import RESAMPLES
from nsga_osd.analysis.rows import readings_of
from nsga_osd.analysis.table_files import Table, shown_as
from nsga_osd.paper.printed import PRINTED_RUNS, paper_rows, printed_cells

_QUANTILES = {"min": 0, "q25": 0.25, "q75": 0.75, "max": 1}
_NAMES = {
    "sd": "SD",
    "overlap_percent": "overlap",
    "min": "extremes",
    "max": "extremes",
    "q25": "quartiles",
    "q75": "quartiles",
}
_NOTE = (
    f"A printed number agrees if it lies in the central 95% of what {PRINTED_RUNS} of our runs give. "
    "Extremes and quartiles are taken from the mean, so that fitting the mean does not help them. All of "
    "these numbers were seen while fitting, so this is no blind test."
)


def beyond_the_fit(measures: Measures) -> Table:
    found = []
    for reading in readings_of(measures.rows):
        rows = paper_rows(measures.rows, reading)
        for key, printed in printed_cells():
            if printed["table"] != "4" or key not in rows:
                continue
            for statistic, ours in _in_experiments(measures.samples[rows[key]].values).items():
                if printed[statistic]:
                    theirs = float(printed[statistic])
                    if statistic in _QUANTILES:
                        theirs -= float(printed["mean"])
                    low, middle, high = np.quantile(ours, [0.025, 0.5, 0.975])
                    found.append(
                        {
                            "reading": reading,
                            "instance": printed["instance"],
                            "algorithm": printed["algorithm"],
                            "statistic": statistic,
                            "printed": theirs,
                            "ours": middle,
                            "ours_low": low,
                            "ours_high": high,
                            "agrees": low <= theirs <= high,
                        }
                    )
    data = pd.DataFrame(found)
    ratios = data.assign(kind=data["statistic"].map(_NAMES), ratio=data["ours"] / data["printed"])
    totals = ratios.groupby(["reading", "kind"], sort=False).agg(
        agree=("agrees", "sum"), of=("agrees", "size"), ratio=("ratio", "median")
    )
    columns: dict[str, Any] = {
        "Reading": "reading",
        "Printed": "kind",
        "Agree": lambda row: f"{row['agree']} of {row['of']}",
        "Ours over printed, median": lambda row: f"{row['ratio']:.2f}",
    }
    return Table(data, shown_as(totals.reset_index(), columns), _NOTE)


def _in_experiments(values: dict[str, np.ndarray]) -> dict[str, np.ndarray]:
    drawn = np.random.default_rng(0).integers(len(values["hypervolume"]), size=(RESAMPLES, PRINTED_RUNS))
    volumes = values["hypervolume"][drawn]
    return {
        "sd": volumes.std(axis=1, ddof=1),
        **{name: np.quantile(volumes, q, axis=1) - volumes.mean(axis=1) for name, q in _QUANTILES.items()},
        "overlap_percent": values["overlap_percent"][drawn].mean(axis=1),
    }
