"""Global WASF-GA (Saborido, Ruiz and Luque 2017)."""

from functools import partial
from typing import NamedTuple

import numpy as np

from nsga_osd.search.hardware import float_bits, pick
from nsga_osd.search.history import History, record
from nsga_osd.search.jit import entry, inline, kernel
from nsga_osd.search.pool import Pool, find_extremes, keep_survivors
from nsga_osd.search.randomness import two_below
from nsga_osd.search.settings import Advance, Settings
from nsga_osd.search.variation import cross, mutate_and_repair_children
from nsga_osd.search.weights import weight_vectors

SMALLEST_WEIGHT = 0.01
AUGMENTATION = 0.001
_BATCH = 32  # candidates are padded to a multiple of this, so that the vector loops leave no remainder
_HIGHEST = np.iinfo(np.int64).max


class Selection(NamedTuple):
    weights: np.ndarray
    references: np.ndarray  # the utopian and the nadir point
    rows: np.ndarray  # the solutions not yet taken
    values: np.ndarray  # (objectives, candidates): their objectives
    scores: np.ndarray
    survives: np.ndarray


def new_selection(size: int, objectives: int) -> Selection:
    weights = SMALLEST_WEIGHT + (1 - objectives * SMALLEST_WEIGHT) * weight_vectors(size, objectives)
    rows, values = np.zeros(2 * size + _BATCH, np.int64), np.full((objectives, 2 * size + _BATCH), -np.inf)
    references = np.zeros((2, objectives), np.int64)
    return Selection(weights, references, rows, values, np.zeros_like(rows), np.zeros(2 * size, np.bool_))


def prepare(pool: Pool, history: History, settings: Settings) -> Advance:
    return partial(evolve, pool, history, new_selection(pool.size, pool.objectives))


@entry
def evolve(pool: Pool, history: History, selection: Selection, first: int, stop: int) -> None:
    for generation in range(first, stop):
        for child in range(pool.size, 2 * pool.size, 2):
            mother, father = two_below(pool.random, pool.size, pool.size)
            cross(pool, mother, father, child)
        repairs = mutate_and_repair_children(pool)
        select(pool, selection)
        keep_survivors(pool, selection.survives, selection.rows)
        record(history, generation, pool, repairs)


@kernel
def select(pool: Pool, selection: Selection) -> None:
    """Each vector takes the best solution left, seen from the utopian and the nadir point in turn."""
    left = 2 * pool.size
    utopian, nadir, rows, values = (
        selection.references[0],
        selection.references[1],
        selection.rows,
        selection.values,
    )
    find_extremes(pool, left, utopian, nadir)
    for objective in range(pool.objectives):
        utopian[objective] += 1
        for row in range(left):
            values[objective, row] = pool.sums[row, objective]
    for row in range(left):
        rows[row], selection.survives[row] = row, False
    for vector in range(pool.size):
        padded = (left + _BATCH - 1) // _BATCH * _BATCH
        place = _best_place(selection, selection.weights[vector], selection.references[vector % 2], padded)
        selection.survives[rows[place]] = True
        left -= 1
        rows[place] = rows[left]
        for objective in range(pool.objectives):
            values[objective, place] = values[objective, left]
            values[objective, left] = -np.inf


@inline
def _best_place(selection: Selection, weights: np.ndarray, reference: np.ndarray, left: int) -> int:
    """The candidate with the lowest achievement value, and of those the lowest row."""
    values, scores = selection.values, selection.scores
    lowest = _HIGHEST
    if len(weights) == 2:
        weight_1, weight_2, point_1, point_2 = (
            weights[0],
            weights[1],
            float(reference[0]),
            float(reference[1]),
        )
        for place in range(left):
            one, other = weight_1 * (point_1 - values[0, place]), weight_2 * (point_2 - values[1, place])
            score = scores[place] = _in_order(max(one, other) + AUGMENTATION * (one + other))
            lowest = min(lowest, score)
    else:
        for place in range(left):
            worst, total = -np.inf, 0.0
            for objective in range(len(weights)):
                term = weights[objective] * (reference[objective] - values[objective, place])
                worst, total = max(worst, term), total + term
            score = scores[place] = _in_order(worst + AUGMENTATION * total)
            lowest = min(lowest, score)
    winner = _HIGHEST
    for place in range(left):
        winner = min(winner, pick(scores[place] == lowest, selection.rows[place] << 32 | place, _HIGHEST))
    return winner & 0xFFFFFFFF


@inline
def _in_order(value: float) -> int:
    """An integer that sorts like the float. Without fastmath only an integer minimum is vectorised."""
    bits = float_bits(value)
    return bits ^ (bits >> 63 & _HIGHEST)
