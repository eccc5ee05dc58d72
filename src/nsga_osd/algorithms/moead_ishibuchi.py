"""MOEA/D with Ishibuchi's reference point, which closes in on the best values: the paper's Section 2.2."""

from functools import partial

import numpy as np

from nsga_osd.algorithms.history import History, record
from nsga_osd.algorithms.moead import (
    Decomposition,
    decompose,
    mate_neighbours,
    repair_child,
    replace_neighbours,
)
from nsga_osd.algorithms.settings import Advance, Settings
from nsga_osd.jit.compiling import entry
from nsga_osd.operators.pool import Pool, find_extremes


def prepare(pool: Pool, history: History, settings: Settings) -> Advance:
    moead = decompose(pool, settings.choices)
    return partial(evolve, pool, history, moead, np.zeros_like(moead.best), settings.choices["alpha"])


@entry
def evolve(
    pool: Pool,
    history: History,
    moead: Decomposition,
    worst: np.ndarray,
    alpha_0: float,
    first: int,
    stop: int,
    t_max: int,
) -> None:
    """As Zhang's, but the reference point is set anew in each generation, ever closer to the population."""
    for generation in range(first, stop):
        alpha_t = alpha_0 * (t_max - (generation + 1)) / max(t_max - 1, 1)  # Eq. 2.5
        find_extremes(pool, pool.size, moead.best, worst)
        repairs = 0
        for subproblem in range(pool.size):
            child = mate_neighbours(pool, moead, subproblem)
            repairs += repair_child(pool, moead, subproblem, child)
            for objective in range(pool.objectives):
                best = moead.best[objective] = max(moead.best[objective], pool.sums[child, objective])
                moead.reference[objective] = best + alpha_t * (best - worst[objective])  # Eq. 2.4
            replace_neighbours(pool, moead, subproblem, child)
        record(history, generation, pool, repairs)
