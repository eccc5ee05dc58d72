"""The rule `indicators`: each run against its instance's reference front."""

from collections.abc import Sequence
from pathlib import Path

import moocore
import numpy as np

from nsga_osd.analysis.indicators import distances
from nsga_osd.analysis.measures import read_points, read_reference, read_table
from nsga_osd.analysis.number_files import write_columns
from nsga_osd.formats.outside_runs import read_outside_runs, refuse_impossible
from nsga_osd.operators.volume import volume

_BELOW_NADIR = 0.01  # of the front's range, so that its ends count too


def write_indicators(
    seeds: str | Path,
    points: str | Path,
    front: str | Path,
    source: str | Path,
    indicators: str | Path,
    outside: Sequence[str | Path] = (),
    outside_signs: Sequence[int] | None = None,
) -> None:
    """`seeds` and `points` are from the rule `hypervolume`; `front` and `source` from `reference_front`.

    `outside` are the files of the runs if another tool made them, and `outside_signs` make their values
    maximised. They must not beat a proven front.
    """
    reference, volumes = read_reference(front, source), read_table(seeds)
    fronts, best = list(read_points(points).values()), reference.points
    if reference.is_true and outside:
        refuse_impossible(read_outside_runs([Path(file) for file in outside], np.array(outside_signs)), best)
    measured = [distances(front, best) for front in fronts]
    nadir, extent = best.min(axis=0), np.where(np.ptp(best, axis=0) > 0, np.ptp(best, axis=0), 1)
    below_nadir = nadir - _BELOW_NADIR * extent
    columns = {
        "seed": volumes["seed"],
        "share_percent": 100 * volumes["hypervolume"].to_numpy() / (reference.hypervolume or np.nan),
        **{measure: [run[measure] for run in measured] for measure in ("igd_plus", "epsilon")},
        # GD+ is IGD+ with the two sets, and so the direction, exchanged.
        "gd_plus": [float(moocore.igd_plus(best, ref=front)) for front in fronts],
        "nadir_hypervolume": [volume(front, below_nadir)[0] for front in fronts],
        # How far along the diagonal from the nadir to the ideal point a run gets.
        "middle_percent": [100 * ((front - nadir) / extent).min(axis=1).max() for front in fronts],
    }
    write_columns(indicators, columns)
