"""A bi-objective travelling salesman for pymoo: the same cities have random places on two maps."""

from typing import Any

import numpy as np
from pymoo.core.problem import Problem
from pymoo.operators.crossover.ox import OrderCrossover
from pymoo.operators.mutation.inversion import InversionMutation
from pymoo.operators.sampling.rnd import PermutationRandomSampling

_MAP_SIDE = 1000


class Salesman(Problem):
    def __init__(self, cities: int, seed: int) -> None:
        super().__init__(n_var=cities, n_obj=2, xl=0, xu=cities - 1, vtype=int)
        places = np.random.PCG64(seed).random_raw((2, cities, 2)) % _MAP_SIDE
        offsets = places[:, :, None].astype(float) - places[:, None]
        self.distances = np.rint(np.sqrt((offsets**2).sum(axis=-1))).astype(np.int64)

    def savings(self, tours: np.ndarray) -> np.ndarray:
        """How much shorter than the average tour: maximised, and measured from the origin like a profit."""
        lengths = self.distances[:, tours, np.roll(tours, 1, axis=1)].sum(axis=2).T
        return self.distances.sum(axis=(1, 2)) // (self.n_var - 1) - lengths

    def operators(self, crossover_probability: float) -> dict[str, Any]:
        crossover = OrderCrossover(prob=crossover_probability)
        return {
            "sampling": PermutationRandomSampling(),
            "crossover": crossover,
            "mutation": InversionMutation(),
        }

    def _evaluate(self, x: np.ndarray, out: dict[str, Any], *args: Any, **kwargs: Any) -> None:
        out["F"] = -self.savings(x)
