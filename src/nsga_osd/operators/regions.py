"""The objective space division: steps 6, 10 and 11 of the paper's Section 3."""

from typing import Any

import numpy as np

from nsga_osd.jit.compiling import inline, kernel
from nsga_osd.jit.hardware import pick
from nsga_osd.operators.ranking import Ranking, dominated_by_front, pack_costs, sort_lexicographically

_HIGHEST = np.iinfo(np.int64).max


@kernel
def find_nadir(ranking: Ranking, size: int) -> None:
    """The worst cost of each objective over the first front, of a ranking that is still undivided."""
    if len(ranking.nadir) > 2:
        sort_lexicographically(ranking, size)
    find_nadir_of_sorted(ranking, size)


@kernel
def find_nadir_of_sorted(ranking: Ranking, size: int) -> None:
    """Set `ranking.nadir` to each objective's worst cost among the non-dominated rows, which are sorted."""
    nadir, costs = ranking.nadir, ranking.costs
    order, words = ranking.sorter.order[:size], ranking.sorter.keys
    if len(nadir) == 2:
        for objective in range(2):
            nadir[objective] = _cost_beside_best(costs[objective, :size], costs[1 - objective, :size])
        return
    guards, count = pack_costs(ranking, order), 0
    latest: Any = -1
    for place in range(size):
        row, guarded, dominators = order[place], words[place] | guards, 0
        for member in range(count if guards else 0):
            dominators += (guarded - words[member]) & guards == guards
        if not (dominators if guards else dominated_by_front(ranking, row, latest)):
            for objective in range(len(nadir)):
                cost = costs[objective, row]
                nadir[objective] = cost if latest < 0 else max(nadir[objective], cost)
            ranking.links[row], latest = latest, np.int64(row)
            words[count] = words[place]
            count += 1


@inline
def _cost_beside_best(costs: np.ndarray, others: np.ndarray) -> Any:
    best = beside = _HIGHEST
    for row in range(len(costs)):
        best = min(best, others[row])
    for row in range(len(costs)):
        beside = min(beside, pick(others[row] == best, costs[row], _HIGHEST))
    return beside


@kernel
def assign_regions(ranking: Ranking, size: int, line_is_above: bool) -> None:
    """A region is the set of objectives above the nadir, as bits. "All" joins "none" as 0, the paper's R1."""
    region, count = ranking.region, len(ranking.nadir)
    for objective in range(count):
        costs, bound = ranking.costs[objective], ranking.nadir[objective] + line_is_above
        for row in range(size):
            region[row] |= np.int64(costs[row] < bound) << objective
    for row in range(size):
        region[row] *= region[row] != (1 << count) - 1


@kernel
def turn_outward(ranking: Ranking, size: int) -> None:
    """The outer regions minimise the objectives outside their set."""
    region = ranking.region
    for objective in range(len(ranking.costs)):
        costs = ranking.costs[objective]
        for row in range(size):
            minimised = (region[row] != 0) & (region[row] >> objective & 1 == 0)
            costs[row] = pick(minimised, -costs[row], costs[row])


@kernel
def merge_regions(ranking: Ranking, size: int, sense: int) -> None:
    """n + 1 regions: an outer point keeps only its best objective (1), or gives up only its worst (−1)."""
    count = len(ranking.nadir)
    for row in range(size):
        if ranking.region[row]:
            chosen = 0
            for objective in range(count):
                lead = ranking.nadir[objective] - ranking.costs[objective, row]
                if sense * lead > sense * (ranking.nadir[chosen] - ranking.costs[chosen, row]):
                    chosen = objective
            ranking.region[row] = 1 << chosen if sense > 0 else (1 << count) - 1 - (1 << chosen)


@kernel
def cap_outer_regions(ranking: Ranking, size: int, most: int) -> None:
    """All but the `most` best outer rows rank behind R1; the rank that is cut is thinned at even steps."""
    counts, order = ranking.tails, ranking.sorter.order
    for rank in range(size + 1):
        counts[rank] = 0
    for row in range(size):
        counts[ranking.rank[row]] += ranking.region[row] != 0
    last = 0
    while last < size and counts[last] <= most:
        last, most = last + 1, most - counts[last]
    seen = 0
    for row in order[:size]:
        if ranking.region[row] and ranking.rank[row] >= last:
            is_cut = ranking.rank[row] == last
            seen += is_cut
            if not is_cut or seen * most // counts[last] == (seen - 1) * most // counts[last]:
                ranking.rank[row] += size
