"""What a run records about its population after each generation."""

from typing import NamedTuple

import numpy as np

from nsga_osd.jit.compiling import entry, kernel
from nsga_osd.operators.pool import Pool
from nsga_osd.operators.ranking import Ranking, new_ranking, same_point, sort_lexicographically, undivided
from nsga_osd.operators.regions import assign_regions, find_nadir_of_sorted


class History(NamedTuple):
    hypervolume: np.ndarray
    overlapping: np.ndarray  # N − distinct objective vectors
    repairs: np.ndarray
    outer: np.ndarray  # solutions outside R1, by the population's own nadir
    line_is_above: bool
    ranking: Ranking


def new_history(generations: int, pool: Pool, line_is_above: bool) -> History:
    overlapping, repairs, outer = np.zeros((3, generations), np.uint16)
    ranking = new_ranking(pool.size, pool.objectives)
    return History(np.zeros(generations), overlapping, repairs, outer, line_is_above, ranking)


@kernel
def record(history: History, generation: int, pool: Pool, repairs: int) -> None:
    """With more than two objectives the hypervolume is left for the engine to fill in."""
    ranking, size, sums = history.ranking, pool.size, pool.sums
    undivided(ranking, sums, size)
    sort_lexicographically(ranking, size)
    order = ranking.sorter.order
    overlapping = 0
    for place in range(size - 1):
        overlapping += same_point(ranking, order[place], order[place + 1])
    if pool.objectives == 2:
        area, height = 0.0, 0
        for row in order[:size]:
            raised = max(height, sums[row, 1])
            area += float(sums[row, 0]) * float(raised - height)
            height = raised
        history.hypervolume[generation] = area
    find_nadir_of_sorted(ranking, size)
    assign_regions(ranking, size, history.line_is_above)
    outer = 0
    for row in range(size):
        outer += ranking.region[row] != 0
    history.overlapping[generation] = overlapping
    history.repairs[generation] = repairs
    history.outer[generation] = outer


record_population = entry(record)
