"""One generation of NSGA-II/OSD laid open, for the paper's Figures 2 and 3."""

from typing import NamedTuple

import moocore
import numpy as np

from nsga_osd.algorithms.division import new_division
from nsga_osd.algorithms.engine import start
from nsga_osd.algorithms.nsga2_osd import evolve
from nsga_osd.algorithms.settings import Settings
from nsga_osd.operators.ranking import new_ranking
from nsga_osd.problem.instance import Instance


class Snapshot(NamedTuple):
    points: np.ndarray  # parents and children
    region: np.ndarray
    in_first_front: np.ndarray  # of its own region
    nadir: np.ndarray


def snapshot(instance: Instance, settings: Settings, seed: int, generation: int) -> Snapshot:
    pool, history, coding = start(instance, settings, seed)
    ranking = new_ranking(2 * pool.size, pool.objectives)
    osd = new_division(settings.choices, settings.generations)
    evolve(pool, history, ranking, osd, 0, generation + 1)
    # Survivors have moved since, but the costs and regions are still those that were ranked.
    costs, first = ranking.costs.T, np.zeros(2 * pool.size, bool)
    for region in np.unique(ranking.region):
        inside = ranking.region == region
        first[inside] = moocore.is_nondominated(costs[inside], keep_weakly=True)
    points, nadir = coding.objectives(np.abs(costs)), coding.objectives(-ranking.nadir[None])[0]
    return Snapshot(points, ranking.region, first, nadir)
