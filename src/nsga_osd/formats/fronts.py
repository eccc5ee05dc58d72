"""Files of objective vectors: one point a line, and a blank line between runs."""

import csv
import os
import re
import warnings
from pathlib import Path

import moocore
import numpy as np

from nsga_osd import limits
from nsga_osd.errors import InputError
from nsga_osd.formats import numeric
from nsga_osd.formats.run import load_run
from nsga_osd.formats.text import (
    Line,
    decimal_mark,
    fault,
    is_comment,
    is_title,
    read_lines,
    split_numbers,
    to_number,
)

_OBJECTIVE_HEADING = re.compile(r"f[ _]?(\d)")
Row = tuple[int, object, list[str]]  # line, run, cells


def nondominated(points: np.ndarray) -> np.ndarray:
    """The indices of the distinct non-dominated rows, in increasing order of their objectives."""
    kept = np.flatnonzero(moocore.is_nondominated(points, maximise=True))
    return kept[np.lexsort(points[kept].T[::-1])]


def covered(points: np.ndarray, front: np.ndarray) -> bool:
    """Whether `front` equals or dominates every point."""
    return bool(moocore.epsilon_additive(front, ref=points, maximise=True) <= 0)


def load_front(path: str | os.PathLike[str]) -> np.ndarray:
    """The distinct non-dominated points of a file, maximised and sorted: (points, objectives)."""
    points = np.vstack(load_runs(path))
    return points[nondominated(points)]


def load_runs(source: str | os.PathLike[str]) -> list[np.ndarray]:
    """Every row of a file, as one array for each run."""
    path = Path(source)
    if path.suffix.lower() == ".npz":
        return [load_run(path).objectives.astype(float)]
    lines = read_lines(path)
    if numeric.is_mobkp(lines):
        if front := numeric.parse(path, lines).front:
            return [np.array(front, float)]
        raise InputError(f"{path}: a mobkp instance that does not end with a front")
    rows = _under_headings(path, lines) or _bare(path, lines)
    if not rows:
        raise InputError(f"{path}: holds no points")
    cells = ((line, cell) for line, _, row in rows for cell in row)
    mark = decimal_mark(path, cells, points_are_decimal=";" not in lines[rows[0][0] - 1][1])
    width = len(rows[0][2])
    if not 2 <= width <= limits.OBJECTIVES:
        raise fault(path, rows[0][0], f"a point needs 2 to {limits.OBJECTIVES} objectives, not {width}")
    runs: dict[object, list[list[float]]] = {}
    for line, run, row in rows:
        if len(row) != width:
            raise fault(path, line, f"{len(row)} values, but the first point has {width}")
        runs.setdefault(run, []).append([_coordinate(path, line, cell, mark) for cell in row])
    return [np.array(points) for points in runs.values()]


def _coordinate(path: Path, line: int, text: str, mark: str) -> float:
    value = to_number(text, mark)
    if value is None or not -1e300 < value < 1e300:
        raise fault(path, line, f"{text[:40]!r} is not a finite number")
    return float(value)


def _bare(path: Path, lines: list[Line]) -> list[Row]:
    rows: list[Row] = []
    run, has_index, title = 0, False, (0, "")
    for line, text in lines:
        cells = split_numbers(text)
        if not cells:
            run += 1
        elif rows or not is_title(cells):
            rows.append((line, run, cells))
        else:
            has_index, title = text.startswith((",", ";", "\t", '"",')), (line, text)
    if rows and len(re.findall(r"(?<![\w.])\d[\d.]*(?![\w.])", title[1])) == len(rows[0][2]):
        warnings.warn(f"{path}, line {title[0]}: taken for a title, not for a point", stacklevel=1)
    # pandas and R write their row numbers under an empty heading; pandas may number the columns too.
    if rows and lines[rows[0][0] - 1][1].startswith(",0,1"):
        rows, has_index = rows[1:], True
    counts_up = [row[0] for _, _, row in rows[:2]] in (["0"], ["1"], ["0", "1"], ["1", "2"])
    return [(line, run, row[1:]) for line, run, row in rows] if has_index and counts_up else rows


def _under_headings(path: Path, lines: list[Line]) -> list[Row]:
    """The columns f1, f2, … of a table such as `nsga-osd solve` prints, split by its `seed` or `run`."""
    for index, (_, text) in enumerate(lines[:50]):
        for separator in ",;\t| ":
            header = [cell.strip(' "').lower() for cell in text.split(separator) if cell or separator != " "]
            named = sorted(
                (m[1], i) for i, cell in enumerate(header) if (m := _OBJECTIVE_HEADING.fullmatch(cell))
            )
            if len(named) > 1 and (separator != " " or set(header) & {"run", "seed"}):
                return _picked(path, lines[index + 1 :], separator, header, [column for _, column in named])
    return []


def _picked(
    path: Path, lines: list[Line], separator: str, header: list[str], columns: list[int]
) -> list[Row]:
    csv.field_size_limit(limits.FILE_BYTES)  # the cell of chosen items can be long
    run_column = next((header.index(name) for name in ("seed", "run") if name in header), None)
    reader = csv.reader(
        (text.strip(" ") + "\n" for _, text in lines), delimiter=separator, skipinitialspace=True
    )
    rows: list[Row] = []
    for raw in reader:
        line, cells = lines[reader.line_num - 1][0], [cell.strip() for cell in raw]
        if not any(cells) or is_comment(cells[0]):
            continue
        if len(cells) <= max(*columns, run_column or 0) or any(cells[len(header) :]):
            raise fault(path, line, f"{len(cells)} cells under {len(header)} headings")
        rows.append((line, 0 if run_column is None else cells[run_column], [cells[c] for c in columns]))
    return rows
