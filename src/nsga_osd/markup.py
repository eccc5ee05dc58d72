"""Tables as CSV, Markdown and LaTeX, in which users' text stays text."""

import re
import unicodedata
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    import pandas as pd

_LATEX = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{character: "{" + character + "}" for character in "[]*`'-"},  # no ligatures, no arguments to \\
    "\\": r"\textbackslash{}",
    "~": r"\textasciitilde{}",
    "^": r"\textasciicircum{}",
    "<": r"\textless{}",
    ">": r"\textgreater{}",
    "|": r"\textbar{}",
    '"': r"\texttt{\char34}",
    "α": r"$\alpha$",
    "ε": r"$\varepsilon$",
    "ρ": r"$\rho$",
    "₀": "$_0$",
    "∪": r"$\cup$",
    "·": r"$\cdot$",
    "▲": r"$\bigtriangleup$",
    "▽": r"$\bigtriangledown$",
    "–": "--",
    "−": "$-$",
    "ß": r"\ss{}",
    "ø": r"\o{}",
}
_ACCENTS = {
    "\u0300": "`",
    "\u0301": "'",
    "\u0302": "^",
    "\u0303": "~",
    "\u0308": '"',
    "\u030c": "v",
    "\u0327": "c",
}
_PARAGRAPH_CHARACTERS = 60
_POINTS_A_CHARACTER = 8
_PARAGRAPH_POINTS = 300


def spreadsheet_safe(cell: Any) -> Any:
    """A leading apostrophe keeps a spreadsheet from running the cell as a formula."""
    is_formula = isinstance(cell, str) and (
        cell.lstrip().startswith(tuple("=+-@")) or cell.startswith(("\t", "\r"))
    )
    return f"'{cell}" if is_formula else cell


def csv_text(table: "pd.DataFrame") -> str:
    texts = table.select_dtypes(exclude=["number", "bool"]).columns
    safe = table.assign(**{column: table[column].map(spreadsheet_safe) for column in texts})
    return safe.to_csv(index=False, lineterminator="\n")


def markdown_escaped(text: str) -> str:
    text = re.sub(r"([\\`*|$~]|(?<![^\W_])_|_(?![^\W_])|\](?=[(\[]))", r"\\\1", " ".join(text.split()))
    return text.replace("&", "&amp;").replace("<", "&lt;").replace(">", "&gt;")


def markdown_text(table: "pd.DataFrame", caption: str = "") -> str:
    rows = [list(table.columns), ["---"] * table.shape[1], *table.to_numpy().tolist()]
    lines = ["| " + " | ".join(markdown_escaped(str(cell)) for cell in row) + " |" for row in rows]
    return "\n".join([markdown_escaped(caption), ""] * bool(caption) + lines) + "\n"


def with_block(page: str, name: str, text: str) -> str:
    """A Markdown page with `text` in place of what stands between <!-- name --> and <!-- /name -->."""
    return text.join(re.split(f"(?s)(?<=<!-- {name} -->\n).*?(?=<!-- /{name} -->)", page))


def latex_escaped(text: str) -> str:
    return "".join(map(_latex_character, " ".join(text.split())))


def _latex_character(character: str) -> str:
    if character in _LATEX or (character.isascii() and character.isprintable()):
        return _LATEX.get(character, character)
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"  # pdfLaTeX has no glyph for it


def latex_text(table: "pd.DataFrame", caption: str) -> str:
    """Compiles alone, on a page of its own size, and can be `\\input` into a document with no packages."""
    rows = [list(table.columns), *table.to_numpy().tolist()]
    lengths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    columns = "".join(
        f"p{{{_PARAGRAPH_POINTS}pt}}" if size > _PARAGRAPH_CHARACTERS else "l" for size in lengths
    )
    width = sum(
        _PARAGRAPH_POINTS if size > _PARAGRAPH_CHARACTERS else _POINTS_A_CHARACTER * size for size in lengths
    )
    width = min(max(width + 12 * len(lengths) + 60, 500), 16_000)
    height = min(
        150 + 13 * sum(1 + max(map(len, row)) // (_PARAGRAPH_CHARACTERS - 10) for row in rows), 16_000
    )
    header, *body = (" & ".join(map(latex_escaped, row)) + r" \\" for row in rows)
    return "\n".join(
        [
            r"\expandafter\ifx\csname @classoptionslist\endcsname\relax",
            r"  \documentclass{article}",
            rf"  \usepackage[paperwidth={width}pt,paperheight={height}pt,margin=25pt]{{geometry}}",
            r"  \pagestyle{empty}\def\nsgaosdstart{\begin{document}}\def\nsgaosdstop{\end{document}}",
            r"\else\def\nsgaosdstart{}\def\nsgaosdstop{}\fi",
            r"\nsgaosdstart",
            rf"\noindent {latex_escaped(caption)}\par\medskip\noindent",
            rf"\begin{{tabular}}{{{columns}}}",
            *(r"\hline", header, r"\hline", *body, r"\hline"),
            r"\end{tabular}",
            r"\nsgaosdstop",
            "",
        ]
    )
