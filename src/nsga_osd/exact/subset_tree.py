"""Every cheap enough subset of a few items, in a tree of boxes that a search can prune."""

from typing import NamedTuple

import numpy as np

NEVER = 2**61


class SubsetTree(NamedTuple):
    """A binary heap: node i has the children 2i and 2i + 1, and the second half of the nodes are subsets."""

    low: np.ndarray  # (nodes, 1 + constraints): the least cost, then the least change of each weight
    high: np.ndarray  # (nodes, constraints)
    gains: np.ndarray  # (subsets, 2): the change of the objectives
    members: np.ndarray  # (subsets,): the items, as bits


def subset_tree(flips: np.ndarray, gap: int, prices: np.ndarray) -> SubsetTree:
    """A row of `flips` is an item's cost, its changes to the weights and its changes to the objectives."""
    rows = np.zeros((1, flips.shape[1] + 1), np.int64)
    for bit, flip in reversed(list(enumerate(flips))):
        rows = np.vstack([rows, rows[rows[:, 0] <= gap - flip[0]] + np.append(flip, 1 << bit)])
    rows = rows[_z_order(rows[:, 1:-3], prices)]

    leaves, constraints = 1 << (len(rows) - 1).bit_length(), len(prices)
    low = np.full((2 * leaves, 1 + constraints), NEVER)
    high = np.full((2 * leaves, constraints), -NEVER)
    low[leaves : leaves + len(rows)], high[leaves : leaves + len(rows)] = rows[:, :-3], rows[:, 1:-3]
    while leaves > 1:
        left, right = slice(leaves, 2 * leaves, 2), slice(leaves + 1, 2 * leaves, 2)
        low[leaves // 2 : leaves] = np.minimum(low[left], low[right])
        high[leaves // 2 : leaves] = np.maximum(high[left], high[right])
        leaves //= 2
    return SubsetTree(low, high, rows[:, -3:-1].copy(), rows[:, -1].copy())


def _z_order(weights: np.ndarray, prices: np.ndarray) -> np.ndarray:
    """Subsets of like weight become neighbours. Only speed depends on this order."""
    dearest = np.argsort(-prices, kind="stable")[:4]
    values = np.arange(1024)
    spread = sum((values >> bit & 1) << (bit * len(dearest)) for bit in range(10))
    code = np.zeros(len(weights), np.int64)
    for place, constraint in enumerate(dearest):
        column = weights[:, constraint] - weights[:, constraint].min()
        code |= np.take(spread, column >> max(0, int(column.max()).bit_length() - 10)) << place
    return np.argsort(code, kind="stable")
