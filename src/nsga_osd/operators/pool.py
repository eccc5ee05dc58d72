"""Bit-packed solutions with running sums of their profits and weights.

Bit i is the i-th item in removal order. Rows 0…N−1 are the population; the rest hold children.
Where repaired bits are discarded, each row has a twin, `unrepaired` rows on, that breeds in its place.
"""

import math
from typing import Any, NamedTuple

import numpy as np
from numpy import int64, uint64

from nsga_osd.jit.compiling import inline
from nsga_osd.jit.hardware import LANES, add, any_greater, load, pick, store
from nsga_osd.operators.randomness import Gaps, chance, gap_table, seeded
from nsga_osd.problem.instance import Instance

# Each word's 64 items are followed by a blank one, where trailing_zeros(0) = 64 points.
WORD_ROWS = 2 * 65
BLANK_ROW = 2 * 64
_UNLIMITED = np.iinfo(int64).max


class Pool(NamedTuple):
    genes: np.ndarray  # (rows, words)
    sums: np.ndarray  # (rows, columns): the objectives, then the weights, padded to whole lanes
    changes: np.ndarray  # what taking (even row) or dropping (odd row) an item adds to the sums
    capacity: np.ndarray  # (1, columns)
    size: int
    items: int
    objectives: int
    random: np.ndarray
    crossover_odds: int
    gaps: Gaps
    unrepaired: int


def removal_order(instance: Instance) -> np.ndarray:
    """Items by increasing best profit/weight ratio (Zitzler and Thiele 1999); ties in their given order."""
    profits, weights = instance.integer_profits, instance.integer_weights
    if instance.n_constraints not in (1, instance.n_objectives):
        weights = (weights / np.maximum(instance.integer_capacities, 1)[:, None]).sum(axis=0, keepdims=True)
    with np.errstate(divide="ignore", invalid="ignore"):
        ratios = np.where(profits > 0, profits / weights, 0).max(axis=0)
    return np.argsort(np.where(weights.any(axis=0), ratios, np.inf), kind="stable")


def new_pool(
    instance: Instance, size: int, seed: int, crossover: float, mutation: float, keeps_repairs: bool = True
) -> Pool:
    items, objectives = instance.n_items, instance.n_objectives
    used = objectives + instance.n_constraints
    words, columns = math.ceil(items / 64), LANES * math.ceil(used / LANES)
    table = np.vstack([instance.integer_profits, instance.integer_weights]).T[removal_order(instance)]
    changes = _aligned_zeros(words * WORD_ROWS, columns, int64)
    taking = change_row(np.arange(items), 0)
    changes[taking, :used], changes[taking + 1, :used] = table, -table
    capacity = np.full((1, columns), _UNLIMITED)
    capacity[0, objectives:used] = instance.integer_capacities
    rows = 2 * size + 1  # children come in pairs, so an odd population makes a spare one
    unrepaired = 0 if keeps_repairs else rows
    genes = _aligned_zeros(rows + unrepaired, words, uint64)
    sums = _aligned_zeros(rows + unrepaired, columns, int64)
    operators = seeded(seed), chance(crossover), gap_table(mutation, items)
    return Pool(genes, sums, changes, capacity, size, items, objectives, *operators, unrepaired)


def _aligned_zeros(rows: int, columns: int, dtype: type) -> np.ndarray:
    """Zeros that start on a cache line, so that no vector straddles two."""
    spare: np.ndarray = np.zeros(rows * columns + 8, dtype)
    start = -spare.ctypes.data % 64 // 8
    return spare[start : start + rows * columns].reshape(rows, columns)


def item_table(pool: Pool) -> np.ndarray:
    """(items, objectives + constraints), in removal order."""
    used = pool.objectives + np.count_nonzero(pool.capacity < _UNLIMITED)
    return pool.changes[change_row(np.arange(pool.items), 0), :used]


def packed_solutions(pool: Pool, instance: Instance) -> np.ndarray:
    """The population in the instance's item order, eight items a byte."""
    positions = np.argsort(removal_order(instance))
    octets = pool.genes[: pool.size].astype("<u8").view(np.uint8)
    blocks = np.array_split(octets, math.ceil(pool.size * pool.items / 2**24))
    unpacked = (np.unpackbits(block, axis=1, bitorder="little") for block in blocks)
    return np.vstack([np.packbits(bits.take(positions, axis=1), axis=1) for bits in unpacked])


@inline
def has(pool: Pool, row: int, item: int) -> Any:
    return int64((pool.genes[row, item >> 6] >> uint64(item & 63)) & uint64(1))


@inline
def change_row(item: Any, is_taken: int) -> Any:
    return (item >> 6) * WORD_ROWS + 2 * (item & 63) + is_taken


@inline
def flip(pool: Pool, row: int, item: int) -> None:
    flip_if(pool, row, item, True)


@inline
def flip_if(pool: Pool, row: int, item: int, wanted: bool) -> None:
    change = pick(wanted, change_row(item, has(pool, row, item)), BLANK_ROW)
    pool.genes[row, item >> 6] ^= uint64(wanted) << uint64(item & 63)
    for column in range(0, pool.sums.shape[1], LANES):
        store(pool.sums, row, column, add(load(pool.sums, row, column), load(pool.changes, change, column)))


@inline
def overweight(pool: Pool, row: int) -> bool:
    over = False
    for column in range(0, pool.sums.shape[1], LANES):
        over |= any_greater(load(pool.sums, row, column), load(pool.capacity, 0, column))
    return over


@inline
def fits(pool: Pool, row: int, item: int) -> bool:
    over = False
    for column in range(0, pool.sums.shape[1], LANES):
        with_item = add(load(pool.sums, row, column), load(pool.changes, change_row(item, 0), column))
        over |= any_greater(with_item, load(pool.capacity, 0, column))
    return not over


@inline
def copy_between(pool: Pool, source: int, other: Pool, target: int) -> None:
    for word in range(pool.genes.shape[1]):
        other.genes[target, word] = pool.genes[source, word]
    for column in range(0, pool.sums.shape[1], LANES):
        store(other.sums, target, column, load(pool.sums, source, column))


@inline
def copy_row(pool: Pool, source: int, target: int) -> None:
    copy_between(pool, source, pool, target)
    if pool.unrepaired:
        copy_between(pool, source + pool.unrepaired, pool, target + pool.unrepaired)


@inline
def keep_survivors(pool: Pool, survives: np.ndarray, moved_from: np.ndarray) -> None:
    """Surviving children take the rows of the parents that died; `moved_from` gets each row's origin."""
    child = pool.size
    for row in range(pool.size):
        moved_from[row] = row
        if not survives[row]:
            while not survives[child]:
                child += 1
            copy_row(pool, child, row)
            moved_from[row] = child
            child += 1


@inline
def find_extremes(pool: Pool, size: int, best: np.ndarray, worst: np.ndarray) -> None:
    for objective in range(pool.objectives):
        highest = lowest = pool.sums[0, objective]
        for row in range(size):
            highest, lowest = max(highest, pool.sums[row, objective]), min(lowest, pool.sums[row, objective])
        best[objective], worst[objective] = highest, lowest
