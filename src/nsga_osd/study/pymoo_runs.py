"""A run through pymoo: of its algorithm, on its problem, or both."""

import inspect
from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.core.repair import Repair
from pymoo.operators.crossover.ux import UniformCrossover
from pymoo.operators.mutation.bitflip import BitflipMutation
from pymoo.operators.sampling.rnd import BinaryRandomSampling
from pymoo.optimize import minimize
from pymoo.problems import get_problem

from nsga_osd.algorithms.settings import Settings
from nsga_osd.errors import InputError
from nsga_osd.formats.run import Run
from nsga_osd.operators.coding import Coding
from nsga_osd.operators.weights import weight_vectors
from nsga_osd.problem.instance import Instance
from nsga_osd.problem.named import NamedProblem
from nsga_osd.pymoo import NSGA2OSD
from nsga_osd.study.user_code import imported


class _Knapsack(Problem):
    def __init__(self, instance: Instance) -> None:
        super().__init__(n_var=instance.n_items, n_obj=instance.n_objectives, xl=0, xu=1, vtype=bool)
        self.coding = Coding(instance)
        self.profits = self.coding.units.applied(instance.integer_profits.T).astype(float)

    def _evaluate(self, x: np.ndarray, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        out["F"] = -(x @ self.profits)


class GreedyRepair(Repair):
    """Our repair: the shortest start of the removal order whose items' going makes the rest fit."""

    def _do(self, problem: Any, x: np.ndarray, **kwargs: Any) -> np.ndarray:
        coding, x = problem.coding, x.astype(bool)
        weights = coding.table[:, problem.n_obj :]
        ordered = x[:, coding.order]
        excess = (ordered @ weights.astype(float)).astype(np.int64) - coding.capacities
        for row in np.flatnonzero((excess > 0).any(axis=1)):
            taken = np.flatnonzero(ordered[row])
            dropped = (weights[taken].cumsum(axis=0) >= excess[row]).all(axis=1).argmax() + 1
            x[row, coding.order[taken[:dropped]]] = False
        return x


def run_pymoo(
    subject: Instance | NamedProblem, settings: Settings, seed: int, import_from: str | None
) -> Run:
    problem, operators = (
        _knapsack(subject, settings) if isinstance(subject, Instance) else _named(subject, settings)
    )
    algorithm = _algorithm(settings, import_from, problem.n_obj, operators)
    last = minimize(
        problem, algorithm, ("n_eval", (settings.generations + 1) * settings.population), seed=seed
    ).pop
    if isinstance(subject, Instance):
        solutions = last.get("X").astype(bool)
        return Run(
            subject.as_stated(subject.integer_objectives(solutions)), np.packbits(solutions, axis=1), {}
        )
    if not len(last := last[last.get("CV")[:, 0] <= 0]):
        raise InputError("found no feasible solution")
    if not np.isfinite(last.get("F")).all():
        raise InputError("the problem gave NaN or infinity")
    variables = last.get("X")
    if variables.dtype == object:  # mixed variables could only be saved as a pickle
        variables = np.zeros((len(last), 0))
    elif variables.dtype.kind in "iu" and (variables == variables.astype(np.uint16)).all():
        variables = variables.astype(np.uint16)
    return Run(-last.get("F") * subject.signs, variables, {})


def _knapsack(instance: Instance, settings: Settings) -> tuple[Any, dict[str, Any]]:
    flips = 1 / instance.n_items if settings.mutation_probability is None else settings.mutation_probability
    return _Knapsack(instance), {
        "sampling": BinaryRandomSampling(),
        "crossover": UniformCrossover(prob=settings.crossover_probability),
        "mutation": BitflipMutation(prob=1.0, prob_var=flips),
        "repair": GreedyRepair(),
    }


def _named(named: NamedProblem, settings: Settings) -> tuple[Any, dict[str, Any]]:
    if ":" in named.name:
        problem = imported(named.name, named.import_from)(**named.parameters)
    else:
        problem = get_problem(named.name, **named.parameters)
    if problem.n_obj != named.n_objectives:
        raise InputError(
            f"the problem has {problem.n_obj} objectives, but its origin has {named.n_objectives}"
        )
    return problem, problem.operators(settings.crossover_probability) if hasattr(problem, "operators") else {}


def _algorithm(
    settings: Settings, import_from: str | None, objectives: int, operators: dict[str, Any]
) -> Any:
    given = {"pop_size": settings.population, "eliminate_duplicates": False, **operators}
    if settings.algorithm == "nsga2_osd":
        return NSGA2OSD(**given, **settings.choices)
    if settings.algorithm == "nsga2":
        algorithm = NSGA2(**given)
        algorithm.tournament_type = "comp_by_rank_and_crowding"
        return algorithm
    build = imported(settings.choices["pymoo"], import_from)
    accepted = inspect.signature(build).parameters
    if "ref_dirs" in accepted:
        given["ref_dirs"] = weight_vectors(settings.population, objectives)
        # These take their size from the directions, and some settle duplicates themselves.
        given = {key: value for key, value in given.items() if key in accepted or key in operators}
    return build(**given | settings.choices["parameters"])
