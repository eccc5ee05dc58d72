"""A workbook of eleven items, alone and with a format on every cell of a column."""

import tempfile
import zipfile
from pathlib import Path

import pandas as pd
from processes import BIN, cost_of

LAST_ROW = 1_048_576
PROBLEM = ("--maximize", "NPV", "--minimize", "Risk", "--limit", "Cost <= 30")


def formatted_to_the_end(plain: Path, path: Path) -> Path:
    rows = "".join(f'<row r="{row}"><c r="C{row}" s="0"/></row>' for row in range(13, LAST_ROW + 1))
    with zipfile.ZipFile(plain) as source, zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as target:
        for name in source.namelist():
            text = source.read(name).decode().replace('"A1:D12"', f'"A1:D{LAST_ROW}"')
            target.writestr(name, text.replace("</sheetData>", f"{rows}</sheetData>"))
    return path


def measure() -> pd.DataFrame:
    items = pd.DataFrame([(f"P{n}", n * 7 % 11 + 1, n * 5 % 9 + 2, n % 4 + 1) for n in range(11)])
    with tempfile.TemporaryDirectory() as scratch:
        items.to_excel(
            plain := Path(scratch, "plain.xlsx"), header=["Project", "NPV", "Cost", "Risk"], index=False
        )
        books = {
            "11 items": plain,
            "the same, formatted to the last row": formatted_to_the_end(plain, plain.with_stem("long")),
        }
        cost_of(BIN / "nsga-osd", "solve", plain, *PROBLEM)  # compiles
        costs = {name: cost_of(BIN / "nsga-osd", "solve", book, *PROBLEM) for name, book in books.items()}
    return pd.DataFrame(
        {
            "workbook": name,
            "seconds": cost.seconds,
            "MB": cost.megabytes,
            "over the first": round(cost.seconds / costs["11 items"].seconds, 1),
        }
        for name, cost in costs.items()
    )
