"""Instances by name, from a DataFrame, or from a file whose format is recognised by its content."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from nsga_osd.errors import InputError, suggestion
from nsga_osd.formats import grid, kirlik, numeric, workbooks, zitzler
from nsga_osd.formats.amounts import typed_number
from nsga_osd.formats.columns import header_scores
from nsga_osd.formats.statement import Statement
from nsga_osd.formats.table import table_instance
from nsga_osd.formats.text import Line, lines_of, read_bytes
from nsga_osd.problem.generators import BENCHMARKS, benchmark
from nsga_osd.problem.instance import Instance

Texts = str | Sequence[str]
_LAYOUTS = (zitzler, kirlik)  # those that a mark gives away


def load_instance(
    source: Any,
    capacities: ArrayLike | None = None,
    *,
    maximize: Texts = (),
    minimize: Texts = (),
    limits: Texts = (),
    at_most_one: Texts = (),
    exactly_one: Texts = (),
    requires: Texts = (),
    include: Texts = (),
    exclude: Texts = (),
    sheet: str | None = None,
) -> Instance:
    """Load a benchmark by its name, or a problem from a file or a DataFrame.

    A table has one row for each item. The keywords take a heading or a list of them.

    Parameters
    ----------
    source
        "knapsack.ITEMS.OBJECTIVES", with 100, 250, 500 or 750 items and 2, 3 or 4 objectives, is one of
        Zitzler and Thiele's benchmarks and needs no file or network. Anything else is a path or a
        DataFrame. Write "./knapsack.500.2" for a file that is so called.
    capacities
        One for each column whose heading starts with "weight". They replace those that a file states.
    maximize, minimize
        The objectives. Without them, the columns whose headings start with "profit" are maximised.
    limits
        Texts such as "Cost <= 900", also with ">=" and "=". "items <= 10" limits their number.
    at_most_one, exactly_one
        Columns in which rows with the same value are alternatives.
    requires
        Columns that name each item's prerequisites.
    include, exclude
        Names of items that must, or must not, be taken.
    sheet
        The sheet of a workbook, if several have the headings.

    Returns
    -------
    Instance
        Rows that are left out, such as totals, are listed in a warning.

    Raises
    ------
    ValueError
        If the file cannot be read, or could be read in two ways. The message names the line and the cause.

    Examples
    --------
    >>> load_instance("knapsack.100.2").capacities.tolist()
    [2732.0, 2753.0]
    >>> import pandas as pd
    >>> plans = pd.DataFrame({"name": ["Park", "Clinic"], "NPV": [5, 9], "Risk": [1, 4], "Cost": [3, 7]})
    >>> load_instance(plans, maximize="NPV", minimize="Risk", limits="Cost <= 8")
    Instance('table', 2 items, 2 objectives, 1 constraints)
    """
    statement = Statement(maximize, minimize, limits, at_most_one, exactly_one, requires, include, exclude)
    room = None if capacities is None else np.array(capacities, object, ndmin=1).tolist()
    if hasattr(source, "columns") and hasattr(source, "index"):
        return table_instance(grid.from_frame(source), "table", statement, room)
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"an instance is a benchmark's name, a path or a DataFrame, not {source!r:.60}")
    path = Path(source)
    if isinstance(source, str) and source in BENCHMARKS:
        known = benchmark(source)
        if room is None and not statement:
            return known
        return _from_numbers(path, (known.profits, known.weights, known.capacities.tolist()), statement, room)
    if path.name.startswith("knapsack") and not path.exists() and len(path.parts) == 1:
        raise InputError(
            f"{path}: no such benchmark, and no such file in {Path.cwd()}; "
            f"{suggestion(path.name, BENCHMARKS)}"
        )

    content = read_bytes(path)
    if workbooks.is_workbook(content):
        table = workbooks.from_workbook(path, content, sheet, header_scores(statement))
        return table_instance(table, path.name + str(table.source).removeprefix(str(path)), statement, room)
    if sheet is not None:
        raise InputError(f"{path}: is no workbook, so it has no sheet {sheet!r}")
    found = _recognised(path, lines_of(path, content), statement)
    if isinstance(found, grid.Grid):
        return table_instance(found, path.name, statement, room)
    return _from_numbers(path, found, statement, room)


def _recognised(path: Path, lines: list[Line], statement: Statement) -> Any:
    for layout in _LAYOUTS:
        if layout.recognises(lines):
            return layout.parse(path, lines)
    *sure, any_header = header_scores(statement)
    for score in sure:
        if table := grid.from_lines(path, lines, score):
            return table
    if parsed := numeric.parse(path, lines):
        return parsed.profits, parsed.weights, parsed.capacities
    if (table := grid.from_lines(path, lines, any_header, separators="\t;,|")) and table.rows:
        return table
    raise InputError(
        f"{path}: an unknown layout. Known are tables with a row of headings, and Zitzler's, ZL, "
        "vOptLib, mobkp and Kirlik's files"
    )


def _from_numbers(path: Path, numbers: Any, statement: Statement, room: list[Any] | None) -> Instance:
    profits, weights, written = numbers
    if statement:
        headings = [
            f"{word}{row + 1}"
            for word, rows in (("profit", profits), ("weight", weights))
            for row in range(len(rows))
        ]
        table = grid.from_numbers(path, headings, [*profits, *weights])
        return table_instance(table, path.name, statement, room or written, only_items=True)
    try:
        return Instance(
            profits, weights, [typed_number("capacity", one) for one in room or written], name=path.name
        )
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None
