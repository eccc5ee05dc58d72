"""The objective space division: steps 6, 10 and 11 of the paper's Section 3."""

from typing import Any

import numpy as np

from nsga_osd.search.hardware import pick
from nsga_osd.search.jit import inline, kernel
from nsga_osd.search.ranking import Ranking, dominated_by_front, sort_lexicographically, undivided


@kernel
def find_nadir(ranking: Ranking, objectives: np.ndarray, size: int) -> None:
    """The worst value of each objective over the first front."""
    nadir = ranking.nadir
    if len(nadir) == 2:
        for objective in range(2):
            nadir[objective] = _value_beside_best(objectives, size, objective, 1 - objective)
        return
    undivided(ranking, objectives, size)
    sort_lexicographically(ranking, size)
    latest: Any = -1
    for row in ranking.sorter.order[:size]:
        if not dominated_by_front(ranking, row, latest):
            for objective in range(len(nadir)):
                value = objectives[row, objective]
                nadir[objective] = value if latest < 0 else min(nadir[objective], value)
            ranking.links[row], latest = latest, np.int64(row)


@inline
def _value_beside_best(objectives: np.ndarray, size: int, objective: int, other: int) -> Any:
    best, beside = objectives[0, other], np.iinfo(np.int64).min
    for row in range(size):
        best = max(best, objectives[row, other])
    for row in range(size):
        beside = max(beside, pick(objectives[row, other] == best, objectives[row, objective], beside))
    return beside


@kernel
def assign_regions(ranking: Ranking, objectives: np.ndarray, size: int, line_is_above: bool) -> None:
    """A region is the set of objectives above the nadir, as bits. "All" joins "none" as 0, the paper's R1."""
    region, count = ranking.region, len(ranking.nadir)
    for row in range(size):
        region[row] = 0
    for objective in range(count):
        lowest_above = ranking.nadir[objective] + (not line_is_above)
        for row in range(size):
            region[row] |= np.int64(objectives[row, objective] >= lowest_above) << objective
    for row in range(size):
        region[row] *= region[row] != (1 << count) - 1


@kernel
def orient(ranking: Ranking, objectives: np.ndarray, size: int, exploring: bool) -> None:
    """While exploring, the outer regions minimise the objectives outside their set."""
    for objective in range(len(ranking.costs)):
        for row in range(size):
            region, value = ranking.region[row], objectives[row, objective]
            minimised = exploring & (region != 0) & (region >> objective & 1 == 0)
            ranking.costs[objective, row] = pick(minimised, value, -value)
