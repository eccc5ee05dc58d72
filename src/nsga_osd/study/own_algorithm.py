"""Runs a user's `module:function` and checks what it returns."""

import numpy as np

from nsga_osd.algorithms.settings import Settings
from nsga_osd.errors import InputError
from nsga_osd.formats.run import Run
from nsga_osd.problem.instance import Instance
from nsga_osd.study.user_code import imported


def run_function(instance: Instance, settings: Settings, seed: int, import_from: str | None) -> Run:
    algorithm = imported(settings.choices["function"], import_from)
    budget = {"seed": seed, "population": settings.population, "evaluations": settings.evaluations}
    returned = algorithm(instance, **budget, **settings.choices["parameters"])
    return checked_run(instance, np.asarray(getattr(returned, "solutions", returned)), settings.population)


def checked_run(instance: Instance, solutions: np.ndarray, population: int) -> Run:
    if solutions.ndim != 2 or solutions.shape[1] != instance.n_items or not len(solutions):
        raise InputError(f"must return the shape (solutions, {instance.n_items}), not {solutions.shape}")
    if len(solutions) > population:
        raise InputError(
            f"returned {len(solutions)} solutions, more than the population of {population}; "
            "return fewer, or give this algorithm a larger `population`"
        )
    if not np.isin(solutions, (0, 1)).all():
        raise InputError("must return only 0 and 1, or booleans")
    solutions = solutions.astype(bool)
    if not (feasible := instance.feasible(solutions)).all():
        raise InputError(f"solution {feasible.argmin()} is infeasible: it exceeds a capacity")
    return Run(instance.as_stated(instance.integer_objectives(solutions)), np.packbits(solutions, axis=1), {})
