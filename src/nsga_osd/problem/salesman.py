"""A bi-objective travelling salesman: the same cities have random places on two maps."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from nsga_osd.digests import digest

_MAP_SIDE = 1000


@dataclass(frozen=True)
class Salesman:
    n_items: int  # cities
    seed: int
    n_objectives = 2

    @cached_property
    def distances(self) -> np.ndarray:
        """(maps, cities, cities), rounded to whole units."""
        places = np.random.PCG64(self.seed).random_raw((2, self.n_items, 2)) % _MAP_SIDE
        offsets = places[:, :, None].astype(float) - places[:, None]
        return np.rint(np.sqrt((offsets**2).sum(axis=-1))).astype(np.int64)

    @property
    def checksum(self) -> str:
        return digest(self.distances.tolist())

    def savings(self, tours: np.ndarray) -> np.ndarray:
        """How much shorter than the average tour: maximised, and measured from the origin like a profit."""
        lengths = self.distances[:, tours, np.roll(tours, 1, axis=1)].sum(axis=2).T
        return self.distances.sum(axis=(1, 2)) // (self.n_items - 1) - lengths
