"""What a unit of each capacity is worth to a weighted sum, found by trial selections."""

import numpy as np

from nsga_osd.jit.compiling import entry


def find_prices(worth: np.ndarray, weights: np.ndarray, capacities: np.ndarray, trials: int) -> np.ndarray:
    """`weights` is (constraints, items). Starts where every knapsack explains an equal share of the worth."""
    prices = (worth.sum() + 1) / (len(weights) * np.maximum(weights.sum(axis=1), 1))
    adjust_prices(prices, worth, weights, capacities, trials, np.zeros(len(worth)))
    return prices


@entry
def adjust_prices(
    prices: np.ndarray,
    worth: np.ndarray,
    weights: np.ndarray,
    capacities: np.ndarray,
    trials: int,
    net: np.ndarray,
) -> None:
    """Select the items worth their price, then raise the price of what overflows and lower the others."""
    for trial in range(trials):
        for item in range(len(worth)):
            net[item] = worth[item]
        for constraint in range(len(prices)):
            for item in range(len(worth)):
                net[item] -= prices[constraint] * weights[constraint, item]
        for constraint in range(len(prices)):
            load = total = 0
            for item in range(len(worth)):
                load += weights[constraint, item] * (net[item] > 0)
                total += weights[constraint, item]
            capacity = capacities[constraint]
            excess = (load - capacity) / max(1, min(capacity, total - capacity))
            prices[constraint] *= 1 + min(max(excess * (1 - trial / trials), -0.5), 0.5)
