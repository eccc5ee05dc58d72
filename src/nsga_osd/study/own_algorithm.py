"""Runs a user's `module:function` and checks what it returns."""

import random
import sys
import traceback
from importlib import import_module

import numpy as np

from nsga_osd.errors import InputError
from nsga_osd.problem.instance import Instance
from nsga_osd.study.cells import Cell
from nsga_osd.study.run_file import Run


def run_function(cell: Cell, instance: Instance, seed: int) -> Run:
    name, settings = cell.entry["function"], cell.settings
    where = f"{name} on {instance.name}, seed {seed}"
    if cell.entry["import_from"] and cell.entry["import_from"] not in sys.path:
        sys.path.insert(0, cell.entry["import_from"])
    try:
        module, function = name.split(":")
        algorithm = getattr(import_module(module), function)
        # Code that uses the global generators must not depend on which seeds ran before it in this process.
        random.seed(seed)
        np.random.seed(seed)  # noqa: NPY002
        budget = {"seed": seed, "population": settings.population, "evaluations": settings.evaluations}
        returned = algorithm(instance, **budget, **settings.choices["parameters"])
        solutions = np.asarray(getattr(returned, "solutions", returned))
    except SystemExit as stop:
        raise InputError(f"{where}: called sys.exit({stop.code!r}); it must return its solutions") from None
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        raise InputError(
            f"{where}: {type(error).__name__}: {error} ({frame.filename}, line {frame.lineno})"
        ) from None
    if solutions.ndim != 2 or solutions.shape[1] != instance.n_items or not len(solutions):
        raise InputError(
            f"{where}: must return the shape (solutions, {instance.n_items}), not {solutions.shape}"
        )
    if len(solutions) > settings.population:
        raise InputError(
            f"{where}: returned {len(solutions)} solutions, more than the population of "
            f"{settings.population}; return fewer, or give this algorithm a larger `population`"
        )
    if not np.isin(solutions, (0, 1)).all():
        raise InputError(f"{where}: must return only 0 and 1, or booleans")
    solutions = solutions.astype(bool)
    if not (feasible := instance.feasible(solutions)).all():
        raise InputError(f"{where}: solution {feasible.argmin()} is infeasible: it exceeds a capacity")
    return Run(
        instance.in_profit_units(instance.integer_objectives(solutions)), np.packbits(solutions, axis=1), {}
    )
