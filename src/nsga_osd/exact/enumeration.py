"""All selections within a gap of a bound, by meeting in the middle.

Items dearer than the gap are fixed. The subsets of the cheapest ones go into a tree; the subsets
of the rest are walked, and each asks the tree for partners that fill the constraints closely enough.
"""

from typing import NamedTuple

import numpy as np

from nsga_osd.exact.relaxation import Bound
from nsga_osd.exact.subset_tree import CHILD, START, STOP, SubsetTree, subset_tree
from nsga_osd.jit.compiling import entry, inline
from nsga_osd.operators.archive import Tree, is_covered

_BINS = 256
_TREE_ITEMS = 62
_MOST_ITEMS = 4000  # past this many in doubt, no budget would do
_DEPTH = 64
_MOST_FOUND = 1024
_STEPS_FOR_A_SUBSET = 300


class _Walk(NamedTuple):
    flips: np.ndarray
    prices: np.ndarray
    totals: np.ndarray  # cost, excess of each constraint, and objectives, of the base with `chosen` flipped
    chosen: np.ndarray
    stack: np.ndarray  # the tree's nodes that are still to be visited
    points: np.ndarray  # of the improvements
    found: np.ndarray  # for each: the tree's subset, then the chosen flips


def widest_gap(bound: Bound, wanted: int, budget: int) -> int:
    """About the largest gap up to `wanted` for which each half has at most `budget` subsets; −1 if none."""
    costs, scratch = np.sort(np.abs(bound.reduced)), np.empty((2, _BINS + _TREE_ITEMS))

    def is_affordable(gap: int) -> bool:
        return _split(costs, gap, scratch)[1] <= budget

    if is_affordable(wanted):
        return wanted
    if not is_affordable(0):
        return -1
    fits, too_wide = 0, wanted
    while too_wide - fits > 1 + fits // 32:
        middle = (fits + too_wide) // 2
        if is_affordable(middle):
            fits = middle
        else:
            too_wide = middle
    return fits


def improvements(
    bound: Bound, gap: int, kept: slice, gains: np.ndarray, known: Tree
) -> tuple[np.ndarray, bool]:
    """Selections that keep the rows `kept`, spend at most `gap` and improve `known`; and whether that is all.

    `gains` is what the fixed bundles add to the objectives.
    """
    base, costs = bound.reduced > 0, np.abs(bound.reduced)
    core = np.argsort(costs, kind="stable")[: np.count_nonzero(costs <= gap)]
    changes, loads = bound.table[:, core] * np.where(base[core], -1, 1), bound.table @ base
    excess, rows = loads - bound.room, np.arange(len(loads))[kept]
    rows = rows[(bound.prices[rows] > 0) | (excess[rows] + np.maximum(changes[rows], 0).sum(axis=1) > 0)]
    flips = np.ascontiguousarray(np.vstack([costs[core], changes[rows], -changes[-len(gains) :]]).T)
    cheap, subsets = _split(costs[core], gap, np.empty((2, _BINS + _TREE_ITEMS)))
    tree = subset_tree(flips[:cheap], gap, bound.prices[rows], int(subsets))

    totals = np.concatenate([[0], excess[rows], gains - loads[-len(gains) :]])
    stacks = np.empty(_DEPTH, np.int64), np.empty(len(tree.nodes), np.int64)
    points, found = (
        np.empty((_MOST_FOUND + 1, len(gains)), np.int64),
        np.empty((_MOST_FOUND, 2 + _DEPTH), np.int64),
    )
    walk = _Walk(flips[cheap:], bound.prices[rows], totals, *stacks, points, found)
    count, finished = _search(walk, tree, known, gap, int(subsets + 10_000) * _STEPS_FOR_A_SUBSET)

    selections = np.tile(base, (count, 1))
    for selection, (bits, depth, *walked) in zip(selections, found[:count].tolist(), strict=True):
        flipped = [bit for bit in range(cheap) if bits >> bit & 1] + [
            cheap + place for place in walked[:depth]
        ]
        selection[core[flipped]] ^= True
    return selections, finished


