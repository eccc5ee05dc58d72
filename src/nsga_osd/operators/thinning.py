"""A few points of a large front that keep most of its hypervolume, for any number of objectives.

Greedy choice among random candidates (Mirzasoleiman et al. 2015), then swaps with the nearest chosen point.
"""

from typing import NamedTuple

import numpy as np

from nsga_osd.jit.compiling import entry, inline, kernel

_BOXES = 100  # after so many, a contribution is estimated
_WORK = 3e7  # comparisons of one coordinate, in each of the two stages
_MOST_TRIALS = 200  # for each point wanted


class Scratch(NamedTuple):
    boxes: np.ndarray  # (stack, 2, objectives): the lowest and the highest values
    spans: np.ndarray  # (stack, 2): where in `lists` the points stand that may reach into the box
    lists: np.ndarray


def new_scratch(points: int, objectives: int) -> Scratch:
    stack = (_BOXES + 2) * objectives
    return Scratch(
        np.zeros((stack, 2, objectives)),
        np.zeros((stack, 2), np.int64),
        np.zeros((_BOXES + 3) * points, np.int64),
    )


def thinned(front: np.ndarray, wanted: int, effort: float = 1.0) -> np.ndarray:
    """The rows to keep. The points are maximised and measured from the origin."""
    count, objectives = front.shape
    if count <= wanted:
        return np.arange(count)
    random = np.random.default_rng(0)
    trials = min(int(effort * _WORK / (wanted * wanted * objectives * max(1, objectives - 2))), _MOST_TRIALS)
    if not trials:  # so many points need no choosing
        return np.sort(random.permutation(count)[:wanted])
    points, rows = front / np.maximum(front.max(axis=0), 1), random.permutation(count)
    draws = random.integers(2**31, size=(2, wanted * trials))
    _choose(points, rows, np.zeros((wanted, objectives)), draws, new_scratch(wanted, objectives))
    return np.sort(rows[:wanted])


@entry
def _choose(
    points: np.ndarray, rows: np.ndarray, chosen: np.ndarray, draws: np.ndarray, scratch: Scratch
) -> None:
    """The chosen rows move to the start of `rows`."""
    wanted, trials = len(chosen), draws.shape[1] // len(chosen)
    for place in range(wanted):
        best, most = place, -1.0
        for draw in draws[0, place * trials : (place + 1) * trials]:
            other = place + draw % (len(rows) - place)
            gain = contribution(points[rows[other]], chosen[:place], -1, scratch)
            if gain > most:
                best, most = other, gain
        _take(points, rows, chosen, place, best)
    for draw in draws[1]:
        other = wanted + draw % (len(rows) - wanted)
        place = _nearest(points[rows[other]], chosen)
        if contribution(points[rows[other]], chosen, place, scratch) > contribution(
            chosen[place], chosen, place, scratch
        ):
            _take(points, rows, chosen, place, other)


@inline
def _take(points: np.ndarray, rows: np.ndarray, chosen: np.ndarray, place: int, other: int) -> None:
    rows[place], rows[other] = rows[other], rows[place]
    for objective in range(points.shape[1]):
        chosen[place, objective] = points[rows[place], objective]


@inline
def _nearest(point: np.ndarray, chosen: np.ndarray) -> int:
    nearest, least = 0, np.inf
    for place in range(len(chosen)):
        distance = 0.0
        for objective in range(len(point)):
            distance += abs(point[objective] - chosen[place, objective])
        if distance < least:
            nearest, least = place, distance
    return nearest


@kernel
def contribution(point: np.ndarray, others: np.ndarray, skipped: int, scratch: Scratch) -> float:
    """The volume that only `point` dominates: cut the largest overlap out of its box, and repeat."""
    boxes, spans, lists, count = scratch.boxes, scratch.spans, scratch.lists, len(point)
    for objective in range(count):
        boxes[0, 0, objective], boxes[0, 1, objective] = 0.0, point[objective]
    for place in range(len(others)):
        lists[place] = place
    spans[0, 0], spans[0, 1] = 0, len(others)
    volume, top, opened = 0.0, 0, 0
    while top >= 0:
        low, high, start = boxes[top, 0], boxes[top, 1], spans[top, 1]
        stop, pivot, largest, whole = start, 0, 0.0, 1.0
        for other in lists[spans[top, 0] : start]:
            overlap = 1.0
            for objective in range(count):
                overlap *= max(min(others[other, objective], high[objective]) - low[objective], 0.0)
            lists[stop] = other
            stop += int(overlap > 0 and other != skipped)
            if overlap > largest and other != skipped:
                pivot, largest = other, overlap
        for objective in range(count):
            whole *= high[objective] - low[objective]
        if stop - start <= 1 or opened == _BOXES:
            volume += (whole - largest) / max(stop - start, 1)
            top -= 1
            continue
        opened += 1
        for objective in range(count):
            if others[pivot, objective] < boxes[top, 1, objective]:
                # The part beyond the pivot stays here; the rest moves up, to be cut along the next objective.
                for axis in range(count):
                    boxes[top + 1, 0, axis], boxes[top + 1, 1, axis] = (
                        boxes[top, 0, axis],
                        boxes[top, 1, axis],
                    )
                boxes[top, 0, objective] = boxes[top + 1, 1, objective] = others[pivot, objective]
                spans[top, 0], spans[top, 1] = start, stop
                top += 1
        top -= 1  # what is left lies under the pivot
    return volume
