"""Finds installed fonts for names in scripts that Matplotlib's own font lacks."""

import warnings
from contextlib import suppress
from functools import cache

from matplotlib import font_manager
from matplotlib.figure import Figure
from matplotlib.ft2font import FT2Font
from matplotlib.text import Text

_USUAL = "DejaVu Sans"


def cover_every_script(figure: Figure) -> None:
    texts = [text for text in figure.findobj(Text) if not text.get_text().isascii()]
    missing = {ord(letter) for text in texts for letter in text.get_text() if letter.isprintable()}
    missing -= _letters(font_manager.findfont(_USUAL))
    if not missing:
        return
    families = [_USUAL]
    for path in sorted(
        font_manager.findSystemFonts(), key=lambda path: ("Sans" not in path, "Regular" not in path, path)
    ):
        if missing & _letters(path):
            with suppress(Exception):  # such as a font of bitmaps
                font_manager.fontManager.addfont(path)  # its list may be older than the font
                families.append(FT2Font(path).family_name)
                missing -= _letters(path)
        if not missing:
            break
    for text in texts:
        text.set_fontfamily(families)
    if missing:
        letters = "".join(map(chr, sorted(missing)[:10]))
        warnings.warn(
            f"no installed font has {letters}, so the picture shows boxes; Noto's fonts have most scripts",
            stacklevel=1,
        )


@cache
def _letters(path: str) -> frozenset[int]:
    with suppress(OSError, RuntimeError):
        return frozenset(FT2Font(path).get_charmap())
    return frozenset()
