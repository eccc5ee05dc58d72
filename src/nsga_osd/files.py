"""Atomic output, and the place of the files that ship with the package."""

import json
import uuid
import zipfile
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import IO, Any

import numpy as np

from nsga_osd.errors import InputError

_PACKAGE = Path(__file__).resolve().parent
# Holds the workflow, examples and resources: the package when installed, else the checkout.
SHIPPED = _PACKAGE if (_PACKAGE / "workflow").is_dir() else _PACKAGE.parents[1]


@contextmanager
def atomic(path: str | Path) -> Iterator[IO[bytes]]:
    """Open a file that appears under `path` whole or not at all."""
    target = Path(path)
    partial = target.parent / f".{uuid.uuid4().hex}.partial"
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            with partial.open("wb") as stream:
                yield stream
            partial.replace(target)
        finally:
            partial.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{target}: cannot be written: {error.strerror or error}") from None


def write_text(path: str | Path, text: str) -> None:
    with atomic(path) as stream:
        stream.write(text.encode())


def write_arrays(path: str | Path, header: dict[str, Any], compressed: bool = True, /, **arrays: Any) -> None:
    """Write a .npz file whose `header` member is JSON."""
    encoded = np.frombuffer(json.dumps(header, sort_keys=True).encode(), np.uint8)
    with atomic(path) as stream:
        (np.savez_compressed if compressed else np.savez)(stream, header=encoded, **arrays)


def read_arrays(path: str | Path, remedy: str) -> tuple[dict[str, Any], dict[str, np.ndarray]]:
    """Read what `write_arrays` wrote. Every member is checked against its CRC."""
    try:
        with zipfile.ZipFile(path) as archive:
            arrays = {}
            for name in archive.namelist():
                with archive.open(name) as member:
                    arrays[name.removesuffix(".npy")] = np.lib.format.read_array(member, allow_pickle=False)
                    if member.read(1):
                        raise ValueError(f"{name} is longer than it says")
        return json.loads(arrays.pop("header").tobytes()), arrays
    except FileNotFoundError:
        raise InputError(f"{path}: no such file in {Path(path).absolute().parent}") from None
    except (OSError, EOFError, KeyError, ValueError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"{path}: cut off or corrupt ({error}). {remedy}") from None
