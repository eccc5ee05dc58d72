"""A person's table: one row an item, with `profit…` and `weight…` columns and perhaps a `name`."""

import csv
import difflib
import re
import warnings
from dataclasses import dataclass
from pathlib import Path

from nsga_osd import limits
from nsga_osd.formats.text import Line, Number, amount, decimal_mark, fault, is_number

_NAME_HEADINGS = ("name", "item name", "item_name", "names", "item", "label", "id")
_HEADER_WITHIN = 50
Row = tuple[int, list[str]]


@dataclass
class Table:
    profits: list[list[Number]]
    weights: list[list[Number]]
    capacities: list[Number] | None
    names: list[str] | None


def find_header(lines: list[Line]) -> tuple[int, str] | None:
    """The header's index and separator. A title may mention profits and weights too, so the last one wins."""
    found = None
    for index, (_, text) in enumerate(lines[:_HEADER_WITHIN]):
        for separator in "\t;,| ":
            cells = [cell.strip(" \"'#").lower() for cell in text.split(separator)]
            if _columns(cells, "profit") and _columns(cells, "weight"):
                if separator != " " or not (found or text.lstrip().startswith("#")):
                    found = index, separator
                break
    return found


def parse(path: Path, lines: list[Line], header_index: int, separator: str) -> Table:
    (header_line, written), *rows = _rows(path, lines[header_index:], separator)
    header = [cell.strip("'# ").lower() for cell in written]
    profit_columns, weight_columns = _columns(header, "profit"), _columns(header, "weight")
    used = profit_columns + weight_columns
    name_column = next((header.index(heading) for heading in _NAME_HEADINGS if heading in header), None)
    rows = [(line, _padded(path, line, cells, len(header))) for line, cells in rows if cells != written]
    if not rows:
        raise fault(path, header_line, "no items follow the header")
    _check_unused(path, header_line, written, rows[0][1], [*used, name_column])

    cells = ((line, row[column]) for line, row in rows for column in used)
    mark = decimal_mark(path, cells, points_are_decimal=separator != ";")

    def amounts(line: int, row: list[str], columns: list[int]) -> list[Number]:
        return [amount(path, line, f"column {written[column]!r}", row[column], mark) for column in columns]

    capacities, items, names = None, [], []
    for line, row in rows:
        label = row[name_column or 0]
        if label.lower().rstrip(":") in ("capacity", "capacities"):
            capacities = amounts(line, row, weight_columns)
        elif label.lower().rstrip(":") in ("total", "totals", "sum", "grand total"):
            raise fault(path, line, f"{label!r} looks like a sum, not an item; delete or rename the row")
        else:
            items.append(amounts(line, row, used))
            names.append(label or str(len(items)))
    columns = [list(column) for column in zip(*items, strict=True)]
    count = len(profit_columns)
    return Table(columns[:count], columns[count:], capacities, None if name_column is None else names)


def _columns(header: list[str], prefix: str) -> list[int]:
    """Numbered columns come in the order of their numbers, since profit k is paired with weight k."""
    columns = [index for index, cell in enumerate(header) if cell.startswith(prefix)]
    numbers = {index: re.match(rf"{prefix}s?[\W_]*(\d{{1,6}})\b", header[index]) for index in columns}
    ranks = {index: int(match[1]) for index, match in numbers.items() if match}
    return sorted(columns, key=ranks.__getitem__) if len(ranks) == len(columns) else columns


def _rows(path: Path, lines: list[Line], separator: str) -> list[Row]:
    texts = ((text.strip() if separator == " " else text) + "\n" for _, text in lines)
    reader = csv.reader(texts, delimiter=separator, skipinitialspace=True)
    rows: list[Row] = []
    try:
        for raw in reader:
            cells = [cell.strip() for cell in raw]
            while cells and not cells[-1]:
                cells.pop()
            is_comment = bool(rows and cells) and cells[0].startswith("#") and not any(map(is_number, cells))
            if cells and not is_comment:
                rows.append((lines[reader.line_num - 1][0], cells))
            if len(rows) > limits.ITEMS + 2:
                raise fault(path, rows[-1][0], f"more than the limit of {limits.ITEMS:,} items")
    except csv.Error as error:
        raise fault(path, lines[reader.line_num - 1][0], f"not valid CSV: {error}") from None
    return rows


def _padded(path: Path, line: int, cells: list[str], width: int) -> list[str]:
    if len(cells) > width:
        cause = f"{len(cells)} cells under {width} headings; quote a cell that holds the separator"
        raise fault(path, line, cause)
    return cells + [""] * (width - len(cells))


def _check_unused(path: Path, line: int, header: list[str], first: list[str], used: list[int | None]) -> None:
    for column, heading in enumerate(header):
        if column in used or not heading or not is_number(first[column]):
            continue
        stem = re.sub(r"[\W\d_]", "", heading.lower())
        if near := difflib.get_close_matches(stem, ["profit", "weight"], cutoff=0.7):
            raise fault(path, line, f"column {heading!r}: start it with {near[0]!r}, or rename it further")
        warnings.warn(
            f"{path}: column {heading!r} is not used: it is no 'profit…' or 'weight…'", stacklevel=1
        )
