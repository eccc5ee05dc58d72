"""Repair for any linear constraints, in the manner of WalkSAT: flip an item that eases a broken one."""

from typing import Any, NamedTuple

import numpy as np

from nsga_osd.jit.compiling import inline, kernel
from nsga_osd.operators.pool import Pool, change_row, flip, has, may_change, overweight
from nsga_osd.operators.randomness import random_word


class Mender(NamedTuple):
    scales: np.ndarray  # for each constraint, 1 / its typical weight
    members: np.ndarray  # (constraints, some): the items of a constraint that has few
    counts: np.ndarray  # how many; 0 if it has many
    every_item: np.ndarray
    touched: np.ndarray  # for each item, the clock when it was last flipped; no child flips one twice
    clock: np.ndarray


def new_mender(weights: np.ndarray, few: int) -> Mender:
    counts = np.count_nonzero(weights, axis=1)
    members = np.ascontiguousarray(np.argsort(weights == 0, axis=1, kind="stable")[:, :few])
    scales = np.maximum(counts, 1) / np.maximum(np.abs(weights).sum(axis=1), 1)
    items = np.arange(weights.shape[1])
    return Mender(
        scales,
        members,
        np.where(counts <= few, counts, 0),
        items,
        np.zeros_like(items),
        np.zeros(1, np.int64),
    )


@inline
def touch(pool: Pool, mender: Mender, row: int, item: int) -> None:
    flip(pool, row, item)
    mender.touched[item] = mender.clock[0]


@kernel
def mend(pool: Pool, mender: Mender, row: int, net: np.ndarray, core: np.ndarray, steps: int) -> bool:
    """Whether the row is feasible in the end. `net` is each item's worth less its price."""
    penalty = float(max(abs(net[core[0]]), abs(net[core[-1]]))) + 1e-9
    for _ in range(steps):
        if not overweight(pool, row):
            return True
        broken = pool.objectives
        while pool.sums[row, broken] <= pool.capacity[0, broken]:
            broken += 1
        count = mender.counts[broken - pool.objectives]
        near = mender.members[broken - pool.objectives, :count] if count else core
        item = _best_flip(pool, mender, row, broken, net, near, penalty)
        if item < 0 and not count:
            item = _best_flip(pool, mender, row, broken, net, mender.every_item, penalty)
        if item < 0:
            return False
        touch(pool, mender, row, item)
    return not overweight(pool, row)


@kernel
def _best_flip(
    pool: Pool, mender: Mender, row: int, broken: int, net: np.ndarray, items: np.ndarray, penalty: float
) -> Any:
    """The least loss of net worth, plus a penalty for what stays broken. A random quarter is handicapped."""
    best, least = -1, np.inf
    handicapped = random_word(pool.random) & random_word(pool.random)
    for place in range(len(items)):
        item = items[place]
        is_taken = has(pool, row, item)
        change = change_row(item, is_taken)
        if pool.changes[change, broken] < 0 and mender.touched[item] != mender.clock[0]:
            harm = 2.0 * float(handicapped >> np.uint64(place & 63) & np.uint64(1))
            for constraint in range(len(mender.scales)):
                column = pool.objectives + constraint
                excess = pool.sums[row, column] + pool.changes[change, column] - pool.capacity[0, column]
                harm += (0.25 + excess * mender.scales[constraint]) * (excess > 0)
            loss = float(net[item]) * (2 * is_taken - 1) + penalty * harm
            if loss < least:
                best, least = item, loss
    return best


@inline
def fill_up(pool: Pool, mender: Mender, row: int, is_worthy: np.ndarray, core: np.ndarray) -> None:
    """Take what is worth something and drop what is not, as far as the constraints allow."""
    for item in core:
        is_taken = has(pool, row, item)
        if (
            (is_taken != is_worthy[item])
            & (mender.touched[item] != mender.clock[0])
            & may_change(pool, row, change_row(item, is_taken))
        ):
            flip(pool, row, item)
