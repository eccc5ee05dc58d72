"""nsga-osd score"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from nsga_osd.commands import shared
from nsga_osd.errors import InputError
from nsga_osd.markup import spreadsheet_safe

if TYPE_CHECKING:
    import numpy as np


@click.command()
@click.argument("files", metavar="FRONT...", nargs=-1, required=True)
@click.option(
    "--reference", metavar="FRONT", help="A front file, or a two-objective benchmark for its true front."
)
@click.option(
    "--origin", metavar="X,Y", help="The point that hypervolume is measured from.  [default: zeros]"
)
def score(files: tuple[str, ...], reference: str | None, origin: str | None) -> None:
    """Print the hypervolume of fronts, and their IGD+ and additive ε against a reference, as CSV.

    A FRONT has one point a line, or is the output of solve. A blank line starts another run.
    """
    from nsga_osd.analysis.indicators import distances, hypervolume
    from nsga_osd.formats.fronts import load_runs, nondominated

    target = _reference_front(reference) if reference else None
    corner = shared.numbers("--origin", [origin]) if origin else None
    rows: list[list[object]] = [
        ["file", "run", "points", "hypervolume", *["igd_plus", "epsilon"] * bool(reference)]
    ]
    for file in files:
        for run, points in enumerate(load_runs(file), start=1):
            for option, other in (
                ("--reference", None if target is None else target[0]),
                ("--origin", corner),
            ):
                if other is not None and len(other) != points.shape[1]:
                    raise InputError(f"{file}: {points.shape[1]} objectives, but {option} has {len(other)}")
            front = points[nondominated(points)]
            measured = [
                hypervolume(front, corner),
                *(() if target is None else distances(front, target).values()),
            ]
            if not measured[0]:
                click.echo(
                    f"Warning: {file}: no point is above the origin; objectives are maximised.", err=True
                )
            rows.append(
                [spreadsheet_safe(file), run, len(front), *(repr(x).removesuffix(".0") for x in measured)]
            )
    shared.print_csv(rows)


def _reference_front(source: str) -> "np.ndarray":
    import nsga_osd
    from nsga_osd.problem.generators import BENCHMARKS

    if source in BENCHMARKS:
        return nsga_osd.exact_front(nsga_osd.load_instance(source)).objectives.astype(float)
    return nsga_osd.load_front(Path(source))
