"""What a run returns."""

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from nsga_osd.algorithms.settings import Settings

if TYPE_CHECKING:
    import pandas as pd


def history_columns(records: dict[str, np.ndarray], population: int) -> dict[str, np.ndarray]:
    return {
        "hypervolume": records["hypervolume"],
        "overlap_percent": 100.0 * records["overlapping"] / population,
        "repairs": records["repairs"].astype(np.int64),
        "outer_percent": 100.0 * records["outer"] / population,
    }


@dataclass(frozen=True, repr=False, eq=False)
class Result:
    """The last population of a run, and its history."""

    settings: Settings
    seed: int
    objectives: np.ndarray  # (population, objectives), maximised
    packed_solutions: np.ndarray
    n_items: int
    records: dict[str, np.ndarray]  # for each generation: hypervolume, overlapping, repairs, outer

    @cached_property
    def solutions(self) -> np.ndarray:
        """(population, items), bool, in the instance's item order. For other problems, their variables."""
        if self.packed_solutions.dtype != np.uint8:
            return self.packed_solutions
        return np.unpackbits(self.packed_solutions, axis=1, count=self.n_items).view(np.bool_)

    @cached_property
    def history(self) -> "pd.DataFrame":
        """One row a generation, from 1. `outer_percent` is the share outside R1: in R2 ∪ R3."""
        import pandas as pd

        columns = history_columns(self.records, self.settings.population)
        return pd.DataFrame({"generation": np.arange(len(self.records["repairs"])) + 1, **columns})

    def __repr__(self) -> str:
        run = f"{self.settings.algorithm}, {self.settings.reading}, seed {self.seed}"
        return f"Result({run}, {len(self.objectives)} solutions)"
