"""Options and output that several subcommands have in common."""

import csv
import io
import sys
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from pathlib import Path
from typing import TYPE_CHECKING, Any

import click

from nsga_osd.errors import InputError
from nsga_osd.markup import spreadsheet_safe

if TYPE_CHECKING:
    import numpy as np

    from nsga_osd.problem.instance import Instance

_PICTURES = (".png", ".pdf", ".svg")


def _picture_path(_: click.Context, __: click.Parameter, path: Path | None) -> Path | None:
    if path and path.suffix.lower() not in _PICTURES:
        raise click.BadParameter(f"{path} must end in one of {', '.join(_PICTURES)}")
    return path


capacity_option = click.option(
    "--capacity",
    "capacities",
    multiple=True,
    metavar="NUMBER",
    help="A capacity, in the order of the weights: repeat the option, or write 100,120. Needed for a table.",
)
plot_option = click.option(
    "--plot",
    type=click.Path(dir_okay=False, path_type=Path),
    callback=_picture_path,
    help="Also draw the front to this PNG, PDF or SVG file.",
)


def read_instance(source: str, capacities: Sequence[str]) -> "Instance":
    from nsga_osd.formats.loading import load_instance
    from nsga_osd.problem.instance import CapacityCountError

    if not capacities:
        return load_instance(source)
    # 100,120 is two capacities and 12,5 is one: only the number of constraints can tell.
    try:
        return load_instance(source, numbers("--capacity", capacities, split_at_commas=len(capacities) == 1))
    except CapacityCountError:
        if len(capacities) != 1 or capacities[0].count(",") != 1:
            raise
    return load_instance(source, numbers("--capacity", capacities, split_at_commas=False))


def numbers(option: str, texts: Sequence[str], split_at_commas: bool = True) -> list[Any]:
    from nsga_osd.formats.text import split_numbers, to_number

    values = []
    for cell in (cell for text in texts for cell in (split_numbers(text) if split_at_commas else [text])):
        with_point, with_comma = to_number(cell, "."), to_number(cell, ",")
        if "," in cell and None not in (with_point, with_comma):
            raise InputError(
                f"{option}: {cell!r} may be thousands or a decimal; write {with_point} or {with_comma}"
            )
        if with_point is None and with_comma is None:
            raise InputError(f"{option}: {cell!r} is not a number")
        values.append(with_comma if with_point is None else with_point)
    return values


@contextmanager
def progress_bar(total: float) -> Iterator[Callable[[float], object]]:
    """Yields a function that advances the bar. Without a terminal there is none."""
    if not sys.stderr.isatty():
        yield lambda _: None
        return
    from tqdm import tqdm

    with tqdm(total=total, leave=False, bar_format="{percentage:3.0f}%|{bar}| {elapsed}<{remaining}") as bar:
        yield bar.update


def print_csv(rows: Iterable[Sequence[object]]) -> None:
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(encoding="utf-8")
    csv.writer(sys.stdout, lineterminator="\n").writerows(rows)
    sys.stdout.flush()


def solution_header(instance: "Instance") -> list[str]:
    return [*(f"f{objective + 1}" for objective in range(instance.n_objectives)), "items"]


def solution_rows(instance: "Instance", solutions: "np.ndarray") -> Iterator[list[str]]:
    """Exact objectives, then the items: numbers from 1 between spaces, or names between bars."""
    names = instance.item_names or [str(item + 1) for item in range(instance.n_items)]
    escaped = [name.replace("\\", "\\\\").replace("|", "\\|") for name in names]
    separator = "|" if instance.item_names else " "
    for solution, integers in zip(solutions, instance.integer_objectives(solutions).tolist(), strict=True):
        objectives = [f"{Decimal(value).scaleb(-instance.profit_decimals):f}" for value in integers]
        yield [
            *objectives,
            spreadsheet_safe(separator.join(map(escaped.__getitem__, solution.nonzero()[0].tolist()))),
        ]


def draw_front(path: Path, title: str, label: str, points: "np.ndarray") -> None:
    from nsga_osd.plots.scatter import scatter
    from nsga_osd.plots.style import save, styled, wrapped

    with styled():
        figure = scatter([(label, points, "#0072B2")])
        figure.suptitle(wrapped(title, 100))
        save(figure, path)
