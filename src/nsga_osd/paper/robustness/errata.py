"""The paper's Table 6 against its own Table 4. No run is involved."""

from typing import Any

import pandas as pd
from scipy import stats

from nsga_osd.analysis.measures import Measures
from nsga_osd.analysis.statistics import LEVEL
from nsga_osd.analysis.table_files import Table, number, shown_as
from nsga_osd.paper.printed import COLUMNS, PRINTED_RUNS, printed_rows

_NOTE = (
    "Welch's test stands in for the rank-sum test, which needs the runs. The two can differ near 5%, "
    "so a symbol is only called unsupported if p > 0.2."
)
_DOUBT = 0.2


def table_6_from_table_4(_: Measures) -> Table:
    cells = {(row["instance"], row["algorithm"]): row for row in printed_rows("tables_4_5.csv")}
    rows = []
    for row in printed_rows("table_6.csv"):
        sides = (cells[row["instance"], row[side]] for side in ("algorithm", "opponent"))
        numbers = [
            value for cell in sides for value in (float(cell["mean"]), float(cell["sd"]), PRINTED_RUNS)
        ]
        t, p_value = stats.ttest_ind_from_stats(*numbers, equal_var=False)
        implied = "tie" if p_value >= LEVEL else "better" if t > 0 else "worse"
        finding = "consistent"
        if implied != row["verdict"]:
            finding = (
                "contradicted" if implied != "tie" else "unsupported" if p_value > _DOUBT else "borderline"
            )
        rows.append(
            {name: row[name] for name in ("instance", "algorithm", "opponent")}
            | {"printed": row["verdict"], "implied": implied, "t": t, "p_value": p_value, "finding": finding}
        )
    data = pd.DataFrame(rows)
    columns: dict[str, Any] = {
        "Instance": "instance",
        "Algorithm": lambda row: COLUMNS[row["algorithm"]].label,
        "Against": lambda row: COLUMNS[row["opponent"]].label,
        "Table 6": "printed",
        "Table 4 implies": "implied",
        "p": lambda row: number(row["p_value"], ".1e"),
        "Finding": "finding",
    }
    doubted = data[data["finding"] != "consistent"]
    return Table(
        data,
        shown_as(doubted, columns),
        f"The other {len(data) - len(doubted)} symbols are consistent. {_NOTE}",
    )
