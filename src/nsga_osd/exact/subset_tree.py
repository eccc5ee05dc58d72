"""Every cheap enough subset of a few items, in a k-d tree of boxes that a search can prune."""

from typing import NamedTuple

import numpy as np

from nsga_osd.jit.compiling import entry, inline

LEAF = 6
START, STOP, CHILD = range(3)


class SubsetTree(NamedTuple):
    rows: np.ndarray  # for each subset: its cost, its change to each row of the table, its items as bits
    low: np.ndarray  # (nodes, 1 + kept rows)
    high: np.ndarray
    nodes: np.ndarray  # (nodes, 3); the children of a node are neighbours


def subset_tree(flips: np.ndarray, gap: int, prices: np.ndarray, subsets: int) -> SubsetTree:
    """A row of `flips` is an item's cost, then its changes; the first len(prices) are to constraints."""
    nodes = subsets + 2
    boxes = np.empty((2, nodes, 1 + len(prices)), np.int64)
    tree = SubsetTree(
        np.empty((subsets, flips.shape[1] + 1), np.int64), boxes[0], boxes[1], np.empty((nodes, 3), np.int64)
    )
    _grow(tree, flips, gap, prices)
    return tree


@entry
def _grow(tree: SubsetTree, flips: np.ndarray, gap: int, prices: np.ndarray) -> None:
    """List every subset that costs at most `gap` in `tree.rows`, then halve the boxes down to the leaves."""
    rows, last, count = tree.rows, flips.shape[1], 1
    for column in range(last + 1):
        rows[0, column] = 0
    for bit in range(len(flips) - 1, -1, -1):
        for row in range(count):
            if rows[row, 0] + flips[bit, 0] <= gap:
                for column in range(last):
                    rows[count, column] = rows[row, column] + flips[bit, column]
                rows[count, last] = rows[row, last] | 1 << bit
                count += 1
    tree.nodes[0, START], tree.nodes[0, STOP] = 0, count
    node, used = 0, 1
    while node < used:
        start, stop = tree.nodes[node, START], tree.nodes[node, STOP]
        axis = _measure(tree, node, prices, gap)
        tree.nodes[node, CHILD] = 0
        if stop - start > LEAF and axis >= 0 and used + 2 <= len(tree.nodes):
            middle = _partition(rows, start, stop, axis, (tree.low[node, axis] + tree.high[node, axis]) >> 1)
            tree.nodes[node, CHILD] = used
            tree.nodes[used, START], tree.nodes[used, STOP] = start, middle
            tree.nodes[used + 1, START], tree.nodes[used + 1, STOP] = middle, stop
            used += 2
        node += 1


@inline
def _measure(tree: SubsetTree, node: int, prices: np.ndarray, gap: int) -> int:
    """Fill in the box, and return the column that matters most to the gap, or −1 if all subsets are alike."""
    axis, widest, start = -1, 0.0, tree.nodes[node, START]
    for column in range(1 + len(prices)):
        low = high = tree.rows[start, column]
        for row in range(start, tree.nodes[node, STOP]):
            low, high = min(low, tree.rows[row, column]), max(high, tree.rows[row, column])
        tree.low[node, column], tree.high[node, column] = low, high
        width = float(high - low)
        if column:  # a row without a price still has to fit
            width *= max(
                float(prices[column - 1]), 0.25 * (gap + 1) / (tree.high[0, column] - tree.low[0, column] + 1)
            )
        if width > widest:
            axis, widest = column, width
    return axis


@inline
def _partition(rows: np.ndarray, start: int, stop: int, axis: int, cut: int) -> int:
    while True:
        while rows[start, axis] <= cut:
            start += 1
        while rows[stop - 1, axis] > cut:
            stop -= 1
        if start >= stop:
            return start
        for column in range(rows.shape[1]):
            rows[start, column], rows[stop - 1, column] = rows[stop - 1, column], rows[start, column]
