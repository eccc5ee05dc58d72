"""A multi-objective 0-1 knapsack instance, held exactly."""

import hashlib
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from functools import cached_property
from math import floor
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from nsga_osd import limits
from nsga_osd.errors import InputError

Numbers = ArrayLike | Sequence[Any]  # ints, floats or Decimals


class CapacityCountError(InputError):
    pass


class Instance:
    """Choose items to maximise each row of `profits` while each row of `weights` fits its capacity.

    The shapes are (objectives, items), (constraints, items) and (constraints,). Decimals are kept
    exactly, a float being the decimal that it prints as.

    >>> Instance([[3, 1], [1, 2.5]], [[2, 2]], [3])
    Instance('instance', 2 items, 2 objectives, 1 constraints)
    """

    def __init__(
        self,
        profits: Numbers,
        weights: Numbers,
        capacities: Numbers,
        *,
        name: str = "instance",
        item_names: Sequence[str] | None = None,
    ) -> None:
        profits, weights = _array("profits", profits, 2), _array("weights", weights, 2)
        capacities = _array("capacities", capacities, 1)
        self.n_objectives, self.n_items = profits.shape
        self.n_constraints = len(weights)
        check_size(self.n_items, self.n_objectives, self.n_constraints)
        if weights.shape[1] != self.n_items:
            raise InputError(f"weights: {weights.shape[1]} items, but the profits have {self.n_items}")
        if len(capacities) != self.n_constraints:
            message = f"capacities: {len(capacities)} given for {self.n_constraints} constraints"
            raise CapacityCountError(message)
        if item_names is not None and len(item_names) != self.n_items:
            raise InputError(f"item_names: {len(item_names)} given for {self.n_items} items")
        self.name = name
        self.item_names = None if item_names is None else tuple(map(str, item_names))

        # All computing is done on these integers: the values × 10^decimals.
        self.integer_profits, self.profit_decimals = _integers("profits", profits)
        self.integer_weights, self.weight_decimals = _integers("weights", weights)
        exact_capacities = [_decimal("capacities", value) for value in capacities]
        totals = self.integer_weights.sum(axis=1).tolist()
        scale = 10**self.weight_decimals
        room = [min(floor(Fraction(c) * scale), t) for c, t in zip(exact_capacities, totals, strict=True)]
        self.integer_capacities = _frozen(np.array(room, np.int64))

        self.profits = _frozen(self.in_profit_units(self.integer_profits))
        self.weights = _frozen(self.integer_weights / scale if scale > 1 else self.integer_weights)
        self.capacities = _frozen(np.array([float(value) for value in exact_capacities]))

    def in_profit_units(self, integers: np.ndarray) -> np.ndarray:
        return integers / 10**self.profit_decimals if self.profit_decimals else integers

    def integer_objectives(self, solutions: np.ndarray) -> np.ndarray:
        return np.einsum("si,ki->sk", solutions, self.integer_profits)

    def feasible(self, solutions: np.ndarray) -> np.ndarray:
        return (np.einsum("si,ki->sk", solutions, self.integer_weights) <= self.integer_capacities).all(
            axis=1
        )

    @cached_property
    def checksum(self) -> str:
        """SHA-256 of the problem itself: the same for every format, spelling and naming."""
        shape = np.array([self.n_items, self.n_objectives, self.n_constraints, self.profit_decimals])
        parts = (shape, self.integer_profits, self.integer_weights, self.integer_capacities)
        return hashlib.sha256(b"".join(part.astype("<i8").tobytes() for part in parts)).hexdigest()

    def __repr__(self) -> str:
        sizes = f"{self.n_items} items, {self.n_objectives} objectives, {self.n_constraints} constraints"
        return f"Instance({self.name!r}, {sizes})"


def check_size(items: int, objectives: int, constraints: int) -> None:
    for what, count, least, most in (
        ("items", items, 1, limits.ITEMS),
        ("objectives", objectives, 2, limits.OBJECTIVES),
        ("constraints", constraints, 1, limits.CONSTRAINTS),
        ("profits and weights", items * (objectives + constraints), 1, limits.COEFFICIENTS),
    ):
        if not least <= count <= most:
            raise InputError(f"the number of {what} is {count:,}; the limits are {least} to {most:,}")


def _frozen(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array


def _array(name: str, values: Any, dimensions: int) -> np.ndarray:
    # Lists stay objects: NumPy would round large integers that stand beside a float.
    array = np.array(values, dtype=object if isinstance(values, list | tuple) else None, ndmin=dimensions)
    if array.dtype == object and array.size and isinstance(array.flat[0], list | tuple | np.ndarray):
        raise InputError(f"{name}: needs rows of equal length that hold numbers")
    if array.ndim != dimensions:
        raise InputError(f"{name}: needs {dimensions} dimensions, not the shape {array.shape}")
    return array


def _decimal(name: str, value: Any) -> Decimal:
    if not isinstance(value, int | float | Decimal | np.integer | np.floating):
        raise InputError(f"{name}: needs rows of equal length that hold numbers, but holds {value!r:.40}")
    exact = Decimal(int(value) if isinstance(value, int) else str(value))
    if not exact.is_finite() or exact < 0:
        raise InputError(f"{name}: {exact} is not a finite number of at least 0")
    if exact and abs(exact.adjusted()) > 300:
        raise InputError(f"{name}: {exact:.3e} is out of range")
    return exact


def _integers(name: str, values: np.ndarray) -> tuple[np.ndarray, int]:
    """The values × 10^decimals, for the fewest decimals that lose nothing."""
    cells = values.ravel().tolist() if values.dtype.kind in "iubO" else list(values.ravel())
    decimals = 0
    if not all(type(cell) is int and cell >= 0 for cell in cells):
        exact = {cell: Fraction(_decimal(name, cell)) for cell in _distinct(name, cells)}
        for cell, fraction in exact.items():
            while 10**decimals % fraction.denominator:
                decimals += 1
                if decimals > limits.DECIMALS:
                    raise InputError(f"{name}: {cell} has over {limits.DECIMALS} decimals; round it first")
        scaled = {cell: int(fraction * 10**decimals) for cell, fraction in exact.items()}
        cells = [scaled[cell] for cell in cells]
    rows = np.array(cells, dtype=object).reshape(values.shape)
    if max(rows.sum(axis=1)) > limits.TOTAL:
        unit = f" units of 1e-{decimals}" if decimals else ""
        raise InputError(
            f"{name}: a row sums to more than 2^53{unit}, too large to be exact; rescale or round it"
        )
    return _frozen(rows.astype(np.int64)), decimals


def _distinct(name: str, cells: list[Any]) -> set[Any]:
    try:
        return set(cells)
    except TypeError:
        raise InputError(f"{name}: needs rows of equal length that hold numbers") from None
