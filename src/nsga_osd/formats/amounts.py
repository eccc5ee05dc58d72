"""The numbers in a table's columns, as people write them: with separators, currency and per cent signs."""

import re
import warnings
from decimal import ROUND_CEILING, ROUND_HALF_EVEN, Context, Decimal
from typing import Any

from nsga_osd import limits
from nsga_osd.errors import InputError
from nsga_osd.formats.grid import Exact, Grid, Row
from nsga_osd.formats.text import Number, amount, decimal_mark, fault, to_number

_UNIT = re.compile(
    r"(?:US|[ACR])?\$|[%€£¥₹₽₩₺₪]|(?<![A-Za-z])(?:EUR|USD|GBP|CHF|JPY|CNY|CAD|AUD|INR|SEK|NOK|DKK|PLN|kr\.?|zł)(?![A-Za-z])"
)
_WIDE = Context(prec=400)


def without_unit(cell: str) -> tuple[str, str]:
    """The bare number, and the currency or per cent sign. An accountant's (5) is −5."""
    if cell.isdigit() or isinstance(cell, Exact):
        return cell, ""
    units = _UNIT.findall(cell)
    bare = re.sub(r"^([-+−]) +", r"\1", _UNIT.sub("", cell, count=1).strip())
    if bare.startswith("(") and bare.endswith(")"):
        bare = "-" + bare[1:-1].strip()
    return bare, units[0] if units else ""


class Amounts:
    """Reads some columns of a grid, with one decimal mark for all."""

    def __init__(self, grid: Grid, columns: list[int]) -> None:
        self.grid = grid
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
        return decimal_mark(self.grid.source, texts, self.grid.points_are_decimal)

    def if_any(self, cell: str) -> Number | None:
        bare, unit = without_unit(cell)
        value = to_number(bare, "." if isinstance(cell, Exact) else self.mark)
        return Decimal(value).scaleb(-2) if unit == "%" and value is not None else value

    def value(self, line: int, row: list[str], column: int) -> Number:
        if (value := self.if_any(row[column])) is not None:
            return value
        what, bare = f"column {self.grid.headings[column]!r}", without_unit(row[column])[0]
        return amount(self.grid.source, line, what, bare or row[column], self.mark)  # names the fault

    def column(self, column: int, rows: list[Row]) -> list[Number]:
        what, values = f"column {self.grid.headings[column]!r}", [self.value(*row, column) for row in rows]
        filled = (row for row, value in zip(rows, values, strict=True) if value)
        units = {without_unit(row[column])[1]: line for line, row in filled}
        if len(units.keys() - {""}) > 1 or ("%" in units and len(units) > 1):
            mixed = " and ".join(unit or "plain numbers" for unit in units)
            raise fault(self.grid.source, max(units.values()), f"{what} mixes {mixed}; give it one unit")
        self.units[column] = max(units, default="")
        return values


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
            f"{small}{'0' * ('.' in str(small))}"
        )
    if (value := with_comma if with_point is None else with_point) is None:
        raise InputError(f"{option}: {given!r} is not a number")
    if (unit == "%" and not own_unit and not -1 <= value <= 1) or (unit and own_unit and unit != own_unit):
        raise InputError(
            f"{option}: the column is in {unit}, so write the limit with {unit} too, not as {given!r}"
        )
    return Decimal(value).scaleb(-2) if own_unit == "%" else value


def exact_enough(what: str, values: list[Number], upwards: bool) -> list[Number]:
    """Round a column whose sums would not be exact. Weights go up, so that what fits fits unrounded too."""
    written = max(
        (-int(v.normalize(_WIDE).as_tuple().exponent) for v in values if isinstance(v, Decimal)), default=0
    )
    sizes = [max(value, -value) for value in values]
    total, places = sum(sizes), min(written, limits.DECIMALS)
    while places > 0 and total * 10**places + len(values) > limits.TOTAL:
        places -= 1
    if places >= written or total > limits.TOTAL:  # the instance refuses the latter
        return values
    step, rounding = Decimal(1).scaleb(-places), ROUND_CEILING if upwards else ROUND_HALF_EVEN
    rounded: list[Number] = [Decimal(value).quantize(step, rounding, _WIDE) for value in values]
    if max(sizes) < 1000 * step:
        raise InputError(f"{what}: has over {places} decimals that matter; rescale it")
    direction = " on the safe side" * upwards
    warnings.warn(
        f"{what} is rounded to {places} decimals{direction}, so that its sums are exact", stacklevel=1
    )
    return rounded
