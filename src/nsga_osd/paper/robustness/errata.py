"""The paper's Table 6 against its own Table 4. No run is involved."""

from typing import Any

import pandas as pd
from scipy import stats

from nsga_osd.analysis.layout import Table, number, shown_as
from nsga_osd.analysis.measures import Measures
from nsga_osd.analysis.statistics import LEVEL
from nsga_osd.paper.comparison import PRINTED_RUNS
from nsga_osd.paper.printed import COLUMNS, printed_rows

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
            (row["instance"], row["algorithm"], row["opponent"], row["verdict"], implied, t, p_value, finding)
        )
    data = pd.DataFrame(
        rows, columns=["instance", "algorithm", "opponent", "printed", "implied", "t", "p_value", "finding"]
    )
    columns: dict[str, Any] = {
        "Instance": "instance",
        "Algorithm": lambda row: COLUMNS[row["algorithm"]][2],
        "Against": lambda row: COLUMNS[row["opponent"]][2],
        "Table 6": "printed",
        "Table 4 implies": "implied",
        "p": lambda row: number(row["p_value"], ".2g"),
        "Finding": "finding",
    }
    doubted = data[data["finding"] != "consistent"]
    return Table(
        data,
        shown_as(doubted, columns),
        f"The other {len(data) - len(doubted)} symbols are consistent. {_NOTE}",
    )
