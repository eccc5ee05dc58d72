"""Lagrangian bounds. The LP only proposes multipliers: any would be valid, and the bound is all integers."""

from dataclasses import dataclass

import numpy as np
from scipy.optimize import linprog

from nsga_osd.problem.instance import Instance


@dataclass(frozen=True)
class Bound:
    """For every feasible x:  direction·f(x) = ceiling − deficit(x),  where

    deficit(x) = Σ |reduced[j]| over the items j where x differs from (reduced > 0)  +  prices·slack(x).
    """

    direction: np.ndarray
    prices: np.ndarray
    reduced: np.ndarray
    ceiling: int


def bound_towards(instance: Instance, corner: tuple[int, int]) -> Bound:
    """The bound that comes closest to excluding `corner`: maximise t with f(x) ≥ corner + t."""
    profits, weights, capacities, profit_unit, weight_units = _scaled(instance)
    margin = np.concatenate([np.ones(2), np.zeros(len(weights))])
    answer = linprog(
        np.append(np.zeros(instance.n_items), -1),
        A_ub=np.column_stack([np.vstack([-profits, weights]), margin]),
        b_ub=np.concatenate([-np.array(corner) / profit_unit, capacities]),
        bounds=np.vstack([np.tile([0, 1], (instance.n_items, 1)), [-np.inf, np.inf]]),
        options={"presolve": False},
    )
    duals = -answer.ineqlin.marginals if answer.success else margin / 2
    return _in_integers(instance, duals[:2], duals[2:] * profit_unit / weight_units)


def bound_along(instance: Instance, direction: np.ndarray) -> tuple[Bound, np.ndarray]:
    """The bound for a weighted sum, and the LP's solution rounded down."""
    profits, weights, capacities, profit_unit, weight_units = _scaled(instance)
    answer = linprog(-direction @ profits, weights, capacities, bounds=(0, 1), options={"presolve": False})
    if not answer.success:
        return _in_integers(instance, direction, np.zeros(len(weights))), np.zeros(instance.n_items, bool)
    prices = -answer.ineqlin.marginals * profit_unit / weight_units
    return _in_integers(instance, direction, prices), answer.x > 1 - 1e-9


def _scaled(instance: Instance) -> tuple[np.ndarray, np.ndarray, np.ndarray, float, np.ndarray]:
    profit_unit = max(float(instance.integer_profits.max()), 1.0)
    weight_units = np.maximum(instance.integer_weights.max(axis=1), 1)
    weights, capacities = (
        instance.integer_weights / weight_units[:, None],
        instance.integer_capacities / weight_units,
    )
    return instance.integer_profits / profit_unit, weights, capacities, profit_unit, weight_units


def _in_integers(instance: Instance, direction: np.ndarray, prices: np.ndarray) -> Bound:
    direction, prices = np.maximum(direction, 0), np.maximum(prices, 0)
    largest = direction @ instance.integer_profits.sum(axis=1) + prices @ instance.integer_weights.sum(axis=1)
    scale = min(2.0**30, 2.0**58 / (largest + prices.sum() + 1))  # no sum below can overflow
    direction, prices = (direction * scale).astype(np.int64), (prices * scale).astype(np.int64)
    reduced = direction @ instance.integer_profits - prices @ instance.integer_weights
    return Bound(
        direction, prices, reduced, int(prices @ instance.integer_capacities + reduced[reduced > 0].sum())
    )
