"""Every row of a table is an item, or is listed as left out with the reason, or is refused."""

import re
import warnings
from collections.abc import Collection, Sequence

import numpy as np

from nsga_osd.errors import InputError
from nsga_osd.formats import totals
from nsga_osd.formats.amounts import Amounts
from nsga_osd.formats.grid import Grid, Row, folded
from nsga_osd.formats.text import fault, is_comment, is_number, is_spreadsheet_error

LeftOut = dict[int, str]  # the reason, by line
# Structure decides what is a total. A name that is one of these, and no more, only settles a doubt.
_TOTAL = re.compile(r"(?:grand |sub[- ]?)?totals?:?|sum:?|average:?|mean:?")
_THOUSANDS = re.compile(r"\D+000\D*")  # a unit, as in £'000
_MOST_LISTED = 40


def item_rows(
    amounts: Amounts, name_column: int | None, named: Collection[str], left_out: LeftOut
) -> list[Row]:
    """The items. `named` are names that the user gave as items, and `left_out` is already settled.

    A line with an empty reason was put to another use, so it is not listed.
    """
    grid = amounts.grid
    left_out = _rows_without_numbers(amounts) | left_out
    rows = [row for row in grid.rows if row[0] not in left_out]
    if len(rows) > 1:
        left_out |= _totals_and_footnotes(amounts, rows, name_column, named)
    if reasons := {line: reason for line, reason in left_out.items() if reason}:
        warnings.warn(f"{grid.source}: left out {_listed(grid, reasons)}", stacklevel=1)
    items = [row for row in rows if row[0] not in left_out]
    if hidden := {line: "hidden" for line, _ in items if grid.marks and line in grid.marks.hidden_lines}:
        warnings.warn(
            f"{grid.source}: hidden rows are items too: {_listed(grid, hidden)}. "
            "To do without one, delete it or give --exclude",
            stacklevel=1,
        )
    return items


def _listed(grid: Grid, reasons: LeftOut) -> str:
    """Past the first few only the lines are given, but no row goes unmentioned."""
    rows = [(line, cells) for line, cells in grid.rows if line in reasons]
    parts = [f"line {line} {_label(cells)!r} ({reasons[line]})" for line, cells in rows[:_MOST_LISTED]]
    rest: dict[str, list[str]] = {}
    for line, _ in rows[_MOST_LISTED:]:
        rest.setdefault(reasons[line], []).append(str(line))
    return "; ".join([*parts, *(f"lines {', '.join(lines)} ({why})" for why, lines in rest.items())])


def _label(cells: list[str]) -> str:
    return next((cell[:60] for cell in cells if cell and not is_number(cell)), "")


def _rows_without_numbers(amounts: Amounts) -> LeftOut:
    """Text where numbers belong is left out only if it cannot be an item with a slip in it."""
    grid, left_out = amounts.grid, dict[int, str]()
    uncomputed = grid.marks.uncomputed_cells if grid.marks else set()

    def is_amount(line: int, cells: list[str], column: int) -> bool:
        cell = cells[column]
        if (line, column) in uncomputed or is_spreadsheet_error(cell):
            return True
        return amounts.if_any(cell) is not None and not _THOUSANDS.fullmatch(cell)

    is_on_top = True
    for line, cells in grid.rows:
        used = [cells[column] for column in amounts.columns]
        if grid.repeats_header(cells):
            left_out[line] = "the headings again"
        elif any(is_amount(line, cells, column) for column in amounts.columns):
            is_on_top = False
        elif not any(used):
            left_out[line] = "no numbers"
        elif sum(map(bool, cells)) == 1 or is_comment(cells[0]):
            left_out[line] = "a note"
        elif is_on_top and not all(cell[:1].isdigit() for cell in used if cell):
            left_out[line], is_on_top = "units or more headings", False
    return left_out


