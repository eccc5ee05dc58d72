"""Files of objective vectors, with the habits of the field's tools. docs/files.md lists them."""

import csv
import os
import re
import warnings
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import moocore
import numpy as np

from nsga_osd import limits
from nsga_osd.errors import InputError
from nsga_osd.formats import numeric
from nsga_osd.formats.front_columns import Roles, looks_like_header, roles
from nsga_osd.formats.run import read_run_file
from nsga_osd.formats.text import (
    Line,
    decimal_mark,
    fault,
    is_comment,
    is_number,
    is_title,
    read_lines,
    split_numbers,
    to_number,
)

Row = tuple[int, int, list[str]]  # line, block, cells


@dataclass
class FrontFile:
    runs: list[np.ndarray]
    left_out: list[str] = field(default_factory=list)
    signs: Any = None  # −1 where an objective is minimised, if the file says so
    corner: np.ndarray | None = None  # the origin of its hypervolume, with those signs applied


def nondominated(points: np.ndarray) -> np.ndarray:
    """The indices of the distinct non-dominated rows, in increasing order of their objectives."""
    kept = np.flatnonzero(moocore.is_nondominated(points, maximise=True))
    return kept[np.lexsort(points[kept].T[::-1])]


def covered(points: np.ndarray, front: np.ndarray) -> bool:
    """Whether `front` equals or dominates every point."""
    return bool(moocore.epsilon_additive(front, ref=points, maximise=True) <= 0)


def load_front(path: str | os.PathLike[str], negated: bool = False) -> np.ndarray:
    """The distinct non-dominated points of a file, maximised and sorted: (points, objectives).

    `negated` reads a file of minimised values, such as pymoo writes, and turns their signs.
    """
    points = np.vstack(load_runs(path))
    points = 0.0 - points if negated else points
    return points[nondominated(points)]


def load_runs(source: str | os.PathLike[str]) -> list[np.ndarray]:
    """Every row of a file, as one array for each run."""
    found = read_front_file(Path(source))
    if found.left_out:
        warnings.warn(f"{source}: left out {', '.join(found.left_out)}", stacklevel=1)
    return found.runs


def read_front_file(path: Path, headings: Sequence[str] = ()) -> FrontFile:
    if path.suffix.lower() == ".npz":
        about, stored = read_run_file(path, remedy="Is it a run file of nsga-osd?")
        signs = np.array(about.get("signs", 1))
        return FrontFile(
            [stored.objectives.astype(float)],
            [],
            signs,
            signs * about["origin"] if "origin" in about else None,
        )
    lines = read_lines(path)
    if numeric.is_mobkp(lines) and (parsed := numeric.parse(path, lines)):
        if not parsed.front:
            raise InputError(f"{path}: a mobkp instance that does not end with a front")
        return FrontFile([np.array(parsed.front, float)])
    header, rows = _under_headings(path, lines, headings) or _bare(path, lines)
    if not rows:
        raise InputError(f"{path}: holds no points")
    for line, _, cells in rows:
        if len(cells) != len(rows[0][2]):
            raise fault(path, line, f"{len(cells)} values, but the first point has {len(rows[0][2])}")
    found = _announced(lines, len(rows[0][2])) or roles(
        path, header, [cells for _, _, cells in rows], headings
    )
    if not 2 <= len(found.objectives) <= limits.OBJECTIVES:
        raise fault(
            path,
            rows[0][0],
            f"a point needs 2 to {limits.OBJECTIVES} objectives, not {len(found.objectives)}",
        )
    numbers = ((line, cells[column]) for line, _, cells in rows for column in found.objectives)
    mark = decimal_mark(path, numbers, points_are_decimal=";" not in lines[rows[0][0] - 1][1])
    runs: dict[object, list[list[float]]] = {}
    for line, block, cells in rows:
        run = tuple(cells[column] for column in found.runs) or block
        runs.setdefault(run, []).append(
            [_coordinate(path, line, cells[column], mark) for column in found.objectives]
        )
    arrays = [np.array(points) for points in runs.values()]
    if len(arrays) == 1 and header is None and _may_number_runs(arrays[0]):
        warnings.warn(
            f"{path}: the last column is taken for an objective; if it numbers runs, head it 'run'",
            stacklevel=1,
        )
    return FrontFile(arrays, [name for name in found.left_out if name not in ("'items'", "'proven'")])


def _coordinate(path: Path, line: int, text: str, mark: str) -> float:
    value = to_number(text, mark)
    if value is None or not -1e300 < value < 1e300:
        raise fault(path, line, f"{text[:40]!r} is not a finite number")
    return float(value)


def _may_number_runs(points: np.ndarray) -> bool:
    steps = np.diff(points[:, -1])
    return (
        points.shape[1] > 2
        and points[0, -1] in (0, 1)
        and bool(np.isin(steps, (0, 1)).all() and (steps == 0).any())
    )


