"""Textbook NSGA-II (Deb, Pratap, Agarwal and Meyarivan 2002); the paper's Section 2.3."""

from typing import Any

import numpy as np

from nsga_osd.algorithms.history import History, record
from nsga_osd.algorithms.settings import Advance, Settings
from nsga_osd.jit.compiling import entry, inline, kernel
from nsga_osd.jit.hardware import pick
from nsga_osd.operators import overlap
from nsga_osd.operators.crowding import select_survivors
from nsga_osd.operators.pool import Pool, keep_survivors
from nsga_osd.operators.randomness import two_below
from nsga_osd.operators.ranking import Ranking, new_ranking, rank_fronts, undivided
from nsga_osd.operators.variation import cross, mutate_and_repair_children


def prepare(pool: Pool, history: History, settings: Settings) -> Advance:
    ranking, overlap_mode = (
        new_ranking(2 * pool.size, pool.objectives),
        overlap.MODES[settings.choices["remove_overlap"]],
    )
    return lambda first, stop, _: evolve(pool, history, ranking, overlap_mode, True, 2 * first, 2 * stop)


@entry
def evolve(
    pool: Pool, history: History, ranking: Ranking, overlap_mode: int, ranks: bool, first: int, stop: int
) -> None:
    """Carry out half generations: an even one makes children, and an odd one keeps the survivors.

    Unless `ranks` is set, the caller marks and ranks the survivors between the two. That lets a survival
    rule in Python use this same machine code.
    """
    if first == 0:
        ordinary_survival(pool, ranking, pool.size, overlap_mode)  # ranks for the first tournament
    for half in range(first, stop):
        generation = half // 2
        if half % 2 == 0:
            history.repairs[generation] = make_children(pool, ranking)
        else:
            if ranks:
                ordinary_survival(pool, ranking, 2 * pool.size, overlap_mode)
            replace_parents(pool, ranking)
            record(history, generation, pool, np.int64(history.repairs[generation]))


@kernel
def ordinary_survival(pool: Pool, ranking: Ranking, size: int, overlap_mode: int) -> None:
    undivided(ranking, pool.sums, size)
    rank_fronts(ranking, size)
    overlap.demote_copies(ranking, pool.genes, size, overlap_mode)
    select_survivors(ranking, pool.sums, pool.sums, size, pool.size, False, True)


@inline
def tournament(pool: Pool, ranking: Ranking) -> Any:
    """The better of two random parents: by rank, then by crowding."""
    drawn = two_below(pool.random, pool.size, pool.size)
    one, other = np.uint64(drawn[0]), np.uint64(drawn[1])
    rank, crowding = ranking.rank, ranking.crowding
    other_wins = (rank[other] < rank[one]) | ((rank[other] == rank[one]) & (crowding[other] > crowding[one]))
    return pick(other_wins, other, one)


@kernel
def make_children(pool: Pool, ranking: Ranking) -> int:
    for child in range(pool.size, 2 * pool.size, 2):
        cross(pool, tournament(pool, ranking), tournament(pool, ranking), child)
    return mutate_and_repair_children(pool)


@kernel
def replace_parents(pool: Pool, ranking: Ranking) -> None:
    keep_survivors(pool, ranking.survives, ranking.links)
    for row in range(pool.size):
        origin = ranking.links[row]
        ranking.rank[row], ranking.crowding[row] = ranking.rank[origin], ranking.crowding[origin]
