"""For a corner that one enumeration cannot settle. Each returns what reaches it, and if nothing can."""

from collections.abc import Callable

import numpy as np

from nsga_osd.exact.enumeration import improvements, widest_gap
from nsga_osd.exact.relaxation import Relaxation
from nsga_osd.operators.archive import Tree
from nsga_osd.problem.integers import row_steps
from nsga_osd.problem.programme import is_infeasible, new_programme, selection

_LEAF_BUDGET = 2**13
# HiGHS accepts x within 1e-6 of an integer, which beyond this could be worth a whole unit.
_LARGEST_TRUSTED = 100_000


def branch(
    relaxation: Relaxation, corner: np.ndarray, known: Tree, nodes: int, may_go_on: Callable[[], bool]
) -> tuple[np.ndarray, bool]:
    """Branch and bound, first on the number of items. Every branch is closed in integers."""
    model, nothing = relaxation.model, np.zeros((0, relaxation.width), bool)
    open_nodes = [((0, model.instance.n_items), np.full(relaxation.width, -1, np.int8))]
    while open_nodes and nodes and may_go_on():
        nodes, (counts, fixed) = nodes - 1, open_nodes.pop()
        bound, free = relaxation.bound(corner, counts, fixed), np.flatnonzero(fixed < 0)
        if bound.gap < 0:
            continue
        if widest_gap(bound, bound.gap, _LEAF_BUDGET) == bound.gap:
            gains = -model.table[model.constraints :, fixed == 1].sum(axis=1)
            found, finished = improvements(bound, bound.gap, slice(None), gains, known)
            if len(found):
                selections = np.tile(fixed == 1, (len(found), 1))
                selections[:, free] = found
                return selections, False
            if finished:
                continue
        shares, settled = relaxation.shares(), np.abs(bound.reduced) > bound.gap
        fixed = fixed.copy()
        fixed[free[settled]] = bound.reduced[settled] > 0
        count, free = shares @ model.sizes, free[~settled]
        if abs(count - round(count)) > 1e-6 and counts[0] <= int(count) < counts[1]:
            open_nodes += [((int(count) + 1, counts[1]), fixed), ((counts[0], int(count)), fixed)]
            continue
        item = free[np.abs(shares[free] - 0.5).argmin()]
        for value in (shares[item] < 0.5, shares[item] >= 0.5):
            open_nodes.append((counts, np.where(np.arange(len(fixed)) == item, np.int8(value), fixed)))
    return nothing, not open_nodes


def by_highs(
    relaxation: Relaxation,
    corner: np.ndarray,
    direction: np.ndarray,
    nodes: int,
    may_go_on: Callable[[], bool],
) -> tuple[np.ndarray, bool]:
    """Its solutions are checked in integers. Its word that there is none cannot be, so that is no proof."""
    model, nothing = relaxation.model, np.zeros((0, relaxation.width), bool)
    steps = row_steps(model.table)
    table, room = model.table // steps[:, None], np.append(model.capacities, -corner) // steps
    if np.abs(table).max() > _LARGEST_TRUSTED or not may_go_on():
        return nothing, False
    worth = -(direction / max(direction.max(), 1)) @ model.table[model.constraints :]
    highs = new_programme(worth / max(np.abs(worth).max(), 1e-9), table, room, integer=True)
    highs.setOptionValue("mip_max_nodes", 10 * nodes)
    highs.cbMipInterrupt.subscribe(lambda event: may_go_on() or event.interrupt())
    highs.run()
    if highs.getSolution().value_valid and (table @ selection(highs) <= room).all():
        return selection(highs)[None], False
    return nothing, is_infeasible(highs)
