"""What the MOEA/D variants share (Zhang and Li 2007): mating and replacement among neighbours."""

from collections.abc import Mapping
from typing import Any, NamedTuple

import numpy as np

from nsga_osd.jit.compiling import inline
from nsga_osd.operators.pool import Pool, copy_row
from nsga_osd.operators.randomness import two_below, two_distinct
from nsga_osd.operators.variation import cross_one, mutate
from nsga_osd.operators.weights import neighbourhoods, weight_vectors


class Decomposition(NamedTuple):
    weights: np.ndarray
    neighbours: np.ndarray
    best: np.ndarray  # the best value of each objective, z*
    reference: np.ndarray
    replacements: int  # the most neighbours that one child replaces


def decompose(pool: Pool, choices: Mapping[str, Any]) -> Decomposition:
    weights = weight_vectors(pool.size, pool.objectives)
    best = pool.sums[: pool.size, : pool.objectives].max(axis=0)
    neighbours = neighbourhoods(weights, choices["neighbours"])
    return Decomposition(
        weights, neighbours, best, best.astype(float), choices.get("replacements", pool.size)
    )


@inline
def mate_neighbours(pool: Pool, moead: Decomposition, subproblem: int) -> int:
    """Cross two distinct neighbours and mutate one child; return its row."""
    one, other = two_distinct(pool.random, moead.neighbours.shape[1])
    cross_one(pool, moead.neighbours[subproblem, one], moead.neighbours[subproblem, other], pool.size)
    mutate(pool, pool.size, pool.size + 1)
    return pool.size


@inline
def tchebycheff(pool: Pool, moead: Decomposition, subproblem: int, row: int, objectives: int) -> float:
    """Eq. 2.2, with the bars that its print lost."""
    worst = 0.0
    for objective in range(objectives):
        distance = abs(moead.reference[objective] - pool.sums[row, objective])
        worst = max(worst, moead.weights[subproblem, objective] * distance)
    return worst


@inline
def replace_neighbours(pool: Pool, moead: Decomposition, subproblem: int, child: int) -> None:
    if pool.objectives == 2:  # a constant count unrolls the loops
        _replace(pool, moead, subproblem, child, 2)
    else:
        _replace(pool, moead, subproblem, child, pool.objectives)


@inline
def _replace(pool: Pool, moead: Decomposition, subproblem: int, child: int, objectives: int) -> None:
    count, left = moead.neighbours.shape[1], moead.replacements
    # Under a limit, a fixed first neighbour would favour one end of the front.
    first = two_below(pool.random, count, 1)[0] if left < count else 0
    for place in range(first, first + count):
        neighbour = moead.neighbours[subproblem, place - count * (place >= count)]
        incumbent = tchebycheff(pool, moead, neighbour, neighbour, objectives)
        if tchebycheff(pool, moead, neighbour, child, objectives) <= incumbent:
            copy_row(pool, child, neighbour)
            left -= 1
            if not left:
                break
