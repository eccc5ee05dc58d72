"""What a unit of each capacity is worth to a weighted sum, by trial selections or a linear programme."""

import numpy as np

from nsga_osd.jit.compiling import entry

PRICE_TRIALS = 50
_MOST_FOR_PROGRAMMES = 1_000_000  # items × directions


def net_worths(
    directions: np.ndarray, profits: np.ndarray, weights: np.ndarray, capacities: np.ndarray, most_trials: int
) -> tuple[np.ndarray, int]:
    """For each direction the items' worth less their price, and how many trial selections each one took."""
    from nsga_osd.problem.programme import new_programme, row_prices, row_units, set_gains

    net = np.zeros((len(directions), len(profits)), np.float32)
    by_trials = net.size > _MOST_FOR_PROGRAMMES and (weights >= 0).all()
    trials, units = min(PRICE_TRIALS, most_trials) if by_trials else 0, row_units(weights)
    highs = None if by_trials else new_programme(net[0], weights / units[:, None], capacities / units)
    for row, direction in zip(net, directions, strict=True):
        worth = (profits * direction).sum(axis=1)
        if highs is None:
            prices = find_prices(np.maximum(worth, 0), weights, capacities, trials)
        else:
            unit = max(np.abs(worth).max(), 1)
            set_gains(highs, worth / unit)
            prices = row_prices(highs) * unit / units
        # Rounded, so that the last bits of the programme's answer do not steer the run.
        row[:] = np.round((worth - (weights * prices[:, None]).sum(axis=0)) / max(np.abs(worth).max(), 1), 6)
    return net, trials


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
