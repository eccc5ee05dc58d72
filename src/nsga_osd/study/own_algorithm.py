"""Runs a user's function or survival rule, counts its evaluations, and checks what it returns."""

import inspect
from dataclasses import replace
from functools import cache, partial
from typing import Any

import numpy as np

from nsga_osd.algorithms import engine
from nsga_osd.algorithms.catalogue import resolve
from nsga_osd.algorithms.settings import Settings
from nsga_osd.algorithms.stored_run import as_stored
from nsga_osd.errors import InputError
from nsga_osd.formats.run import Run
from nsga_osd.operators.coding import Coding
from nsga_osd.operators.evaluation import repaired_and_summed
from nsga_osd.problem.instance import Instance
from nsga_osd.study.recorder import Recorder, best_rows
from nsga_osd.study.user_code import imported


@cache
def load_kernels(algorithm: str, is_knapsack: bool) -> None:
    """Once for this process, or each child that runs the user's code would load them anew."""
    tiny = Instance([[1, 2], [2, 1]], [[1, 1]], [1])
    if algorithm == "survival":
        engine.run(tiny, resolve("nsga2", population=2, evaluations=2), seed=1)
    elif is_knapsack:
        repaired_and_summed(Coding(tiny), np.ones((1, 2), bool))


def run_survival(instance: Instance, settings: Settings, seed: int, import_from: str | None) -> Run:
    rule = partial(imported(settings.choices["survival"], import_from), **settings.choices["parameters"])
    nsga2 = replace(settings, algorithm="nsga2", choices=resolve("nsga2").choices)
    result = engine.run(instance, nsga2, seed, None, engine.Options(measured=True, survival=rule))
    return as_stored(result)


def run_function(instance: Instance, settings: Settings, seed: int, import_from: str | None) -> Run:
    function, evaluate = imported(settings.choices["function"], import_from), Evaluator(instance, settings)
    arguments = {"seed": seed, "population": settings.population, "evaluations": settings.evaluations}
    if "evaluate" in inspect.signature(function).parameters:
        arguments["evaluate"] = evaluate  # type: ignore[assignment]
    returned = function(instance, **arguments | settings.choices["parameters"])
    evaluate.check_budget()  # the function may have caught the error
    solutions = _checked(instance, getattr(returned, "solutions", returned), settings.population)
    objectives = instance.as_stated(instance.integer_objectives(solutions))
    if not evaluate.count:
        return Run(objectives, np.packbits(solutions, axis=1), {})
    records = evaluate.recorder.finish(objectives * instance.signs, evaluate.repairs, is_population=False)
    return Run(
        objectives, np.packbits(solutions, axis=1), records, max(evaluate.count - settings.population, 0)
    )


class Evaluator:
    """The `evaluate` that a function is handed. Its history follows the best `population` points so far."""

    def __init__(self, instance: Instance, settings: Settings) -> None:
        self.instance, self.settings, self.coding = instance, settings, Coding(instance)
        self.count = self.repairs = 0
        self.origin = (instance.origin * instance.signs).astype(float)
        self.recorder = Recorder(settings, self.origin)
        self.seen = [np.zeros((0, instance.n_objectives))]

    def __call__(self, solutions: Any) -> tuple[np.ndarray, np.ndarray]:
        """Repair and count rows of booleans, or one row. Returns them and their objectives, all maximised."""
        if not self.instance.is_repairable:
            raise InputError(
                f"evaluate: repairs by dropping items, which cannot keep the limits of {self.instance.name}"
            )
        given = np.asarray(solutions)
        rows = _as_booleans("evaluate: needs", np.atleast_2d(given), self.instance)
        if self.count + len(rows) > self.settings.population + self.settings.evaluations:
            self.count += len(rows)
            self.check_budget()
        # In parts that end with a generation, so that the history does not depend on the size of a batch.
        size = self.settings.population
        parts = [
            self._evaluate(part) for part in np.split(rows, range(size - self.count % size, len(rows), size))
        ]
        repaired, objectives = (np.vstack(arrays) for arrays in zip(*parts, strict=True))
        return (repaired[0], objectives[0]) if given.ndim == 1 else (repaired, objectives)

    def check_budget(self) -> None:
        free, budget = self.settings.population, self.settings.evaluations
        if self.count > free + budget:
            raise InputError(
                f"evaluate: asked for {self.count - free:,} evaluations, past the budget of {budget:,} "
                f"(the first {free} solutions are free)"
            )

    def _evaluate(self, rows: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        repaired, sums, repairs = repaired_and_summed(self.coding, rows)
        objectives = self.coding.maximised(sums)
        if self.count >= self.settings.population:
            self.repairs += repairs
        self.count += len(rows)
        self.seen.append(objectives)
        if self.recorder.is_due(self.count):
            points = np.vstack(self.seen)
            self.seen = [points[best_rows(points, self.settings.population, self.origin)]]
            self.recorder.record(self.count, self.seen[0], self.repairs, is_population=False)
        return repaired, objectives


def _as_booleans(needs: str, solutions: np.ndarray, instance: Instance) -> np.ndarray:
    if solutions.ndim != 2 or solutions.shape[1] != instance.n_items:
        raise InputError(f"{needs} the shape (solutions, {instance.n_items}), not {solutions.shape}")
    if solutions.dtype != bool and not np.isin(solutions, (0, 1)).all():
        raise InputError(f"{needs} only 0 and 1, or booleans")
    return solutions.astype(bool, copy=False)


def _checked(instance: Instance, returned: Any, population: int) -> np.ndarray:
    solutions = _as_booleans("must return", np.asarray(returned), instance)
    if not len(solutions):
        raise InputError("must return at least one solution")
    if len(solutions) > population:
        raise InputError(
            f"returned {len(solutions)} solutions, more than the population of {population}; "
            "return fewer, or give this algorithm a larger `population`"
        )
    if not (feasible := instance.feasible(solutions)).all():
        raise InputError(f"solution {feasible.argmin()} is infeasible: it exceeds a capacity")
    return solutions
