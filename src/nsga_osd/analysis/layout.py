"""A table as data for CSV, and laid out for people; the rule `table` writes both."""

import json
from collections.abc import Callable
from typing import TYPE_CHECKING, Any, NamedTuple

import pandas as pd

from nsga_osd.analysis.measures import made
from nsga_osd.files import write_text
from nsga_osd.markup import csv_text, latex_text, markdown_text

if TYPE_CHECKING:
    from nsga_osd.study.jobs import Jobs
    from nsga_osd.study.plan import Slot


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


def identity(slot: "Slot") -> dict[str, Any]:
    names = {"instance": slot.subject.name, "algorithm": slot.algorithm, "label": slot.label}
    return {**names, "reading": slot.reading, "alpha": slot.alpha, "population": slot.population}


def write_table(jobs: "Jobs", name: str) -> None:
    output = jobs.tables[name]
    table = made(jobs, output)
    caption = " ".join(
        filter(None, (output.caption, table.note, output.reading and f"Reading: {output.reading}."))
    )
    write_text(jobs.file(output, "csv"), csv_text(table.data))
    write_text(jobs.file(output, "md"), markdown_text(table.shown, f"{output.title}. {caption}"))
    write_text(jobs.file(output, "tex"), latex_text(table.shown, f"{output.title}. {caption}"))
    fragment = {"caption": caption, "headings": list(table.shown), "rows": table.shown.to_numpy().tolist()}
    write_text(jobs.fragment(output), json.dumps(fragment))
