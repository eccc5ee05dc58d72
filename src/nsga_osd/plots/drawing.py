"""The rule `figure`."""

from typing import TYPE_CHECKING

from nsga_osd.analysis.measures import made
from nsga_osd.plots.style import save, styled, wrapped
from nsga_osd.study.output import FORMATS

if TYPE_CHECKING:
    from nsga_osd.study.jobs import Jobs


def draw_figure(jobs: "Jobs", name: str) -> None:
    output = jobs.figures[name]
    with styled():
        figure = made(jobs, output)
        if output.reading:
            figure.suptitle(
                wrapped(", ".join(filter(None, (output.subject, f"{output.reading} reading"))), 100)
            )
        for extension in FORMATS["figures"]:
            save(figure, jobs.file(output, extension))
