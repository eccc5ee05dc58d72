"""Carries out one run of a cell, whatever its kind."""

from collections.abc import Callable
from functools import cache
from importlib import import_module
from pathlib import Path

from nsga_osd.algorithms import engine
from nsga_osd.digests import edited_since_digested
from nsga_osd.errors import InputError
from nsga_osd.formats.loading import load_instance
from nsga_osd.problem.instance import Instance
from nsga_osd.problem.salesman import Salesman
from nsga_osd.study import paths
from nsga_osd.study.cells import Cell
from nsga_osd.study.own_algorithm import run_function
from nsga_osd.study.run_file import Run, write_run
from nsga_osd.study.subjects import Subject


def run_seed(cell: Cell, seed: int, progress: Callable[[int], object] | None = None) -> None:
    if isinstance(cell.subject.problem, Salesman):
        from nsga_osd.study.salesman_runs import run_salesman

        run = Run(*run_salesman(cell.subject.problem, cell.settings, seed), {})
    elif cell.kind == "function":
        run = run_function(cell, _instance(cell.subject), seed)
    else:
        _import_as_planned(cell.settings.algorithm)
        result = engine.run(_instance(cell.subject), cell.settings, seed, progress)
        run = Run(result.objectives, result.packed_solutions, result.records)
    write_run(Path(paths.RUN.format(cell=cell.name, seed=seed)), cell, seed, run)


@cache
def _instance(subject: Subject) -> Instance:
    if not subject.benchmark:
        return subject.knapsack
    path = Path(paths.INSTANCE.format(benchmark=subject.benchmark))
    instance = load_instance(path)
    if instance.checksum != subject.problem.checksum:
        raise InputError(
            f"{path}: is not the benchmark any more. Delete it; give your own instances a `path`."
        )
    return instance


@cache
def _import_as_planned(algorithm: str) -> None:
    """New code must not write runs, or machine code, under the old code's digest."""
    import_module(f"nsga_osd.algorithms.{algorithm}")
    if edited := edited_since_digested():
        raise InputError(f"{edited[0]}: edited since the workflow started; start it again")
