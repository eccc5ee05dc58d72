"""The ε-constraint method on HiGHS: the baseline, the independent check, and the way out of massive ties."""

import math

import numpy as np
from scipy.optimize import Bounds, LinearConstraint, milp

from nsga_osd.problem.instance import Instance

# HiGHS accepts x within 1e-6 of an integer, which beyond this could be worth a whole unit.
_LARGEST_TRUSTED = 100_000


def best_from(instance: Instance, lowest_f1: int, seconds: float = math.inf) -> tuple[np.ndarray, bool]:
    """The solution with the most f2 given f1 ≥ `lowest_f1` (one row, or none), and if that is proven."""
    profits, weights = instance.integer_profits, instance.integer_weights
    answer = milp(
        -profits[1],
        integrality=np.ones(instance.n_items),
        bounds=Bounds(0, 1),
        constraints=[
            LinearConstraint(weights, ub=instance.integer_capacities),
            LinearConstraint(profits[0], lb=lowest_f1),
        ],
        options={"mip_rel_gap": 0, "time_limit": max(seconds, 0.01)},
    )
    trusted = max(profits.max(), weights.max()) <= _LARGEST_TRUSTED
    nothing = np.zeros((0, instance.n_items), bool)
    if answer.x is None:
        return nothing, trusted and answer.status == 2
    solution = answer.x[None] > 0.5
    f1, f2 = instance.integer_objectives(solution)[0]
    if f1 < lowest_f1 or not instance.feasible(solution)[0]:
        return nothing, False
    return solution, bool(trusted and answer.success and -answer.mip_dual_bound < f2 + 0.5)


def epsilon_constraint(instance: Instance) -> np.ndarray:
    """The whole front's integer objectives, one programme a point."""
    points: list[np.ndarray] = []
    while True:
        solution, proven = best_from(instance, points[-1][0] + 1 if points else 0)
        if not proven:
            raise ArithmeticError("HiGHS gave no answer that holds in integers")
        if not len(solution):
            return np.array(points)
        point = instance.integer_objectives(solution)[0]
        points = [earlier for earlier in points if earlier[1] > point[1]] + [point]
