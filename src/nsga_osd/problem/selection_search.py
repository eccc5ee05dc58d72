"""Looks for x in {0, 1}ⁿ with weights·x ≤ room. Only integer arithmetic may say that there is none."""

import itertools
import time
from typing import NamedTuple

import numpy as np

from nsga_osd.interrupts import interruptible
from nsga_osd.problem.integers import row_steps
from nsga_osd.problem.programme import integer_prices, is_infeasible, new_programme, row_units, selection

_LARGEST_COEFFICIENT = 1e6  # HiGHS is surest of its answers below this
_FIRST_NODES = 500
_HALF = 20  # items whose subsets are all listed
_MOST_MATCHES = 2**18


class Answer(NamedTuple):
    selection: np.ndarray | None = None
    is_impossible: bool = False
    highs_finds_none: bool = False


def search(weights: np.ndarray, room: np.ndarray, deadline: float) -> Answer:
    """Three methods take turns, with ever more work. The clock only ends the search, so an answer repeats."""
    steps = row_steps(weights)
    weights, room = weights // steps[:, None], room // steps
    equalities, highs_finds_none = _equalities(weights, room), False
    for turn in itertools.count():
        if time.monotonic() >= deadline:
            break
        nodes, answer = _FIRST_NODES << min(turn, 20), Answer()
        if not highs_finds_none:
            answer = _by_highs(weights, room, nodes, deadline)
            highs_finds_none = answer.highs_finds_none
        if answer.selection is None and highs_finds_none:
            answer = _by_branching(weights, room, nodes, deadline)
        if answer.selection is None and not answer.is_impossible and len(equalities):
            answer = _by_halves(weights, room, equalities, turn, deadline)
        if answer.selection is not None or answer.is_impossible:
            return answer
    return Answer(highs_finds_none=highs_finds_none)


def _equalities(weights: np.ndarray, room: np.ndarray) -> np.ndarray:
    """The rows that the next one turns into an equality."""
    return np.flatnonzero((weights[:-1] == -weights[1:]).all(axis=1) & (room[:-1] == -room[1:]))


def _by_highs(weights: np.ndarray, room: np.ndarray, nodes: int, deadline: float) -> Answer:
    units = np.maximum(row_units(weights) / _LARGEST_COEFFICIENT, 1)
    highs = new_programme(
        np.zeros(weights.shape[1]), weights / units[:, None], (room + 0.25) / units, integer=True
    )
    highs.setOptionValue("mip_max_nodes", nodes)
    for _ in range(nodes // 50):
        highs.setOptionValue("time_limit", max(deadline - time.monotonic(), 0.01))
        interruptible(highs.run)
        if is_infeasible(highs) or not highs.getSolution().value_valid:
            return Answer(highs_finds_none=is_infeasible(highs))
        chosen = selection(highs)
        if (weights @ chosen <= room).all():
            return Answer(chosen)
        # It passed only within HiGHS's tolerance: rule it out.
        highs.addRow(-np.inf, chosen.sum() - 1.0, len(chosen), np.arange(len(chosen)), 2.0 * chosen - 1)
    return Answer()


def _by_branching(weights: np.ndarray, room: np.ndarray, nodes: int, deadline: float) -> Answer:
    """A branch closes if one constraint, or a sum of multiples of them, cannot be kept.

    A linear programme, which makes the largest excess least, only proposes the multiples.
    """
    (rows, items), units = weights.shape, row_units(weights)
    matrix = np.column_stack([weights / units[:, None], -np.ones(rows)])
    highs = new_programme(np.append(np.zeros(items), -1), matrix, room / units)
    highs.changeColBounds(items, 0, np.inf)
    sizes = np.abs(weights).sum(axis=1) + np.abs(room) + 1
    branches = [(np.zeros(items, bool), np.ones(items, bool))]  # the items taken, and those still free
    while branches and nodes and time.monotonic() < deadline:
        nodes, (taken, free) = nodes - 1, branches.pop()
        left = room - weights @ taken
        if (np.minimum(weights[:, free], 0).sum(axis=1) > left).any():
            continue
        highs.changeColsBounds(items, np.arange(items), 1.0 * taken, 1.0 * (taken | free))
        prices = integer_prices(highs, units, sizes)
        if np.minimum(prices @ weights[:, free], 0).sum() > prices @ left:
            continue
        shares = np.array(highs.getSolution().col_value[:items])
        if (weights @ (rounded := taken | (free & (shares > 0.5))) <= room).all():
            return Answer(rounded)
        is_item = np.arange(items) == np.where(free, np.abs(shares - 0.5), np.inf).argmin()
        branches += [(taken, free & ~is_item), (taken | is_item, free & ~is_item)]
    return Answer(is_impossible=not branches)


def _by_halves(
    weights: np.ndarray, room: np.ndarray, equalities: np.ndarray, turn: int, deadline: float
) -> Answer:
    """Meet in the middle: pair the subsets of two halves whose sums make up the equalities.

    Up to 40 items that covers every selection. Of more, 40 are flipped in a selection that nearly fits.
    """
    random, items = np.random.default_rng(turn), weights.shape[1]
    base, flipped = np.zeros(items, bool), np.arange(items)
    if items > 2 * _HALF:
        wider = room.copy()
        for row in equalities:
            wider[row : row + 2] += np.abs(weights[row]).max() // 2
        if (near := _by_highs(weights, wider, _FIRST_NODES, deadline).selection) is None:
            return Answer()
        # As many of those taken as of the others, so that the flips' sums lie around the missing rest.
        shuffled = random.permutation(items)
        place = np.where(near[shuffled], near[shuffled].cumsum(), (~near[shuffled]).cumsum())
        base, flipped = near, shuffled[np.argsort(place, kind="stable")[: 2 * _HALF]]
    changes, left = weights[:, flipped] * np.where(base[flipped], -1, 1), room - weights @ base
    # One sum stands for all equalities. It may wrap or clash, since each match is checked.
    mix, half = random.integers(2**62, size=len(equalities)) * 2 + 1, len(flipped) // 2
    keys = mix @ changes[equalities]
    firsts, seconds = _subset_sums(keys[:half]), _subset_sums(keys[half:])
    order, wanted = np.argsort(seconds, kind="stable"), mix @ left[equalities, None] - firsts
    starts, stops = (np.searchsorted(seconds[order], wanted, side) for side in ("left", "right"))
    ends = (stops - starts).cumsum()
    for first_match in range(0, min(ends[-1], _MOST_MATCHES), 2**12):
        matches = np.arange(first_match, min(first_match + 2**12, ends[-1]))
        first = np.searchsorted(ends, matches, "right")
        codes = first | order[stops[first] - (ends[first] - matches)] << half
        flips = codes[:, None] >> np.arange(len(flipped)) & 1
        for fitting in flips[(flips @ changes.T <= left).all(axis=1)][:1]:
            return Answer(base ^ np.isin(np.arange(items), flipped[fitting == 1]))
    return Answer(is_impossible=len(flipped) == items and ends[-1] <= _MOST_MATCHES)


def _subset_sums(values: np.ndarray) -> np.ndarray:
    """Entry k is the sum of the values whose bits are set in k."""
    sums = np.zeros(1, np.int64)
    for value in values:
        sums = np.append(sums, sums + value)
    return sums
