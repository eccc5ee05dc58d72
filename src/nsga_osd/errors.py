"""The error that bad input raises, and the checks of single arguments."""

import difflib
import math
from collections.abc import Iterable
from numbers import Real
from typing import Any


class InputError(ValueError):
    """A fault that the user can mend. Commands print its message without a traceback."""


def suggestion(wrong: object, valid: Iterable[str]) -> str:
    names = sorted(valid)
    nearest = difflib.get_close_matches(str(wrong).lower(), names, n=1, cutoff=0)
    return f"the nearest valid one is {nearest[0]!r} (valid: {', '.join(names)})" if names else "none applies"


def one_of(name: str, value: Any, valid: Iterable[str]) -> str:
    if not isinstance(value, str) or value not in valid:
        raise InputError(f"{name}: {value!r} is unknown; {suggestion(value, valid)}")
    return value


def number(name: str, value: Any, low: float, high: float) -> float:
    if isinstance(value, bool) or not isinstance(value, Real) or not low <= float(value) <= high:
        raise InputError(f"{name}: must be a number from {low:,} to {high:,}, not {value!r}")
    return float(value) + 0.0  # −0.0 must not make a cell of its own


def whole_number(name: str, value: Any, low: int, high: int) -> int:
    given: Any = value
    numeric = isinstance(value, Real) and not isinstance(value, bool)
    if not (numeric and low <= given <= high and given == math.floor(given)):
        raise InputError(f"{name}: must be a whole number from {low:,} to {high:,}, not {value!r}")
    return int(given)
