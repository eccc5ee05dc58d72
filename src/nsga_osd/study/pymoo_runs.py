"""A run through pymoo: of its algorithm, on its problem, or both."""

from typing import Any

import numpy as np

from nsga_osd.algorithms.settings import Settings
from nsga_osd.errors import InputError
from nsga_osd.formats.run import Run
from nsga_osd.problem.instance import Instance
from nsga_osd.problem.named import Problem
from nsga_osd.study.pymoo_algorithms import new_algorithm
from nsga_osd.study.pymoo_operators import NOT_REAL, problem_and_operators
from nsga_osd.study.pymoo_watching import Budget, note_operators
from nsga_osd.study.recorder import Recorder, best_rows
from nsga_osd.study.watching import new_tally


def run_pymoo(source: Problem, settings: Settings, seed: int, import_from: str | None) -> Run:
    with new_tally() as outer, new_tally() as inner, new_tally() as readings:
        problem, operators = problem_and_operators(source, settings, readings)
        algorithm = new_algorithm(settings, import_from, problem, operators)
        problem.nsga_osd_budget = Budget(type(problem), outer, inner, settings)
        try:
            run = _run(algorithm, problem, source, settings, seed)
        except TypeError as error:  # as when differential evolution subtracts bits
            raise InputError(NOT_REAL) if "boolean subtract" in str(error) else error from None
        return run._replace(read_profits=bool(readings.total))


def _run(algorithm: Any, problem: Any, source: Problem, settings: Settings, seed: int) -> Run:
    most, used = (
        (settings.generations + 1) * settings.population,
        problem.nsga_osd_budget.used,
    )  # the start is free
    operators = note_operators()
    algorithm.setup(problem, termination=("n_eval", most), seed=seed)
    recorder = Recorder(settings, (source.origin * source.signs).astype(float))

    algorithm.next()
    problem.repairs = 0 if isinstance(source, Instance) else np.nan  # those of the start do not count
    while algorithm.has_next() and used() < most:
        algorithm.next()
        if recorder.is_due(used()):
            _, points, is_population = _scored(algorithm, source, recorder)
            recorder.record(used(), points, problem.repairs, is_population)

    if (size := len(algorithm.pop)) != settings.population:
        operators[f"a last population of {size}"] = None
    variables, points, is_population = _scored(algorithm, source, recorder)
    _check_variables(variables, source, problem)
    return Run(
        objectives=points * source.signs,
        solutions=_storable(variables, source),
        records=recorder.finish(points, problem.repairs, is_population),
        evaluations=max(used() - settings.population, 0),
        is_population=is_population,
        operators=", ".join(operators) or "none of pymoo's kinds",
    )


def _scored(algorithm: Any, source: Problem, recorder: Recorder) -> tuple[np.ndarray, np.ndarray, bool]:
    """The feasible solutions that count: their variables, their maximised objectives, and a flag.

    It says that they are the population. They are, unless the algorithm returns others, as from an archive.
    Then those count, thinned to the size of the population.
    """
    population, returned = algorithm.pop, algorithm.opt
    members = {row.tobytes() for row in population.get("F")}
    is_population = returned is None or all(row.tobytes() in members for row in returned.get("F"))
    chosen = population if is_population else returned
    is_feasible = chosen.get("CV")[:, 0] <= 0
    variables, values = chosen.get("X")[is_feasible], chosen.get("F")[is_feasible]
    if not np.isfinite(values).all():
        raise InputError("the problem gave NaN or infinity")
    if isinstance(source, Instance):
        points = source.in_profit_units(source.integer_objectives(variables.astype(bool)))
    else:
        points = -values
    if is_population and len(points) <= recorder.settings.population:
        return variables, points, True
    rows = best_rows(points, recorder.settings.population, recorder.origin)
    return variables[rows], points[rows], False


def _check_variables(variables: np.ndarray, source: Problem, problem: Any) -> None:
    """Some algorithms make solutions without the operators that they were given."""
    if (
        variables.dtype.kind == "f"
        and np.dtype(problem.vtype or float).kind in "biu"
        and (variables % 1).any()
    ):
        raise InputError(NOT_REAL)
    if isinstance(source, Instance) and not source.feasible(variables.astype(bool)).all():
        raise InputError(
            "it returned an overfull knapsack; pass each solution through the repair, self.repair"
        )


def _storable(variables: np.ndarray, source: Problem) -> np.ndarray:
    if isinstance(source, Instance):
        return np.packbits(variables.astype(bool), axis=1)
    if variables.dtype == object:  # mixed variables could only be saved as a pickle
        return np.zeros((len(variables), 0))
    if variables.dtype.kind in "iu" and (variables == variables.astype(np.uint16)).all():
        return variables.astype(np.uint16)
    return variables
