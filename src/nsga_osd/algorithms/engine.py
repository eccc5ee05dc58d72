"""Runs one algorithm, in slices short enough for progress reports, time limits and Ctrl-C."""

import math
import operator
import time
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial
from importlib import import_module
from typing import Any

import numpy as np

from nsga_osd.algorithms.archivist import Archivist
from nsga_osd.algorithms.history import History, new_history
from nsga_osd.algorithms.result import Result
from nsga_osd.algorithms.settings import Settings
from nsga_osd.operators.coding import Coding
from nsga_osd.operators.pool import Pool, new_pool
from nsga_osd.operators.variation import random_start
from nsga_osd.operators.volume import volume
from nsga_osd.problem.feasibility import feasible_selection
from nsga_osd.problem.instance import Instance
from nsga_osd.waiting import interruptible

Progress = Callable[[int], object]  # told how many more generations are done; it may raise to stop the run
_SLICE_SECONDS = 0.1
_LOG_WORDS = 2**19
_QUICK_WORK = 4_000_000
# Past four objectives one hypervolume costs many generations, so only this many are measured.
_SPARSE_MEASUREMENTS = 10


@dataclass(frozen=True, eq=False)
class Options:
    archive: bool = False
    seconds: float = math.inf
    start: np.ndarray | None = None  # feasible solutions
    extended: np.ndarray | None = None  # a front that the archive starts from; no last population is needed
    measured: bool = False  # past two objectives, whether to compute the history's hypervolume at once


def start(
    instance: Instance, settings: Settings, seed: int, options: Options = Options()
) -> tuple[Pool, History, Coding]:
    size, choices = settings.population, settings.choices
    coding = Coding(instance, balanced=choices["units"] == "balanced")
    mutation = (
        1 / instance.n_items if settings.mutation_probability is None else settings.mutation_probability
    )
    logged = max(_LOG_WORDS // coding.width // size, 1) * size * options.archive
    pool = new_pool(
        coding,
        size,
        seed,
        settings.crossover_probability,
        mutation,
        choices.get("repaired_bits") != "discarded",
        logged,
    )
    if instance.is_repairable:
        random_start(pool)
    else:
        _put(pool, coding, np.tile(feasible_selection(instance), (size, 1)))
    if options.start is not None:
        spread = np.linspace(0, len(options.start) - 1, min(len(options.start), size)).round().astype(int)
        _put(pool, coding, options.start[spread])
    return pool, new_history(settings.generations, pool, choices.get("nadir_line") == "above"), coding


def _put(pool: Pool, coding: Coding, solutions: np.ndarray) -> None:
    for first in {0, pool.unrepaired}:
        rows = slice(first, first + len(solutions))
        pool.genes[rows], pool.sums[rows] = coding.encoded(solutions)


def run(
    instance: Instance,
    settings: Settings,
    seed: int,
    progress: Progress | None = None,
    options: Options = Options(),
) -> Result:
    deadline = time.perf_counter() + options.seconds
    pool, history, coding = start(instance, settings, seed, options)
    archivist = Archivist(pool, coding, options.start, options.extended) if options.archive else None
    module = import_module(f"nsga_osd.algorithms.{settings.algorithm}")
    general = None if instance.is_classic else getattr(module, "prepare_general", None)
    work = pool.size * max(pool.size * (pool.objectives - 1) ** 2, pool.items)
    # Where one call may take long it goes to a thread, which Ctrl-C need not wait for.
    is_quick = work < _QUICK_WORK and not general
    call: Callable[..., Any] = operator.call if is_quick else interruptible
    advance = call(general or module.prepare, pool, history, settings)
    population, generations = pool.sums[: pool.size, : pool.objectives], settings.generations

    def one_slice(first: int, stop: int) -> None:
        advance(first, stop, generations + (options.extended is not None))
        if archivist:
            archivist.collect()

    # The kernels measure a two-objective hypervolume themselves; otherwise they stop for moocore.
    measures = options.measured and pool.objectives > 2
    stride = 1 if pool.objectives <= 4 else -(-generations // _SPARSE_MEASUREMENTS)
    shortest = getattr(advance, "shortest", 1)  # generations before which an algorithm has nothing to show
    done, length, volumes = 0, max(1, _QUICK_WORK // work), {}
    while done < generations:
        pause = min((done // stride + 1) * stride, generations) if measures else generations
        length = min(length, archivist.generations if archivist else length)
        stop, started = min(done + length, pause), time.perf_counter()
        call(one_slice, done, stop)
        rate = (stop - done) / (time.perf_counter() - started + 1e-6)
        left = deadline - time.perf_counter()
        length = 1 + min(int(rate * max(min(_SLICE_SECONDS, left / 2), 0)), 3 * length)
        if measures and stop == pause:
            volumes[stop - 1] = volume(population)[0]
        if progress:
            progress(stop - done)
        done = stop
        if done < generations:  # schedules such as α·tmax follow the length that the time allows
            generations = int(min(settings.generations, max(done + 1 + max(left, 0) * rate, shortest)))

    if generations < settings.generations:
        settings = replace(settings, evaluations=generations * pool.size)
    counts = {
        name: getattr(history, name)[:generations].copy() for name in ("overlapping", "repairs", "outer")
    }
    curve = history.hypervolume[:generations].copy() if pool.objectives == 2 else np.full(generations, np.nan)
    curve[list(volumes)] = list(volumes.values())
    measure: Callable[[], np.ndarray] = partial(np.asarray, coding.in_stated_volume(curve))
    if pool.objectives > 2 and not measures:
        repeats = options.seconds == math.inf
        again = partial(_replayed, instance, settings, seed, replace(options, archive=False, measured=True))
        measure = again if repeats else partial(_last_only, coding, population.copy(), generations)
    objectives, packed = coding.objectives(population), coding.packed(pool.genes[: pool.size])
    return Result(
        settings,
        seed,
        objectives,
        packed,
        instance.n_items,
        counts,
        measure,
        archivist.archive() if archivist else None,
    )


def _replayed(instance: Instance, settings: Settings, seed: int, options: Options) -> np.ndarray:
    return run(instance, settings, seed, None, options).records["hypervolume"]


def _last_only(coding: Coding, population: np.ndarray, generations: int) -> np.ndarray:
    return coding.in_stated_volume(np.append(np.full(generations - 1, np.nan), volume(population)[0]))
