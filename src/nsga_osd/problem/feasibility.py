"""One selection that keeps every constraint, or the names of constraints that conflict."""

import math
import time
from weakref import WeakKeyDictionary

import numpy as np

from nsga_osd.errors import InputError
from nsga_osd.problem.instance import Instance

_USUAL_SECONDS = 20
_LEAST_SECONDS = 5
_SECONDS_FOR_A_CONFLICT = 10  # to leave out the constraints that it does not need
_found: WeakKeyDictionary[Instance, np.ndarray] = WeakKeyDictionary()


def feasible_selection(instance: Instance, time_limit: float = math.inf) -> np.ndarray:
    """The same one whatever the time limit. Without a limit the search ends after 20 s."""
    if (instance.integer_capacities >= 0).all():
        return np.zeros(instance.n_items, bool)
    if instance not in _found:
        seconds = _USUAL_SECONDS if time_limit == math.inf else max(time_limit, _LEAST_SECONDS)
        _found[instance] = _searched(instance, seconds)
    return _found[instance]


def _searched(instance: Instance, seconds: float) -> np.ndarray:
    from nsga_osd.problem.selection_search import search

    deadline, loose = time.monotonic() + seconds, instance.loosened()
    answer = search(instance.integer_weights, instance.integer_capacities, deadline)
    if answer.selection is not None:
        return answer.selection
    if answer.is_impossible and loose is not instance:
        answer = search(loose.integer_weights, loose.integer_capacities, deadline)
        if answer.selection is not None:
            raise InputError(
                f"{instance.name}: nothing fits once the weights are rounded; give fewer decimals"
            )
    if answer.is_impossible:
        raise InputError(f"{instance.name}: nothing is feasible: {_conflict(loose)}")
    cause = "One may exist: give a longer time limit, or loosen an = limit"
    if answer.highs_finds_none:
        cause = (
            "HiGHS says that there is none, but it works in floating point, and integers did not confirm it"
        )
    raise InputError(f"{instance.name}: found no selection within the limits in {seconds:.0f} s. {cause}")


def _conflict(instance: Instance) -> str:
    """Drop each constraint without which the others are still shown to be infeasible."""
    from nsga_osd.problem.selection_search import search

    names, deadline = np.array(instance.constraint_names), time.monotonic() + _SECONDS_FOR_A_CONFLICT
    kept = np.ones(len(names), bool)
    for name in dict.fromkeys(names):
        fewer = kept & (names != name)
        weights, room = instance.integer_weights[fewer], instance.integer_capacities[fewer]
        if fewer.any() and search(weights, room, deadline).is_impossible:
            kept = fewer
    conflict = list(dict.fromkeys(names[kept].tolist()))
    return (
        "these conflict: " + "; ".join(conflict) if len(conflict) > 1 else f"no selection has {conflict[0]}"
    )
