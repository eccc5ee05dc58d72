"""A table as data for CSV, and laid out for people; the rule `table` writes both."""

import json
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from pkgutil import resolve_name
from typing import Any, NamedTuple

import pandas as pd

from nsga_osd.analysis.measures import Files, read_measures
from nsga_osd.analysis.rows import Row
from nsga_osd.errors import InputError
from nsga_osd.files import write_text
from nsga_osd.markup import csv_text, latex_text, markdown_text


class Table(NamedTuple):
    data: pd.DataFrame
    shown: pd.DataFrame  # all text
    note: str = ""


def number(value: float, form: str = ".5g") -> str:
    if pd.isna(value):
        return "–"
    if form == ".5g" and abs(value) >= 1e5:
        form = ".4e"
    return format(value, form).replace("e+0", "e").replace("e+", "e").replace("e-0", "e-")


def interval(row: Any, value: str, stem: str, form: str) -> str:
    middle, low, high = (number(row[column], form) for column in (value, f"{stem}_low", f"{stem}_high"))
    return f"{middle} [{low}, {high}]"


def shown_as(data: pd.DataFrame, columns: dict[str, str | Callable[[Any], str]]) -> pd.DataFrame:
    """For each heading a column's name, or a function of the row."""

    def text(row: Any, source: str | Callable[[Any], str]) -> str:
        value = row[source] if isinstance(source, str) else source(row)
        return value if isinstance(value, str) else number(value)

    rows = [[text(row, source) for source in columns.values()] for row in data.to_dict("records")]
    return pd.DataFrame(rows, columns=list(columns))


def identity(row: Row) -> dict[str, Any]:
    """The columns that say whose numbers follow."""
    names = ("instance", "algorithm", "label", "reading", "alpha", "population")
    return {name: getattr(row, name) for name in names}


def write_table(
    files: Files,
    maker: str,
    rows: Sequence[Mapping[str, Any]],
    title: str = "Table",
    caption: str = "",
    reading: str | None = None,
    options: Mapping[str, Any] | None = None,
    **measures: Files,
) -> None:
    """Write one table to each of `files`, in the format of its extension: csv, md, tex or json.

    `maker` is `module:function`. It is called with the `Measures` that `read_measures(rows, **measures)`
    gives and with `options` as keywords, and returns a `Table`.
    """
    table = resolve_name(maker)(read_measures(rows, **measures), **(options or {}))
    caption = " ".join(filter(None, (caption, table.note, reading and f"Reading: {reading}.")))
    for path in map(Path, files):
        if path.suffix == ".csv":
            text = csv_text(table.data)
        elif path.suffix == ".md":
            text = markdown_text(table.shown, f"{title}. {caption}")
        elif path.suffix == ".tex":
            text = latex_text(table.shown, f"{title}. {caption}")
        elif path.suffix == ".json":  # as the report shows it
            text = json.dumps(
                {"caption": caption, "headings": list(table.shown), "rows": table.shown.to_numpy().tolist()}
            )
        else:
            raise InputError(f"{path}: a table is written as .csv, .md, .tex or .json")
        write_text(path, text)
