"""Keeps a visitor's run from being stored under the name of other code or data than it used."""

import os
import sys
import warnings
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager, suppress
from importlib import util
from pathlib import Path
from typing import Any

from nsga_osd.errors import InputError
from nsga_osd.files import SHIPPED
from nsga_osd.study.user_code import is_library

_PACKAGE = Path(__file__).resolve().parents[1]


@contextmanager
def as_planned(files: Sequence[Path], is_unchanged: Callable[[], bool]) -> Iterator[None]:
    """Refuse code that differs from the plan, or is saved while it runs: such an edit may be undone again."""

    def times() -> list[int]:
        return [file.stat().st_mtime_ns if file.exists() else 0 for file in files]

    before = times()
    for file in (file for file in files if file.suffix == ".py"):
        with suppress(OSError):  # Python misses an edit within the same second that keeps the file's size
            Path(util.cache_from_source(str(file))).unlink()
    if is_unchanged():
        yield
        if times() == before:
            return
    newest = max(zip(times(), files, strict=True), default=(0, "a library"))[1]
    raise InputError(f"its code or data ({newest}) changed since the workflow started; start it again")


@contextmanager
def warning_of_unlisted_files(where: str, listed: Sequence[Path], folders: Sequence[Path]) -> Iterator[None]:
    """Modules that it imports, and files in `folders` that it reads, which no digest covers.

    Only for a process that ends with the run, since the hook stays.
    """
    before, known, opened = set(sys.modules), {file.resolve() for file in listed}, dict[Any, bool]()

    def hook(event: str, arguments: tuple[Any, ...]) -> None:
        if event == "open" and isinstance(arguments[0], str | bytes | os.PathLike):
            opened.setdefault(os.fsdecode(arguments[0]), not arguments[2] & (os.O_WRONLY | os.O_TRUNC))

    def is_unlisted(path: Path) -> bool:
        is_ours = any(map(path.is_relative_to, (_PACKAGE, SHIPPED / "resources" / "fronts")))
        return path.is_file() and not (path in known or is_ours or is_library(path))

    sys.addaudithook(hook)
    yield
    read = {Path(name).resolve() for name, is_read in list(opened.items()) if is_read}
    names = (
        getattr(sys.modules[name], "__dict__", {}).get("__file__") for name in sys.modules.keys() - before
    )
    imported = {Path(name).resolve() for name in names if isinstance(name, str) and name.endswith(".py")}
    data = {
        path
        for path in read
        if any(map(path.is_relative_to, folders)) and path.suffix not in (".py", ".pyc", ".nbi", ".nbc")
    }
    for path in sorted(filter(is_unlisted, imported | data)):
        warnings.warn(
            f"{where} {'reads' if path in data else 'imports'} {path}, which the workflow cannot watch: list "
            "it under `inputs`, or a change to it will go unnoticed",
            stacklevel=1,
        )
