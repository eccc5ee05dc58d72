"""Removal of overlapping solutions (Ishibuchi, Narukawa and Nojima 2005)."""

import numpy as np

from nsga_osd.jit.compiling import inline, kernel
from nsga_osd.operators.ranking import Ranking, same_point

KEEP, BY_OBJECTIVES, BY_SOLUTIONS = range(3)
MODES = {"none": KEEP, "objectives": BY_OBJECTIVES, "solutions": BY_SOLUTIONS}


@kernel
def demote_copies(ranking: Ranking, genes: np.ndarray, size: int, mode: int) -> None:
    """Rank every copy but the first behind all distinct rows, so it survives only to fill the population."""
    if mode == KEEP:
        return
    order = ranking.sorter.order
    for place in range(1, size):
        row, earlier = order[place], place - 1
        while earlier >= 0 and same_point(ranking, row, order[earlier]):
            if mode == BY_OBJECTIVES or _same_genes(genes, row, order[earlier]):
                ranking.rank[row] += size
                break
            earlier -= 1


@inline
def _same_genes(genes: np.ndarray, row: int, other: int) -> bool:
    same = True
    for word in range(genes.shape[1]):
        same &= genes[row, word] == genes[other, word]
    return same
