"""The checked way into the search."""

import math
import warnings
from collections.abc import Callable
from dataclasses import replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from nsga_osd import limits
from nsga_osd.algorithms import engine
from nsga_osd.algorithms.catalogue import EVALUATIONS, check_fit, resolve
from nsga_osd.algorithms.result import Result
from nsga_osd.algorithms.settings import Settings
from nsga_osd.errors import InputError, number, whole_number
from nsga_osd.problem.feasibility import feasible_selection
from nsga_osd.problem.instance import Instance, checked_instance


def solve(
    instance: Instance,
    algorithm: str = "nsga2_osd",
    *,
    seed: int = 1,
    population: int = 200,
    evaluations: int | None = None,
    alpha: float | None = None,
    reading: str = "calibrated",
    progress: engine.Progress | None = None,
    archive: bool = False,
    time_limit: float | None = None,
    start: ArrayLike | None = None,
    survival: Callable[..., Any] | None = None,
    **choices: Any,
) -> Result:
    """Run an algorithm for `evaluations // population` generations (González et al. 2022).

    The budget is 400,000 evaluations, or `time_limit` seconds if only that is given. A run that the clock
    ends does not repeat exactly. `archive` keeps every non-dominated solution seen, and `start` gives known
    solutions as (solutions, items) booleans. `alpha` defaults to the paper's value for the algorithm.
    `choices` override single choices of the reading, or set `crossover_probability` and
    `mutation_probability`; docs/algorithms.md lists them.

    >>> from nsga_osd import load_instance
    >>> solve(load_instance("knapsack.100.2"), population=20, evaluations=1000).solutions.shape
    (20, 100)
    """
    seconds = math.inf if time_limit is None else number("time_limit", time_limit, 0, 10**7)
    if evaluations is None:
        size = whole_number("population", population, 2, limits.POPULATION)
        evaluations = EVALUATIONS if time_limit is None else size * limits.GENERATIONS
    settings = resolve(algorithm, reading, population, evaluations, alpha=alpha, **choices)
    check_fit(settings, checked_instance(instance))
    seed = whole_number("seed", seed, 0, limits.SEED)
    if survival is not None:
        _check_survival(survival, settings)
    options = engine.Options(
        archive=bool(archive),
        seconds=seconds,
        start=None if start is None else _known(instance, start, settings),
        measured=survival is not None,  # the user's rule may not bear a replay
        survival=survival,
    )
    if time_limit is not None:
        feasible_selection(instance, seconds)  # the run then finds it ready
        compile_for(instance, settings, options.archive)
    return engine.run(instance, settings, seed, progress, options)


def compile_for(instance: Instance, settings: Settings, archive: bool) -> None:
    """A tiny run of the same kind, so that a time limit is not spent on compiling."""
    rows = np.arange(8) ** np.arange(1, 3)[:, None]
    tiny = Instance([rows[0], 50 - rows[1] if instance.is_classic else -rows[1]], [[1] * 8], [4])
    engine.run(tiny, replace(settings, population=2, evaluations=200), 1, None, engine.Options(archive))


def _check_survival(survival: Any, settings: Settings) -> None:
    if not callable(survival):
        raise InputError(f"survival: needs a function, not {survival!r:.60}")
    if settings.algorithm != "nsga2":
        raise InputError(
            f'survival: replaces the survival of "nsga2", so it cannot go with {settings.algorithm!r}'
        )
    if settings.choices["remove_overlap"] != "none":
        raise InputError("remove_overlap: is part of the survival that your own rule replaces")


def _known(instance: Instance, start: Any, settings: Settings) -> np.ndarray:
    try:
        solutions = np.array(getattr(start, "solutions", start), ndmin=2)
    except ValueError:
        raise InputError("start: needs rows of equal length") from None
    if solutions.ndim != 2 or solutions.shape[1] != instance.n_items or not len(solutions):
        raise InputError(f"start: needs the shape (solutions, {instance.n_items}), not {solutions.shape}")
    if not np.isin(solutions, (0, 1)).all():
        raise InputError("start: needs only 0 and 1, or booleans")
    solutions = solutions.astype(bool)
    for row, constraint in np.argwhere(instance.integer_loads(solutions) > instance.integer_capacities)[:1]:
        raise InputError(
            f"start: solution {row + 1} is infeasible: it breaks {instance.constraint_names[constraint]}"
        )
    if len(solutions) > settings.population:
        warnings.warn(
            f"start: the population takes {settings.population} of the {len(solutions):,} solutions, "
            "at even steps",
            stacklevel=1,
        )
    return solutions
