"""Copies a study's headlines into docs/, where a visitor sees them without running anything."""

from pathlib import Path

from nsga_osd.analysis import measures as stored
from nsga_osd.analysis.tables import Tables
from nsga_osd.files import atomic, write_text
from nsga_osd.markup import markdown_escaped, markdown_text, with_block
from nsga_osd.paper.findings import verdict
from nsga_osd.study.jobs import Jobs

_PAPER_HEADLINES = ("against_paper", "agreement", "table_4", "table_5", "table_6", "figure_26")
_STUDY_HEADLINES = ("overview", "ranks", "indicators", "tests")


def publish_headlines(jobs: Jobs) -> None:
    tables = Tables(stored.load(jobs.measures, jobs.study))
    study, kinds = jobs.study.config["study"], {table.kind for table in jobs.tables}
    folder = Path("docs", "results", study or ("paper" if "claims" in kinds else "latest"))
    summary = "".join(f"- {markdown_escaped(sentence)}\n" for sentence in verdict(jobs, tables))
    parts = [
        f"# {markdown_escaped(jobs.study.config['title'])}\n",
        "Written by the `publish` target.\n",
        summary,
    ]
    figures, outputs = (
        {figure.name: figure for figure in jobs.figures},
        {table.name: table for table in jobs.tables},
    )
    for name in _PAPER_HEADLINES if folder.name == "paper" else _STUDY_HEADLINES:
        if name in figures:
            with atomic(folder / f"{name}.png") as stream:
                stream.write(Path(jobs.figure_file(figures[name], "png")).read_bytes())
            parts.append(
                f"![{figures[name].title}]({name}.png)\n\n{markdown_escaped(figures[name].caption)}\n"
            )
        elif name in outputs and (name != "ranks" or len(jobs.study.config["instances"]) > 1):
            parts.append(Path(jobs.table_file(outputs[name], "md")).read_text(encoding="utf-8"))
    if folder.name == "paper":
        doubts = tables.claims().shown.query("Verdict != 'holds'")
        parts.append(markdown_text(doubts, "The claims that fail or are undecided."))
        if (readme := Path("README.md")).exists():
            write_text(readme, with_block(readme.read_text(encoding="utf-8"), "verdict", summary))
    write_text(folder / "README.md", "\n".join(parts))