def _announced(lines: list[Line], width: int) -> Roles | None:
    """The MOEA Framework says how many variables stand before the objectives."""
    counts = dict(
        re.findall(
            r"(?i)#\s*NumberOf(V|O)\w+\s*=\s*(\d{1,9})", "\n".join(text for _, text in lines[:200]).upper()
        )
    )
    if counts.keys() != {"V", "O"} or width < int(counts["V"]) + int(counts["O"]):
        return None
    first, count = int(counts["V"]), int(counts["O"])
    others = [
        f"the {what} ({number})"
        for number, what in ((first, "variables"), (width - first - count, "constraints"))
        if number
    ]
    return Roles(list(range(first, first + count)), [], others)


def _bare(path: Path, lines: list[Line]) -> tuple[list[str] | None, list[Row]]:
    rows: list[Row] = []
    block, title, after_gap = 0, (0, ""), False
    filled = [
        (line, text, [] if text.lstrip().startswith("//") else split_numbers(text)) for line, text in lines
    ]
    widths = [len(cells) for _, _, cells in filled if sum(map(is_number, cells)) > 1]
    for line, text, cells in filled:
        is_point = len(cells) > 2 and sum(map(is_number, cells)) > 1 and widths[-1] == len(cells)
        is_like_first = re.sub(r"\d+", "", text) == re.sub(r"\d+", "", title[1])
        if not cells:
            block += not text.lstrip().startswith("//")
        elif is_title(cells) and not is_point and (not rows or (title[0] and (after_gap or is_like_first))):
            block, title = block + 1, (line, text)
        else:
            rows.append((line, block, cells))
        after_gap = not cells
    if not rows:
        return None, rows
    if len(re.findall(r"(?<![\w.])\d[\d.]*(?![\w.])", title[1])) == len(rows[0][2]):
        warnings.warn(f"{path}, line {title[0]}: taken for a title, not for a point", stacklevel=1)
    return _headed(path, lines, title[1], rows)


def _headed(path: Path, lines: list[Line], title: str, rows: list[Row]) -> tuple[list[str] | None, list[Row]]:
    """pandas and R write their row numbers under an empty heading; pandas may number the columns too."""
    first, header = rows[0][2], [cell.strip('"') for cell in split_numbers(title)]
    if len(rows) > 1 and first == [str(number) for number in range(len(first))] and not title:
        title, header, rows = lines[rows[0][0] - 1][1], [], rows[1:]
        if len(first) == len(rows[0][2]):
            warnings.warn(
                f"{path}: the row {title.strip()} is taken for numbered headings, not for a point",
                stacklevel=1,
            )
    width = len(rows[0][2])
    counts_up = [cells[0] for _, _, cells in rows[:2]] in (["0"], ["1"], ["0", "1"], ["1", "2"])
    if counts_up and (
        title.startswith((",", ";", "\t", '"",')) or (len(header) == width - 1 > 1 and '"' in title)
    ):
        named = [cell for cell in header if cell]
        return ["", *(named if len(named) == width - 1 else ["?"] * (width - 1))], rows
    return header if len(header) == width and not any(map(is_number, header)) else None, rows


def _under_headings(
    path: Path, lines: list[Line], wanted: Sequence[str]
) -> tuple[list[str], list[Row]] | None:
    """A proper table, such as `nsga-osd solve` prints. An empty row does not split it."""
    csv.field_size_limit(limits.FILE_BYTES)  # the cell of chosen items can be long
    for index, (_, text) in enumerate(lines[:50]):
        for separator in ",;\t|":
            header = [
                cell.strip()
                for cell in next(csv.reader([text], delimiter=separator, skipinitialspace=True), [])
            ]
            is_header = looks_like_header(header) or bool({"items", *wanted} & set(header))
            if (
                is_header
                and sum(map(bool, header)) > 1
                and not any(map(is_number, header))
                and not is_comment(text)
            ):
                return header, _picked(path, lines[index + 1 :], separator, header)
    return None


def _picked(path: Path, lines: list[Line], separator: str, header: list[str]) -> list[Row]:
    reader = csv.reader(
        (text.strip(" ") + "\n" for _, text in lines), delimiter=separator, skipinitialspace=True
    )
    rows: list[Row] = []
    block = 0
    for raw in reader:
        line, cells = lines[reader.line_num - 1][0], [cell.strip() for cell in raw]
        if cells == header:  # files joined end to end
            block += 1
        elif any(cells) and not is_comment(cells[0]):
            if any(cells[len(header) :]):
                raise fault(path, line, f"{len(cells)} cells under {len(header)} headings")
            rows.append((line, block, (cells + [""] * len(header))[: len(header)]))
    return rows
