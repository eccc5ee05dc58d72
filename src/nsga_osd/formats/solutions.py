"""The `items` column that `solve` and `exact` print, read back."""

import csv
import re
from pathlib import Path

import numpy as np

from nsga_osd import limits
from nsga_osd.errors import InputError
from nsga_osd.formats import grid
from nsga_osd.formats.text import fault, read_lines
from nsga_osd.problem.instance import Instance


def read_solutions(path: Path, instance: Instance) -> np.ndarray:
    csv.field_size_limit(limits.FILE_BYTES)
    lines = read_lines(path)
    table = grid.from_lines(path, lines, lambda cells: "items" in map(grid.folded, cells), separators="\t;,")
    if table is None and grid.folded(lines[0][1]) == "items":
        table = grid.Grid(
            path, 1, ["items"], [(line, [text.strip(' "')]) for line, text in lines[1:] if text.strip()]
        )
    if table is None or not table.rows:
        raise InputError(
            f"{path}: needs a column headed 'items' with a solution in each row, as solve prints it"
        )
    names = instance.item_names or [str(item + 1) for item in range(instance.n_items)]
    places = {name: item for item, name in enumerate(names)}
    if len(places) < len(names):
        raise InputError(f"{path}: cannot be matched to {instance.name}, where two items have the same name")
    column, solutions = table.column("--start", "items"), np.zeros((len(table.rows), instance.n_items), bool)
    for solution, (line, row) in zip(solutions, table.rows, strict=True):
        cell = re.sub(r"^'(?=\s*[=+@-])", "", row[column])
        for part in re.findall(r"(?:\\.|[^|\\])+", cell) if instance.item_names else cell.split():
            if (name := re.sub(r"\\(.)", r"\1", part).strip()) not in places:
                raise fault(path, line, f"{instance.name} has no item {name!r}")
            solution[places[name]] = True
    return solutions
