"""Tells a table's items from its totals, subtotals and section titles. Nothing is decided in silence."""

import math
import re
import warnings
from collections.abc import Sequence

import numpy as np

from nsga_osd.formats.amounts import Amounts
from nsga_osd.formats.grid import Row, folded
from nsga_osd.formats.text import fault, is_number
from nsga_osd.problem.description import shortened

_SUM = (
    r"(?:grand |sub[- ]?|sous-)?tota(?:ls?|le|al|ux)|sum|sums|suma|somme|somma|soma|(?:zwischen|"
    r"gesamt)?summe|"
    r"(?:ins)?gesamt(?:ergebnis)?|ergebnis|razem|итого|всего|[合小总總総][計计]|합계|σ"
)
_MENTIONS_SUM = re.compile(rf"(?<![^\W_])(?:{_SUM})(?![^\W_])")
_ENDS_AS_SUM = re.compile(rf"(?:.*\W)?(?:{_SUM})\W*|(?:average|mean|median|m(?:ax|in)imum|count)\W*")


def item_rows(
    amounts: Amounts, rows: list[Row], columns: Sequence[int], name_column: int | None
) -> list[Row]:
    source, left_out = amounts.grid.source, []
    filled = [(line, row) for line, row in rows if any(row[column] for column in columns)]
    left_out += [(line, _label(row), "no numbers") for line, row in rows if not any(row[c] for c in columns)]
    values = np.array([[amounts.if_any(row[column]) for column in columns] for _, row in filled], float)
    labels = [_sum_label(row, name_column) for _, row in filled]
    is_unnamed = [name_column is not None and not row[name_column] for _, row in filled]
    sums = _Sums(values.reshape(len(filled), len(columns)), np.array([not label for label in labels], bool))
    items = []
    for place, (line, row) in enumerate(filled):
        label, whole = labels[place] or _label(row), sums.exactly(place)
        if (labels[place] and sums.roughly(place)) or (is_unnamed[place] and whole >= 2):
            sums.strike(place)
            left_out.append((line, label, "a sum"))
            continue
        is_last_of_many = whole >= 3 and whole == len(filled) - 1 - len(sums.struck)
        if _ENDS_AS_SUM.fullmatch(folded(labels[place])) or (is_last_of_many and name_column is not None):
            raise fault(source, line, f"{label!r} looks like a sum, not an item; delete or rename the row")
        if labels[place] or whole >= 2:
            doubt = "its name suggests a sum" if labels[place] else f"it is the sum of {whole} other rows"
            warnings.warn(
                f"{source}, line {line}: {label!r} is kept as an item, although {doubt}", stacklevel=1
            )
        items.append((line, row))
    if left_out:
        listed = shortened([f"line {line} {label!r} ({why})" for line, label, why in sorted(left_out)])
        warnings.warn(f"{source}: left out {listed}", stacklevel=1)
    return items


def _label(row: list[str]) -> str:
    return next((cell[:60] for cell in row if cell and not is_number(cell)), "")


def _sum_label(row: list[str], name_column: int | None) -> str:
    """The item's name, or in a row without one any text, if it mentions a sum."""
    named = name_column is not None and row[name_column]
    cells = [row[name_column or 0]] if named else [cell for cell in row if not cell.isdigit()]
    texts = ((cell, folded(cell)) for cell in cells)
    return next(
        (cell for cell, text in texts if _MENTIONS_SUM.search(text) or _ENDS_AS_SUM.fullmatch(text)), ""
    )


class _Sums:
    """Whether a row adds up the items above it, back to an earlier sum or the top, or those below it."""

    def __init__(self, values: np.ndarray, is_item: np.ndarray) -> None:
        self.values, self.struck = values, list[int]()
        counted = np.column_stack([np.nan_to_num(values), np.ones(len(values))]) * is_item[:, None]
        self.before = np.vstack([np.zeros(counted.shape[1]), counted.cumsum(axis=0)])
        self.stops = [*np.flatnonzero(~is_item).tolist(), len(values)]
        self.is_item = is_item

    def strike(self, place: int) -> None:
        self.struck.append(place)
        if self.is_item[place]:
            self.before[place + 1 :] -= self.before[place + 1] - self.before[place]

    def exactly(self, place: int) -> int:
        """The number of rows of which this is the sum in every column."""
        own, since = self.values[place], self.struck[-1] if self.struck else 0
        for start, stop in ((since, place), (0, place)) if place else ((1, len(self.values)),):
            if math.isclose(self.before[stop, 0] - self.before[start, 0], own[0]):
                *total, count = self.before[stop] - self.before[start]
                if any(total) and np.allclose(total, own, rtol=1e-9, atol=0):
                    return int(count)
        return 0

    def roughly(self, place: int) -> bool:
        """Shown sums are often rounded, and some of a total row's cells are averages or empty."""
        later = [stop for stop in self.stops if stop > place]
        spans = [(start, place) for start in (0, *self.struck[-50:])] + [
            (place + 1, stop) for stop in {*later[:50], later[-1]}
        ]
        known = ~np.isnan(self.values[place])
        for start, stop in spans:
            *total, count = self.before[stop] - self.before[start]
            matches = np.isclose(total, self.values[place], rtol=2e-3, atol=0)[known]
            if count and matches.any() and matches.mean() >= (1 if count == 1 else 0.5):
                return True
        return False
