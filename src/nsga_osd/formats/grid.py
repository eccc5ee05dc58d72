"""A table's cells as text: the one reader behind instances, fronts and lists of solutions."""

import csv
import re
import unicodedata
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np

from nsga_osd import limits
from nsga_osd.errors import InputError
from nsga_osd.formats.text import Line, fault, is_number, is_spreadsheet_error

Row = tuple[int, list[str]]  # the line's number, and its cells
Score = Callable[[list[str]], float]  # how much a row looks like the header; 0 for not at all
HEADER_WITHIN = 50  # lines


class Exact(str):
    """A cell that was stored as a number, so that its point is certainly a decimal point."""


@dataclass
class Marks:
    """What a workbook knows beyond the text of its cells. A cell is (line, column), with columns from 0."""

    hidden_lines: set[int] = field(default_factory=set)
    sum_lines: set[int] = field(default_factory=set)  # a formula there adds up cells of its own column
    merged_cells: set[tuple[int, int]] = field(default_factory=set)
    uncomputed_cells: set[tuple[int, int]] = field(default_factory=set)  # formulas with no stored value


@dataclass
class Grid:
    source: Path  # as messages name it
    header_line: int
    headings: list[str]
    rows: list[Row]  # every line below the header that is not empty, each as wide as the header
    points_are_decimal: bool = True
    marks: Marks | None = None  # of a workbook

    def column(self, option: str, heading: str) -> int:
        found = [i for i, own in enumerate(self.headings) if own == heading]
        found = found or [i for i, own in enumerate(self.headings) if folded(own) == folded(heading)]
        if len(found) != 1:
            cause = "several columns are headed" if found else "no column is headed"
            raise fault(self.source, self.header_line, f"{option}: {cause} {heading!r}; {self.listed()}")
        return found[0]

    def listed(self) -> str:
        return "the columns are " + ", ".join(repr(heading) for heading in self.headings[:40] if heading)

    def repeats_header(self, cells: list[str]) -> bool:
        pairs = zip(cells, self.headings, strict=True)
        return all(_as_heading(cell) == heading for cell, heading in pairs if heading)

    def cell_fault(self, line: int, column: int, cause: str) -> InputError:
        place = f"column {self.headings[column]!r}"
        if self.marks is not None:
            from openpyxl.utils import get_column_letter

            place += f" (cell {get_column_letter(column + 1)}{line})"
        return fault(self.source, line, f"{place} {cause}")

    def refuse_broken_cells(self, rows: list[Row], columns: Iterable[int]) -> None:
        uncomputed = self.marks.uncomputed_cells if self.marks else set()
        for column in columns:
            for line, cells in rows:
                if (line, column) in uncomputed:
                    cause = "is a formula with no stored value; open the file in a spreadsheet and save it"
                    raise self.cell_fault(line, column, cause)
                if is_spreadsheet_error(cells[column]):
                    raise self.cell_fault(line, column, f"holds the error {cells[column]}")


def folded(text: str) -> str:
    """Text as it is compared: letter case and spacing do not count."""
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def _as_heading(cell: str) -> str:
    return " ".join(cell.lstrip("#").split())


def from_rows(source: Path, rows: Iterable[Row], points_are_decimal: bool = True) -> Grid:
    """The first row is the header."""
    filled: list[Row] = []
    for line, raw in rows:
        cells = [cell if isinstance(cell, Exact) else cell.strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        if cells:
            filled.append((line, cells))
        if len(filled) > limits.ROWS:
            raise fault(source, line, f"more than the limit of {limits.ROWS:,} rows")
    (header_line, headings), *body = filled
    width = len(headings)
    for line, cells in body:
        if len(cells) > width and not any(map(is_number, cells)):  # a note that holds the separator
            cells[:] = [" ".join(cells)]
        if len(cells) > width:
            cause = f"{len(cells)} cells under {width} headings; quote a cell that holds the separator"
            raise fault(source, line, cause)
        cells += [""] * (width - len(cells))
    return Grid(source, header_line, [_as_heading(cell) for cell in headings], body, points_are_decimal)


def header_rank(cells: list[str], score: Score) -> tuple[float, int]:
    """Of two rows with the same score, the one with numbers is an item that is named like a heading."""
    return score(cells), -sum(bool(re.match(r"[^\w\s]{0,2}\d", cell)) for cell in cells)


def from_lines(path: Path, lines: list[Line], score: Score, separators: str = "\t;,| ") -> Grid | None:
    """None if no line has a score. A title may mention the headings too, so of equal lines the last wins."""
    best_rank, best_index, best_separator = (False, 0.0, 0), 0, ""
    for index, (_, text) in enumerate(lines[:HEADER_WITHIN]):
        if len(text) > 100_000 or (best_separator and text == lines[best_index][1]):
            continue
        for separator in separators:
            if separator not in text or (separator == " " and text.lstrip().startswith("#")):
                continue
            _, cells = next(
                iter(_csv_rows(path, lines[index : index + 20], separator, lenient=True)), (0, [])
            )
            points, numbers = header_rank([cell.strip(" '#") for cell in cells], score)
            rank = (separator != " ", points, numbers)
            if points and (not best_separator or (rank, index) > (best_rank, best_index)):
                best_rank, best_index, best_separator = rank, index, separator
    if not best_separator:
        return None
    return from_rows(path, _csv_rows(path, lines[best_index:], best_separator), best_separator != ";")


def _csv_rows(path: Path, lines: list[Line], separator: str, lenient: bool = False) -> Iterable[Row]:
    csv.field_size_limit(limits.FILE_BYTES)  # the cell of a solution's items can be long
    texts = ((text.strip() if separator == " " else text) + "\n" for _, text in lines)
    reader = csv.reader(texts, delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            yield lines[reader.line_num - 1][0], cells
    except csv.Error as error:
        if not lenient:
            raise fault(path, lines[reader.line_num - 1][0], f"not valid CSV: {error}") from None


def from_frame(frame: Any) -> Grid:
    """An index that holds names becomes the first column."""
    if frame.index.name is not None or frame.index.dtype.kind not in "iu":
        frame = frame.reset_index(allow_duplicates=True)
    columns = [[as_text(cell) for cell in column.array] for _, column in frame.items()]
    rows = [(line, list(cells)) for line, cells in enumerate(zip(*columns, strict=True), start=1)]
    return from_rows(Path("DataFrame"), [(0, [str(heading) for heading in frame.columns] or ["none"]), *rows])


def from_numbers(source: Path, headings: list[str], columns: Iterable[Iterable[Any]]) -> Grid:
    rows = [
        (line, list(map(as_text, cells))) for line, cells in enumerate(zip(*columns, strict=True), start=1)
    ]
    return Grid(source, 0, headings, rows)


def as_text(value: Any) -> str:
    if isinstance(value, str):
        return re.sub(r"[\xa0\u202f\u2009]", " ", value)
    if value is None or str(value) in ("nan", "<NA>", "NaT"):
        return ""
    if isinstance(value, float):  # a spreadsheet shows 15 digits; the rest is noise from its formulas
        return Exact(int(value) if value.is_integer() else f"{value:.15g}")
    text = str(int(value) if isinstance(value, bool | np.bool_) else value)
    return Exact(text) if is_number(text) else text
