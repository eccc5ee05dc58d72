"""An instance as the proof sees it."""

import numpy as np

from nsga_osd.problem.instance import Instance
from nsga_osd.problem.integers import row_steps


class Model:
    """Copies of an item are one item with a count, held as bundles of 1, 2, 4, … copies.

    The objectives are the last rows of `table`, negated, so that reaching a corner is a constraint too.
    """

    def __init__(self, instance: Instance) -> None:
        self.instance = instance
        self.objectives, self.constraints = instance.n_objectives, instance.n_constraints
        columns = np.vstack([instance.integer_weights, -instance.integer_profits])
        kinds, self.kind_of_item, counts = np.unique(columns, axis=1, return_inverse=True, return_counts=True)
        bundles = [(kind, size) for kind, count in enumerate(counts.tolist()) for size in _bundles(count)]
        self.kinds, self.sizes = np.array(bundles).T
        self.table = np.ascontiguousarray(kinds[:, self.kinds] * self.sizes)
        order = np.argsort(self.kind_of_item, kind="stable")
        self.copy_number = np.empty(instance.n_items, np.int64)
        self.copy_number[order] = np.arange(instance.n_items) - np.repeat(counts.cumsum() - counts, counts)
        steps = row_steps(columns)  # every sum is a multiple of these
        self.steps, weight_steps = steps[self.constraints :], steps[: self.constraints]
        self.capacities = instance.integer_capacities // weight_steps * weight_steps
        self.layer_of = _layer_of(self.table[: self.constraints], self.capacities)
        self.is_mostly_groups = 3 * len(np.unique(self.layer_of)) <= 2 * len(self.layer_of)

    def solutions(self, chosen: np.ndarray) -> np.ndarray:
        """From bundles to items: of equal items the first are taken."""
        if len(self.kinds) == self.kinds[-1] + 1:
            return chosen[:, self.kind_of_item]
        counts = np.add.reduceat(chosen * self.sizes, np.flatnonzero(np.diff(self.kinds, prepend=-1)), axis=1)
        return counts[:, self.kind_of_item] > self.copy_number


def _layer_of(weights: np.ndarray, capacities: np.ndarray) -> np.ndarray:
    """Bundles of which no two fit one constraint share a number. Each other bundle has its own."""
    layer_of, is_free = np.arange(weights.shape[1]), np.ones(weights.shape[1], bool)
    for row, capacity in zip(weights, capacities.tolist(), strict=True):
        members = np.flatnonzero((2 * row > capacity) & is_free)
        if len(members) > 1 and row.min() >= 0 and capacity >= 0:
            layer_of[members], is_free[members] = members[0], False
    return layer_of


def _bundles(count: int) -> list[int]:
    powers = [1 << bit for bit in range((count + 1).bit_length() - 1)]
    rest = count - sum(powers)
    return [*powers, rest] if rest else powers
