"""Sorting and selection in linear time, with no comparison for a branch predictor to miss."""

from typing import Any, NamedTuple

import numpy as np
from numpy import int64, uint64

from nsga_osd.jit.compiling import inline, kernel
from nsga_osd.jit.hardware import leading_zeros

_DIGIT_BITS = 9
_FEW = 12


class Sorter(NamedTuple):
    order: np.ndarray  # rows, in the order being built
    keys: np.ndarray  # keys[place] belongs to order[place]
    spare_order: np.ndarray
    spare_keys: np.ndarray
    counts: np.ndarray


def new_sorter(rows: int) -> Sorter:
    order, keys = np.zeros((2, rows), np.uint32), np.zeros((2, rows), int64)
    return Sorter(order[0], keys[0], order[1], keys[1], np.zeros(1 << _DIGIT_BITS, np.uint32))


@inline
def span(values: np.ndarray) -> tuple[Any, Any]:
    """The lowest value, and the bits that any value's distance from it needs."""
    lowest = highest = values[0]
    for place in range(len(values)):
        lowest, highest = min(lowest, values[place]), max(highest, values[place])
    return lowest, 64 - leading_zeros(highest - lowest)


@kernel
def sort_places(sorter: Sorter, start: int, stop: int) -> None:
    """Stably sort order[start:stop] and keys[start:stop] by increasing keys."""
    order, keys, size = sorter.order[start:stop], sorter.keys[start:stop], stop - start
    lowest = bits = skipped = 0
    if size > _FEW:
        lowest, bits = span(keys)
        # The leading bits nearly always decide, and what they leave is cheap to put right.
        skipped = max(bits - 2 * (_DIGIT_BITS - 2 * (size <= 256)), 0)
        _by_digits(sorter, start, stop, lowest, skipped, bits - skipped)
    if (skipped or size <= _FEW) and not _by_insertion(order, keys, _FEW * size):
        _by_digits(sorter, start, stop, lowest, 0, bits)


@inline
def _by_insertion(order: np.ndarray, keys: np.ndarray, moves: int) -> bool:
    """False if so many moves were not enough."""
    for place in range(1, len(order)):
        if keys[place - 1] > keys[place]:
            row, key = order[place], keys[place]
            while place > 0 and keys[place - 1] > key:
                order[place], keys[place] = order[place - 1], keys[place - 1]
                place, moves = place - 1, moves - 1
            order[place], keys[place] = row, key
            if moves < 0:
                return False
    return True


@kernel
def _by_digits(sorter: Sorter, start: int, stop: int, lowest: int, skipped: int, bits: int) -> None:
    """A radix sort on `bits` bits of key − `lowest`, above the lowest `skipped` ones."""
    order, keys, counts, size = sorter.order[start:stop], sorter.keys[start:stop], sorter.counts, stop - start
    passes = (bits + _DIGIT_BITS - 1) // _DIGIT_BITS
    digit_bits = max(bits + passes - 1, 0) // max(passes, 1)
    mask = (1 << digit_bits) - 1
    next_order, next_keys = sorter.spare_order[start:stop], sorter.spare_keys[start:stop]
    for step in range(passes):
        shift = skipped + step * digit_bits
        for digit in range(mask + 1):
            counts[digit] = 0
        for place in range(size):
            counts[uint64((keys[place] - lowest) >> shift & mask)] += 1
        total = 0
        for digit in range(mask + 1):
            counts[digit], total = total, total + counts[digit]
        for place in range(size):
            bucket = uint64((keys[place] - lowest) >> shift & mask)
            target = counts[bucket]
            counts[bucket] = target + 1
            next_order[target], next_keys[target] = order[place], keys[place]
        order, keys, next_order, next_keys = next_order, next_keys, order, keys
    if passes % 2:
        for place in range(size):
            next_order[place], next_keys[place] = order[place], keys[place]


@kernel
def largest(values: np.ndarray, size: Any, nth: Any) -> Any:
    """The nth largest of values[0, :size], counting from 1. All three rows of `values` are used up."""
    current = 0
    while True:
        source, above, below = values[current], values[(current + 1) % 3], values[(current + 2) % 3]
        first, middle, last = source[0], source[size // 2], source[size - 1]
        pivot = max(min(first, middle), min(max(first, middle), last))
        higher = lower = uint64(0)
        for place in range(size):
            value = source[place]
            above[higher] = below[lower] = value
            higher += uint64(value > pivot)
            lower += uint64(value < pivot)
        if nth <= int64(higher):
            current, size = (current + 1) % 3, int64(higher)
        elif nth > size - int64(lower):
            current, nth, size = (current + 2) % 3, nth - size + int64(lower), int64(lower)
        else:
            return pivot
