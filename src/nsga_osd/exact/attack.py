"""One attempt at one corner: find a solution that reaches it, or show that there is none."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from nsga_osd.exact.branching import branch, by_highs
from nsga_osd.exact.corners import EFFORT, END
from nsga_osd.exact.enumeration import improvements, widest_gap
from nsga_osd.exact.relaxation import Relaxation
from nsga_osd.operators.archive import Tree

_CHEAP_BUDGET = 2**9  # subsets; about as dear as the linear programme
_FIRST_BUDGET = 2**12
_TREE_CELLS = 2**23  # bounds the memory of one enumeration to a few hundred MB
_BRANCHING_FROM = 3
_FIRST_NODES = 100


class Outcome(NamedTuple):
    selections: np.ndarray
    direction: np.ndarray
    cleared: int  # every solution with direction·f at least this is known, or dominated by a known one
    tried: int  # corners that stay open with direction·corner at least this have had their turn too
    is_empty: bool


def attack(relaxation: Relaxation, row: np.ndarray, known: Tree, may_go_on: Callable[[], bool]) -> Outcome:
    corner, effort, count = row[:END], int(row[EFFORT]), relaxation.model.objectives
    bound = relaxation.bound(corner)
    direction, needed = bound.prices[-count:], bound.gap
    height = int(direction @ corner)
    selections, cleared = np.zeros((0, relaxation.width), bool), height + needed + 1
    most = _TREE_CELLS // (len(bound.room) + 2)
    budget, gap = min(_FIRST_BUDGET << 2 * effort, most), -1
    if needed >= 0 and _FIRST_BUDGET << 2 * effort < 4 * most:
        # A wider gap than this corner needs clears its neighbours as well.
        gap = max(
            widest_gap(bound, needed + needed // 4, budget), widest_gap(bound, 3 * needed, _CHEAP_BUDGET)
        )
    if gap >= 0:
        selections, finished = improvements(bound, gap, slice(-count), np.zeros(count, np.int64), known)
        cleared = height + needed - gap if finished else cleared
    is_empty = cleared <= height
    if not is_empty and not len(selections) and effort >= _BRANCHING_FROM:
        nodes = _FIRST_NODES << 2 * min(effort - _BRANCHING_FROM, 10)
        selections, is_empty = branch(relaxation, corner, known, nodes, may_go_on)
        if not is_empty and not len(selections):
            selections, is_empty = by_highs(relaxation, corner, direction, nodes, may_go_on)
    is_shared = effort < _BRANCHING_FROM and not len(selections)
    return Outcome(
        selections, direction, cleared, height - needed // 8 if is_shared else height + needed + 1, is_empty
    )
