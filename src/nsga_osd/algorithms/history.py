"""What a run records about its population after each generation."""

from typing import NamedTuple

import numpy as np

from nsga_osd.jit.compiling import entry, inline, kernel
from nsga_osd.jit.hardware import pick
from nsga_osd.operators.pool import Pool
from nsga_osd.operators.ranking import Ranking, new_ranking, same_point, sort_lexicographically, undivided
from nsga_osd.operators.regions import assign_regions, find_nadir_of_sorted
from nsga_osd.operators.sorting import span

_MOST_COUNTED = 256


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
    ranking, size = history.ranking, pool.size
    undivided(ranking, pool.sums, size)
    if not (pool.objectives == 2 and size <= _MOST_COUNTED and _by_counting(history, generation, size)):
        _by_sorting(history, generation, pool)
    find_nadir_of_sorted(ranking, size)
    assign_regions(ranking, size, history.line_is_above)
    outer = 0
    for row in range(size):
        outer += ranking.region[row] != 0
    history.repairs[generation] = repairs
    history.outer[generation] = outer


@inline
def _by_sorting(history: History, generation: int, pool: Pool) -> None:
    ranking, order = history.ranking, history.ranking.sorter.order
    sort_lexicographically(ranking, pool.size)
    overlapping = 0
    for place in range(pool.size - 1):
        overlapping += int(same_point(ranking, order[place], order[place + 1]))
    area, height = 0.0, 0
    for row in order[: pool.size * (pool.objectives == 2)]:
        raised = max(height, pool.sums[row, 1])
        area += float(pool.sums[row, 0]) * float(raised - height)
        height = raised
    history.hypervolume[generation], history.overlapping[generation] = area, overlapping


@inline
def _by_counting(history: History, generation: int, size: int) -> bool:
    """The same, faster for a small population: a point's place is the number of better ones."""
    first, second, sorter = history.ranking.costs[0], history.ranking.costs[1], history.ranking.sorter
    (least_first, first_bits), (least_second, second_bits) = span(first), span(second)
    if first_bits + second_bits > 32:
        return False
    keys, places = sorter.order, sorter.keys
    for row in range(size):
        keys[row], places[row] = (first[row] - least_first) << second_bits | second[row] - least_second, -1
    for row in range(size):
        own, better = keys[row], np.uint32(0)
        for other in range(size):
            better = np.uint32(better + np.uint32(keys[other] < own))
        places[better] = row  # copies share a place, and leave the next ones empty
    area, height, overlapping = 0.0, 0, 0
    for place in range(size):
        row = np.uint64(pick(places[place] < 0, places[0], places[place]))
        raised = max(height, -second[row])
        area += float(-first[row]) * float(raised - height)
        height, overlapping = raised, overlapping + (places[place] < 0)
    history.hypervolume[generation], history.overlapping[generation] = area, overlapping
    return True


record_population = entry(record)
