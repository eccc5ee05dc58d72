"""Code that a config names as `module:name`: which files it is made of, and how it is called."""

import ast
import os
import random
import site
import sys
import sysconfig
import traceback
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from functools import cache
from importlib import import_module, metadata, util
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np

import nsga_osd
from nsga_osd.algorithms.catalogue import ALGORITHMS
from nsga_osd.digests import code_digest, digest, file_digest, reached_sources, version
from nsga_osd.errors import InputError

_DEEPEST_SUBFOLDER = 4


class UserCode(NamedTuple):
    digest: str
    files: list[Path]


def user_code(key: str, target: str, import_from: str | None, inputs: Sequence[str] = ()) -> UserCode:
    """Its modules, our code and the libraries that they import, and the files that it is said to read.

    Found without importing it: planning must not run the user's code.
    """
    read = [file for path in map(Path, inputs) for file in _files_in(path)]
    data = [(file.name, file_digest(file)) for file in read]
    module, name = target.split(":")
    if import_from:
        root = Path(import_from).absolute()
    elif (spec := util.find_spec(module.split(".")[0])) and spec.origin:
        root = Path(spec.origin).parents[bool(spec.submodule_search_locations)]
    else:
        raise InputError(f"{key}: no module {module!r} beside the config or installed")
    _check_that_it_exists(key, module, name, root)
    if module.startswith("pymoo."):
        return UserCode(digest([version("pymoo"), data]), read)
    if not import_from:  # an installed package shares its root with every other library
        sources = reached_sources([module], [root], module.split(".")[0])[0]
    else:
        roots: list[Path] = []
        wider = [root, *_python_path()]
        while wider != roots:  # a helper that was found may extend sys.path in its turn
            roots = wider
            sources = [s for s in reached_sources([module], roots, None)[0] if not _is_ours(s.module)]
            added = (folder for source in sources for folder in _folders_it_may_import_from(source.path))
            wider = list(dict.fromkeys([*roots, *added]))
    contents = sorted((source.module, source.digest) for source in sources)
    imports = {name for source in sources for name in source.imports} | (
        {module} if not import_from else set()
    )
    outside = {name.split(".")[0] for name in imports} - {source.module for source in sources if import_from}
    versions = {name: _library_version(name) for name in outside - {"nsga_osd", *sys.stdlib_module_names}}
    return UserCode(
        digest([contents, _our_code(imports), versions, data]),
        sorted({source.path for source in sources}) + read,
    )


def _files_in(path: Path) -> list[Path]:
    if not path.exists():
        raise InputError(f"inputs: {path}: no such file")
    return sorted(filter(Path.is_file, path.rglob("[!.]*"))) if path.is_dir() else [path]


def _our_code(imports: set[str]) -> str:
    """Any import of ours opens the front door, and `solve` behind it can run any algorithm."""
    if not (ours := sorted(filter(_is_ours, imports))):
        return ""
    algorithms = [f"algorithms.{name}" for name in (*ALGORITHMS, "own_survival")]
    return code_digest(*ours, *(f"nsga_osd.{name}" for name in (*nsga_osd._HOMES.values(), *algorithms)))


def _library_version(name: str) -> list[str]:
    """Most are installed under the name that they are imported by, and finding the others is slow."""
    return (
        [version(name)] if version(name) != "absent" else sorted(map(version, _distributions().get(name, ())))
    )


_distributions = cache(metadata.packages_distributions)


def _check_that_it_exists(key: str, module: str, name: str, root: Path) -> None:
    stem = root.joinpath(*module.split("."))
    if (source := stem.with_suffix(".py")).is_file():
        try:
            tree = ast.dump(ast.parse(source.read_bytes()))
        except SyntaxError as error:
            raise InputError(f"{key}: {source}, line {error.lineno}: {error.msg}") from None
        if repr(name) not in tree and "'*'" not in tree:
            raise InputError(f"{key}: {source} defines no {name!r}")
    elif module.startswith("pymoo.") and not stem.is_dir():
        raise InputError(f"{key}: pymoo has no module {module!r}; write the class as module:Class")


def _is_ours(module: str) -> bool:
    return module.split(".")[0] == "nsga_osd"


def _python_path() -> list[Path]:
    folders = (
        Path(folder).absolute() for folder in os.environ.get("PYTHONPATH", "").split(os.pathsep) if folder
    )
    return [folder for folder in folders if not is_library(folder)]


def _folders_it_may_import_from(source: Path) -> list[Path]:
    """For a file that touches sys.path: the folders below it, and those that a string in it names."""
    text = source.read_bytes()
    if not any(word in text for word in (b"sys.path", b"addsitedir", b"from sys import")):
        return []
    try:
        strings = [
            n.value
            for n in ast.walk(ast.parse(text))
            if isinstance(n, ast.Constant) and isinstance(n.value, str)
        ]
    except (SyntaxError, ValueError):
        return []
    bases = (source.parent, source.parent.parent, Path.cwd())
    named = (base / os.path.expanduser(string) for string in strings for base in bases)  # noqa: PTH111
    folders = [folder.resolve() for folder in named if os.path.isdir(folder)]  # noqa: PTH112
    return [
        folder
        for folder in (*folders, *_subfolders(source.parent, _DEEPEST_SUBFOLDER))
        if not is_library(folder)
    ]


def _subfolders(folder: Path, depth: int) -> Iterator[Path]:
    """Those that may hold a user's modules: no results, no environments, nothing hidden."""
    yield folder
    if depth and os.access(folder, os.R_OK):
        for child in sorted(folder.iterdir()):
            is_skipped = child.name.startswith((".", "__")) or child.name == "results"
            if not is_skipped and child.is_dir() and not (child / "pyvenv.cfg").exists():
                yield from _subfolders(child, depth - 1)


def is_library(path: Path) -> bool:
    homes = (sysconfig.get_path("stdlib"), site.getusersitepackages(), *site.getsitepackages())
    return "site-packages" in path.parts or any(path.is_relative_to(home) for home in homes)


def imported(target: str, import_from: str | None) -> Any:
    if import_from and (folder := str(Path(import_from).absolute())) not in sys.path:
        sys.path.insert(0, folder)
    module, name = target.split(":")
    return getattr(import_module(module), name)


def seed_global_generators(seed: int) -> None:
    """Also generators made without a seed, as by pymoo. Only for a process that ends with the run."""
    random.seed(seed)
    np.random.seed(seed)  # noqa: NPY002
    seeds, unseeded = np.random.SeedSequence(seed), np.random.default_rng

    def default_rng(seed: Any = None) -> np.random.Generator:
        return unseeded(seeds.spawn(1)[0] if seed is None else seed)

    np.random.default_rng = default_rng


@contextmanager
def faults_named(where: str) -> Iterator[None]:
    try:
        yield
    except SystemExit as stop:
        raise InputError(f"{where}: called sys.exit({stop.code!r}); it must return its solutions") from None
    except InputError as error:
        raise InputError(f"{where}: {error}") from None
    except Exception as error:
        frame = traceback.extract_tb(error.__traceback__)[-1]
        raise InputError(
            f"{where}: {type(error).__name__}: {error} ({frame.filename}, line {frame.lineno})"
        ) from None
