"""Which columns of a front file hold the objectives, and which tell its runs apart."""

import re
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from nsga_osd.errors import InputError
from nsga_osd.formats.grid import folded
from nsga_osd.formats.text import is_number, is_title

_OBJECTIVE = re.compile(r"(?:f|z|obj|objective|profit)[ _\[]?(\d)\]?")
_RUN = re.compile(
    r"(?:run|seed|set|trial|rep|replicate|repetition)(?:[ _]?(?:id|no|number))?|algo|algorithm|method"
)
_OTHER = re.compile(
    r"|unnamed: \d+|index|id|(?:x|var|variable|g|cv)[ _\[]?\d*\]?|solution|items|bits|genome|label|"
    r"name|proven|"
    r"point_proven|rank|crowding|gen|generation|iteration|nfe|evaluations|time|seconds"
)


class Roles(NamedTuple):
    objectives: list[int]
    runs: list[int]
    left_out: list[str]


def looks_like_header(cells: Sequence[str]) -> bool:
    return sum(bool(_OBJECTIVE.fullmatch(folded(cell))) for cell in cells) > 1 or any(
        _RUN.fullmatch(folded(cell)) for cell in cells
    )


def roles(path: Path, header: list[str] | None, rows: list[list[str]], wanted: Sequence[str]) -> Roles:
    columns = list(zip(*rows, strict=True))
    names = [folded(heading) for heading in header] if header else ["?"] * len(columns)
    runs = [column for column, name in enumerate(names) if _RUN.fullmatch(name)]
    numbered = sorted(
        (match[1], column) for column, name in enumerate(names) if (match := _OBJECTIVE.fullmatch(name))
    )
    if wanted:
        if missing := [heading for heading in wanted if folded(heading) not in names]:
            raise InputError(
                f"{path}: no column is headed {missing[0]!r}; its headings are {header or 'missing'}"
            )
        objectives = [names.index(folded(heading)) for heading in wanted]
    elif len(numbered) > 1:
        objectives = [column for _, column in numbered]
    elif "items" in names and sum(is_number(cell) for cell in rows[0][: names.index("items")]) > 2:
        raise InputError(
            f"{path}: name the objectives among {', '.join(header or ())} with --maximize and --minimize"
        )
    else:
        free = [
            column for column in range(len(columns)) if column not in runs and not _is_label(columns[column])
        ]
        objectives = [column for column in free if not _OTHER.fullmatch(names[column])]
        objectives = objectives if len(objectives) > 1 else free  # x and y may be the objectives after all
    others = (column for column in range(len(columns)) if column not in objectives and column not in runs)
    return Roles(
        objectives, runs, [repr(header[c]) if header and header[c] else f"column {c + 1}" for c in others]
    )


def _is_label(cells: Sequence[str]) -> bool:
    """Words throughout, or a solution: a list of numbers in one cell, or bits of one length."""
    if all(re.fullmatch("[01]{2,}", cell) and len(cell) == len(cells[0]) for cell in cells):
        return len(cells[0]) > 5 or any(cell.startswith("0") for cell in cells)
    return all(not is_number(cell) and (_is_word(cell) or re.search(r"\d[\s,;|]+\d", cell)) for cell in cells)


def _is_word(cell: str) -> bool:
    return (bool(cell) and is_title([cell, "0"])) or (
        bool(re.fullmatch(r"[^\W\d]\w*", cell)) and cell.lower() not in ("nan", "na", "inf", "null", "none")
    )
