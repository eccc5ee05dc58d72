"""The rule `page`: the report, with the paper's verdict, claims and errata."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from nsga_osd.algorithms.catalogue import ALGORITHMS
from nsga_osd.analysis.resampling import FRAGILE_RULE
from nsga_osd.paper import comparison
from nsga_osd.paper.answer import READING_NAMES, answer_table
from nsga_osd.paper.findings import read_tables, verdict
from nsga_osd.report.page import write_page


def write_report(tables: Sequence[str | Path], contents: Mapping[str, Any], **files: Any) -> None:
    """`tables` are the CSV files of the tables in `contents`. The rest is as for `write_page`."""
    read = read_tables(contents, tables)
    readings = [
        (algorithm.label, name, *(str(choice.preset(reading)) for reading in READING_NAMES))
        for algorithm in ALGORITHMS.values()
        for name, choice in algorithm.choices.items()
        if choice.as_written != choice.calibrated
    ]
    write_page(
        contents=contents,
        template="paper/page.html.jinja",
        answer=answer_table(read["headlines"]) if "headlines" in read else None,
        answered=read["headlines"]["instance"].unique().tolist() if "headlines" in read else [],
        verdict=verdict(read),
        claims=read["claims"].fillna({"note": ""}).to_dict("records") if "claims" in read else None,
        fragile_rule=FRAGILE_RULE,
        cell_rule=comparison.RULE,
        readings={"headings": ["Algorithm", "Choice", *READING_NAMES], "rows": readings},
        **files,
    )
