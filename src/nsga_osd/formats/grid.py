"""A table's cells as text, whether it is a CSV file, a workbook or a DataFrame."""

import csv
import io
import re
import unicodedata
import zipfile
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from nsga_osd import limits
from nsga_osd.errors import InputError, suggestion
from nsga_osd.formats.text import Line, fault, is_number

Row = tuple[int, list[str]]
Score = Callable[[list[str]], float]  # how much a row looks like the header; 0 for not at all
_HEADER_WITHIN = 50


class Exact(str):
    """A cell that was stored as a number, so that its point is certainly a decimal point."""


@dataclass
class Grid:
    source: Path  # as messages name it
    header_line: int
    headings: list[str]
    rows: list[Row]
    points_are_decimal: bool = True

    def column(self, option: str, heading: str) -> int:
        found = [i for i, own in enumerate(self.headings) if own == heading]
        found = found or [i for i, own in enumerate(self.headings) if folded(own) == folded(heading)]
        if len(found) != 1:
            cause = "several columns are headed" if found else "no column is headed"
            raise fault(self.source, self.header_line, f"{option}: {cause} {heading!r}; {self.listed()}")
        return found[0]

    def listed(self) -> str:
        return "the columns are " + ", ".join(repr(heading) for heading in self.headings[:40] if heading)


def folded(text: str) -> str:
    return " ".join(unicodedata.normalize("NFKC", text).casefold().split())


def _grid(source: Path, rows: Iterable[Row], points_are_decimal: bool = True) -> Grid:
    """The first row is the header."""
    kept: list[Row] = []
    for line, raw in rows:
        cells = [cell if isinstance(cell, Exact) else cell.strip() for cell in raw]
        while cells and not cells[-1]:
            cells.pop()
        is_comment = bool(kept and cells) and cells[0].startswith("#") and not any(map(is_number, cells))
        if cells and not is_comment and not (kept and cells == kept[0][1]):
            kept.append((line, cells))
        if len(kept) > 2 * limits.ITEMS:
            raise fault(source, line, f"more than the limit of {limits.ITEMS:,} items")
    (header_line, headings), *body = kept
    for line, cells in body:
        if len(cells) > len(headings):
            cause = (
                f"{len(cells)} cells under {len(headings)} headings; quote a cell that holds the separator"
            )
            raise fault(source, line, cause)
        cells += [""] * (len(headings) - len(cells))
    return Grid(
        source,
        header_line,
        [" ".join(heading.lstrip("#").split()) for heading in headings],
        body,
        points_are_decimal,
    )


def from_lines(path: Path, lines: list[Line], score: Score, separators: str = "\t;,| ") -> Grid | None:
    """A title may mention the headings too, so of equally good rows the last one is the header."""
    best = (0.0, False, 0, "")
    for index, (_, text) in enumerate(lines[:_HEADER_WITHIN]):
        for separator in separators:
            is_spaced = separator == " "
            if (
                separator in text
                and len(text) < 100_000
                and not (is_spaced and text.lstrip().startswith("#"))
            ):
                cells = next(
                    iter(_csv_rows(path, lines[index : index + 20], separator, lenient=True)), (0, [])
                )[1]
                found = (score([cell.strip(" '#") for cell in cells]), not is_spaced, index, separator)
                is_repeat = found[:2] == best[:2] and (index == best[2] or text == lines[best[2]][1])
                if found[0] and (found[1], found[0]) >= (best[1], best[0]) and not is_repeat:
                    best = found
    _, _, index, separator = best
    return _grid(path, _csv_rows(path, lines[index:], separator), separator != ";") if separator else None


