"""`exact_front` against pyaugmecon (AUGMECON-R) on GLPK, on an instance that it finishes. Needs `glpsol`."""

import contextlib
import tempfile
import time

import numpy as np
import pandas as pd
import pyomo.environ as pyomo
from pyaugmecon import PyAugmecon

import nsga_osd
from nsga_osd.exact.front import compile_for


def as_model(instance):
    model, items = pyomo.ConcreteModel(), range(instance.n_items)
    model.x, model.limits, model.obj_list = (
        pyomo.Var(items, within=pyomo.Binary),
        pyomo.ConstraintList(),
        pyomo.ObjectiveList(),
    )
    for weights, room in zip(instance.weights.tolist(), instance.integer_capacities.tolist(), strict=True):
        model.limits.add(sum(weights[item] * model.x[item] for item in items) <= room)
    for profits in instance.profits.tolist():
        model.obj_list.add(sum(profits[item] * model.x[item] for item in items), sense=pyomo.maximize)
    for objective in model.obj_list.values():
        objective.deactivate()
    return model


def measure() -> pd.DataFrame:
    instance = nsga_osd.load_instance("knapsack.100.2")
    compile_for(instance)
    started = time.perf_counter()
    ours = nsga_osd.exact_front(instance, recompute=True, cores=1).objectives
    seconds = time.perf_counter() - started
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        # One grid point for each whole value of f2 makes it exact.
        options = {
            "grid_points": int(np.ptp(ours[:, 1])) + 1,
            "solver_name": "glpk",
            "solver_io": "lp",
            "cpu_count": 1,
            "output_excel": False,
        }
        started, peer = time.perf_counter(), PyAugmecon(as_model(instance), options)
        peer.opts.solver_opts.clear()  # they are Gurobi's; GLPK's gap is 0 anyway
        peer.solve()
        theirs = time.perf_counter() - started
    same = len(
        set(map(tuple, np.rint(peer.get_pareto_solutions()).tolist())) & set(map(tuple, ours.tolist()))
    )
    row = (instance.name, len(ours), same, round(seconds, 3), round(theirs, 1), round(theirs / seconds))
    return pd.DataFrame(
        [row],
        columns=[
            "instance",
            "points",
            "of them found by pyaugmecon",
            "seconds",
            "its seconds",
            "times faster",
        ],
    )
