"""Lagrangian bounds. The LP only proposes multipliers: any would be valid, and the bound is all integers."""

from typing import NamedTuple

import numpy as np

from nsga_osd.exact.model import Model
from nsga_osd.problem.programme import integer_prices, new_programme, row_units

_PENALTY = 1e4  # for breaking a constraint, so that the programme always has an answer


class Bound(NamedTuple):
    """For every x:  prices·(room − table·x) + Σ |reduced| where x differs from (reduced > 0)  =  gap.

    So a selection that keeps every row has at most `gap` to spend on slack and on such differences.
    """

    table: np.ndarray
    room: np.ndarray
    prices: np.ndarray
    reduced: np.ndarray
    gap: int


class Relaxation:
    """Maximise t with f(x) ≥ corner + t. Its first two rows bound the number of items, for branching."""

    def __init__(self, model: Model) -> None:
        self.model, self.table = model, np.vstack([model.sizes, -model.sizes, model.table])
        self.units, (rows, self.width) = row_units(self.table), self.table.shape
        is_objective = np.arange(rows) >= rows - model.objectives
        matrix = np.column_stack([self.table / self.units[:, None], is_objective, is_objective - 1.0])
        self.highs = new_programme(np.append(np.zeros(self.width), [1, -_PENALTY]), matrix, np.zeros(rows))
        self.highs.changeColsBounds(2, np.arange(2) + self.width, np.array([-np.inf, 0]), np.full(2, np.inf))
        self.totals = np.abs(self.table).sum(axis=1)
        self.fixed = np.full(self.width, -1, np.int8)

    def bound(
        self, corner: np.ndarray, counts: tuple[int, int] | None = None, fixed: np.ndarray | None = None
    ) -> Bound:
        """`fixed` is 0, 1 or −1 for free. The bound then speaks of the free bundles only."""
        least, most = counts or (0, self.model.instance.n_items)
        room = np.concatenate([[most, -least], self.model.capacities, -corner])
        for row, value in enumerate((room / self.units).tolist()):
            self.highs.changeRowBounds(row, -np.inf, value)
        wanted = np.full(self.width, -1, np.int8) if fixed is None else fixed
        if len(changed := np.flatnonzero(wanted != self.fixed)):
            self.highs.changeColsBounds(
                len(changed), changed, 1.0 * (wanted[changed] == 1), 1.0 * (wanted[changed] != 0)
            )
            self.fixed = wanted.copy()
        prices = integer_prices(self.highs, self.units, self.totals + np.abs(room) + 1)
        table = self.table
        if fixed is not None:
            table, room = table[:, fixed < 0], room - table[:, fixed == 1].sum(axis=1)
        reduced = -(prices @ table)
        return Bound(table, room, prices, reduced, int(prices @ room + np.maximum(reduced, 0).sum()))

    def shares(self) -> np.ndarray:
        """The last programme's answer."""
        return np.array(self.highs.getSolution().col_value[: self.width])
