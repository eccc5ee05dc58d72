"""The workflow's downloads. A failure is one line, never an error: the study can do without them."""

from pathlib import Path

from nsga_osd.digests import file_digest
from nsga_osd.files import atomic, write_text
from nsga_osd.formats import zitzler
from nsga_osd.problem.generators import benchmark
from nsga_osd.study import download
from snakemake_logger_plugin_nsga_osd import say


def provide_instance(name: str, target: Path, log: Path, resources: Path, mirror: str | None) -> None:
    content, note = download.fetch_instance(name, resources, mirror)
    if content is None:
        content, note = zitzler.render(benchmark(name)).encode(), f"regenerated exactly; {note}"
    _store(target, content, log, f"{name}: {note}")


def provide_front(name: str, target: Path, log: Path, resources: Path, mirror: str | None) -> None:
    content, note = download.fetch_front(name, resources, mirror)
    _store(
        target, content or b"", log, f"{name}.pareto: {note if content else f'going on without it; {note}'}"
    )


def front_sources(name: str, resources: Path, mirror: str | None) -> list[object]:
    """When this changes, a front that could not be had is worth another try."""
    copies = [Path(folder, f"{name}.pareto") for folder in (resources, mirror) if folder]
    return [mirror, download.is_offline(), [file_digest(copy) for copy in copies if copy.is_file()]]


def _store(target: Path, content: bytes, log: Path, line: str) -> None:
    with atomic(target) as stream:
        stream.write(content)
    write_text(log, line + "\n")
    say(line)
