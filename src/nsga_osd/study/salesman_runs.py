"""The travelling salesman through pymoo, with its order crossover and inversion mutation."""

from typing import Any

import numpy as np
from pymoo.algorithms.moo.nsga2 import NSGA2
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling
from pymoo.optimize import minimize

from nsga_osd.algorithms.settings import Settings
from nsga_osd.problem.salesman import Salesman
from nsga_osd.pymoo import NSGA2OSD


class _Tours(Problem):
    def __init__(self, salesman: Salesman) -> None:
        super().__init__(n_var=salesman.n_items, n_obj=2, xl=0, xu=salesman.n_items - 1, vtype=int)
        self.salesman = salesman

    def _evaluate(self, x: np.ndarray, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        out["F"] = -self.salesman.savings(x)


def run_salesman(salesman: Salesman, settings: Settings, seed: int) -> tuple[np.ndarray, np.ndarray]:
    """The last population's objectives and tours."""
    operators = {
        "pop_size": settings.population,
        "sampling": PermutationRandomSampling(),
        "crossover": OrderCrossover(prob=settings.crossover_probability),
        "mutation": InversionMutation(),
        "eliminate_duplicates": False,
    }
    if settings.algorithm == "nsga2_osd":
        algorithm = NSGA2OSD(**operators, **settings.choices)
    else:
        algorithm = NSGA2(**operators)
        algorithm.tournament_type = "comp_by_rank_and_crowding"
    tours = minimize(_Tours(salesman), algorithm, ("n_gen", settings.generations + 1), seed=seed).pop.get("X")
    return salesman.savings(tours), tours.astype(np.uint16)
