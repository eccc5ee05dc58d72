"""Draws one batch of a study's figures."""

from nsga_osd.analysis import measures as stored
from nsga_osd.paper import sweep_figures as sweeps
from nsga_osd.paper.outputs import FIGURE_FORMATS
from nsga_osd.plots import instances
from nsga_osd.plots.style import save, styled, wrapped
from nsga_osd.study.jobs import Jobs


def draw_batch(jobs: Jobs, batch: str) -> None:
    study, homes = jobs.study, [instances, sweeps]
    if batch == "summary":
        from nsga_osd.plots import summary  # needs pandas

        homes.append(summary)
    if any(output.kind == "regions" for output in jobs.batches[batch]):
        from nsga_osd.plots import division  # needs numba

        homes.append(division)
    measures = stored.load(jobs.measures, study)
    for output in jobs.batches[batch]:
        draw = next(getattr(home, output.kind) for home in homes if hasattr(home, output.kind))
        with styled():
            figure = draw(measures, *filter(None, (output.reading, output.topic)))
            if output.reading:
                figure.suptitle(
                    wrapped(", ".join(filter(None, (output.subject, f"{output.reading} reading"))), 100)
                )
            for extension in FIGURE_FORMATS:
                save(figure, jobs.figure_file(output, extension))
