"""Kirlik and Sayın's layout: objectives, items and capacity, then the profits and the weights in brackets."""

import re
from pathlib import Path

from nsga_osd.formats.text import Line, Number, amount, fault


def recognises(lines: list[Line]) -> bool:
    return any(re.match(r"\W*?\[\s*\[", text) for _, text in lines[:50])


def parse(path: Path, lines: list[Line]) -> tuple[list[list[Number]], list[list[Number]], list[Number]]:
    start = next(index for index, line in enumerate(lines) if recognises([line]))
    head = [
        (line, cell) for line, text in lines[:start] if re.fullmatch(r"[\d.]+", cell := text.strip(' \t,;"'))
    ]
    if len(head) != 3:
        raise fault(
            path, lines[start][0], "Kirlik's layout needs the objectives, items and capacity above this"
        )
    objectives, items, capacity = (amount(path, line, "a count", cell, ".") for line, cell in head)
    text, rows = "\n".join(text for _, text in lines[start:]), []
    for match in re.finditer(r"\[([^\[\]]*)\]", text):
        line = lines[start][0] + text.count("\n", 0, match.start())
        rows.append([amount(path, line, "a value", cell, ".") for cell in re.findall(r'[^\s,;"]+', match[1])])
        if len(rows[-1]) != items:
            raise fault(path, line, f"{len(rows[-1])} numbers in a list, but {items} items are announced")
    if len(rows) != objectives + 1:
        raise fault(
            path,
            lines[start][0],
            f"{len(rows)} lists, but {objectives} of profits and one of weights are announced",
        )
    return rows[:-1], rows[-1:], [capacity]
