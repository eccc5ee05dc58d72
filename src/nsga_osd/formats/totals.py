"""Finds the rows of a table that add up other rows. docs/files.md states the rules for users."""

from typing import Literal, NamedTuple

import numpy as np

_ROUNDING = 2e-3  # a sum that is shown rounded may be off by this share
_ROUGHLY = 0.03  # and a mean of few digits by this
_LARGEST_PART = 0.45  # in 1, 2, 4, 8, … each row nearly adds up the others, but a total dwarfs its parts
_MOST_NESTED = 20  # earlier totals that a later one may reach back to
MOST_FOOTNOTES = 6  # rows of numbers below the last total

Fit = Literal["whole", "partial"]  # whether every column agrees


class Numbers(NamedTuple):
    """The rows that hold numbers, in their order."""

    values: np.ndarray  # (rows, columns); NaN where a cell is empty
    is_short: np.ndarray  # (rows, columns): at most two significant digits, so that sums match by chance
    is_formula: np.ndarray  # a sum formula makes it a total, whatever its numbers are
    is_marked: np.ndarray  # that, or it is called "Total" and no more
    is_bare: np.ndarray  # it lacks the name, region or the like that most rows have
    is_named: np.ndarray  # the user named it as an item
    starts_section: np.ndarray  # an empty line or a title stands above it


class Total(NamedTuple):
    row: int
    parts: range  # the rows that it adds up, with any subtotals among them
    items: int  # how many of those are items
    fit: Fit


class Finding(NamedTuple):
    totals: list[Total]
    doubtful: list[Total]  # these may be totals or items
    by_chance: list[Total]  # these are items, although they add up


class _Edge(NamedTuple):
    """Where the rows of a total may begin: the start, an earlier total, or the top of a section."""

    place: int
    sums: np.ndarray  # of the items before it
    items: int


def find_totals(numbers: Numbers) -> Finding:
    is_item, by_chance = numbers.is_named.copy(), list[Total]()
    while True:
        found = _best_reading(numbers, is_item)
        is_other = ~np.isin(range(len(is_item)), [total.row for total in found])
        largest = np.nan_to_num(np.abs(numbers.values[is_other])).max(axis=0, initial=0)
        is_system = _is_system(numbers, found, is_other)
        unsure = [total for total in found if not (is_system or _is_sure(numbers, total, largest))]
        items = [total for total in unsure if _is_chance(numbers, total, largest)]
        if not items:
            return Finding([total for total in found if total not in unsure], unsure, by_chance)
        by_chance += [total for total in items if total.items > 1 and total.fit == "whole"]
        is_item[[total.row for total in items]] = True  # a later total must now count them
        if is_item.sum() > numbers.is_named.sum() + _MOST_NESTED:  # short numbers match all the time
            is_item |= numbers.is_short.all(axis=1) & ~numbers.is_marked


def _best_reading(numbers: Numbers, is_item: np.ndarray) -> list[Total]:
    """Totals stand below their rows, or above them, as in a pivot table."""
    rows, readings = np.arange(len(is_item)), []
    for order in (rows, rows[::-1]):
        first = _scan(numbers, is_item, order)
        others = order[~np.isin(order, [total.row for total in first])]
        readings.append(first + _scan(numbers, is_item, others[::-1]))
        if not readings[-1]:
            break
    return sorted(max(readings, key=lambda found: sum(total.items for total in found if total.items > 1)))


def _scan(numbers: Numbers, is_item: np.ndarray, order: np.ndarray) -> list[Total]:
    """Walk through these rows, and compare each with the sum of the items since an edge."""
    if len(order) < 2:
        return []
    values, upwards = np.nan_to_num(numbers.values[order]), order[0] > order[1]
    here = _Edge(0, np.zeros(values.shape[1]), 0)
    edges, sections, found, first_total = [here], [here], list[Total](), _last_sum_of_all(values)
    # Where sums only grow, they soon pass every row. That spares a long table most comparisons.
    ceiling = 2 * values.max(axis=0) if values.min() >= 0 else np.inf
    for place, row in enumerate(order.tolist()):
        # Walking upwards, a grand total and its footnotes come first and belong to no section.
        may_end_footnotes = upwards and not found and place <= MOST_FOOTNOTES + 1
        if may_end_footnotes or numbers.starts_section[order[place - 1] if upwards else row]:
            sections = [*sections[-MOST_FOOTNOTES - 1 :], here]
        total = None
        nearest = edges[-1] if edges[-1].place > sections[-1].place else sections[-1]
        may_add_up = place >= first_total and not (here.sums - nearest.sums >= ceiling).all()
        if not is_item[row] and (may_add_up or numbers.is_marked[row]):
            starts = [edges[0], *edges[1:][-_MOST_NESTED:], *(sections if upwards else sections[-2:])]
            total = next(filter(None, (_total(numbers, order, start, here) for start in starts)), None)
            if total is None and numbers.is_formula[row] and not upwards:
                total = Total(
                    row, range(order[edges[-1].place], row), here.items - edges[-1].items, "partial"
                )
        if total is None:
            here = _Edge(place + 1, here.sums + values[place], here.items + 1)
        else:
            here = here._replace(place=place + 1)
            found.append(total)
            edges.append(here)
    return found


