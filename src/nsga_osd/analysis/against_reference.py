"""The rule `indicators`: each run against its instance's reference front."""

from typing import TYPE_CHECKING

import moocore
import numpy as np

from nsga_osd.analysis.indicators import distances
from nsga_osd.analysis.measures import read_points, read_reference, read_table
from nsga_osd.analysis.writing import write_columns
from nsga_osd.operators.volume import volume
from nsga_osd.study.outside_fronts import refuse_impossible

if TYPE_CHECKING:
    from nsga_osd.study.jobs import Jobs

_BELOW_NADIR = 0.01  # of the front's range, so that its ends count too


def write_indicators(jobs: "Jobs", name: str) -> None:
    cell = jobs.study.cells[name]
    reference = read_reference(jobs, cell.subject.slug)
    fronts, best = list(read_points(jobs.measure("points", cell=name)).values()), reference.points
    if reference.is_true and cell.kind == "fronts":
        refuse_impossible(fronts, best, cell.entry, cell.subject)
    volumes = read_table(jobs.measure("hypervolume", cell=name))
    measured = [distances(front, best) for front in fronts]
    nadir, extent = best.min(axis=0), np.where(np.ptp(best, axis=0) > 0, np.ptp(best, axis=0), 1)
    corner = nadir - _BELOW_NADIR * extent
    columns = {
        "seed": volumes["seed"],
        "share_percent": 100 * volumes["hypervolume"].to_numpy() / (reference.hypervolume or np.nan),
        **{measure: [run[measure] for run in measured] for measure in ("igd_plus", "epsilon")},
        # GD+ is IGD+ with the two sets, and so the direction, exchanged.
        "gd_plus": [float(moocore.igd_plus(best, ref=front)) for front in fronts],
        "nadir_hypervolume": [volume(front, corner)[0] for front in fronts],
        # How far along the diagonal from the nadir to the ideal point a run gets.
        "middle_percent": [100 * ((front - nadir) / extent).min(axis=1).max() for front in fronts],
    }
    write_columns(jobs.measure("indicators", cell=name), columns)
