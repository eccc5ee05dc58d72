"""Tables for a manuscript, in which users' text stays text."""

import re
import unicodedata
from collections.abc import Collection, Sequence

_SPECIAL = {
    **{character: "\\" + character for character in "&%$#_{}"},
    **{character: "{" + character + "}" for character in "[]*`"},  # no ligatures, no arguments to \\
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
    "–": r"\textendash{}",
    "−": "$-$",
    "±": r"$\pm$",
    "≈": r"$\approx$",
    "∞": r"$\infty$",
    "≥": r"$\geq$",
    "÷": r"$\div$",
    "→": r"$\to$",
    "€": r"\texteuro{}",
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
_NUMBER = re.compile(r"([+-]?\d[\d,]*(?:\.\d+)?)(?:e(-?\d+))?")
_BETWEEN_NUMBERS = re.compile(r"[\s\[\](),%–]*")
_PARAGRAPH_CHARACTERS = 60
_PARAGRAPH_POINTS = 300
_POINTS_A_CHARACTER = 7


def latex_text(
    rows: Sequence[Sequence[str]], caption: str, label: str, bold: Collection[tuple[int, int]] = ()
) -> str:
    """A booktabs table with a caption and the label `tab:LABEL`. The first of `rows` holds the headings.

    It compiles alone, on a page of its own size. It can also be `\\input` into any document: without
    booktabs it takes plain rules, and with graphicx it shrinks to the width of the line. `bold` has
    (row, column) pairs that count from the first row under the headings.
    """
    headings, *body = rows
    lengths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    is_numeric = [
        all(_BETWEEN_NUMBERS.fullmatch(_NUMBER.sub("", row[column])) for row in body)
        for column in range(len(headings))
    ]
    columns = "".join(
        f"p{{{_PARAGRAPH_POINTS}pt}}" if length > _PARAGRAPH_CHARACTERS else "r" if numeric else "l"
        for length, numeric in zip(lengths, is_numeric, strict=True)
    )
    lines = []
    for place, row in enumerate(body):
        cells = [
            _numbers(cell) if numeric else latex_escaped(cell)
            for cell, numeric in zip(row, is_numeric, strict=True)
        ]
        cells = [
            rf"{{\bfseries\boldmath {cell}}}" if (place, at) in bold else cell
            for at, cell in enumerate(cells)
        ]
        lines.append(" & ".join(cells) + r" \\")
    return "\n".join(
        [
            r"% Compile this file alone, or \input it, or copy the table environment.",
            r"\expandafter\ifx\csname @classoptionslist\endcsname\relax",
            r"  \documentclass{article}",
            rf"  \usepackage[{_page_size(rows, lengths)},margin=25pt]{{geometry}}",
            r"  \IfFileExists{booktabs.sty}{\usepackage{booktabs}}{}",
            r"  \pagestyle{empty}\def\nsgaosdstart{\begin{document}}\def\nsgaosdstop{\end{document}}",
            r"\else\def\nsgaosdstart{}\def\nsgaosdstop{}\fi",
            r"\nsgaosdstart",
            "".join(
                rf"\providecommand{{\{rule}}}{{\hline}}" for rule in ("toprule", "midrule", "bottomrule")
            ),
            r"\providecommand{\resizebox}[3]{#3}",
            r"\begin{table}[htbp]",
            r"\centering",
            rf"\caption{{{latex_escaped(caption)}}}",
            rf"\label{{tab:{re.sub(r'[^A-Za-z0-9.:_-]', '-', label)}}}",
            r"\smallskip",
            r"\resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{%",
            rf"\begin{{tabular}}{{{columns}}}",
            r"\toprule",
            " & ".join(map(latex_escaped, headings)) + r" \\",
            r"\midrule",
            *lines,
            r"\bottomrule",
            r"\end{tabular}}",
            r"\end{table}",
            r"\nsgaosdstop",
            "",
        ]
    )


def _page_size(rows: Sequence[Sequence[str]], lengths: list[int]) -> str:
    widths = (
        _PARAGRAPH_POINTS if size > _PARAGRAPH_CHARACTERS else _POINTS_A_CHARACTER * size for size in lengths
    )
    width = max(sum(widths) + 20 * len(lengths) + 60, 500)
    height = 200 + 13 * sum(1 + max(map(len, row)) // (_PARAGRAPH_CHARACTERS - 10) for row in rows)
    return f"paperwidth={min(width, 16_000)}pt,paperheight={min(height, 16_000)}pt"


def _numbers(cell: str) -> str:
    """With true minus signs and powers of ten."""

    def in_maths(match: re.Match[str]) -> str:
        power = rf"\times10^{{{match[2]}}}" if match[2] else ""
        digits = re.sub(r",(?=\d)", "{,}", match[1].rstrip(","))
        return f"${digits}{power}$" + ("," if match[1].endswith(",") else "")

    return re.sub(r"[%–\[\]]", lambda match: _SPECIAL[match[0]], _NUMBER.sub(in_maths, cell))


def latex_escaped(text: str) -> str:
    escaped = "".join(map(_character, " ".join(text.split())))
    return re.sub(r"(?<=-)(?=-)|(?<=')(?=')", "{}", escaped)  # two of these would merge


def _character(character: str) -> str:
    if character in _SPECIAL or (character.isascii() and character.isprintable()):
        return _SPECIAL.get(character, character)
    letter, *marks = list(unicodedata.normalize("NFD", character))
    if letter.isascii() and len(marks) == 1 and marks[0] in _ACCENTS:
        return f"\\{_ACCENTS[marks[0]]}{{{letter}}}"
    return f"{{[}}U+{ord(character):04X}{{]}}"  # pdfLaTeX has no glyph for it
