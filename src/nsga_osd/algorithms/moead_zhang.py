"""MOEA/D with Zhang's reference point, α times the best values: the paper's Section 2.1."""

from functools import partial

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
from nsga_osd.operators.pool import Pool


def prepare(pool: Pool, history: History, settings: Settings) -> Advance:
    choices = settings.choices
    moead = decompose(pool, choices)
    moead.reference[:] *= choices["alpha"]
    return partial(
        evolve, pool, history, moead, choices["alpha"], choices["reference_update"] == "when_passed"
    )


@entry
def evolve(
    pool: Pool,
    history: History,
    moead: Decomposition,
    alpha: float,
    when_passed: bool,
    first: int,
    stop: int,
    _: int,
) -> None:
    """Each subproblem in turn breeds a child, which may raise the reference point and replace neighbours."""
    for generation in range(first, stop):
        repairs = 0
        for subproblem in range(pool.size):
            child = mate_neighbours(pool, moead, subproblem)
            repairs += repair_child(pool, moead, subproblem, child)
            for objective in range(pool.objectives):
                value = pool.sums[child, objective]
                if value > (moead.reference[objective] if when_passed else moead.best[objective]):
                    moead.best[objective] = value
                    moead.reference[objective] = alpha * value  # Eq. 2.3
            replace_neighbours(pool, moead, subproblem, child)
        record(history, generation, pool, repairs)
