"""The ETH benchmark regenerated exactly, and new instances in its style."""

import numpy as np

from nsga_osd import limits
from nsga_osd.errors import number, whole_number
from nsga_osd.problem.instance import Instance, check_size

# The generator's start for each of Zitzler and Thiele's instances with 2, 3 and 4 knapsacks.
_STARTS = {100: (123, 934, 41542), 250: (7, 11111, 5555), 500: (9995, 76, 63177), 750: (4154, 555, 6177)}
BENCHMARKS = {
    f"knapsack.{items}.{knapsacks}": (items, knapsacks, seed)
    for items, seeds in _STARTS.items()
    for knapsacks, seed in enumerate(seeds, start=2)
}
_LOWEST, _HIGHEST = 10, 100


def benchmark(name: str) -> Instance:
    return generate(*BENCHMARKS[name], name=name)


def generate(
    items: int,
    knapsacks: int = 2,
    seed: int = 1,
    correlation: float = 0.0,
    tightness: float = 0.5,
    name: str = "generated",
) -> Instance:
    """Profits and weights from 10 to 100; each capacity is `tightness` of its knapsack's total weight.

    A positive `correlation` blends each later knapsack's profits with the first one's,
    a negative one with their mirror image. At 0 this is Zitzler and Thiele's generator.
    """
    items = whole_number("items", items, 1, limits.ITEMS)
    knapsacks = whole_number("knapsacks", knapsacks, 2, limits.OBJECTIVES)
    check_size(items, knapsacks, knapsacks)
    state = whole_number("seed", seed, 0, 2**31 - 1)
    correlation = number("correlation", correlation, -1, 1)
    tightness = number("tightness", tightness, 0, 1)

    draws = []
    for _ in range(2 * items * knapsacks):
        state = (state * 1103515245 + 12345) % 2**31
        draws.append(_LOWEST + (state >> 16) % (_HIGHEST - _LOWEST + 1))
    weights, profits = np.array(draws).reshape(knapsacks, items, 2).transpose(2, 0, 1)

    leader = profits[0] if correlation > 0 else _LOWEST + _HIGHEST - profits[0]
    profits[1:] = np.rint(abs(correlation) * leader + (1 - abs(correlation)) * profits[1:])
    return Instance(profits, weights, np.round(weights.sum(axis=1) * tightness, 6), name=name)
