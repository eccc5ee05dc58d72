"""Where NSGA-II/OSD spends its time: its loop again, with the CPU's counter read between the steps."""

import time

import numba
import numpy as np
import pandas as pd
from llvmlite import ir
from numba.core import cgutils
from numba.extending import intrinsic

import nsga_osd
from nsga_osd.algorithms import engine, nsga2
from nsga_osd.algorithms.division import new_division
from nsga_osd.algorithms.history import record
from nsga_osd.jit.compiling import inline
from nsga_osd.operators import regions, variation
from nsga_osd.operators.crowding import select_survivors
from nsga_osd.operators.ranking import new_ranking, rank_fronts, undivided

PHASES = (
    "tournaments and crossover",
    "mutation and repair",
    "regions",
    "sorting into fronts",
    "crowding and selection",
    "replacing parents",
    "the history",
)


@intrinsic
def ticks(_):
    def build(context, builder, signature, arguments):
        kind = ir.FunctionType(ir.IntType(64), [])
        return builder.call(cgutils.get_or_insert_function(builder.module, kind, "llvm.readcyclecounter"), [])

    return numba.int64(), build


@inline
def lap(spent, phase):
    now = ticks()
    spent[phase] += now - spent[-1]
    spent[-1] = now


@numba.njit(_nrt=False, error_model="numpy")
def evolve(pool, history, ranking, osd, spent):
    size = 2 * pool.size
    nsga2.ordinary_survival(pool, ranking, pool.size, 0)
    spent[-1] = ticks()
    for t in range(osd.generations - 1):  # the last generation is an ordinary one
        for child in range(pool.size, size, 2):
            variation.cross(pool, nsga2.tournament(pool, ranking), nsga2.tournament(pool, ranking), child)
        lap(spent, 0)
        repairs = variation.mutate_and_repair_children(pool)
        lap(spent, 1)
        undivided(ranking, pool.sums, size)
        regions.find_nadir(ranking, size)
        regions.assign_regions(ranking, size, osd.line_is_above)
        if t < osd.exploring_generations:
            regions.turn_outward(ranking, size)
        lap(spent, 2)
        rank_fronts(ranking, size)
        lap(spent, 3)
        select_survivors(ranking, pool.sums, pool.sums, size, pool.size, osd.per_region, osd.normalised)
        lap(spent, 4)
        nsga2.replace_parents(pool, ranking)
        lap(spent, 5)
        record(history, t, pool, repairs)
        lap(spent, 6)


def measure() -> pd.DataFrame:
    instance = nsga_osd.load_instance("knapsack.500.2")
    real = nsga_osd.solve(instance, "nsga2_osd", seed=1)
    osd, rows = new_division(real.settings.choices, real.settings.generations), []
    for _ in range(15):
        pool, history = engine.start(instance, real.settings, 1)
        spent, started = np.zeros(len(PHASES) + 1, np.int64), time.perf_counter()
        evolve(pool, history, new_ranking(2 * pool.size, 2), osd, spent)
        rows.append(1000 * (time.perf_counter() - started) * spent[:-1] / spent[:-1].sum())
    if not np.array_equal(history.hypervolume[:-1], real.history["hypervolume"][:-1]):
        raise SystemExit("This copy of the loop no longer matches nsga2_osd.py")
    milliseconds = np.median(rows, axis=0)
    shares = 100 * milliseconds / milliseconds.sum()
    return pd.DataFrame({"step": PHASES, "ms": milliseconds.round(1), "%": shares.round().astype(int)})
