"""nsga-osd score"""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from nsga_osd.commands import shared
from nsga_osd.errors import InputError
from nsga_osd.markup import spreadsheet_safe

if TYPE_CHECKING:
    from nsga_osd.formats.fronts import FrontFile


@click.command()
@click.argument("files", metavar="FRONT...", nargs=-1, required=True)
@click.option(
    "--reference",
    metavar="FRONT",
    help="A front file, or a benchmark whose true front ships with the package.",
)
@click.option(
    "--origin",
    metavar="X,Y",
    help="Where hypervolume is measured from, in the first file's signs.  [default: zeros]",
)
@click.option(
    "--negated", is_flag=True, help="The values are minimised, as pymoo, jMetal and PISA write them."
)
@click.option(
    "--maximize", multiple=True, metavar="COLUMN", help="An objective, by its heading; may be repeated."
)
@click.option("--minimize", multiple=True, metavar="COLUMN", help="An objective of which less is better.")
def score(
    files: tuple[str, ...],
    reference: str | None,
    origin: str | None,
    negated: bool,
    maximize: tuple[str, ...],
    minimize: tuple[str, ...],
) -> None:
    """Print the hypervolume of fronts, and their IGD+ and additive ε against a reference, as CSV.

    A FRONT has one point a line, or is the output of solve or a run file. A blank line starts another run.
    """
    import numpy as np

    from nsga_osd.analysis.indicators import distances
    from nsga_osd.formats.fronts import nondominated
    from nsga_osd.operators.volume import volume

    read = {
        name: _read(name, maximize, minimize, name == reference) for name in filter(None, (*files, reference))
    }
    _settle_signs(read, negated, may_be_negative=bool(origin))
    given = np.array(shared.numbers("--origin", origin), float) if origin else None
    first = read[files[0]]
    widths = {name: found.runs[0].shape[1] for name, found in read.items()}
    for file in files:
        for option, width in (
            ("--reference", reference and widths[reference]),
            ("--origin", 0 if given is None else len(given)),
        ):
            if width and width != widths[file]:
                raise InputError(f"{file}: {widths[file]} objectives, but {option} has {width}")
    target = np.vstack(read[reference].runs) * read[reference].signs if reference else None
    target = None if target is None else target[nondominated(target)]
    rows: list[list[object]] = []
    for file in files:
        corner = read[file].corner if given is None else given * first.signs
        for run, points in enumerate(read[file].runs, start=1):
            front = (points * read[file].signs)[nondominated(points * read[file].signs)]
            value, is_exact = volume(front, corner)
            measured = [value, *(() if target is None else distances(front, target).values())]
            if not value:
                shared.say(
                    f"Warning: {file}: no point is better than the origin; see --origin and --negated."
                )
            rows.append(
                [
                    spreadsheet_safe(file),
                    run,
                    len(front),
                    *(repr(x).removesuffix(".0") for x in measured),
                    not is_exact,
                ]
            )
    header = ["file", "run", "points", "hypervolume", *["igd_plus", "epsilon"] * bool(reference)]
    if any(row[-1] for row in rows):
        shared.say("The exact hypervolume of so many points is out of reach: see the column `approximate`.")
        header.append("approximate")
    shared.print_csv([header, *([*row[:-1], str(row[-1]).lower()][: len(header)] for row in rows)])


def _read(name: str, maximize: tuple[str, ...], minimize: tuple[str, ...], is_reference: bool) -> "FrontFile":
    import numpy as np

    import nsga_osd
    from nsga_osd.exact.layout import shipped_path
    from nsga_osd.formats.fronts import FrontFile, read_front_file
    from nsga_osd.problem.generators import BENCHMARKS

    if is_reference and name in BENCHMARKS:
        if not shipped_path(instance := nsga_osd.load_instance(name)).exists():
            raise InputError(f"--reference: the true front of {name} is not known; give a file")
        return FrontFile([nsga_osd.exact_front(instance).objectives.astype(float)], signs=1)
    found = read_front_file(Path(name), [*maximize, *minimize])
    if (maximize or minimize) and found.signs is None:
        found.signs = np.array([1] * len(maximize) + [-1] * len(minimize))
    runs, left_out = len(found.runs), f"; left out {', '.join(found.left_out)}" * bool(found.left_out)
    shared.say(f"{name}: {found.runs[0].shape[1]} objectives, {runs} run{'s' * (runs > 1)}{left_out}.")
    return found


def _settle_signs(read: dict[str, "FrontFile"], negated: bool, may_be_negative: bool) -> None:
    """Beside a file of negative values, one of positive values is already maximised."""
    unsettled = {name: found for name, found in read.items() if found.signs is None}
    negative = [
        name
        for name, found in unsettled.items()
        if all((run <= 0).all() for run in found.runs) and any(run.any() for run in found.runs)
    ]
    positive = [name for name, found in read.items() if all((run >= 0).all() for run in found.runs)]
    if negative and not negated and (positive or not may_be_negative):
        raise InputError(
            f"{negative[0]}: has no positive value. If its objectives are minimised, add --negated"
        )
    for name, found in unsettled.items():
        found.signs = -1 if negated and not (negative and name in positive) else 1
        if negated:
            shared.say(
                f"{name}: {'negated' if found.signs < 0 else 'not negated, since its values are positive'}."
            )
