"""Assembles report.html from the tables and figures on disk."""

import base64
import json
from pathlib import Path
from typing import TYPE_CHECKING, Any

from jinja2 import Environment, FileSystemLoader, StrictUndefined

from nsga_osd.files import write_text
from nsga_osd.report.provenance import provenance

if TYPE_CHECKING:
    from nsga_osd.study.jobs import Jobs


def write_page(jobs: "Jobs", template: str, **values: Any) -> None:
    """`template` is a path within the package, and extends report/page.html.jinja."""
    environment = Environment(
        loader=FileSystemLoader(Path(__file__).parents[1]),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    page = environment.get_template(template).render(
        study=jobs.study,
        tables=[
            (table, json.loads(Path(jobs.fragment(table)).read_bytes())) for table in jobs.tables.values()
        ],
        figures=[
            (figure, base64.b64encode(Path(jobs.file(figure, "png")).read_bytes()).decode())
            for figure in jobs.figures.values()
        ],
        provenance=provenance(jobs),
        **values,
    )
    write_text(jobs.page, page)
