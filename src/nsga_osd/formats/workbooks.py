"""The sheets of xlsx, xls and ods files, with their merges, formats, errors, formulas and hidden rows."""

import io
import re
import warnings
import zipfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from decimal import Decimal
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from nsga_osd import limits
from nsga_osd.errors import InputError, suggestion
from nsga_osd.formats.grid import (
    HEADER_WITHIN,
    Exact,
    Grid,
    Marks,
    Row,
    Score,
    as_text,
    folded,
    from_rows,
    header_rank,
)

_MOST_UNPACKED = 5 * limits.FILE_BYTES
_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
_OFFICE = "{urn:oasis:names:tc:opendocument:xmlns:office:1.0}"
_TEXT = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}"


@dataclass
class Sheet:
    """Lines count from 1 and columns from 0."""

    name: str
    is_visible: bool
    cells: dict[tuple[int, int], str] = field(default_factory=dict)  # those that are not empty
    marks: Marks = field(default_factory=Marks)

    def put(self, line: int, column: int, value: Any, number_format: str = "") -> None:
        text = as_text(value)
        is_percent = "%" in re.sub(r'"[^"]*"|[\\_*].', "", number_format)  # a quoted sign is only text
        if isinstance(text, Exact) and is_percent:
            text = Exact(f"{Decimal(text).scaleb(2):f}%")
        if text:
            self.cells[line, column] = text
        if len(self.cells) > limits.COEFFICIENTS:
            raise InputError(f"more than the limit of {limits.COEFFICIENTS:,} cells")

    def note_formula(self, line: int, column: int, formula: str, is_computed: bool) -> None:
        if _sums_own_column(formula, column):
            self.marks.sum_lines.add(line)
        if not is_computed:
            self.cells[line, column] = formula
            self.marks.uncomputed_cells.add((line, column))

    def merge(self, lines: range, columns: range) -> None:
        """The value stands for each of the lines. It is not copied sideways: that would repeat a title."""
        if value := self.cells.get((lines[0], columns[0])):
            self.cells |= {(line, columns[0]): value for line in lines}
            self.marks.merged_cells |= {(line, column) for line in lines for column in columns}

    def rows(self) -> list[Row]:
        rows: dict[int, list[str]] = {}
        for (line, column), text in sorted(self.cells.items()):
            cells = rows.setdefault(line, [])
            cells += [""] * (column - len(cells)) + [text]
        return list(rows.items())


def is_workbook(content: bytes) -> bool:
    return content.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0"))


def from_workbook(path: Path, content: bytes, wanted: str | None, scores: list[Score]) -> Grid:
    """The sheet `wanted`, or else the only visible one with a header that the first of `scores` knows."""
    every = _read_sheets(path, content)
    if wanted is None:
        sheets = [sheet for sheet in every if sheet.is_visible]
    elif not (sheets := [sheet for sheet in every if folded(sheet.name) == folded(wanted)]):
        raise InputError(f"{path}: has no sheet {wanted!r}; {suggestion(wanted, [s.name for s in every])}")
    rows = {sheet.name: sheet.rows() for sheet in sheets}
    for score in scores:
        ranks = {
            name: [header_rank(cells, score) for _, cells in own[:HEADER_WITHIN]]
            for name, own in rows.items()
        }
        best = {name: max(own, default=(0, 0)) for name, own in ranks.items()}
        most = max((points for points, _ in best.values()), default=0)
        fitting = [sheet for sheet in sheets if most and best[sheet.name][0] == most]
        if len(fitting) > 1:
            names = ", ".join(repr(sheet.name) for sheet in fitting)
            raise InputError(f"{path}: choose among the sheets {names} with --sheet")
        for sheet in fitting:
            header = ranks[sheet.name].index(best[sheet.name])
            return _as_grid(Path(f"{path}, sheet {sheet.name!r}"), rows[sheet.name][header:], sheet.marks)
    raise InputError(f"{path}: no sheet has a row of headings; it has {', '.join(map(repr, rows))}")


def _as_grid(source: Path, rows: list[Row], marks: Marks) -> Grid:
    """A note beside the table has no heading, and needs none."""
    width = len(rows[0][1])
    grid = from_rows(source, [(line, cells[:width]) for line, cells in rows])
    grid.marks = marks
    return grid


def _read_sheets(path: Path, content: bytes) -> list[Sheet]:
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # openpyxl lists the features that it would lose in saving
            return list(_reader(content)(content))
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except Exception as error:  # damage shows as any error of zipfile, XML or the two libraries
        raise InputError(f"{path}: not a workbook that can be read (xlsx, xls, ods): {error}") from None


def _reader(content: bytes) -> Callable[[bytes], Iterator[Sheet]]:
    if not content.startswith(b"PK"):
        return _xls_sheets
    archive = zipfile.ZipFile(io.BytesIO(content))
    if sum(part.file_size for part in archive.infolist()) > _MOST_UNPACKED:
        raise InputError(f"unpacks to more than {_MOST_UNPACKED // 10**6} MB")
    return _ods_sheets if "content.xml" in archive.namelist() else _xlsx_sheets


def _sums_own_column(formula: str, column: int) -> bool:
    """Such as =SUM(D5:D20), =SUBTOTAL(9,D5:D20), =SUBTOTAL(109,[Cost]) or =D9+D15, in column D."""
    from openpyxl.utils import get_column_letter

    plain = re.sub(r"^of:|[$\s]", "", formula).upper()
    if re.fullmatch(r"=SUBTOTAL\(10[19],\w*\[[^@\[\]]+\]\)", plain):
        return True
    cell = rf"{get_column_letter(column + 1)}\d+"
    span = rf"{cell}(?::{cell})?"
    call = rf"(?:SUM\(|SUBTOTAL\(\d+[,;]){span}(?:[,;]{span})*\)"
    term = rf"(?:{call}|{cell})"
    return bool(re.fullmatch(rf"=\+?(?:{call}|{term}(?:\+{term})+)", re.sub(r"[\[\].]", "", plain)))