def _totals_and_footnotes(
    amounts: Amounts, rows: list[Row], name_column: int | None, named: Collection[str]
) -> LeftOut:
    grid = amounts.grid
    names = [folded(cells[name_column]) if name_column is not None else "" for _, cells in rows]
    has_word = np.array(
        [
            bool(_TOTAL.fullmatch(name or folded(_label(cells))))
            for name, (_, cells) in zip(names, rows, strict=True)
        ]
    )
    numbers = _numbers(
        amounts,
        rows,
        has_word,
        _lacks_text(amounts, rows, name_column),
        np.array([name in named for name in names]),
    )
    found = totals.find_totals(numbers)

    def lines(total: totals.Total) -> str:
        return f"lines {rows[total.parts[0]][0]} to {rows[total.parts[-1]][0]}"

    for total in found.doubtful:
        reading = f"the total of {lines(total)}"
        raise _two_readings(grid, rows[total.row], reading, "move it in among those rows")
    for total in found.by_chance[:3]:
        line, cells = rows[total.row]
        warnings.warn(
            f"{grid.source}, line {line}: {_label(cells)!r} is an item, although it adds up {lines(total)}",
            stacklevel=1,
        )
    reasons = {total.row: "a total" for total in found.totals}
    reasons |= dict.fromkeys(_footnotes(grid, rows, numbers, found.totals), "below the total")
    items = [place for place in range(len(rows)) if place not in reasons]
    for place in items:
        if has_word[place] and not numbers.is_named[place]:
            raise _two_readings(grid, rows[place], "a total that does not add up", "rename it")
    if len(items) > 3 and items[-1] == len(rows) - 1 and not numbers.is_named[-1]:
        if totals.is_stale_total(numbers.values[items]):
            raise _two_readings(grid, rows[-1], "a total that does not quite add up", "move it up")
        if totals.is_mean_row(numbers.values[items], numbers.is_short):
            raise _two_readings(grid, rows[-1], "the mean of the rows above", "move it up")
    return {rows[place][0]: reason for place, reason in reasons.items()}


def _two_readings(grid: Grid, row: Row, other: str, remedy: str) -> InputError:
    line, cells = row
    subject = repr(_label(cells)) if _label(cells) else "this row"
    return fault(
        grid.source,
        line,
        f"{subject} may be an item, or {other}. If it is an item, {remedy}; if not, delete it",
    )


def _lacks_text(amounts: Amounts, rows: list[Row], name_column: int | None) -> np.ndarray:
    """Rows with no name, or with only a label where many rows also have a region, a kind or the like."""
    is_filled = np.array([[bool(cell) for cell in cells] for _, cells in rows])
    texts = [
        column
        for column in range(is_filled.shape[1])
        if column not in amounts.columns
        and is_filled[:, column].mean() >= 0.4
        and (column == name_column or amounts.if_any(rows[is_filled[:, column].argmax()][1][column]) is None)
    ]
    return is_filled[:, texts].sum(axis=1) < min(len(texts), 2)


def _numbers(
    amounts: Amounts, rows: list[Row], has_word: np.ndarray, is_bare: np.ndarray, is_named: np.ndarray
) -> totals.Numbers:
    used = [[cells[column] for column in amounts.columns] for _, cells in rows]
    values = np.array([[amounts.if_any(cell) for cell in cells] for cells in used], float)
    with np.errstate(all="ignore"):
        leading = values / 10 ** np.floor(np.log10(np.abs(values)) - 1)
        is_short = ~(np.abs(leading - leading.round()) > 1e-6)
    lines = np.array([line for line, _ in rows])
    is_formula = np.isin(lines, list(amounts.grid.marks.sum_lines) if amounts.grid.marks else [])
    starts_section = np.diff(lines, prepend=lines[0]) > 1
    return totals.Numbers(
        values, is_short, is_formula, has_word | is_formula, is_bare, is_named, starts_section
    )


def _footnotes(
    grid: Grid, rows: list[Row], numbers: totals.Numbers, found: Sequence[totals.Total]
) -> list[int]:
    """Rows below the last total, such as a budget or last year's figures. One like an item is refused."""
    last = max((total.row for total in found if total.row >= total.parts.stop), default=len(rows))
    is_item = ~np.isin(range(len(rows)), [total.row for total in found])
    below = [
        place
        for place in range(last + 1, len(rows))
        if is_item[place] and not numbers.is_named[place] and not any(place in total.parts for total in found)
    ]
    largest = (
        np.nan_to_num(np.abs(numbers.values[:last][is_item[:last]])).max(axis=0, initial=0) if below else 0
    )
    for place in below:
        values = numbers.values[place]
        has_an_items_text = numbers.is_bare[last] and _label(rows[last][1]) and not numbers.is_bare[place]
        is_outsize = (np.abs(values) > 1.5 * largest).mean() >= 0.5 and not has_an_items_text
        is_as_bare = numbers.is_bare[place] and not numbers.is_bare[:last][is_item[:last]].any()
        is_unlike_items = (
            np.isnan(values).mean() >= 0.5 or numbers.is_marked[place] or is_outsize or is_as_bare
        )
        if not is_unlike_items or len(below) > totals.MOST_FOOTNOTES:
            other = f"a remark below the total in line {rows[last][0]}"
            raise _two_readings(grid, rows[place], other, "delete the total")
    return below
