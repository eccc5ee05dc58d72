"""The rule `page`: the report, with the paper's verdict, claims and errata."""

from typing import TYPE_CHECKING

from nsga_osd.algorithms.catalogue import ALGORITHMS
from nsga_osd.analysis.resampling import FRAGILE_RULE
from nsga_osd.paper import comparison
from nsga_osd.paper.findings import answer, read_tables, verdict
from nsga_osd.report.page import write_page

if TYPE_CHECKING:
    from nsga_osd.study.jobs import Jobs


def write_report(jobs: "Jobs") -> None:
    tables = read_tables(jobs)
    readings = [
        (algorithm.label, name, str(choice.as_written), str(choice.calibrated))
        for algorithm in ALGORITHMS.values()
        for name, choice in algorithm.choices.items()
        if choice.as_written != choice.calibrated
    ]
    write_page(
        jobs,
        "paper/page.html.jinja",
        answer=answer(tables),
        verdict=verdict(jobs.study, tables),
        claims=tables["claims"].to_dict("records") if "claims" in tables else None,
        fragile_rule=FRAGILE_RULE,
        cell_rule=comparison.RULE,
        readings={"headings": ["Algorithm", "Choice", "as_written", "calibrated"], "rows": readings},
    )
