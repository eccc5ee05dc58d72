"""Global WASF-GA (Saborido, Ruiz and Luque 2017)."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from nsga_osd.algorithms.history import History, record
from nsga_osd.algorithms.settings import Advance, Settings
from nsga_osd.jit.compiling import entry, inline, kernel
from nsga_osd.operators.pool import Pool, find_extremes, keep_survivors
from nsga_osd.operators.randomness import two_below
from nsga_osd.operators.ranking import Ranking, new_ranking, sort_lexicographically, undivided
from nsga_osd.operators.regions import find_nadir
from nsga_osd.operators.variation import cross, mutate_and_repair_children
from nsga_osd.operators.weights import weight_vectors

SMALLEST_WEIGHT = 0.01
AUGMENTATION = 0.001
_STALE_AFTER = 256  # taken solutions; by then the bounds on the rest are worth tightening
_BLOCK = 32  # places that a search may skip at once
_HIGHEST = float(np.finfo(float).max)


class Selection(NamedTuple):
    """The candidates stand in places 1 to 2N by falling f1, and leave a linked list as they are taken."""

    weights: np.ndarray
    references: np.ndarray  # the utopian and the nadir point
    ranking: Ranking
    points: np.ndarray  # (places, objectives)
    best_beyond: np.ndarray  # (2, places, objectives): the best values from a place leftwards, and rightwards
    best_in_block: np.ndarray  # (blocks, objectives)
    beside: np.ndarray  # (2, places): the next place on the left, and on the right
    scaled_weights: np.ndarray
    worst_ever: np.ndarray  # the lowest value of each objective in the run so far
    nadir_of_front: bool
    nadir_of_whole_run: bool
    scales_by_range: bool


def new_selection(size: int, objectives: int, nadir_point: str = "worst", scaled: bool = False) -> Selection:
    weights = SMALLEST_WEIGHT + (1 - objectives * SMALLEST_WEIGHT) * weight_vectors(size, objectives)
    places = 2 * size + 2
    values = np.full((3, places, objectives), -np.inf)  # the two end places stay so, and stop every search
    return Selection(
        weights=weights,
        references=np.zeros((2, objectives)),
        ranking=new_ranking(2 * size, objectives),
        points=values[0],
        best_beyond=values[1:],
        best_in_block=np.zeros((places // _BLOCK + 1, objectives)),
        beside=np.zeros((2, places), np.uint32),
        scaled_weights=weights.copy(),
        worst_ever=np.full(objectives, np.inf),
        nadir_of_front=nadir_point == "front",
        nadir_of_whole_run=nadir_point == "worst_ever",
        scales_by_range=scaled,
    )


def prepare(pool: Pool, history: History, settings: Settings) -> Advance:
    nadir_point, scaled = settings.choices["nadir_point"], settings.choices["scaling"] == "range"
    return partial(evolve, pool, history, new_selection(pool.size, pool.objectives, nadir_point, scaled))


@entry
def evolve(pool: Pool, history: History, selection: Selection, first: int, stop: int, _: int) -> None:
    for generation in range(first, stop):
        for child in range(pool.size, 2 * pool.size, 2):
            mother, father = two_below(pool.random, pool.size, pool.size)
            cross(pool, mother, father, child)
        repairs = mutate_and_repair_children(pool)
        select(pool, selection)
        keep_survivors(pool, selection.ranking.survives, selection.ranking.links)
        record(history, generation, pool, repairs)


@kernel
def select(pool: Pool, selection: Selection) -> None:
    """Each vector takes the best solution left, seen from the utopian and the nadir point in turn."""
    _place_references(pool, selection)
    _line_up(pool, selection)
    left, right = selection.beside[0], selection.beside[1]
    start = other_start = np.int64(0)
    for vector in range(pool.size):
        if vector % _STALE_AFTER == 0:
            _bound_the_rest(selection, 2 * pool.size + 1)
        weights, reference = selection.scaled_weights[vector], selection.references[vector % 2]
        if len(weights) == 2:  # a constant count unrolls the loops
            place = _best_place(selection, weights, reference, start, 2)
        else:
            place = _best_place(selection, weights, reference, start, len(weights))
        selection.ranking.survives[selection.ranking.sorter.order[place - 1]] = True
        for objective in range(pool.objectives):
            selection.points[place, objective] = -np.inf  # a skip may still land on it
        right[left[place]], left[right[place]] = right[place], left[place]
        # The next vector with this reference point is similar, so its search starts here.
        start, other_start = (
            np.int64(left[place] if other_start == place else other_start),
            np.int64(left[place]),
        )


@inline
def _place_references(pool: Pool, selection: Selection) -> None:
    """Set the utopian and the nadir point, the two rows of `references`, from parents and children."""
    utopian, nadir = selection.references[0], selection.references[1]
    find_extremes(pool, 2 * pool.size, utopian, nadir)
    if selection.nadir_of_front:
        undivided(selection.ranking, pool.sums, 2 * pool.size)
        find_nadir(selection.ranking, 2 * pool.size)
    for objective in range(pool.objectives):
        utopian[objective] += 1
        if selection.nadir_of_front:
            nadir[objective] = -selection.ranking.nadir[objective]
        if selection.nadir_of_whole_run:
            selection.worst_ever[objective] = min(selection.worst_ever[objective], nadir[objective])
            nadir[objective] = selection.worst_ever[objective]
        if selection.scales_by_range:
            extent = utopian[objective] - nadir[objective]
            for vector in range(pool.size):
                selection.scaled_weights[vector, objective] = selection.weights[vector, objective] / extent


@inline
def _line_up(pool: Pool, selection: Selection) -> None:
    """Sort the 2N candidates by f1 into `points`, at the places 1 to 2N.

    `beside` links each place to its left and right neighbour.
    """
    ranking, points, size = selection.ranking, selection.points, 2 * pool.size
    undivided(ranking, pool.sums, size)
    sort_lexicographically(ranking, size)
    for place in range(size + 1):
        selection.beside[0, place + 1], selection.beside[1, place] = place, place + 1
    for row in range(size):
        ranking.survives[row] = False
    for objective in range(pool.objectives):
        for place in range(1, size + 1):
            points[place, objective] = pool.sums[ranking.sorter.order[place - 1], objective]


@inline
def _bound_the_rest(selection: Selection, last: int) -> None:
    """From the candidates not yet taken, set the best values that tell a search when to skip or stop."""
    for objective in range(selection.points.shape[1]):
        for block in range(len(selection.best_in_block)):
            highest = -np.inf
            for inside in range(block * _BLOCK, min((block + 1) * _BLOCK, last)):
                highest = max(highest, selection.points[inside, objective])
            selection.best_in_block[block, objective] = highest
    for side in range(2):
        best, onward, end = selection.best_beyond[side], selection.beside[1 - side], last * (1 - side)
        for objective in range(best.shape[1]):
            place, highest = np.uint64(onward[last * side]), -np.inf
            while place != np.uint64(end):
                highest = best[place, objective] = max(highest, selection.points[place, objective])
                place = np.uint64(onward[place])


@inline
def _best_place(
    selection: Selection, weights: np.ndarray, reference: np.ndarray, start: Any, count: int
) -> Any:
    """The lowest achievement value, then the lowest row. Each way stops once nothing beyond can equal it."""
    rows, winner, lowest = selection.ranking.sorter.order, np.uint64(0), _HIGHEST
    blocks = selection.best_in_block
    for side in range(1, -1, -1):
        beside, best = selection.beside[side], selection.best_beyond[side]
        place = np.uint64(beside[start] if side else start)
        while achievement(weights, reference, best, place, count) <= lowest:
            value = achievement(weights, reference, selection.points, place, count)
            if value < lowest or (value == lowest and rows[np.int64(place) - 1] < rows[np.int64(winner) - 1]):
                winner, lowest = place, value
            earlier, place = place // np.uint64(_BLOCK), np.uint64(beside[place])
            block = place // np.uint64(_BLOCK)
            if block != earlier and achievement(weights, reference, blocks, block, count) > lowest:
                far_end: Any = np.int64(block) * _BLOCK + side * (_BLOCK - 1)
                place = np.uint64(min(far_end, len(beside) - 1))
    return np.int64(winner)


@inline
def achievement(
    weights: np.ndarray, reference: np.ndarray, points: np.ndarray, place: Any, count: int
) -> Any:
    """Wierzbicki's augmented achievement scalarising function."""
    worst = total = weights[0] * (reference[0] - points[place, 0])
    for objective in range(1, count):
        term = weights[objective] * (reference[objective] - points[place, objective])
        worst, total = max(worst, term), total + term
    return worst + AUGMENTATION * total
