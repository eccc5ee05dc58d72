"""SMS-EMOA (Beume, Naujoks and Emmerich 2007), for two objectives. A generation is N children."""

from functools import partial

from nsga_osd.algorithms.history import History, record
from nsga_osd.algorithms.settings import Advance, Settings
from nsga_osd.jit.compiling import entry
from nsga_osd.operators.pool import Pool
from nsga_osd.operators.randomness import two_distinct
from nsga_osd.operators.ranking import Ranking, new_ranking
from nsga_osd.operators.steady_state import admit, line_up
from nsga_osd.operators.variation import cross_one, mutate_one, repair


def prepare(pool: Pool, history: History, settings: Settings) -> Advance:
    return partial(evolve, pool, history, new_ranking(pool.size + 1, pool.objectives))


@entry
def evolve(pool: Pool, history: History, ranking: Ranking, first: int, stop: int, _: int) -> None:
    """Each child joins the population at once, and the member that adds least hypervolume leaves."""
    if first == 0:
        line_up(pool, ranking)
    child = pool.size
    for generation in range(first, stop):
        repairs = 0
        for _ in range(pool.size):
            mother, father = two_distinct(pool.random, pool.size)
            cross_one(pool, mother, father, child)
            mutate_one(pool, child)
            repairs += repair(pool, child)
            admit(pool, ranking)
        record(history, generation, pool, repairs)
