"""nsga-osd exact"""

import ctypes
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

import click

from nsga_osd.commands import shared


@click.command()
@click.argument("source", metavar="INSTANCE")
@click.option(
    "--time-limit", type=float, metavar="SECONDS", help="Then print the best front so far, as not proven."
)
@click.option(
    "--checkpoints",
    type=click.Path(file_okay=False, path_type=Path),
    help="A folder to save the work in. The same command then resumes.",
)
@click.option("--cores", type=int, help="Threads to use.  [default: all]")
@click.option(
    "--recompute", is_flag=True, help="Compute a benchmark's front although it ships with the package."
)
@shared.capacity_option
@shared.plot_option
def exact(
    source: str,
    time_limit: float | None,
    checkpoints: Path | None,
    cores: int | None,
    recompute: bool,
    capacities: tuple[str, ...],
    plot: Path | None,
) -> None:
    """Print the true Pareto front of a two-objective INSTANCE as CSV, each point with a solution.

    The last column says whether the proof finished.
    """
    instance = shared.read_instance(source, capacities)

    from nsga_osd.exact.front import exact_front

    shown = 0.0
    with shared.progress_bar(1) as advance, _solver_chatter_on_stderr():

        def progress(share: float) -> None:
            nonlocal shown
            gained, shown = max(share - shown, 0), max(share, shown)
            advance(gained)

        front = exact_front(
            instance,
            time_limit=time_limit,
            checkpoints=checkpoints,
            cores=cores,
            recompute=recompute,
            progress=progress,
        )
    shared.print_csv([[*shared.solution_header(instance), "proven"]])
    shared.print_csv(
        [*row, str(front.proven).lower()] for row in shared.solution_rows(instance, front.solutions)
    )
    label = "the true front, proven" if front.proven else "the best front so far, NOT PROVEN"
    click.echo(f"{instance.name}: {len(front.objectives)} points: {label}.", err=True)
    if plot:
        shared.draw_front(plot, instance.name, label, front.objectives)


@contextmanager
def _solver_chatter_on_stderr() -> Iterator[None]:
    """HiGHS prints to standard output from C, whatever it is told."""
    saved = os.dup(1)
    os.dup2(2, 1)
    try:
        yield
    finally:
        if os.name == "posix":
            ctypes.CDLL(None).fflush(None)
        os.dup2(saved, 1)
        os.close(saved)
