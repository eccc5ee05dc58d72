"""Survival of one newcomer at a time by hypervolume contribution, for two objectives."""

import numpy as np

from nsga_osd.jit.compiling import inline, kernel
from nsga_osd.operators.pool import Pool, copy_row
from nsga_osd.operators.randomness import two_below
from nsga_osd.operators.ranking import Ranking, sort_lexicographically, sweep_two, undivided


@kernel
def line_up(pool: Pool, ranking: Ranking) -> None:
    """Sort the population once; `admit` keeps it sorted."""
    undivided(ranking, pool.sums, pool.size)
    sort_lexicographically(ranking, pool.size)


@inline
def place_for(ranking: Ranking, size: int, f1: int, f2: int) -> int:
    """The place behind every member that is lexicographically at least as good."""
    first, second, order = ranking.costs[0], ranking.costs[1], ranking.sorter.order
    low, high = 0, size
    while low < high:
        middle = (low + high) // 2
        row = order[middle]
        if first[row] < -f1 or (first[row] == -f1 and second[row] <= -f2):
            low = middle + 1
        else:
            high = middle
    return low


@kernel
def admit(pool: Pool, ranking: Ranking) -> int:
    """Add the child in row N, drop the worst front's smallest contributor, and return the row that went."""
    child, order = pool.size, ranking.sorter.order[: pool.size + 1]
    f1, f2 = pool.sums[child, 0], pool.sums[child, 1]
    entered = place_for(ranking, pool.size, f1, f2)
    for place in range(pool.size, entered, -1):
        order[place] = order[place - 1]
    order[entered], ranking.costs[0, child], ranking.costs[1, child] = child, -f1, -f2

    leaving = _least_contributor(ranking, order, pool.random)
    row = order[leaving]
    order[entered], ranking.costs[0, row], ranking.costs[1, row] = row, -f1, -f2
    copy_row(pool, child, row)
    for place in range(leaving, pool.size):
        order[place] = order[place + 1]
    return row


@inline
def _least_contributor(ranking: Ranking, order: np.ndarray, random: np.ndarray) -> int:
    """A front's two ends go last; of equal contributors a random one goes, or the front would drift."""
    first, second, members = ranking.costs[0], ranking.costs[1], ranking.links
    sweep_two(ranking, order)
    worst = count = 0
    for row in order:
        worst = max(worst, ranking.rank[row])
    for place in range(len(order)):
        members[count] = place
        count += ranking.rank[order[place]] == worst
    tied, ties, least = ranking.tails, count, np.inf
    tied[0], tied[1] = members[0], members[count - 1]
    for member in range(1, count - 1):
        before, row, after = order[members[member - 1]], order[members[member]], order[members[member + 1]]
        area = float(first[after] - first[row]) * float(second[before] - second[row])
        if area <= least:
            ties = ties if area == least else 0
            tied[ties], ties, least = members[member], ties + 1, area
    return tied[two_below(random, ties, 1)[0]]
