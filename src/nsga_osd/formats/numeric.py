"""The formats that hold only numbers: ZL .DAT, vOptLib UKP and mobkp. Their first lines tell them apart."""

import re
from dataclasses import dataclass, field
from itertools import dropwhile
from pathlib import Path

from nsga_osd import limits
from nsga_osd.errors import InputError
from nsga_osd.formats.text import (
    Line,
    Number,
    amount,
    decimal_mark,
    fault,
    is_title,
    split_numbers,
    to_number,
)
from nsga_osd.problem.instance import check_size

Rows = list[list[Number]]


@dataclass
class Parsed:
    profits: Rows
    weights: Rows
    capacities: list[Number]
    front: Rows = field(default_factory=list)


class _Reader:
    def __init__(self, path: Path, lines: list[Line]) -> None:
        filled = ((line, cells) for line, text in lines if (cells := split_numbers(text)))
        self.rows = list(dropwhile(lambda row: is_title(row[1]), filled))
        if self.widths()[:3] == [1, 1, 1] and all(len(row) <= 2 for _, row in self.rows):
            # In a single column a comma cannot separate anything.
            texts = dict(lines)
            self.rows = [(line, [",".join(row)] if "," in texts[line] else row) for line, row in self.rows]
        numbers = ((line, cell) for line, row in self.rows for cell in row)
        is_ours = 1 in self.widths()[:2]  # every layout has a lone number on top
        self.path, self.position = path, 0
        self.mark = decimal_mark(path, numbers, points_are_decimal=True) if is_ours else "."

    def widths(self) -> list[int]:
        return [len(cells) for _, cells in self.rows[:4]]

    def row(self, what: str, width: int) -> list[Number]:
        if self.position == len(self.rows):
            raise fault(self.path, self.rows[-1][0], f"the file is cut off: {what} should follow")
        line, cells = self.rows[self.position]
        self.position += 1
        if len(cells) != width:
            raise fault(self.path, line, f"{what}: expected {width} numbers, found {len(cells)}")
        return [amount(self.path, line, what, cell, self.mark) for cell in cells]

    def counts(self, what: str, width: int = 1) -> list[int]:
        values = self.row(what, width)
        if any(value != int(value) for value in values):
            raise fault(self.path, self.rows[self.position - 1][0], f"{what} must be whole")
        return [int(value) for value in values]

    def column(self, what: str, length: int) -> list[Number]:
        return [self.row(what, 1)[0] for _ in range(length)]

    def check_size(self, items: int, objectives: int, constraints: int) -> None:
        try:
            check_size(items, objectives, constraints)
        except InputError as error:
            raise fault(self.path, self.rows[0][0], str(error)) from None

    def finished(self) -> bool:
        return self.position == len(self.rows)


def is_mobkp(lines: list[Line]) -> bool:
    rows = (cells for _, text in lines[:50] if (cells := split_numbers(text)))
    head = list(dropwhile(is_title, rows))[:3]
    widths = [len(cells) for cells in head if not is_title(cells)]
    return len(widths) == 3 and widths[:2] == [2, 1] and to_number(head[0][1]) == widths[2] - 1


def parse(path: Path, lines: list[Line]) -> Parsed | None:
    """None if the first lines are not those of any of the three."""
    reader = _Reader(path, lines)
    widths = reader.widths()
    counts = [to_number(cells[-1]) or 0 for _, cells in reader.rows[:3]]
    if widths[:2] == [2, 1] and widths[2:3] in ([], [counts[0] + 1]):
        parsed = _mobkp(reader)
    elif widths == [1, 1, 1, 1] and (items := _count_in_comment(reader, lines)):
        parsed = _voptlib(reader, items)
    elif widths == [1, 1, 1, 1] and 2 <= counts[1] <= limits.OBJECTIVES and counts[2] <= counts[0]:
        parsed = _voptlib(reader, reader.counts("a count")[0])
    elif widths == [1, 1, 1, 4] or widths[:3] == [1, 2, 4]:
        parsed = _zitzler_laumanns(reader)
    else:
        return None
    if not reader.finished():
        raise fault(path, reader.rows[reader.position][0], "more numbers than the counts at the top announce")
    return parsed


def _transposed(rows: Rows) -> Rows:
    return [list(column) for column in zip(*rows, strict=True)]


def _zitzler_laumanns(reader: _Reader) -> Parsed:
    (items,) = reader.counts("the item count")
    reader.check_size(items, 2, 2)
    capacities = (
        reader.row("the capacities", 2) if reader.widths()[1] == 2 else reader.column("a capacity", 2)
    )
    columns = _transposed([reader.row(f"item {item + 1}", 4) for item in range(items)])
    return Parsed(columns[:2], columns[2:], capacities)


def _count_in_comment(reader: _Reader, lines: list[Line]) -> int | None:
    """vOptLib's family 1B-B has `# N50`, with no number below it."""
    objectives, constraints = (to_number(cells[0]) or 0 for _, cells in reader.rows[:2])
    for _, text in lines[: reader.rows[0][0]]:
        if match := re.fullmatch(r"\W*#\s*N\W*(\d{1,9})\W*", text, re.IGNORECASE):
            fits = len(reader.rows) == 2 + int(match[1]) * (objectives + constraints) + constraints
            return int(match[1]) if fits or objectives != int(match[1]) else None
    return None


def _voptlib(reader: _Reader, items: int) -> Parsed:
    objectives, constraints = (reader.counts("a count")[0] for _ in range(2))
    reader.check_size(items, objectives, constraints)
    parsed = Parsed([reader.column("a profit", items) for _ in range(objectives)], [], [])
    for _ in range(constraints):
        parsed.weights.append(reader.column("a weight", items))
        parsed.capacities += reader.column("the capacity", 1)
    return parsed


def _mobkp(reader: _Reader) -> Parsed:
    items, objectives = reader.counts("the item and objective counts", 2)
    reader.check_size(items, objectives, 1)
    capacities = reader.column("the capacity", 1)
    columns = _transposed([reader.row(f"item {item + 1}", objectives + 1) for item in range(items)])
    points = 0 if reader.finished() else reader.counts("the size of the front")[0]
    front = [reader.row("a point of the front", objectives) for _ in range(points)]
    return Parsed(columns[1:], columns[:1], capacities, front)
