"""The rule `figure`."""

import gc
from collections.abc import Mapping, Sequence
from pkgutil import resolve_name
from typing import Any

from nsga_osd.analysis.measures import Files, read_measures
from nsga_osd.plots.style import save, styled, wrapped


def write_figure(
    files: Files,
    maker: str,
    rows: Sequence[Mapping[str, Any]],
    heading: str = "",
    options: Mapping[str, Any] | None = None,
    generation: Files = (),
    **measures: Files,
) -> None:
    """Draw one figure, and save it to each of `files` in the format of its extension.

    `maker` is `module:function`. It is called with the `Measures` that `read_measures(rows, **measures)`
    gives, with `options` as keywords, and with the file of the rule `generation` if there is one.
    """
    keywords = {**(options or {}), **({"generation": generation[0]} if generation else {})}
    with styled():
        figure = resolve_name(maker)(read_measures(rows, **measures), **keywords)
        if heading:
            figure.suptitle(wrapped(heading, 100))
        for file in files:
            save(figure, file)
    del figure
    gc.collect()  # a figure is full of cycles, and a worker draws dozens