def _csv_rows(path: Path, lines: list[Line], separator: str, lenient: bool = False) -> Iterable[Row]:
    texts = ((text.strip() if separator == " " else text) + "\n" for _, text in lines)
    reader = csv.reader(texts, delimiter=separator, skipinitialspace=True)
    try:
        for cells in reader:
            yield lines[reader.line_num - 1][0], cells
    except csv.Error as error:
        if not lenient:
            raise fault(path, lines[reader.line_num - 1][0], f"not valid CSV: {error}") from None


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def from_workbook(path: Path, content: bytes, sheet: str | None, scores: list[Score]) -> Grid:
    """Without `sheet`, the only visible one with a header that the first of `scores` recognises."""
    sheets = _sheets(path, content, sheet)
    for score in scores:
        marks = {name: [score(cells) for _, cells in rows[:_HEADER_WITHIN]] for name, rows in sheets.items()}
        best = max((max(found, default=0) for found in marks.values()), default=0)
        if fitting := [name for name, found in marks.items() if best and best in found]:
            if len(fitting) > 1:
                raise InputError(
                    f"{path}: choose among the sheets {', '.join(map(repr, fitting))} with --sheet"
                )
            rows = sheets[fitting[0]][marks[fitting[0]].index(best) :]
            width = max(len(cells) for _, cells in rows)
            # A note beside the table has no heading, and needs none.
            grid = _grid(Path(f"{path}, sheet {fitting[0]!r}"), [(rows[0][0], [*rows[0][1], "."]), *rows[1:]])
            grid.headings = [*grid.headings[:width], ""]
            grid.rows = [(line, cells) for line, cells in grid.rows if cells[:width] != rows[0][1]]
            return grid
    raise InputError(f"{path}: no sheet has a row of headings; it has {', '.join(map(repr, sheets))}")


def _sheets(path: Path, content: bytes, wanted: str | None) -> dict[str, list[Row]]:
    import python_calamine as calamine

    try:
        if (
            content.startswith(b"PK")
            and sum(part.file_size for part in zipfile.ZipFile(io.BytesIO(content)).infolist())
            > 5 * limits.FILE_BYTES
        ):
            raise InputError(f"{path}: unpacks to more than {5 * limits.FILE_BYTES // 10**6} MB")
        book = calamine.CalamineWorkbook.from_filelike(io.BytesIO(content))
        names = [
            about.name for about in book.sheets_metadata if about.visible == calamine.SheetVisibleEnum.Visible
        ]
        if wanted is not None and not (
            names := [name for name in book.sheet_names if folded(name) == folded(wanted)]
        ):
            raise InputError(f"{path}: has no sheet {wanted!r}; {suggestion(wanted, book.sheet_names)}")
        cells = {name: book.get_sheet_by_name(name).to_python(skip_empty_area=False) for name in names}
    except (calamine.CalamineError, zipfile.BadZipFile, OSError) as error:
        raise InputError(f"{path}: not a workbook that can be read (xlsx, xls, ods): {error}") from None
    return {
        name: [(line, list(map(_text, row))) for line, row in enumerate(rows, start=1)]
        for name, rows in cells.items()
    }


def from_frame(frame: Any) -> Grid:
    """An index that holds names becomes the first column."""
    if frame.index.name is not None or frame.index.dtype.kind not in "iu":
        frame = frame.reset_index(allow_duplicates=True)
    columns = [[_text(cell) for cell in column.array] for _, column in frame.items()]
    rows = [(line, list(cells)) for line, cells in enumerate(zip(*columns, strict=True), start=1)]
    return _grid(Path("DataFrame"), [(0, [str(heading) for heading in frame.columns] or ["none"]), *rows])


def from_numbers(source: Path, headings: list[str], columns: Iterable[Iterable[Any]]) -> Grid:
    rows = [(line, list(map(_text, cells))) for line, cells in enumerate(zip(*columns, strict=True), start=1)]
    return Grid(source, 0, headings, rows)


def _text(value: Any) -> str:
    if isinstance(value, str):
        return re.sub(r"[\xa0\u202f\u2009]", " ", value)
    if value is None or str(value) in ("nan", "<NA>", "NaT"):
        return ""
    if isinstance(value, float):  # a spreadsheet shows 15 digits; the rest is noise from its formulas
        return Exact(int(value) if value.is_integer() else f"{value:.15g}")
    text = str(int(value) if isinstance(value, bool | np.bool_) else value)
    return Exact(text) if is_number(text) else text
