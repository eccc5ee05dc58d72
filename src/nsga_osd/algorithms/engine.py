"""Runs one algorithm, in slices short enough for progress reports and Ctrl-C."""

import time
from collections.abc import Callable
from importlib import import_module

import moocore
import numpy as np

from nsga_osd.algorithms.history import History, new_history
from nsga_osd.algorithms.result import Result
from nsga_osd.algorithms.settings import Settings
from nsga_osd.operators.pool import Pool, new_pool, packed_solutions
from nsga_osd.operators.variation import random_start
from nsga_osd.problem.instance import Instance

Progress = Callable[[int], object]  # told how many more generations are done; it may raise to stop the run
_SLICE_SECONDS = 0.2
# Past four objectives one hypervolume costs many generations, so only this many are measured.
_SPARSE_MEASUREMENTS = 10


def start(instance: Instance, settings: Settings, seed: int) -> tuple[Pool, History]:
    mutation = (
        1 / instance.n_items if settings.mutation_probability is None else settings.mutation_probability
    )
    keeps_repairs = settings.choices.get("repaired_bits") != "discarded"
    pool = new_pool(
        instance, settings.population, seed, settings.crossover_probability, mutation, keeps_repairs
    )
    random_start(pool)
    return pool, new_history(settings.generations, pool, settings.choices.get("nadir_line") == "above")


def run(instance: Instance, settings: Settings, seed: int, progress: Progress | None = None) -> Result:
    pool, history = start(instance, settings, seed)
    generations = settings.generations
    advance = import_module(f"nsga_osd.algorithms.{settings.algorithm}").prepare(pool, history, settings)
    population = pool.sums[: pool.size, : pool.objectives]

    # The kernels measure a two-objective hypervolume themselves; otherwise they stop for moocore.
    stride = {2: generations, 3: 1, 4: 1}.get(pool.objectives, -(-generations // _SPARSE_MEASUREMENTS))
    done, length = 0, max(1, 4_000_000 // (pool.size * max(pool.size, pool.items)))
    while done < generations:
        pause = min((done // stride + 1) * stride, generations)
        stop, started = min(done + length, pause), time.perf_counter()
        advance(done, stop)
        length = 1 + int((stop - done) * _SLICE_SECONDS / (time.perf_counter() - started + 1e-6))
        if pool.objectives > 2 and stop == pause:
            origin = np.zeros(pool.objectives)
            history.hypervolume[stop - 1] = moocore.hypervolume(population, ref=origin, maximise=True)
        if progress:
            progress(stop - done)
        done = stop

    records = {
        "hypervolume": history.hypervolume / 10.0 ** (instance.profit_decimals * pool.objectives),
        "overlapping": history.overlapping,
        "repairs": history.repairs,
        "outer": history.outer,
    }
    objectives = instance.in_profit_units(population.copy())
    return Result(settings, seed, objectives, packed_solutions(pool, instance), instance.n_items, records)
