"""A person's table, one row an item, as an instance."""

from collections.abc import Sequence
from typing import Any

from nsga_osd.errors import InputError
from nsga_osd.formats import columns
from nsga_osd.formats.amounts import Amounts, exact_enough, typed_number
from nsga_osd.formats.grid import Grid, Row, folded
from nsga_osd.formats.rules import Constraint, rules
from nsga_osd.formats.statement import Statement
from nsga_osd.formats.sums import item_rows
from nsga_osd.formats.text import fault
from nsga_osd.problem.instance import CapacityCountError, Instance, SheetNames
from nsga_osd.problem.integers import as_decimal

_COUNT = -1  # the column of `--limit "items <= 10"`
Bound = tuple[int, str, Any]  # column, relation, number


def table_instance(grid: Grid, name: str, statement: Statement, capacities: Sequence[Any] | None) -> Instance:
    objectives = _objective_columns(grid, statement)
    bounds: list[Bound] = [
        (_limited(grid, heading), relation, bound) for heading, relation, bound in statement.limits
    ]
    weight_columns = columns.usual_columns(grid, "weight") if capacities or not bounds else []
    if not (weight_columns or statement) or (capacities and not weight_columns):
        raise columns.how_to_choose(grid, "no column starts with 'weight'")
    used = list(
        dict.fromkeys([*objectives, *weight_columns, *(bound[0] for bound in bounds if bound[0] != _COUNT)])
    )
    names_in = columns.name_column(grid, used, may_guess=bool(statement))
    if not statement:
        columns.check_unused(grid, [*used, names_in])

    amounts, rows, capacity_rows = Amounts(grid, used), list[Row](), list[Row]()
    for line, row in grid.rows:
        label = folded(row[names_in or 0]).rstrip(":")
        (capacity_rows if label in ("capacity", "capacities") else rows).append((line, row))
    if not (items := item_rows(amounts, rows, used, names_in)):
        raise fault(grid.source, grid.header_line, "no items follow the header")
    values = {column: amounts.column(column, items) for column in used}
    values[_COUNT] = [1] * len(items)
    bounds += _capacities(amounts, weight_columns, capacities, capacity_rows)

    names = [
        row[names_in] or str(item) if names_in is not None else str(item)
        for item, (_, row) in enumerate(items, start=1)
    ]
    limits, limited = _limits(amounts, bounds, values)
    extra = rules(grid, items, names, statement)
    constraints = [*limits, *extra] or [Constraint("none", [0] * len(items), 0)]
    headings = [grid.headings[column] for column in objectives]
    profits = [
        exact_enough(f"{grid.source}: column {h!r}", values[c], False)
        for h, c in zip(headings, objectives, strict=True)
    ]
    titles, weights, room = zip(*constraints, strict=True)
    try:
        return Instance(
            profits,
            weights,
            room,
            name=name,
            item_names=None if names_in is None else names,
            minimize=range(len(objectives) - len(statement.minimize), len(objectives)),
            wording=SheetNames(headings, titles, limited, bool(extra), bool(statement)),
        )
    except InputError as error:
        raise InputError(f"{grid.source}: {error}") from None


def _objective_columns(grid: Grid, statement: Statement) -> list[int]:
    named = [grid.column("objective", heading) for heading in (*statement.maximize, *statement.minimize)]
    if len(set(named)) < len(named):
        raise InputError(f"{grid.source}: a column is named twice as an objective")
    if len(named) == 1:
        raise columns.how_to_choose(grid, "a front needs at least two objectives")
    if not (found := named or columns.usual_columns(grid, "profit")):
        raise columns.how_to_choose(grid, "no column starts with 'profit'")
    return found


def _limited(grid: Grid, heading: str) -> int:
    is_count = folded(heading) == "items" and "items" not in map(folded, grid.headings)
    return _COUNT if is_count else grid.column("limit", heading)


def _capacities(
    amounts: Amounts, weights: list[int], given: Sequence[Any] | None, rows: list[Row]
) -> list[Bound]:
    grid = amounts.grid
    if given is None and len(rows) > 1:
        raise fault(grid.source, rows[1][0], "a second row of capacities")
    if given is None and rows and not weights:
        raise fault(grid.source, rows[0][0], "a row of capacities beside limits; delete it, or name no limit")
    if given is None and rows:
        given = [amounts.value(*rows[0], column) for column in weights]
    if given is None and weights:
        raise InputError(
            f"{grid.source}: the table needs {len(weights)} capacities: give them with --capacity, "
            "with `capacities` in Python or the config, or in a row named 'capacity'"
        )
    if given is not None and len(given) != len(weights):
        raise CapacityCountError(
            f"{grid.source}: capacities: {len(given)} given for {len(weights)} constraints"
        )
    return [(column, "<=", capacity) for column, capacity in zip(weights, given or (), strict=True)]


def _limits(
    amounts: Amounts, bounds: list[Bound], values: dict[int, Any]
) -> tuple[list[Constraint], dict[str, tuple[int, int]]]:
    """Each as one or two rows of the form ≤, and for each limited column its first row and sign."""
    constraints, limited = list[Constraint](), dict[str, tuple[int, int]]()
    for column, relation, given in bounds:
        heading = "number of items" if column == _COUNT else amounts.grid.headings[column]
        bound = typed_number(f"the limit on {heading!r}", given, amounts.mark, amounts.units.get(column, ""))
        bound = as_decimal("capacities", bound)
        for sign in {"<=": [1], ">=": [-1], "=": [1, -1]}[relation]:
            signed = values[column] if sign > 0 else [-value for value in values[column]]
            weights = exact_enough(f"{amounts.grid.source}: column {heading!r}", signed, True)
            limited.setdefault(heading, (len(constraints), sign))
            constraints.append(
                Constraint(f"{heading} {relation} {bound.normalize():f}", weights, sign * bound)
            )
    return constraints, limited
