"""NSGA-II with a survival rule that the user wrote in Python. Everything else is NSGA-II's machine code."""

import inspect
from collections.abc import Callable
from contextlib import suppress
from typing import Any

import numpy as np

from nsga_osd.algorithms.history import History
from nsga_osd.algorithms.nsga2 import evolve
from nsga_osd.algorithms.settings import Advance
from nsga_osd.errors import InputError
from nsga_osd.operators import overlap
from nsga_osd.operators.coding import Coding
from nsga_osd.operators.pool import Pool
from nsga_osd.operators.ranking import new_ranking

# Called with objectives, wanted, progress and random; returns `wanted` distinct row numbers, best first.
Survival = Callable[..., Any]


def prepare(pool: Pool, history: History, coding: Coding, survival: Any, seed: int) -> Advance:
    size, random = pool.size, np.random.default_rng(seed)
    ranking, places = new_ranking(2 * size, pool.objectives), np.arange(size)
    maximised = _maximised_objectives(coding, pool.sums[: 2 * size, : pool.objectives])
    survival = survival() if inspect.isclass(survival) else survival
    rule = _with_solutions_if_wanted(survival, coding, pool.genes[: 2 * size])

    def mark_survivors(generation: int, generations: int) -> None:
        returned = rule(maximised(), size, generation / max(generations - 1, 1), random)
        ranking.survives.fill(False)
        try:
            rows = np.asarray(returned)
            is_valid = rows.shape == (size,) and rows.dtype.kind in "iu" and rows[rows.argmin()] >= 0
            ranking.survives[rows] = True
        except (IndexError, TypeError, ValueError):
            is_valid = False
        if not is_valid or np.count_nonzero(ranking.survives) != size:
            name = getattr(getattr(survival, "func", survival), "__name__", type(survival).__name__)
            raise InputError(f"survival: {name}, in generation {generation + 1}: {_fault(returned, size)}")
        ranking.rank[rows] = places  # no two ranks are equal, so they alone decide a tournament

    def advance(first: int, stop: int, generations: int) -> None:
        evolve(pool, history, ranking, overlap.KEEP, False, 2 * first, 2 * first + 1)
        for generation in range(first, stop):
            mark_survivors(generation, generations)
            # One call ends this generation and makes the next one's children.
            evolve(
                pool,
                history,
                ranking,
                overlap.KEEP,
                False,
                2 * generation + 1,
                min(2 * generation + 3, 2 * stop),
            )

    return advance


def _with_solutions_if_wanted(survival: Survival, coding: Coding, genes: np.ndarray) -> Survival:
    """If the rule has a parameter `solutions`, it is handed `genes` there, as booleans in item order."""
    names: list[str] = []
    with suppress(ValueError):  # compiled code may not show its parameters
        names = list(inspect.signature(survival).parameters)
    if "solutions" not in names:
        return survival
    place, positions = names.index("solutions"), np.argsort(coding.order)

    def rule(*arguments: Any) -> Any:
        bits = np.unpackbits(genes.view(np.uint8), axis=1, bitorder="little")
        solutions = bits.take(positions, axis=1).view(np.bool_)
        if place < len(arguments):
            return survival(*arguments[:place], solutions, *arguments[place:])
        return survival(*arguments, solutions=solutions)

    return rule


def _maximised_objectives(coding: Coding, sums: np.ndarray) -> Callable[[], np.ndarray]:
    """A function that gives a fresh copy of the objectives behind `sums`, in the user's units."""
    probe = np.array([[0], [1]]).repeat(sums.shape[1], axis=1)
    if np.array_equal(coding.maximised(probe), probe) and (coding.units.factors == 1).all():
        return lambda: sums.astype(float)  # the usual case, in a tenth of the time
    return lambda: coding.maximised(sums)


def _fault(returned: Any, size: int) -> str:
    try:
        rows = np.asarray(returned)
    except ValueError:
        rows = np.zeros((0, 0))
    if rows.ndim != 1:
        return f"must return a list or array of {size} row numbers, not {returned!r:.60}"
    if len(rows) and rows.dtype.kind not in "iu":
        return f"must return row numbers as integers, not values of the type {rows.dtype}"
    if len(rows) != size:
        return f"returned {len(rows)} rows, but {size} are wanted"
    if len(outside := rows[(rows < 0) | (rows >= 2 * size)]):
        return f"returned the row {outside[0]}, but the rows are 0 to {2 * size - 1}"
    return f"returned the row {np.bincount(rows.astype(int)).argmax()} more than once"
