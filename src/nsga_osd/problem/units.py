"""Puts the rows of an instance on a par, so that a search does not care about their units."""

from typing import NamedTuple

import numpy as np

from nsga_osd import limits
from nsga_osd.problem.integers import row_steps

_ALIKE = 1.5  # rows whose totals are within this factor stay as they are, as all of ETH's do
_FINENESS = 16


class Units(NamedTuple):
    """Whole numbers, so that sums stay exact and can be turned back."""

    divisors: np.ndarray
    factors: np.ndarray

    def applied(self, values: np.ndarray) -> np.ndarray:
        """The last axis has one value for each row."""
        return values // self.divisors * self.factors

    def undone(self, values: np.ndarray) -> np.ndarray:
        return values // self.factors * self.divisors


def units_for(rows: np.ndarray, balanced: bool) -> Units:
    ones = np.ones(len(rows), np.int64)
    if not balanced:
        return Units(ones, ones)
    divisors = row_steps(rows)
    totals = np.abs(rows).sum(axis=1) // divisors
    if not totals.any() or totals.max() <= _ALIKE * totals[totals > 0].min():
        return Units(divisors, ones)
    target = min(_FINENESS * int(totals.max()), limits.TOTAL)
    return Units(divisors, np.where(totals > 0, target // np.maximum(totals, 1), 1))