def _xlsx_sheets(content: bytes) -> Iterator[Sheet]:
    """openpyxl gives either formulas or their values, so the file is opened twice."""
    import openpyxl

    values = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=True)
    for source in openpyxl.load_workbook(io.BytesIO(content)).worksheets:
        sheet, formulas = Sheet(source.title, source.sheet_state == "visible"), []
        values[source.title].reset_dimensions()  # some programs state them wrongly
        for stored in (cell for row in values[source.title].iter_rows() for cell in row):
            if hasattr(stored, "row"):  # a gap has no place
                sheet.put(stored.row, stored.column - 1, stored.value, stored.number_format or "")
                if (written := source.cell(stored.row, stored.column)).data_type == "f":
                    formulas.append((stored, str(getattr(written.value, "text", written.value))))
        are_placeholders = all(stored.value == 0 for stored, _ in formulas) and _asks_to_be_computed(content)
        for stored, formula in formulas:
            has_value = stored.value is not None or stored.data_type == "str"  # the latter is an empty text
            sheet.note_formula(stored.row, stored.column - 1, formula, has_value and not are_placeholders)
        for area in source.merged_cells.ranges:
            sheet.merge(range(area.min_row, area.max_row + 1), range(area.min_col - 1, area.max_col))
        sheet.marks.hidden_lines = {line for line, about in source.row_dimensions.items() if about.hidden}
        yield sheet


def _asks_to_be_computed(content: bytes) -> bool:
    """XlsxWriter does, and stores 0 for every formula."""
    archive, part = zipfile.ZipFile(io.BytesIO(content)), "xl/workbook.xml"
    return part in archive.namelist() and b'fullCalcOnLoad="1"' in archive.read(part)


def _xls_sheets(content: bytes) -> Iterator[Sheet]:
    """xlrd shows the values of formulas, but not the formulas."""
    import xlrd

    book = xlrd.open_workbook(file_contents=content, formatting_info=True, logfile=io.StringIO())
    for source in book.sheets():
        sheet = Sheet(source.name, source.visibility == 0)
        for line, row in enumerate(source.get_rows(), start=1):
            for column, cell in enumerate(row):
                value = cell.value
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    value = xlrd.error_text_from_code[value]
                elif cell.ctype == xlrd.XL_CELL_DATE:
                    value = xlrd.xldate_as_datetime(value, book.datemode)
                style = book.format_map.get(book.xf_list[cell.xf_index].format_key)
                sheet.put(line, column, value, style.format_str if style else "")
        for top, bottom, left, right in source.merged_cells:
            sheet.merge(range(top + 1, bottom + 1), range(left, right))
        sheet.marks.hidden_lines = {index + 1 for index, about in source.rowinfo_map.items() if about.hidden}
        yield sheet


def _ods_sheets(content: bytes) -> Iterator[Sheet]:
    """No library that is kept up shows these marks, so the XML is read here."""
    root = ElementTree.fromstring(zipfile.ZipFile(io.BytesIO(content)).read("content.xml"))
    hidden_styles = {
        value
        for style in root.iterfind(".//{*}style")
        if style.find(f"{{*}}table-properties[@{_TABLE}display='false']") is not None
        for key, value in style.items()
        if key.endswith("}name")
    }
    for table in root.iter(f"{_TABLE}table"):
        sheet = Sheet(table.get(f"{_TABLE}name", ""), table.get(f"{_TABLE}style-name") not in hidden_styles)
        first = 1
        for row in table.iter(f"{_TABLE}table-row"):
            lines = range(first, first + int(row.get(f"{_TABLE}number-rows-repeated", 1)))
            if any(map(_is_filled, row)):
                for line in lines:
                    _read_ods_row(sheet, line, row)
            first = lines.stop
        yield sheet


def _is_filled(cell: ElementTree.Element) -> bool:
    has_content = len(cell) > 0 or f"{_OFFICE}value" in cell.attrib or f"{_TABLE}formula" in cell.attrib
    return cell.tag == f"{_TABLE}table-cell" and has_content


def _read_ods_row(sheet: Sheet, line: int, row: ElementTree.Element) -> None:
    if row.get(f"{_TABLE}visibility", "visible") != "visible":
        sheet.marks.hidden_lines.add(line)
    first = 0
    for cell in row:
        columns = range(first, first + int(cell.get(f"{_TABLE}number-columns-repeated", 1)))
        first = columns.stop
        if not _is_filled(cell):
            continue
        kind, paragraphs = cell.get(f"{_OFFICE}value-type"), cell.findall(f"{_TEXT}p")
        value: Any = "\n".join("".join(paragraph.itertext()) for paragraph in paragraphs)
        if kind in ("float", "percentage", "currency"):
            value = float(cell.attrib[f"{_OFFICE}value"])
        elif kind == "boolean":
            value = cell.get(f"{_OFFICE}boolean-value") == "true"
        height, width = (int(cell.get(f"{_TABLE}number-{way}-spanned", 1)) for way in ("rows", "columns"))
        for column in columns:
            sheet.put(line, column, value, "%" if kind == "percentage" else "")
            if formula := cell.get(f"{_TABLE}formula"):
                sheet.note_formula(line, column, formula, bool(kind or paragraphs))
            if height * width > 1:
                sheet.merge(range(line, line + height), range(column, column + width))
