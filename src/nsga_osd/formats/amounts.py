"""The numbers in a table's columns, as people write them: with separators, currency and per cent signs."""

import re
import warnings
from decimal import Decimal
from typing import Any

from nsga_osd.errors import InputError
from nsga_osd.formats.grid import Exact, Grid, Row
from nsga_osd.formats.text import Number, amount, decimal_mark, fault, to_number

_UNIT = re.compile(
    r"(?:US|[ACR])?\$|[%€£¥₹₽₩₺₪]|(?<![A-Za-z])(?:EUR|USD|GBP|CHF|JPY|CNY|CAD|AUD|INR|SEK|NOK|DKK|PLN|kr\.?|zł)(?![A-Za-z])"
)


def without_unit(cell: str) -> tuple[str, str]:
    """The bare number, and the currency or per cent sign. An accountant's (5) is −5."""
    if isinstance(cell, Exact):
        return (cell[:-1], "%") if cell.endswith("%") else (cell, "")
    if cell.isdigit():
        return cell, ""
    units = _UNIT.findall(cell)
    bare = re.sub(r"^([-+−]) +", r"\1", _UNIT.sub("", cell, count=1).strip())
    if bare.startswith("(") and bare.endswith(")"):
        bare = "-" + bare[1:-1].strip()
    return bare, units[0] if units else ""


class Amounts:
    """Reads some columns of a grid, with one decimal mark for all."""

    def __init__(self, grid: Grid, columns: list[int]) -> None:
        self.grid, self.columns = grid, columns
        self.units: dict[int, str] = {}
        try:
            self.mark = self._mark(columns)
        except InputError as doubt:
            try:  # another column may settle it
                self.mark = self._mark([*columns, *range(len(grid.headings))])
            except InputError:
                raise doubt from None

    def _mark(self, columns: list[int]) -> str:
        cells = ((line, row[column]) for column in columns for line, row in self.grid.rows)
        texts = ((line, without_unit(cell)[0]) for line, cell in cells if not isinstance(cell, Exact))
        is_plain = self.grid.points_are_decimal and not any(map(self._mixes_widths, self.columns))
        return decimal_mark(self.grid.source, texts, is_plain)

    def _mixes_widths(self, column: int) -> bool:
        """Whether the column has the like of 1.200 beside the like of 950, as it would with thousands."""
        texts = [row[column] for _, row in self.grid.rows if not isinstance(row[column], Exact)]
        return any("." in text for text in texts) and any(
            re.fullmatch(r"-?[1-9]\d*", without_unit(text)[0]) for text in texts
        )

    def if_any(self, cell: str) -> Number | None:
        bare, unit = without_unit(cell)
        value = to_number(bare, "." if isinstance(cell, Exact) else self.mark)
        return Decimal(value).scaleb(-2) if unit == "%" and value is not None else value

    def value(self, line: int, row: list[str], column: int) -> Number:
        if self.grid.marks and (line, column) in self.grid.marks.merged_cells:
            raise self.grid.cell_fault(
                line, column, "is merged: its number may count for each cell, or once for all. Unmerge it"
            )
        if (value := self.if_any(row[column])) is not None:
            return value
        what, bare = f"column {self.grid.headings[column]!r}", without_unit(row[column])[0]
        return amount(self.grid.source, line, what, bare or row[column], self.mark)  # names the fault

    def column(self, column: int, rows: list[Row], blank_is_zero: bool = False) -> list[Number]:
        source, what = self.grid.source, f"column {self.grid.headings[column]!r}"
        blanks = [row for _, row in rows if blank_is_zero and without_unit(row[column])[0] in ("", "-", "–")]
        if blanks and len(blanks) < len(rows):
            warnings.warn(f"{source}: {what} has {len(blanks)} blank cells, which count as 0", stacklevel=1)
            for row in blanks:
                row[column] = "0"
        values = [self.value(*row, column) for row in rows]
        filled = [
            (line, row[column], value) for (line, row), value in zip(rows, values, strict=True) if value
        ]
        # A stored 0.4 beside 30% only lacks the format.
        units = {
            without_unit(cell)[1]: line
            for line, cell, value in filled
            if not (isinstance(cell, Exact) and -1 <= value <= 1 and "%" not in cell)
        }
        if len(units.keys() - {""}) > 1 or ("%" in units and len(units) > 1):
            mixed = " and ".join(unit or "plain numbers" for unit in units)
            raise fault(source, max(units.values()), f"{what} mixes {mixed}; give it one unit")
        self.units[column] = max(units, default="")
        if self.mark == "." and filled and all(_may_be_thousands(cell) for _, cell, _ in filled):
            warnings.warn(
                f"{source}: {what}: {filled[0][1]} is read as a decimal, not as thousands", stacklevel=1
            )
        return values


def _may_be_thousands(cell: str) -> bool:
    return not isinstance(cell, Exact) and bool(re.fullmatch(r"-?[1-9]\d{0,2}\.\d{3}", without_unit(cell)[0]))


def typed_number(option: str, given: Any, mark: str = ".", unit: str = "") -> Any:
    """A limit as the user typed it, beside a file with this decimal mark and a column with this unit."""
    if not isinstance(given, str):
        return given
    text, own_unit = without_unit(given.strip().replace("_", ""))
    with_point, with_comma = to_number(text, "."), to_number(text, ",")
    if None not in (with_point, with_comma) and with_point != with_comma and ("," in text or mark == ","):
        small, large = (with_point, with_comma) if "." in text else (with_comma, with_point)
        raise InputError(
            f"{option}: {given!r} is ambiguous: it may be thousands or a decimal; write {large} or "
            f"{small:.4f}"
        )
    if (value := with_comma if with_point is None else with_point) is None:
        raise InputError(f"{option}: {given!r} is not a number")
    if (unit == "%" and not own_unit and not -1 <= value <= 1) or (unit and own_unit and unit != own_unit):
        raise InputError(
            f"{option}: the column is in {unit}, so write the limit with {unit} too, not as {given!r}"
        )
    return Decimal(value).scaleb(-2) if own_unit == "%" else value
