"""MOEA/D guided by knowledge of the knapsack problem, for two objectives and plain limits.

Each subproblem prices the capacities. That gives it a greedy start, and a core of items whose worth
is close to their price: only those are flipped, dropped and refilled. Every child is offered to an
archive of N solutions kept by hypervolume, which is the population that the run reports.
"""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from nsga_osd.algorithms import moead_general
from nsga_osd.algorithms.history import History, record
from nsga_osd.algorithms.moead import Decomposition, decompose
from nsga_osd.algorithms.moead_weighted import by_efficiency, repair_in_order, replace_by_sum
from nsga_osd.algorithms.settings import Advance, Settings
from nsga_osd.jit.compiling import entry, inline
from nsga_osd.operators.pool import Pool, copy_between, fits, flip, has, item_table, log_row, overweight
from nsga_osd.operators.prices import PRICE_TRIALS, find_prices
from nsga_osd.operators.randomness import two_below, two_distinct
from nsga_osd.operators.ranking import Ranking, new_ranking
from nsga_osd.operators.steady_state import admit, line_up, place_for
from nsga_osd.operators.variation import cross_one

prepare_general = moead_general.prepare  # the engine takes it for any other problem
_MOST_FLIPS = 3


class Guide(NamedTuple):
    orders: np.ndarray  # (subproblems, items), by increasing worth per price
    cores: np.ndarray  # (subproblems, core), in the same order
    finders: np.ndarray  # for each member of the archive, the subproblem that found it
    spent_generations: int  # on the random start and on price trials: each counts as an evaluation


def prepare(archive: Pool, history: History, settings: Settings) -> Advance:
    moead = decompose(archive, settings.choices)
    table = item_table(archive)
    profits, weights = table[:, :2], np.ascontiguousarray(table[:, 2:].T)
    trials = min(PRICE_TRIALS, settings.generations // 4)
    core = min(settings.choices["core"], archive.items)
    orders, cores = (np.zeros((archive.size, width), np.uint32) for width in (archive.items, core))
    for subproblem, direction in enumerate(moead.weights):
        worth = (profits * direction).sum(axis=1)
        prices = find_prices(worth, weights, archive.capacity[0, 2:], trials)
        cost = (weights * prices[:, None]).sum(axis=0)
        order = orders[subproblem] = by_efficiency(worth, cost)
        cores[subproblem] = order[np.sort(np.argsort(np.abs(worth - cost)[order], kind="stable")[:core])]
    pool = archive._replace(genes=archive.genes.copy(), sums=archive.sums.copy())
    guide = Guide(orders, cores, np.arange(archive.size + 1), 1 + trials)
    advance: Any = partial(evolve, pool, archive, history, moead, guide, new_ranking(archive.size + 1, 2))
    advance.shortest = guide.spent_generations + 1
    return advance


@entry
def evolve(
    pool: Pool,
    archive: Pool,
    history: History,
    moead: Decomposition,
    guide: Guide,
    ranking: Ranking,
    first: int,
    stop: int,
    _: int,
) -> None:
    """Run the generations `first` to `stop`. `pool` has the subproblems' solutions, `archive` the result.

    Odd generations vary each member of the archive, and even ones cross two neighbours.
    """
    if first == 0:
        line_up(archive, ranking)
    child = pool.size
    for generation in range(first, stop):
        repairs = 0
        for turn in range(pool.size if generation >= guide.spent_generations else 0):
            subproblem = turn
            if generation == guide.spent_generations:
                _greedy_start(pool, child, guide.orders[subproblem])
            else:
                if generation % 2:
                    subproblem = guide.finders[turn]
                    copy_between(archive, turn, pool, child)
                else:
                    one, other = two_distinct(pool.random, moead.neighbours.shape[1])
                    cross_one(pool, moead.neighbours[turn, one], moead.neighbours[turn, other], child)
                repairs += _vary_core(pool, child, guide.cores[subproblem], guide.orders[subproblem])
            replace_by_sum(pool, moead, subproblem, child)
            if _may_improve(archive, ranking, pool.sums[child, 0], pool.sums[child, 1]):
                copy_between(pool, child, archive, child)
                log_row(archive, child)
                guide.finders[admit(archive, ranking)] = subproblem
        record(history, generation, archive, repairs)


@inline
def _greedy_start(pool: Pool, row: int, order: np.ndarray) -> None:
    for item in order:
        if has(pool, row, item):
            flip(pool, row, item)
    _refill(pool, row, order, -1)


@inline
def _vary_core(pool: Pool, row: int, core: np.ndarray, order: np.ndarray) -> bool:
    """Flip a few items of the core, then repair and refill without undoing the last flip."""
    flips, _ = two_below(pool.random, _MOST_FLIPS, 1)
    flipped: Any = -1
    for _ in range(1 + flips):
        one, other = two_below(pool.random, len(core), len(core))
        # Most often near the middle, where the doubt is greatest.
        flipped = np.int64(core[(one + other) // 2])
        flip(pool, row, flipped)
    needed_repair = overweight(pool, row)
    for item in core:
        if not overweight(pool, row):
            break
        if item != flipped and has(pool, row, item):
            flip(pool, row, item)
    repair_in_order(pool, row, order)
    _refill(pool, row, core, flipped)
    return needed_repair


@inline
def _refill(pool: Pool, row: int, order: np.ndarray, banned: int) -> None:
    for place in range(len(order) - 1, -1, -1):
        item = order[place]
        if (item != banned) & (not has(pool, row, item)) & fits(pool, row, item):
            flip(pool, row, item)


@inline
def _may_improve(archive: Pool, ranking: Ranking, f1: int, f2: int) -> bool:
    place = place_for(ranking, archive.size, f1, f2)
    return place == 0 or archive.sums[ranking.sorter.order[place - 1], 1] < f2
