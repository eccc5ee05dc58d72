"""The checked way into the search."""

import inspect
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
    """Run an evolutionary algorithm on an instance.

    Parameters
    ----------
    instance
        The problem, from `load_instance` or `Instance`.
    algorithm
        The paper's "nsga2_osd", "moead_zhang", "moead_ishibuchi" or "global_wasfga"; the textbook "nsga2"
        or "sms_emoa"; or "moead_weighted" or "moead_guided", which use knowledge of knapsacks. The last
        finds the best fronts, and is the only one that keeps more than upper limits.
    seed
        The same seed gives the same result.
    population
        The number of solutions in a generation.
    evaluations
        The budget: a run has ``evaluations // population`` generations, and its random start is free.
        By default 400,000, or as many as fit `time_limit` if that is given.
    alpha
        For "nsga2_osd" the share of the run that explores (0.5). For "moead_zhang" (1.2) and
        "moead_ishibuchi" (3) it places the reference point. The defaults are the paper's.
    reading
        How the paper is read: "as_written" follows its text. "calibrated" and "refitted" are fitted to its
        tables, in part against its text; the latter fits them best.
    progress
        A function that is told, about ten times a second, how many more generations are done.
    archive
        Whether to keep every non-dominated solution seen, in ``result.archive``. The run is the same.
    time_limit
        Seconds, without compiling. A run that the clock ends does not repeat exactly.
    start
        Feasible solutions that take the place of random ones: rows of booleans, or an earlier result.
    survival
        Your own rule in place of that of "nsga2": ``survival(objectives, wanted, progress, random)``.
        It gets the maximised objectives of parents and children, a share of the run from 0 to 1, and a
        seeded NumPy generator. It returns `wanted` distinct row numbers, the best first. If it has a
        parameter `solutions`, it gets the rows' bits there. Of a class, one object is made for the run and
        then called; an object that you made is called as it is.
    **choices
        `crossover_probability` (0.8), `mutation_probability` (1 / items), or single details of the
        reading, such as ``neighbours=20``. docs/algorithms.md lists them.

    Returns
    -------
    Result
        The last population's `objectives` and `solutions`, and the run's `history`.

    Raises
    ------
    ValueError
        If an argument is wrong or does not apply to the algorithm, or if nothing is feasible.

    Examples
    --------
    >>> from nsga_osd import load_instance
    >>> instance = load_instance("knapsack.100.2")
    >>> solve(instance, population=20, evaluations=1000).solutions.shape
    (20, 100)
    >>> def best_sum(objectives, wanted, progress, random):
    ...     return (-objectives.sum(axis=1)).argsort()[:wanted]
    >>> len(solve(instance, "nsga2", survival=best_sum, population=20, evaluations=1000).history)
    50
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
    if not callable(survival) or (inspect.isclass(survival) and "__call__" not in dir(survival)):
        raise InputError(f"survival: needs a function, a class or a callable object, not {survival!r:.60}")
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
