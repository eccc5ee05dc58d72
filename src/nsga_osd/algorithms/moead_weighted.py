"""MOEA/D with weighted sums, repairing by each subproblem's own profit per weight (Jaszkiewicz 2002)."""

from functools import partial

import numpy as np

from nsga_osd.algorithms.history import History, record
from nsga_osd.algorithms.moead import Decomposition, decompose, mate_neighbours
from nsga_osd.algorithms.settings import Advance, Settings
from nsga_osd.jit.compiling import entry, inline
from nsga_osd.operators.pool import Pool, copy_row, flip, has, item_table, log_row, overweight


def prepare(pool: Pool, history: History, settings: Settings) -> Advance:
    moead = decompose(pool, settings.choices)
    table = item_table(pool)
    profits, total_weight = table[:, : pool.objectives], table[:, pool.objectives :].sum(axis=1)
    orders = np.zeros((pool.size, pool.items), np.uint32)
    for order, weights in zip(orders, moead.weights, strict=True):
        order[:] = by_efficiency((profits * weights).sum(axis=1), total_weight)
    return partial(evolve, pool, history, moead, orders)


def by_efficiency(worth: np.ndarray, cost: np.ndarray) -> np.ndarray:
    """The items by increasing worth per cost; free ones come last."""
    return np.argsort(np.divide(worth, cost, out=np.full(len(cost), np.inf), where=cost > 0), kind="stable")


@entry
def evolve(
    pool: Pool, history: History, moead: Decomposition, orders: np.ndarray, first: int, stop: int, _: int
) -> None:
    for generation in range(first, stop):
        repairs = 0
        for subproblem in range(pool.size):
            child = mate_neighbours(pool, moead, subproblem)
            repairs += repair_in_order(pool, child, orders[subproblem])
            log_row(pool, child)
            replace_by_sum(pool, moead, subproblem, child)
        record(history, generation, pool, repairs)


@inline
def repair_in_order(pool: Pool, row: int, order: np.ndarray) -> bool:
    if not overweight(pool, row):
        return False
    for item in order:
        if has(pool, row, item):
            flip(pool, row, item)
            if not overweight(pool, row):
                break
    return True


@inline
def replace_by_sum(pool: Pool, moead: Decomposition, subproblem: int, child: int) -> None:
    for neighbour in moead.neighbours[subproblem]:
        gain = 0.0
        for objective in range(pool.objectives):
            difference = pool.sums[child, objective] - pool.sums[neighbour, objective]
            gain += moead.weights[neighbour, objective] * difference
        if gain >= 0:
            copy_row(pool, child, neighbour)
