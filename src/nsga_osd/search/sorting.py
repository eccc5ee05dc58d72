"""Sorting and selection in linear time, with no comparison for a branch predictor to miss."""

from typing import Any, NamedTuple

import numpy as np
from numpy import int64, uint64

from nsga_osd.search.hardware import leading_zeros
from nsga_osd.search.jit import kernel

_DIGIT_BITS = 8
_FEW = 12


class Sorter(NamedTuple):
    order: np.ndarray  # rows, in the order being built
    keys: np.ndarray  # keys[place] belongs to order[place]
    packed: np.ndarray  # (2, rows): key and row in one word
    counts: np.ndarray


def new_sorter(rows: int) -> Sorter:
    counts = np.zeros(1 << _DIGIT_BITS, np.uint32)
    return Sorter(np.zeros(rows, np.uint32), np.zeros(rows, np.int64), np.zeros((2, rows), uint64), counts)


@kernel
def sort_places(sorter: Sorter, start: int, stop: int) -> None:
    """Stably sort order[start:stop] by increasing keys[start:stop], which it uses up."""
    order, keys, counts = sorter.order[start:stop], sorter.keys[start:stop], sorter.counts
    size = len(order)
    if size <= _FEW:
        for place in range(1, size):
            row, key = order[place], keys[place]
            while place > 0 and keys[place - 1] > key:
                order[place], keys[place] = order[place - 1], keys[place - 1]
                place -= 1
            order[place], keys[place] = row, key
        return
    lowest = highest = keys[0]
    for place in range(size):
        lowest, highest = min(lowest, keys[place]), max(highest, keys[place])
    bits = 64 - leading_zeros(highest - lowest)
    passes = (bits + _DIGIT_BITS - 1) // _DIGIT_BITS
    digit_bits = (bits + passes - 1) // max(passes, 1)
    mask = (1 << digit_bits) - 1
    moved_rows, moved_keys = sorter.packed[0], sorter.packed[1]
    for step in range(passes):
        shift = step * digit_bits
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
            moved_rows[target], moved_keys[target] = order[place], keys[place]
        for place in range(size):
            order[place], keys[place] = moved_rows[place], moved_keys[place]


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
