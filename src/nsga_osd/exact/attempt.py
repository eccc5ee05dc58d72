"""One attempt at one corner: find a solution that reaches it, or show that there is none."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nsga_osd.exact.branching import branch, by_highs
from nsga_osd.exact.corners import EFFORT, END
from nsga_osd.exact.enumeration import improvements, widest_gap
from nsga_osd.exact.layers import improvements_by_layers
from nsga_osd.exact.relaxation import Bound, Relaxation
from nsga_osd.operators.archive import Tree

_CHEAP_BUDGET = 2**9  # subsets; about as dear as the linear programme
_FIRST_BUDGET = 2**12
_TREE_CELLS = 2**23  # bounds the memory of one enumeration to a few hundred MB
_FIRST_STATE_CELLS = 2**15
_MOST_STATE_CELLS = 2**22
_BRANCHING_FROM = 3  # the effort
_VOUCHING_FROM = 6  # until then integer arithmetic tries on, whatever HiGHS says
_FIRST_NODES = 100


class Outcome(NamedTuple):
    selections: np.ndarray
    direction: np.ndarray
    cleared: int  # every solution with direction·f at least this is known, or dominated by a known one
    tried: int  # corners that stay open with direction·corner at least this have had their turn too
    is_empty: bool  # shown in integers
    is_vouched: bool  # HiGHS alone finds the corner empty


def attempt(relaxation: Relaxation, row: np.ndarray, known: Tree, may_go_on: Callable[[], bool]) -> Outcome:
    """The more often a corner was tried, the more work it gets."""
    corner, effort, model = row[:END], int(row[EFFORT]), relaxation.model
    bound = relaxation.bound(corner)
    direction, needed = bound.prices[-model.objectives :], bound.gap
    selections, gap = np.zeros((0, relaxation.width), bool), -1

    def is_unsettled() -> bool:
        return gap < needed and not len(selections)

    if is_unsettled() and (not model.is_mostly_groups or effort >= _BRANCHING_FROM):
        selections, gap = _by_subsets(bound, effort, known)
    if is_unsettled() and (model.is_mostly_groups or effort >= _BRANCHING_FROM):
        cells = _FIRST_STATE_CELLS << 2 * min(effort, 20)
        if cells <= 16 * _MOST_STATE_CELLS:  # past that the same states would be made again
            selections, reached = improvements_by_layers(
                bound, needed + needed // 4, model.layer_of, known, min(cells, _MOST_STATE_CELLS), may_go_on
            )
            gap = max(gap, reached)
    is_empty, is_vouched = gap >= needed, False
    if is_unsettled() and effort >= _BRANCHING_FROM:
        nodes = _FIRST_NODES << 2 * min(effort - _BRANCHING_FROM, 10)
        selections, is_empty = branch(relaxation, corner, known, nodes, may_go_on)
        if not is_empty and not len(selections):
            selections, is_vouched = by_highs(relaxation, corner, direction, nodes, may_go_on)
    height = int(direction @ corner)
    is_shared = effort < _BRANCHING_FROM and not len(selections)
    return Outcome(
        selections,
        direction,
        cleared=height + needed - gap,
        tried=height - needed // 8 if is_shared else height + needed + 1,
        is_empty=is_empty,
        is_vouched=is_vouched and effort >= _VOUCHING_FROM,
    )


def _by_subsets(bound: Bound, effort: int, known: Tree) -> tuple[np.ndarray, int]:
    """New selections, and the gap within which none is missing; −1 if there is none."""
    nothing, objectives = np.zeros((0, len(bound.reduced)), bool), known.low.shape[1]
    budget, most = _FIRST_BUDGET << 2 * effort, _TREE_CELLS // (len(bound.room) + 2)
    if budget >= 4 * most:
        return nothing, -1
    # A wider gap than this corner needs clears its neighbours as well.
    gap = max(
        widest_gap(bound, bound.gap + bound.gap // 4, min(budget, most)),
        widest_gap(bound, 3 * bound.gap, _CHEAP_BUDGET),
    )
    if gap < 0:
        return nothing, -1
    selections, finished = improvements(bound, gap, slice(-objectives), np.zeros(objectives, np.int64), known)
    return selections, gap if finished else -1
