"""One selection that keeps every constraint, or the names of constraints that conflict."""

import time
from functools import lru_cache

import numpy as np

from nsga_osd.errors import InputError
from nsga_osd.interrupts import interruptible
from nsga_osd.problem.instance import Instance

_SECONDS = 20
_LARGEST_COEFFICIENT = 1e6  # HiGHS is surest of its answers below this


@lru_cache(maxsize=8)
def feasible_selection(instance: Instance) -> np.ndarray:
    if (instance.integer_capacities >= 0).all():
        return np.zeros(instance.n_items, bool)
    names, deadline = np.array(instance.constraint_names), time.monotonic() + _SECONDS
    found, is_impossible = _search(instance, np.ones(len(names), bool), deadline)
    if found is not None:
        return found
    if not is_impossible:
        raise InputError(
            f"{instance.name}: found no selection within the limits in {_SECONDS} s; loosen an = limit"
        )
    kept = np.ones(len(names), bool)
    for name in dict.fromkeys(names):  # drop each constraint that the conflict does not need
        fewer = kept & (names != name)
        if fewer.any() and time.monotonic() < deadline and _search(instance, fewer, deadline)[1]:
            kept = fewer
    conflict = list(dict.fromkeys(names[kept].tolist()))
    cause = (
        "these conflict: " + "; ".join(conflict) if len(conflict) > 1 else f"no selection has {conflict[0]}"
    )
    raise InputError(f"{instance.name}: nothing is feasible: {cause}")


def _search(instance: Instance, rows: np.ndarray, deadline: float) -> tuple[np.ndarray | None, bool]:
    from nsga_osd.problem.programme import is_infeasible, new_programme, row_units, selection

    weights, room = instance.integer_weights[rows], instance.integer_capacities[rows]
    steps = np.maximum(np.gcd.reduce(weights, axis=1), 1)
    weights, room = weights // steps[:, None], room // steps
    units = np.maximum(row_units(weights) / _LARGEST_COEFFICIENT, 1)
    highs = new_programme(
        np.zeros(instance.n_items), weights / units[:, None], (room + 0.25) / units, integer=True
    )
    while (left := deadline - time.monotonic()) > 0:
        highs.setOptionValue("time_limit", left)
        interruptible(highs.run)
        if is_infeasible(highs) or not highs.getSolution().value_valid:
            return None, is_infeasible(highs)
        chosen = selection(highs)
        if (weights @ chosen <= room).all():
            return chosen, False
        # It passed only within HiGHS's tolerance: rule it out.
        highs.addRow(-np.inf, chosen.sum() - 1.0, len(chosen), np.arange(len(chosen)), 2.0 * chosen - 1)
    return None, False