@entry
def _split(costs: np.ndarray, gap: int, scratch: np.ndarray) -> tuple[int, float]:
    """How many of the sorted items go into the tree, and at most how many subsets either half then has."""
    count, width, ways, in_tree = 0, gap // _BINS + 1, scratch[0, : gap // (gap // _BINS + 1) + 1], scratch[1]
    while count < len(costs) and costs[count] <= gap:
        count += 1
        if count > _MOST_ITEMS:
            return 0, np.inf
    in_tree[0] = _no_items(ways)
    for item in range(min(count, _TREE_ITEMS)):
        in_tree[item + 1] = in_tree[item] + _add_item(ways, costs[item] // width)
    best, least, walked = 0, np.inf, _no_items(ways)
    for cheap in range(count, -1, -1):
        if cheap <= _TREE_ITEMS and max(in_tree[cheap], walked) <= least:
            best, least = cheap, max(in_tree[cheap], walked)
        if cheap:
            walked += _add_item(ways, costs[cheap - 1] // width)
        if walked > 1e18:
            break
    return best, least


@inline
def _no_items(ways: np.ndarray) -> float:
    for total in range(len(ways)):
        ways[total] = total == 0
    return 1.0


@inline
def _add_item(ways: np.ndarray, cost: int) -> float:
    """ways[c] is the number of subsets that cost c; returns how many the item adds."""
    added = 0.0
    for total in range(len(ways) - 1, cost - 1, -1):
        added += ways[total - cost]
        ways[total] += ways[total - cost]
    return added


@entry
def _search(walk: _Walk, tree: SubsetTree, known: Tree, gap: int, steps: int) -> tuple[int, bool]:
    """Pair each subset of the walked items with its partners in `tree`, and keep what improves `known`.

    Returns how many rows of `walk.found` it filled, and whether it got to the end within `steps`.
    """
    flips, totals, stack = walk.flips, walk.totals, walk.stack
    depth = candidate = count = 0
    while True:
        stack[0], top = 0, 1
        while top:
            top, steps = top - 1, steps - 1
            node = stack[top]
            if not _may_fit(walk, tree.low[node], tree.high[node], gap):
                continue
            if tree.nodes[node, CHILD]:
                stack[top], stack[top + 1] = tree.nodes[node, CHILD] + 1, tree.nodes[node, CHILD]
                top += 2
                continue
            for row in range(tree.nodes[node, START], tree.nodes[node, STOP]):
                steps -= 1
                if _may_fit(walk, tree.rows[row], tree.rows[row], gap):
                    steps -= 10
                    count += _keep_if_new(walk, tree.rows[row], known, count, depth)
                    if count == len(walk.found):
                        return count, False
        if steps < 0:
            return count, False
        # The next subset in depth-first order. Costs increase, so one flip too dear ends its level.
        while candidate == len(flips) or totals[0] + flips[candidate, 0] > gap:
            if depth == 0:
                return count, True
            depth -= 1
            for column in range(len(totals)):
                totals[column] -= flips[walk.chosen[depth], column]
            candidate = walk.chosen[depth] + 1
        for column in range(len(totals)):
            totals[column] += flips[candidate, column]
        walk.chosen[depth] = candidate
        depth, candidate = depth + 1, candidate + 1


@inline
def _may_fit(walk: _Walk, low: np.ndarray, high: np.ndarray, gap: int) -> bool:
    spent, fits = walk.totals[0] + low[0], True
    for constraint in range(len(walk.prices)):
        room = -walk.totals[1 + constraint]
        fits &= low[1 + constraint] <= room
        spent += walk.prices[constraint] * max(0, room - high[1 + constraint])
    return fits & (spent <= gap)


@inline
def _keep_if_new(walk: _Walk, partner: np.ndarray, known: Tree, count: int, depth: int) -> int:
    """Store this pair in row `count` and return 1, unless a known or an earlier point is as good."""
    point, first = walk.points[count], 1 + len(walk.prices)
    for objective in range(len(point)):
        point[objective] = walk.totals[first + objective] + partner[first + objective]
    if is_covered(known, point):
        return 0
    for earlier in range(count - 1, -1, -1):
        no_better = True
        for objective in range(len(point)):
            no_better &= point[objective] <= walk.points[earlier, objective]
        if no_better:
            return 0
    walk.found[count, 0], walk.found[count, 1] = partner[-1], depth
    for level in range(depth):
        walk.found[count, 2 + level] = walk.chosen[level]
    return 1
