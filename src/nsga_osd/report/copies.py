"""Copies of finished tables and figures."""

from collections.abc import Sequence
from pathlib import Path

from nsga_osd.files import atomic


def copy_files(sources: Sequence[str | Path], targets: Sequence[str | Path]) -> None:
    """Each target gets the content of the source with the same extension."""
    by_extension = {Path(source).suffix: Path(source) for source in sources}
    for target in targets:
        with atomic(target) as stream:
            stream.write(by_extension[Path(target).suffix].read_bytes())
