"""The ETH test suite's format."""

import re
from pathlib import Path

from nsga_osd.errors import InputError
from nsga_osd.formats.text import Line, Number, amount, decimal_mark, fault
from nsga_osd.problem.instance import Instance, check_size

_HEADER = re.compile(r"\(\s*(\d{1,9})\s+knapsacks?\s*[,;]\s*(\d{1,9})\s+items?\s*\)", re.IGNORECASE)
_ENTRY = re.compile(r"(knapsack|item)\s+(\d{1,9})\s*:|(capacity|weight|profit)\s*:\s*(.*)", re.IGNORECASE)


def recognises(lines: list[Line]) -> bool:
    return any(re.match(r"\W*knapsack\s+1\s*:\W*$", text, re.IGNORECASE) for _, text in lines[:100])


def parse(path: Path, lines: list[Line]) -> tuple[list[list[Number]], list[list[Number]], list[Number]]:
    start = next((index for index, (_, text) in enumerate(lines) if _HEADER.search(text)), None)
    if start is None:
        raise fault(path, 1, "expected 'knapsack problem specification (N knapsacks, M items)'")
    knapsacks, items = map(int, _HEADER.findall(lines[start][1])[0])
    try:
        check_size(items, knapsacks, knapsacks)
    except InputError as error:
        raise fault(path, lines[start][0], str(error)) from None

    entries = []
    for line, raw in lines[start + 1 :]:
        if text := raw.split("#")[0].strip(' \t=,;"'):
            if not (match := _ENTRY.fullmatch(text)):
                raise fault(path, line, f"{text[:40]!r} is no knapsack, capacity, item, weight or profit")
            entries.append((line, (match[1] or match[3]).lower(), match[2] or match[4]))
    mark = decimal_mark(path, ((line, value) for line, _, value in entries), points_are_decimal=True)
    remaining = iter(entries)

    def take(key: str, expected: int | None = None) -> Number:
        wanted = f"{key} {expected}" if expected else key
        line, found, text = next(remaining, (0, "", ""))
        if not line:
            last = entries[-1][0] if entries else lines[start][0]
            raise fault(path, last, f"the file is cut off: '{wanted}' should follow")
        if found != key or (expected and int(text) != expected):
            raise fault(path, line, f"expected '{wanted}', found '{found} {text[:40]}'")
        return amount(path, line, key, text, mark)

    profits: list[list[Number]] = [[] for _ in range(knapsacks)]
    weights: list[list[Number]] = [[] for _ in range(knapsacks)]
    capacities = []
    for knapsack in range(knapsacks):
        take("knapsack", knapsack + 1)
        capacities.append(take("capacity"))
        for item in range(items):
            take("item", item + 1)
            weights[knapsack].append(take("weight"))
            profits[knapsack].append(take("profit"))
    if extra := next(remaining, None):
        raise fault(path, extra[0], f"more than the {knapsacks} knapsacks and {items} items of the header")
    return profits, weights, capacities


def render(instance: Instance) -> str:
    """The text of an instance that has as many constraints as objectives."""
    lines = [f"knapsack problem specification ({instance.n_objectives} knapsacks, {instance.n_items} items)"]
    rows = zip(
        instance.capacities.tolist(), instance.weights.tolist(), instance.profits.tolist(), strict=True
    )
    for knapsack, (capacity, weights, profits) in enumerate(rows, start=1):
        lines += ["=", f"knapsack {knapsack}:", f" capacity: +{capacity:.15g}"]
        for item, (weight, profit) in enumerate(zip(weights, profits, strict=True), start=1):
            lines += [f" item {item}:", f"  weight: +{weight}", f"  profit: +{profit}"]
    return "\n".join(lines) + "\n"
