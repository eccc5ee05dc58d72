"""Code that a config names as `module:name`."""

import ast
import random
import sys
import traceback
from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module, util
from pathlib import Path
from typing import Any

import numpy as np

from nsga_osd.digests import code_digest, version
from nsga_osd.errors import InputError


def code_of(key: str, target: str, import_from: str | None) -> str:
    """Its digest, found without importing it: planning must not run the user's code."""
    module, name = target.split(":")
    if import_from:
        root = Path(import_from)
    elif (spec := util.find_spec(module.split(".")[0])) and spec.origin:
        root = Path(spec.origin).parents[bool(spec.submodule_search_locations)]
    else:
        raise InputError(f"{key}: no module {module!r} beside the config or installed")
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
    if module.startswith("pymoo."):
        return version("pymoo")
    return code_digest(module, root=root, package=None if import_from else module.split(".")[0])


def imported(target: str, import_from: str | None) -> Any:
    if import_from and import_from not in sys.path:
        sys.path.insert(0, import_from)
    module, name = target.split(":")
    return getattr(import_module(module), name)


def seed_global_generators(seed: int) -> None:
    random.seed(seed)
    np.random.seed(seed)  # noqa: NPY002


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
