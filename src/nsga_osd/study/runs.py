"""The rules `compile`, `run` and `run_block`: they make run files, whatever the kind of algorithm."""

import os
from collections.abc import Mapping, Sequence
from contextlib import suppress
from functools import cache
from importlib import import_module
from pathlib import Path
from typing import Any

from nsga_osd.algorithms import engine
from nsga_osd.algorithms.catalogue import ALGORITHMS
from nsga_osd.algorithms.settings import Settings
from nsga_osd.algorithms.solve import solve
from nsga_osd.algorithms.stored_run import as_stored
from nsga_osd.digests import edited_since_digested
from nsga_osd.errors import InputError
from nsga_osd.files import write_text
from nsga_osd.formats.problem_file import read_problem
from nsga_osd.formats.run import Run, read_run_file, write_block_file, write_run_file
from nsga_osd.problem.generators import benchmark
from nsga_osd.problem.instance import Instance
from nsga_osd.study.cells import kernel_digest, native_code, visitors_code
from nsga_osd.study.child_process import call_in_child
from nsga_osd.study.own_algorithm import load_kernels, run_function, run_survival
from nsga_osd.study.staleness import as_planned, warning_of_unlisted_files
from nsga_osd.study.user_code import seed_global_generators

_PARENT = os.getppid()
_MOST_NAMES = 10_000  # of items, in a run file


def compile_kernels(stamp: str | Path, algorithm: str) -> None:
    """Fill the cache of machine code once, before many jobs would each do it."""
    _import_unedited(algorithm)
    solve(benchmark("knapsack.100.2"), algorithm, population=4, evaluations=40)
    write_text(stamp, "")


def write_run(
    run: str | Path,
    instance: str | Path,
    seed: int,
    header: Mapping[str, Any],
    import_from: str | None = None,
    modules: Sequence[str | Path] = (),
    reusable: Sequence[str | Path] = (),
    reusable_since: float = 0,
) -> None:
    """Run one algorithm with one seed.

    Parameters
    ----------
    run
        The run file to write.
    instance
        An instance file, or what the rule `own_instance` wrote.
    header
        Under `parameters` the fields of `Settings`. If it also has `instance_checksum` and `code`, an
        instance or code that differs from those is refused.
    import_from, modules
        The folder of the user's code, and its files with those that it reads.
    reusable, reusable_since
        Folders that may already hold this very run. It is taken from there unless it is older than that time.
    """
    problem, settings, path = read_problem(instance), Settings(**header["parameters"]), Path(run)
    if header.get("instance_checksum", problem.checksum) != problem.checksum:
        raise InputError(
            f"{instance}: is not the planned instance any more. Delete it; give your own a `path`."
        )
    expected = {**header, "seed": seed, "instance_checksum": problem.checksum}
    whole_header = expected | {
        "items": problem.n_items,
        "signs": problem.signs.tolist(),
        "origin": problem.origin.tolist(),
    }
    if (names := getattr(problem, "item_names", None)) and len(names) <= _MOST_NAMES:
        whole_header["item_names"] = names
    for earlier in (Path(folder, f"seed_{seed}.npz") for folder in reusable):
        with suppress(InputError, FileNotFoundError):
            if earlier.stat().st_mtime >= reusable_since:
                found = read_run_file(earlier, expected)[1]
                return None if earlier == path else write_run_file(path, whole_header, found)

    if isinstance(problem, Instance) and settings.algorithm in ALGORITHMS:
        return write_run_file(path, whole_header, _native_run(problem, settings, seed, header.get("code")))

    name = settings.choices.get(settings.algorithm, settings.algorithm)
    if settings.algorithm == "function":
        run_visitor: Any = run_function
    elif settings.algorithm == "survival":
        run_visitor = run_survival
    else:
        run_visitor = import_module("nsga_osd.study.pymoo_runs").run_pymoo

    load_kernels(settings.algorithm, isinstance(problem, Instance))

    files = list(map(Path, modules))
    folders = [Path(folder).resolve() for folder in (".", import_from or ".")]

    def is_unchanged() -> bool:
        return "code" not in header or header["code"] == visitors_code(problem, settings, import_from).digest

    def write_visitors_run() -> None:
        seed_global_generators(seed)
        with as_planned(files, is_unchanged), warning_of_unlisted_files(name, files, folders):
            found = run_visitor(problem, settings, seed, import_from)
        write_run_file(path, whole_header, found)

    with suppress(InputError):  # parses the code once for all children, which report any fault
        is_unchanged()

    return call_in_child(write_visitors_run, f"{name} on {problem.name}, seed {seed}")


def write_block(
    block: str | Path, seeds: Sequence[int], reusable: Sequence[str | Path] = (), **run: Any
) -> None:
    """Write a run file for each seed beside `block`, and then list them there. `run` is as for `write_run`.

    Runs that are there already are kept, so neither a failure nor another size of block repeats one.
    """
    folder = Path(block).parent
    files = {seed: folder / f"seed_{seed}.npz" for seed in seeds}
    for seed, file in files.items():
        write_run(file, seed=seed, reusable=[folder, *reusable], **run)
    write_block_file(Path(block), files)


def _native_run(instance: Instance, settings: Settings, seed: int, code: str | None) -> Run:
    _import_unedited(settings.algorithm)
    if code and code != native_code(settings.algorithm, instance.n_objectives):
        raise InputError(
            f"the code of {settings.algorithm} changed since the workflow started; start it again"
        )
    result = engine.run(instance, settings, seed, _stop_if_orphaned, engine.Options(measured=True))
    return as_stored(result)


def _stop_if_orphaned(_: int) -> None:
    if os.getppid() != _PARENT:
        raise KeyboardInterrupt


@cache
def _import_unedited(algorithm: str) -> None:
    """New code must not write runs, or machine code, under the old code's digest."""
    kernel_digest(algorithm)
    import_module(f"nsga_osd.algorithms.{algorithm}")
    if edited := edited_since_digested():
        raise InputError(f"{edited[0]}: edited since the workflow started; start it again")
