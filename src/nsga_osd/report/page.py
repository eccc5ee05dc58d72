"""Assembles report.html."""

import base64
from pathlib import Path

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from nsga_osd.analysis import evidence
from nsga_osd.analysis import measures as stored
from nsga_osd.analysis.tables import Tables
from nsga_osd.files import write_text
from nsga_osd.paper import comparison
from nsga_osd.paper.findings import verdict
from nsga_osd.report.provenance import provenance, readings
from nsga_osd.study.jobs import Jobs


def write_page(jobs: Jobs) -> None:
    tables = Tables(stored.load(jobs.measures, jobs.study))
    built = {output: tables.build(output) for output in jobs.tables}
    claims = next((table.data for output, table in built.items() if output.kind == "claims"), None)
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parent),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = environment.get_template("page.html.jinja").render(
        study=jobs.study,
        verdict=verdict(jobs, tables),
        claims=None if claims is None else claims.to_dict("records"),
        tables=[(output, table.shown, tables.caption(output, table)) for output, table in built.items()],
        figures=[
            (output, base64.b64encode(Path(jobs.figure_file(output, "png")).read_bytes()).decode())
            for output in jobs.figures
        ],
        claim_rule=evidence.RULE,
        cell_rule=comparison.RULE,
        readings=readings(),
        provenance=provenance(jobs),
    )
    write_text(jobs.page, page)
