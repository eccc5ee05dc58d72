"""Fingerprints of settings and of source code. Neither Snakemake nor numba sees an edit to an import."""

import ast
import hashlib
import json
from collections.abc import Iterable, Iterator
from functools import cache
from importlib import metadata
from pathlib import Path
from typing import Any, NamedTuple

_SOURCE_ROOT = Path(__file__).resolve().parents[1]
_LIBRARIES = {"jinja2", "matplotlib", "moocore", "numba", "numpy", "pandas", "pymoo", "scipy"}
_DIGESTED: dict[Path, str] = {}
_DEFINITIONS = (ast.Module, ast.ClassDef, ast.FunctionDef, ast.AsyncFunctionDef)


class Source(NamedTuple):
    module: str
    path: Path
    digest: str
    imports: list[str]


def digest(value: Any) -> str:
    """Twelve hex digits for anything that JSON can hold, whatever the order of its keys."""
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:12]


def file_digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()[:12]


@cache
def code_digest(*modules: str, root: Path = _SOURCE_ROOT, package: str | None = "nsga_osd") -> str:
    """A digest of these modules and of all that they import, directly or not, from below `root`.

    Comments, docstrings and layout do not count. Only imports within `package` do, since an installed
    one shares its root with every other library.
    """
    return digest({source.module: source.digest for source in reached_sources(modules, [root], package)[0]})


@cache
def step_digest(*modules: str) -> str:
    """The same, with the versions of the libraries that this code imports."""
    imported = reached_sources(modules, [_SOURCE_ROOT], "nsga_osd")[1]
    return digest([code_digest(*modules), {name: version(name) for name in imported & _LIBRARIES}])


@cache
def version(library: str) -> str:
    try:
        return metadata.version(library)
    except metadata.PackageNotFoundError:
        return "absent"


def edited_since_digested() -> list[Path]:
    return [path for path, seen in list(_DIGESTED.items()) if file_digest(path) != seen]


def reached_sources(
    modules: Iterable[str], roots: list[Path], package: str | None
) -> tuple[list[Source], set[str]]:
    """The files below any of `roots` that importing `modules` may run, and every top-level name imported."""
    found: list[Source] = []
    unvisited, seen = list(modules), set()
    while unvisited:
        module = unvisited.pop()
        if module in seen or module == "nsga_osd":  # our front door only lists names
            continue
        seen.add(module)
        if package in (None, module.split(".")[0]):
            if parent := module.rpartition(".")[0]:
                unvisited.append(parent)  # importing a module runs its package
            for root in roots:
                if source := _source(module, root):
                    found.append(source)
                    unvisited += source.imports
    return found, {module.split(".")[0] for module in seen}


def _source(module: str, root: Path) -> Source | None:
    """Our own files are read once, as they are imported once. A user's are read anew for every run."""
    return (_own_source if root == _SOURCE_ROOT else _read_source)(module, root)


@cache
def _own_source(module: str, root: Path) -> Source | None:
    if source := _read_source(module, root):
        _DIGESTED[source.path] = file_digest(source.path)
    return source


def _read_source(module: str, root: Path) -> Source | None:
    stem = root.joinpath(*module.split("."))
    path = next((path for path in (stem / "__init__.py", Path(f"{stem}.py")) if path.is_file()), None)
    return _parsed(module, path, path.read_bytes()) if path else None


@cache
def _parsed(module: str, path: Path, text: bytes) -> Source:
    try:
        tree = ast.parse(text)
    except (SyntaxError, ValueError):
        return Source(module, path, hashlib.sha256(text).hexdigest(), [])
    words: list[str] = []
    imports: list[ast.Import | ast.ImportFrom] = []
    _spell(tree, words, imports)
    package = module.split(".") if path.name == "__init__.py" else module.split(".")[:-1]
    imported = [name for node in imports for name in _imported(node, package)]
    return Source(module, path, digest(" ".join(words)), imported)


def _spell(node: Any, words: list[str], imports: list[ast.Import | ast.ImportFrom]) -> None:
    """Unlike ast.dump this leaves out empty fields, which differ between versions of Python."""
    if isinstance(node, ast.If) and getattr(node.test, "id", "") == "TYPE_CHECKING" and not node.orelse:
        return
    if isinstance(node, ast.Import | ast.ImportFrom):
        imports.append(node)
    elif isinstance(node, _DEFINITIONS) and ast.get_docstring(node, clean=False) is not None:
        del node.body[0]
    words.append(type(node).__name__)
    for field in node._fields:
        value = getattr(node, field, None)
        if field != "ctx" and value is not None and value != []:
            words.append(field)
            for part in value if isinstance(value, list) else (value,):
                if isinstance(part, ast.AST):
                    _spell(part, words, imports)
                else:
                    words.append(ascii(part))
    words.append(")")


def _imported(node: ast.Import | ast.ImportFrom, package: list[str]) -> Iterator[str]:
    """Every name that may be a module; those that are not have no source."""
    origin = []
    if isinstance(node, ast.ImportFrom):
        origin = package[: len(package) - node.level + 1] if node.level else []
        origin += filter(None, [node.module])
    return (".".join([*origin, alias.name]) for alias in node.names)