def _last_sum_of_all(values: np.ndarray) -> int:
    """The last row that adds up three or more rows, all those before it. They are items, then."""
    before = values.cumsum(axis=0) - values
    matches = np.isclose(before, values, rtol=1e-9, atol=0).all(axis=1) & ((values != 0).sum(axis=1) > 1)
    return int(np.flatnonzero(matches[3:])[-1]) + 3 if matches[3:].any() else 0


def _total(numbers: Numbers, order: np.ndarray, start: _Edge, here: _Edge) -> Total | None:
    """The row at `here`, if it adds up the items since `start`. It may hold means and empty cells too."""
    row, count, sums = int(order[here.place]), here.items - start.items, here.sums - start.sums
    own, is_marked = numbers.values[row], numbers.is_marked[row]
    pairs = zip(own.tolist(), sums.tolist(), strict=True)  # quicker than NumPy, and most rows end here
    if not count or not any(value and abs(value - total) <= _ROUNDING * abs(total) for value, total in pairs):
        return None
    parts = order[start.place : here.place]
    dwarfs_parts = np.nan_to_num(np.abs(numbers.values[parts[-50:]])).max(axis=0) < _LARGEST_PART * np.abs(
        own
    )
    errors = np.abs(own - sums)
    is_exact = errors <= 1e-9 * np.abs(sums)
    may_be_rounded = dwarfs_parts | (errors <= 0.5) | is_marked | (is_exact & (own != 0)).any()
    is_sum = is_exact | (may_be_rounded & (errors <= _ROUNDING * np.abs(sums)))
    is_mean, matches = np.abs(own - sums / count) <= _ROUGHLY * np.abs(own), is_sum & (own != 0)
    span = range(int(min(parts[0], parts[-1])), int(max(parts[0], parts[-1])) + 1)
    if (is_sum | is_mean | np.isnan(own)).all() and matches.sum() > 1:
        return Total(row, span, count, "whole")
    # A column may hold a weighted mean, say. Then the others must be past chance.
    telling = matches & ~numbers.is_short[row] & (dwarfs_parts | (matches.sum() > 1))
    is_at_the_end = start.place == 0 and here.place >= len(order) - 1 - MOST_FOOTNOTES
    if (count > 1 and is_marked and matches.any()) or (
        count > 2 and telling.sum() > (0 if is_at_the_end else 1)
    ):
        return Total(row, span, count, "partial")
    return None


def _is_system(numbers: Numbers, found: list[Total], is_other: np.ndarray) -> bool:
    """Whether several totals share out the items among them, which chance does not do."""
    whole = [total for total in found if total.items > 1 and total.fit == "whole"]
    if len(whole) < 2 or np.nanmax(np.abs(numbers.values)) <= 3:
        return False
    is_covered = ~is_other
    for total in found:
        is_covered[total.parts.start : total.parts.stop] = True
    left = np.flatnonzero(~is_covered)
    has_footnotes = len(left) <= MOST_FOOTNOTES and (left > found[-1].row).all()
    return not len(left) or bool(has_footnotes and max(total.items for total in whole) > 2)


def _stands_out(numbers: Numbers, total: Total, largest: np.ndarray) -> bool:
    return bool((np.abs(numbers.values[total.row]) > largest).any())


def _is_sure(numbers: Numbers, total: Total, largest: np.ndarray) -> bool:
    is_only_bare = (
        numbers.is_bare[total.row] and numbers.is_bare[total.parts].sum() <= len(total.parts) - total.items
    )
    is_short = numbers.is_short[total.row].all()
    if numbers.is_marked[total.row] or (is_only_bare and total.items > 1 and not is_short):
        return True
    is_convincing = not is_short or (np.abs(numbers.values[total.row]) > largest).mean() > 0.5
    return total.fit == "whole" and total.items > (1 if is_only_bare else 2) and bool(is_convincing)


def _is_chance(numbers: Numbers, total: Total, largest: np.ndarray) -> bool:
    """Two equal items, or a row that is no larger than the others and matches only in short numbers."""
    if total.items == 1:
        return True
    is_weak = total.fit == "partial" or numbers.is_short[total.row].all()
    return bool(is_weak) and not _stands_out(numbers, total, largest)


def is_stale_total(values: np.ndarray) -> bool:
    """Whether the last row is near the sum of the others, as a total is after a row was added or changed."""
    own, others = values[-1], np.nan_to_num(values[:-1])
    sums, is_filled = others.sum(axis=0), ~np.isnan(own) & (own != 0)
    dwarfs_parts = np.abs(others).max(axis=0, initial=0) < _LARGEST_PART * np.abs(own)
    is_near = (np.abs(own - sums) <= 0.25 * np.abs(sums)) & dwarfs_parts
    return is_filled.sum() > 1 and bool(is_near[is_filled].all())


def is_mean_row(values: np.ndarray, is_short: np.ndarray) -> bool:
    """Whether the last row holds the means of at least three others, in numbers too long for chance."""
    own, others = values[-1], np.nan_to_num(values[:-1])
    if len(others) < 3 or is_short[-1].all() or (np.ptp(others, axis=0) > 0).sum() < 2:
        return False
    tolerance = np.where(is_short[-1], _ROUGHLY, _ROUNDING) * np.minimum(np.abs(own), np.ptp(others, axis=0))
    return bool((np.abs(own - others.mean(axis=0)) <= tolerance).all())
