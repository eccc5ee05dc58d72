"""The steps that make runs, whatever their kind."""

import multiprocessing
import os
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import TYPE_CHECKING, Any

from nsga_osd.algorithms import engine
from nsga_osd.algorithms.solve import solve
from nsga_osd.digests import edited_since_digested
from nsga_osd.errors import InputError
from nsga_osd.files import write_text
from nsga_osd.formats.loading import load_instance
from nsga_osd.study import paths
from nsga_osd.study.cells import Cell
from nsga_osd.study.own_algorithm import run_function
from nsga_osd.study.run_file import Run, read_run, write_run
from nsga_osd.study.subjects import Subject
from nsga_osd.study.user_code import faults_named

if TYPE_CHECKING:
    from nsga_osd.study.jobs import Jobs

_PARENT = os.getppid()


def compile_kernels(jobs: "Jobs", algorithm: str, code: str) -> None:
    _import_as_planned(algorithm)
    solve(load_instance("knapsack.100.2"), algorithm, population=4, evaluations=40)
    write_text(paths.COMPILED.format(algorithm=algorithm, code=code), "")


def run_one(jobs: "Jobs", cell: str, seed: str) -> None:
    run_seed(jobs.study.cells[cell], int(seed))


def run_block(jobs: "Jobs", cell: str, first: str, last: str, attempt: str) -> None:
    for seed in range(int(first), int(last) + 1):
        if attempt.endswith("forced") or not _path(cell, seed).exists():  # a retry goes on where it stopped
            run_seed(jobs.study.cells[cell], seed)
    write_text(paths.BLOCK.format(cell=cell, first=first, last=last, attempt=attempt), "")


def run_seed(cell: Cell, seed: int) -> None:
    for twin in _under_other_names(cell):
        with suppress(InputError):
            return write_run(_path(cell.name, seed), cell, seed, read_run(_path(twin, seed), cell, seed))
    if cell.kind != "native":
        return _in_own_process(cell, seed)
    _import_as_planned(cell.settings.algorithm)
    result = engine.run(
        _problem(cell.subject), cell.settings, seed, _stop_if_orphaned, engine.Options(measured=True)
    )
    run = Run(result.objectives, result.packed_solutions, result.records)
    return write_run(_path(cell.name, seed), cell, seed, run)


def _stop_if_orphaned(_: int) -> None:
    if os.getppid() != _PARENT:
        raise KeyboardInterrupt


def _path(cell: str, seed: int) -> Path:
    return Path(paths.RUN.format(cell=cell, seed=seed))


@cache
def _under_other_names(cell: Cell) -> list[str]:
    """Renaming an instance renames its cells, but their runs are the same."""
    return [folder.name for folder in Path(paths.RUNS).glob(f"*-{cell.digest}") if folder.name != cell.name]


def _in_own_process(cell: Cell, seed: int) -> None:
    """Whatever a user's code keeps, seeds or breaks, the next run starts afresh."""
    context: Any = multiprocessing.get_context("fork")
    reader, writer = context.Pipe(duplex=False)
    problem, where = _problem(cell.subject), f"{cell.algorithm} on {cell.subject.name}, seed {seed}"
    run = run_function if cell.kind == "function" else import_module("nsga_osd.study.pymoo_runs").run_pymoo

    def child() -> None:
        try:
            with faults_named(where):
                write_run(_path(cell.name, seed), cell, seed, run(cell, problem, seed))
            writer.send_bytes(b"")
        except InputError as error:
            writer.send_bytes(str(error).encode(errors="replace")[:4000])

    process = context.Process(target=child)
    process.start()
    process.join()
    if not reader.poll():
        raise InputError(f"{where}: ended its process (exit status {process.exitcode}) instead of returning")
    if fault := reader.recv_bytes():
        raise InputError(fault.decode(errors="replace"))


@cache
def _problem(subject: Subject) -> Any:
    if not subject.benchmark:
        return subject.problem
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
