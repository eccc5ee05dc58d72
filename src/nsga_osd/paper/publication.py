"""The rule `publish`: copies a study's main results to where a visitor sees them without running anything."""

import gzip
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import pandas as pd

from nsga_osd.analysis.measures import read_table
from nsga_osd.files import atomic, write_text
from nsga_osd.markup import markdown_escaped, markdown_text, with_block
from nsga_osd.paper.answer import plain_answer
from nsga_osd.paper.findings import read_tables, verdict
from nsga_osd.report.copies import copy_files

_PAPER = ("against_paper", "agreement", "table_4", "table_5", "table_6", "figure_26", "claims")
_ROBUSTNESS = (
    "headlines",
    "specification_curve",
    "tuned",
    "replication",
    "yardsticks",
    "beyond_the_fit",
    "explanations",
    "table_6_from_table_4",
)
_COMPRESSED = ("measures", "specifications")
_STUDY = ("overview", "ranks", "indicators", "tests", "variants")
Files = Sequence[str | Path]


def publish(
    tables: Files,
    texts: Files,
    pictures: Files,
    contents: Mapping[str, Any],
    docs: str | Path,
    readme: str | Path,
) -> None:
    """`tables` (CSV), `texts` (Markdown) and `pictures` are those that `contents` lists.

    They go to a folder in `docs`. A study of robustness also rewrites the block `answer` in `readme`.
    """
    read, config = read_tables(contents, tables), contents["config"]
    table_files = {one["path"]: files for one, *files in zip(contents["tables"], tables, texts, strict=True)}
    figures = {one["path"]: (one, file) for one, file in zip(contents["figures"], pictures, strict=True)}
    folder = Path(docs, config["study"] or ("paper" if "claims" in read else "latest"))
    names: tuple[str, ...]
    if config["robustness"]:
        names, summary = _ROBUSTNESS, answer_in_markdown(read["headlines"])
        if Path(readme).exists():
            write_text(readme, with_block(Path(readme).read_text(encoding="utf-8"), "answer", summary))
        for name in _COMPRESSED:
            _write_compressed(read_table(table_files[name][0]), folder / f"{name}.csv.gz")
    else:
        names = _PAPER if folder.name == "paper" else _STUDY
        summary = "".join(f"- {markdown_escaped(sentence)}\n" for sentence in verdict(read))

    parts = [f"# {markdown_escaped(config['title'])}\n", "Written by the `publish` target.\n", summary]
    for name in names:
        if name in figures:
            figure, file = figures[name]
            copy_files([file], [folder / f"{name}.png"])
            parts.append(f"![{figure['title']}]({name}.png)\n\n{markdown_escaped(figure['caption'])}\n")
        elif name in table_files and (name != "ranks" or len(config["instances"]) > 1):
            table, text = table_files[name]
            copy_files([table], [folder / f"{name}.csv"])
            parts.append(Path(text).read_text(encoding="utf-8"))
    write_text(folder / "README.md", "\n".join(parts))


def answer_in_markdown(headlines: pd.DataFrame) -> str:
    answer = plain_answer(headlines)
    sentences, notes = (markdown_escaped(" ".join(part)) for part in (answer.sentences, answer.notes))
    return f"{sentences}\n\n{markdown_text(answer.table)}\n{notes}\n"


def _write_compressed(table: pd.DataFrame, path: Path) -> None:
    """Hypervolumes keep every digit, and other measures enough to keep their order."""
    rounded = table.round({name: 4 for name in table.select_dtypes("float") if name != "hypervolume"})
    with atomic(path) as stream:
        stream.write(gzip.compress(rounded.to_csv(index=False, lineterminator="\n").encode(), mtime=0))
