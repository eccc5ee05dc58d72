"""Fingerprints of settings and of source code. Neither Snakemake nor numba sees an edit to an import."""

import hashlib
import json
import re
from functools import cache
from pathlib import Path
from typing import Any

_SOURCE_ROOT = Path(__file__).resolve().parents[1]
_DIGESTED: dict[Path, str] = {}
_IMPORT = re.compile(r"^[ \t]*(?:from[ \t]+([\w.]+)[ \t]+)?import[ \t]+(\([^)]*\)|[^\n#]+)", re.MULTILINE)


def digest(value: Any) -> str:
    """Twelve hex digits for anything that JSON can hold, whatever the order of its keys."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:12]


def file_digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()[:12]


@cache
def code_digest(*modules: str, root: Path = _SOURCE_ROOT, package: str | None = "nsga_osd") -> str:
    """A digest of these modules and of all that they import, directly or not, from below `root`.

    Only imports within `package` count, since an installed one shares its root with every other library.
    """
    found: dict[str, str] = {}
    waiting = list(modules)
    while waiting:
        module = waiting.pop()
        if module not in found and (source := _source(module, root)):
            found[module], imported = source
            waiting += [name for name in imported if package in (None, name.split(".")[0])]
    return digest(found)


def edited_since_digested() -> list[Path]:
    return [path for path, seen in list(_DIGESTED.items()) if file_digest(path) != seen]


@cache
def _source(module: str, root: Path) -> tuple[str, list[str]] | None:
    stem = root.joinpath(*module.split("."))
    path = next((path for path in (Path(f"{stem}.py"), stem / "__init__.py") if path.is_file()), None)
    if path is None:
        return None
    package = module.split(".") if path.name == "__init__.py" else module.split(".")[:-1]
    imported = []
    for origin, listed in _IMPORT.findall(path.read_text(encoding="utf-8", errors="replace")):
        if dots := len(origin) - len(origin.lstrip(".")):
            origin = ".".join([*package[: len(package) - dots + 1], origin[dots:]]).strip(".")
        for name in re.findall(r"[\w.]+", listed):
            member = f"{origin}.{name}" if origin else name
            is_module = root.joinpath(*member.split(".")).with_suffix(".py").is_file()
            imported.append(member if is_module or not origin else origin)
    _DIGESTED[path] = file_digest(path)
    return _DIGESTED[path], imported
