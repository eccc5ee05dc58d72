"""Copies a study's headlines into docs/, where a visitor sees them without running anything."""

import json
from pathlib import Path

import pandas as pd

from nsga_osd.files import atomic, write_text
from nsga_osd.markup import markdown_escaped, markdown_text, with_block
from nsga_osd.paper.findings import read_tables, verdict
from nsga_osd.study.jobs import Jobs

_PAPER_HEADLINES = ("against_paper", "agreement", "table_4", "table_5", "table_6", "figure_26")
_STUDY_HEADLINES = ("overview", "ranks", "indicators", "tests")


def publish_headlines(jobs: Jobs) -> None:
    tables, study = read_tables(jobs), jobs.study.config["study"]
    folder = Path("docs", "results", study or ("paper" if "claims" in tables else "latest"))
    summary = "".join(f"- {markdown_escaped(sentence)}\n" for sentence in verdict(jobs.study, tables))
    parts = [
        f"# {markdown_escaped(jobs.study.config['title'])}\n",
        "Written by the `publish` target.\n",
        summary,
    ]
    figures, outputs = jobs.figures, jobs.tables
    for name in _PAPER_HEADLINES if folder.name == "paper" else _STUDY_HEADLINES:
        if name in figures:
            with atomic(folder / f"{name}.png") as stream:
                stream.write(Path(jobs.file(figures[name], "png")).read_bytes())
            parts.append(
                f"![{figures[name].title}]({name}.png)\n\n{markdown_escaped(figures[name].caption)}\n"
            )
        elif name in outputs and (name != "ranks" or len(jobs.study.config["instances"]) > 1):
            parts.append(Path(jobs.file(outputs[name], "md")).read_text(encoding="utf-8"))
    if folder.name == "paper":
        claims = json.loads(Path(jobs.fragment(outputs["claims"])).read_bytes())
        doubts = pd.DataFrame(claims["rows"], columns=claims["headings"]).query("Verdict != 'holds'")
        parts.append(markdown_text(doubts, "The claims that fail or are undecided."))
        if (readme := Path("README.md")).exists():
            write_text(readme, with_block(readme.read_text(encoding="utf-8"), "verdict", summary))
    write_text(folder / "README.md", "\n".join(parts))
