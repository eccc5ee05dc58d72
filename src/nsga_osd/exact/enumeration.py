"""All feasible solutions within a gap of a bound, by meeting in the middle.

Items dearer than the gap are fixed. The subsets of the cheapest ones go into a tree; the subsets
of the rest are walked, and each asks the tree for partners that fill the knapsacks closely enough.
"""

from typing import NamedTuple

import numpy as np

from nsga_osd.exact.relaxation import Bound
from nsga_osd.exact.subset_tree import SubsetTree, subset_tree
from nsga_osd.jit.compiling import entry, inline
from nsga_osd.problem.instance import Instance

_BINS = 256
_TREE_ITEMS = 62
_DEPTH = 64
_MOST_FOUND = 4096
_STEPS_FOR_A_SUBSET = 150


class _Walk(NamedTuple):
    flips: np.ndarray
    prices: np.ndarray
    totals: np.ndarray  # cost, excess weights and objectives of the base solution with `chosen` flipped
    chosen: np.ndarray
    nodes: np.ndarray
    stairs: np.ndarray  # (2, points): the best front so far, by increasing f1
    found: np.ndarray  # for each improvement: the tree's subset, then the chosen flips


def widest_gap(bound: Bound, wanted: int, budget: int) -> int | None:
    """About the largest gap up to `wanted` for which each half has at most `budget` subsets."""
    costs = np.sort(np.abs(bound.reduced))
    if _split(costs, wanted)[1] <= budget:
        return wanted
    if _split(costs, 0)[1] > budget:
        return None
    fits, too_wide = 0, wanted
    while too_wide - fits > 1 + fits // 32:
        middle = (fits + too_wide) // 2
        fits, too_wide = (middle, too_wide) if _split(costs, middle)[1] <= budget else (fits, middle)
    return fits


def improvements(instance: Instance, bound: Bound, gap: int, front: np.ndarray) -> tuple[np.ndarray, bool]:
    """Solutions with a deficit of at most `gap` that improve `front`, and whether the search finished."""
    base = bound.reduced > 0
    costs = np.abs(bound.reduced)
    core = np.argsort(costs, kind="stable")[: np.count_nonzero(costs <= gap)]
    table = np.vstack([instance.integer_weights, instance.integer_profits])
    flips = np.column_stack([costs[core], (table[:, core] * np.where(base[core], -1, 1)).T])
    cheap, subsets = _split(costs[core], gap)
    tree = subset_tree(flips[:cheap], gap, bound.prices)

    totals = np.append(0, table @ base - np.append(instance.integer_capacities, [0, 0]))
    stairs = np.zeros((2, len(front) + _MOST_FOUND), np.int64)
    stairs[:, : len(front)] = front.T
    found = np.full((_MOST_FOUND, 1 + _DEPTH), -1)
    stacks = np.zeros((2, _DEPTH), np.int64)
    walk = _Walk(
        np.ascontiguousarray(flips[cheap:]), bound.prices, totals, stacks[0], stacks[1], stairs, found
    )
    count, finished = _search(walk, tree, gap, len(front), int(subsets + 10_000) * _STEPS_FOR_A_SUBSET)

    solutions = np.tile(base, (count, 1))
    for solution, row in zip(solutions, found, strict=False):
        from_tree = np.flatnonzero(tree.members[row[0]] >> np.arange(cheap) & 1)
        solution[core[np.concatenate([from_tree, cheap + row[1:][row[1:] >= 0]])]] ^= True
    return solutions, finished


def _split(costs: np.ndarray, gap: int) -> tuple[int, float]:
    """How many of the sorted items go into the tree, and at most how many subsets either half then has."""
    bin_width = gap // _BINS + 1
    binned = costs[costs <= gap] // bin_width
    in_tree, walked = np.ones((2, len(binned) + 1))
    _count_subsets(binned[:_TREE_ITEMS].copy(), np.zeros(gap // bin_width + 1), in_tree)
    _count_subsets(binned[::-1].copy(), np.zeros(gap // bin_width + 1), walked)
    larger = np.maximum(in_tree, walked[::-1])[: _TREE_ITEMS + 1]
    return int(larger.argmin()), float(larger.min())


@entry
def _count_subsets(costs: np.ndarray, ways: np.ndarray, counts: np.ndarray) -> None:
    """counts[k]: the subsets of the first k items that cost less than len(ways)."""
    ways[0] = 1
    for item in range(len(costs)):
        counts[item + 1] = counts[item]
        for total in range(len(ways) - 1, costs[item] - 1, -1):
            counts[item + 1] += ways[total - costs[item]]
            ways[total] += ways[total - costs[item]]


@entry
def _search(walk: _Walk, tree: SubsetTree, gap: int, points: int, steps: int) -> tuple[int, bool]:
    flips, totals, nodes, leaves = walk.flips, walk.totals, walk.nodes, len(tree.low) // 2
    depth = candidate = count = 0
    while True:
        nodes[0], waiting = 1, 1
        while waiting:
            waiting, steps = waiting - 1, steps - 1
            node = nodes[waiting]
            if steps < 0 or count == len(walk.found):
                return count, False
            if not _may_hold_partner(walk, tree, node, gap):
                continue
            if node < leaves:
                nodes[waiting], nodes[waiting + 1] = 2 * node, 2 * node + 1
                waiting += 2
                continue
            f1, f2 = totals[-2] + tree.gains[node - leaves, 0], totals[-1] + tree.gains[node - leaves, 1]
            if not _is_covered(walk.stairs, points, f1, f2):
                points = _insert(walk.stairs, points, f1, f2)
                walk.found[count, 0] = node - leaves
                for level in range(depth):
                    walk.found[count, 1 + level] = walk.chosen[level]
                count += 1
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
def _may_hold_partner(walk: _Walk, tree: SubsetTree, node: int, gap: int) -> bool:
    deficit = walk.totals[0] + tree.low[node, 0]
    if deficit > gap:
        return False
    for constraint in range(len(walk.prices)):
        room = -walk.totals[1 + constraint]
        if tree.low[node, 1 + constraint] > room:
            return False
        deficit += walk.prices[constraint] * max(0, room - tree.high[node, constraint])
    return deficit <= gap


@inline
def _is_covered(stairs: np.ndarray, points: int, f1: int, f2: int) -> bool:
    low, high = 0, points
    while low < high:
        middle = (low + high) // 2
        low, high = (middle + 1, high) if stairs[0, middle] < f1 else (low, middle)
    return low < points and stairs[1, low] >= f2


@inline
def _insert(stairs: np.ndarray, points: int, f1: int, f2: int) -> int:
    kept = 0
    for place in range(points):
        if stairs[0, place] > f1 or stairs[1, place] > f2:
            stairs[0, kept], stairs[1, kept] = stairs[0, place], stairs[1, place]
            kept += 1
    place = kept
    while place and stairs[0, place - 1] > f1:
        stairs[0, place], stairs[1, place] = stairs[0, place - 1], stairs[1, place - 1]
        place -= 1
    stairs[0, place], stairs[1, place] = f1, f2
    return kept + 1
