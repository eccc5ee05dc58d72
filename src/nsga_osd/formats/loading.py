"""Instances by name or from a file whose format is recognised by its content."""

import os
from pathlib import Path
from typing import Any

from numpy.typing import ArrayLike

from nsga_osd.errors import InputError, suggestion
from nsga_osd.formats import numeric, zitzler
from nsga_osd.formats import table as table_format
from nsga_osd.formats.text import read_lines
from nsga_osd.problem.generators import BENCHMARKS, benchmark
from nsga_osd.problem.instance import Instance


def load_instance(source: str | os.PathLike[str], capacities: ArrayLike | None = None) -> Instance:
    """Load an ETH benchmark by its name, without the network, or a file in any format of docs/files.md.

    `capacities` completes a table, or replaces those of any other instance. A benchmark's name
    always means the benchmark: write `./knapsack.500.2` for a file that is so called.

    >>> load_instance("knapsack.100.2").capacities.tolist()
    [2732.0, 2753.0]
    """
    if not isinstance(source, str | os.PathLike):
        raise InputError(f"an instance is a benchmark's name or a path, not {source!r:.60}")
    if isinstance(source, str) and source in BENCHMARKS:
        known = benchmark(source)
        return (
            known if capacities is None else Instance(known.profits, known.weights, capacities, name=source)
        )
    path = Path(source)
    if path.name.startswith("knapsack") and not path.exists() and len(path.parts) == 1:
        raise InputError(f"{path}: no such file or benchmark; {suggestion(path.name, BENCHMARKS)}")

    lines = read_lines(path)
    names = None
    content: tuple[Any, Any, Any]
    if zitzler.recognises(lines):
        content = zitzler.parse(path, lines)
    elif header := table_format.find_header(lines):
        table = table_format.parse(path, lines, *header)
        content, names = (table.profits, table.weights, table.capacities), table.names
    else:
        parsed = numeric.parse(path, lines)
        content = parsed.profits, parsed.weights, parsed.capacities

    profits, weights, written = content
    if capacities is None and written is None:
        raise InputError(
            f"{path}: the table needs {len(weights)} capacities: give them with --capacity, "
            "with `capacities` in Python or the config, or in a row named 'capacity'"
        )
    try:
        room: Any = written if capacities is None else capacities
        return Instance(profits, weights, room, name=path.name, item_names=names)
    except InputError as error:
        raise type(error)(f"{path}: {error}") from None
