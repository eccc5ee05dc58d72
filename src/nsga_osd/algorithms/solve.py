"""The checked way into the search."""

from typing import Any

from nsga_osd import limits
from nsga_osd.algorithms import engine
from nsga_osd.algorithms.catalogue import check_fit, resolve
from nsga_osd.algorithms.result import Result
from nsga_osd.errors import InputError, whole_number
from nsga_osd.problem.instance import Instance


def solve(
    instance: Instance,
    algorithm: str = "nsga2_osd",
    *,
    seed: int = 1,
    population: int = 200,
    evaluations: int = 400_000,
    alpha: float | None = None,
    reading: str = "calibrated",
    progress: engine.Progress | None = None,
    **choices: Any,
) -> Result:
    """Run an algorithm for `evaluations // population` generations (González et al. 2022).

    `alpha` defaults to the paper's value for the algorithm. `choices` override single choices of the
    reading, or set `crossover_probability` and `mutation_probability`; docs/algorithms.md lists them.

    >>> from nsga_osd import load_instance
    >>> solve(load_instance("knapsack.100.2"), population=20, evaluations=1000).solutions.shape
    (20, 100)
    """
    if not isinstance(instance, Instance):
        raise InputError(f"instance: needs an Instance, from load_instance say, not {instance!r:.60}")
    settings = resolve(algorithm, reading, population, evaluations, alpha=alpha, **choices)
    check_fit(settings, instance.n_items, instance.n_objectives)
    return engine.run(instance, settings, whole_number("seed", seed, 0, limits.SEED), progress)
