"""Copies a study's headlines into docs/, where a visitor sees them without running anything."""

import json
from pathlib import Path

import pandas as pd

from nsga_osd.files import atomic, write_text
from nsga_osd.markup import markdown_escaped, markdown_text, with_block
from nsga_osd.paper.findings import answer, read_tables, verdict
from nsga_osd.study.jobs import Jobs

_PAPER = ("against_paper", "agreement", "table_4", "table_5", "table_6", "figure_26")
_ROBUSTNESS = (
    "headlines",
    "specification_curve",
    "replication",
    "yardsticks",
    "beyond_the_fit",
    "explanations",
    "table_6_from_table_4",
)
_STUDY = ("overview", "ranks", "indicators", "tests", "variants")


def publish_headlines(jobs: Jobs) -> None:
    tables, config = read_tables(jobs), jobs.study.config
    folder = Path("docs", "results", config["study"] or ("paper" if "claims" in tables else "latest"))
    summary = "".join(f"- {markdown_escaped(sentence)}\n" for sentence in verdict(jobs.study, tables))
    names: tuple[str, ...]
    if config["robustness"]:
        names, summary = _ROBUSTNESS, markdown_escaped(" ".join(answer(tables))) + "\n"
        _into_readme("answer", summary)
    else:
        names = _PAPER if folder.name == "paper" else _STUDY
    parts = [f"# {markdown_escaped(config['title'])}\n", "Written by the `publish` target.\n", summary]
    for name in names:
        if figure := jobs.figures.get(name):
            _copy(jobs.file(figure, "png"), folder)
            parts.append(f"![{figure.title}]({name}.png)\n\n{markdown_escaped(figure.caption)}\n")
        elif name in jobs.tables and (name != "ranks" or len(config["instances"]) > 1):
            _copy(jobs.file(jobs.tables[name], "csv"), folder)
            parts.append(Path(jobs.file(jobs.tables[name], "md")).read_text(encoding="utf-8"))
    if folder.name == "paper":
        claims = json.loads(Path(jobs.fragment(jobs.tables["claims"])).read_bytes())
        doubts = pd.DataFrame(claims["rows"], columns=claims["headings"]).query("Verdict != 'holds'")
        parts.append(markdown_text(doubts, "The claims that fail or are undecided."))
        _into_readme("verdict", summary)
    write_text(folder / "README.md", "\n".join(parts))


def _copy(file: str, folder: Path) -> None:
    with atomic(folder / Path(file).name) as stream:
        stream.write(Path(file).read_bytes())


def _into_readme(block: str, text: str) -> None:
    if (readme := Path("README.md")).exists():
        write_text(readme, with_block(readme.read_text(encoding="utf-8"), block, text))
