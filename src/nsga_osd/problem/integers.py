"""Users' numbers as exact integers."""

from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from nsga_osd import limits
from nsga_osd.errors import InputError


def frozen(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array


def as_array(name: str, values: Any, dimensions: int) -> np.ndarray:
    # Lists stay objects: NumPy would round large integers that stand beside a float.
    array = np.array(values, dtype=object if isinstance(values, list | tuple) else None, ndmin=dimensions)
    if array.dtype == object and array.size and isinstance(array.flat[0], list | tuple | np.ndarray):
        raise InputError(f"{name}: needs rows of equal length that hold numbers")
    if array.ndim != dimensions:
        raise InputError(f"{name}: needs {dimensions} dimensions, not the shape {array.shape}")
    return array


def as_decimal(name: str, value: Any) -> Decimal:
    if not isinstance(value, int | float | Decimal | np.integer | np.floating):
        raise InputError(f"{name}: needs rows of equal length that hold numbers, but holds {value!r:.40}")
    exact = Decimal(int(value) if isinstance(value, int) else str(value))
    if not exact.is_finite():
        raise InputError(f"{name}: {exact} is not a finite number")
    if exact and abs(exact.adjusted()) > 300:
        raise InputError(f"{name}: {exact:.3e} is out of range")
    return exact


def as_integers(name: str, values: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """The values × 10^decimals, and each row's decimals: the same for all rows, if sums then stay exact."""
    rows, decimals = zip(*(_row(name, row) for row in values), strict=True)
    totals, most = [sum(map(abs, row)) for row in rows], max(decimals)
    for total, places in zip(totals, decimals, strict=True):
        if total > limits.TOTAL:
            unit = f" units of 1e-{places}" if places else ""
            raise InputError(
                f"{name}: a row sums to more than 2^53{unit}, too large to be exact; rescale or round it"
            )
    integers, own = np.array(rows, np.int64), np.array(decimals)
    if all(
        total * 10 ** (most - places) <= limits.TOTAL for total, places in zip(totals, decimals, strict=True)
    ):
        return frozen(integers * 10 ** (most - own[:, None])), frozen(np.full_like(own, most))
    return frozen(integers), frozen(own)


def _row(name: str, values: np.ndarray) -> tuple[list[int], int]:
    cells = values.tolist() if values.dtype.kind in "iubO" else list(values)
    if all(type(cell) is int for cell in cells):
        return cells, 0
    try:
        exact = {cell: Fraction(as_decimal(name, cell)) for cell in set(cells)}
    except TypeError:
        raise InputError(f"{name}: needs rows of equal length that hold numbers") from None
    decimals = 0
    for cell, fraction in exact.items():
        while 10**decimals % fraction.denominator:
            decimals += 1
            if decimals > limits.DECIMALS:
                raise InputError(f"{name}: {cell} has over {limits.DECIMALS} decimals; round it first")
    scaled = {cell: int(fraction * 10**decimals) for cell, fraction in exact.items()}
    return [scaled[cell] for cell in cells], decimals
