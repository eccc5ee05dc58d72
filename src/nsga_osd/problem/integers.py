"""Users' numbers as exact integers."""

import math
from decimal import Decimal
from fractions import Fraction
from typing import Any, NamedTuple

import numpy as np

from nsga_osd import limits
from nsga_osd.errors import InputError


def frozen(array: np.ndarray) -> np.ndarray:
    array.flags.writeable = False
    return array


def row_steps(matrix: np.ndarray) -> np.ndarray:
    """For each row, the largest number of which all its sums are multiples; 1 for a row of zeros."""
    return np.maximum(np.gcd.reduce(matrix, axis=1), 1)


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


def as_fraction(name: str, value: Any) -> Fraction:
    return value if isinstance(value, Fraction) else Fraction(as_decimal(name, value))


class Scaled(NamedTuple):
    """Row k is the values × 10^decimals[k] × divisors[k]."""

    integers: np.ndarray
    decimals: np.ndarray  # the same for all rows, if sums then stay exact
    divisors: np.ndarray  # 1, unless the row has fractions such as thirds


def as_integers(name: str, values: np.ndarray) -> Scaled:
    rows, decimals, divisors = zip(*(_row(name, row) for row in values), strict=True)
    totals, most = [sum(map(abs, row)) for row in rows], max(decimals)
    for total, places, divisor in zip(totals, decimals, divisors, strict=True):
        if max(total, 10**places * divisor) > limits.TOTAL:
            unit = f" units of 1e-{places}" if places else ""
            raise InputError(
                f"{name}: a row sums to more than 2^53{unit}, too large to be exact; rescale or round it"
            )
    integers, own = np.array(rows, np.int64), np.array(decimals)
    rescaled = (total * 10 ** (most - places) for total, places in zip(totals, decimals, strict=True))
    if max(*rescaled, 10**most * max(divisors)) <= limits.TOTAL:
        integers, own = integers * 10 ** (most - own[:, None]), np.full_like(own, most)
    return Scaled(frozen(integers), frozen(own), frozen(np.array(divisors)))


def _row(name: str, values: np.ndarray) -> tuple[list[int], int, int]:
    """The integers, decimals and divisor of one row."""
    cells = values.tolist() if values.dtype.kind in "iubO" else list(values)
    if all(type(cell) is int for cell in cells):
        return cells, 0, 1
    try:
        exact = {cell: as_fraction(name, cell) for cell in set(cells)}
    except TypeError:
        raise InputError(f"{name}: needs rows of equal length that hold numbers") from None
    decimals, divisor = 0, 1
    for cell, fraction in exact.items():
        denominator = fraction.denominator
        divisor = math.lcm(divisor, denominator // math.gcd(denominator, 10 ** denominator.bit_length()))
        while 10**decimals * divisor % denominator:
            decimals += 1
            if decimals > limits.DECIMALS:
                raise InputError(f"{name}: {cell} has over {limits.DECIMALS} decimals; round it first")
    scaled = {cell: int(fraction * 10**decimals * divisor) for cell, fraction in exact.items()}
    return [scaled[cell] for cell in cells], decimals, divisor
