"""How kernels are compiled and cached.

Kernels run without numba's reference counting, so they cannot allocate: Python hands them every array.
"""

import getpass
import os
import tempfile
from collections.abc import Callable
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any, TypeVar

import numba
import platformdirs
from llvmlite import binding
from numba.core import caching
from numba.extending import register_jitable

from nsga_osd.digests import code_digest, digest
from nsga_osd.jit.linking import LinkOnly

Function = TypeVar("Function", bound=Callable[..., Any])
_OPTIONS = {"_nrt": False, "error_model": "numpy", "no_cfunc_wrapper": True}


def inline(function: Function) -> Function:
    """A small kernel, merged into its callers."""
    return register_jitable(forceinline=True, pipeline_class=LinkOnly, **_OPTIONS)(function)


def kernel(function: Function) -> Function:
    """A kernel that other kernels call."""
    return register_jitable(pipeline_class=LinkOnly, **_OPTIONS)(function)


def entry(function: Function) -> Function:
    """A kernel that Python calls: it releases the GIL and is cached under a digest of all its source."""
    dispatcher = numba.njit(nogil=True, **_OPTIONS)(function)
    if cache_folder():
        dispatcher._cache = _Cache(function)
    return dispatcher


@cache
def cache_folder() -> Path | None:
    """The first place that can be written, or None: then every process compiles for itself."""
    chosen = os.environ.get("NSGA_OSD_CACHE") or os.environ.get("NUMBA_CACHE_DIR")
    with suppress(OSError):
        return _writable(Path(chosen or platformdirs.user_cache_dir("nsga-osd")))
    with suppress(OSError, KeyError):
        shared = _writable(Path(tempfile.gettempdir(), f"nsga-osd-{getpass.getuser()}"))
        # The cache holds machine code, so it must not be a folder that someone else prepared.
        if os.name != "posix" or (
            shared.lstat().st_uid == os.getuid() and not shared.lstat().st_mode & 0o077
        ):
            return shared
    return None


def _writable(folder: Path) -> Path:
    folder.mkdir(mode=0o700, parents=True, exist_ok=True)
    tempfile.TemporaryFile(dir=folder).close()
    return folder.absolute()


class _Locator(caching._CacheLocator):
    """One folder for each source, numba version and CPU: nodes that share a home never mix their code."""

    def __init__(self, function: Callable[..., Any]) -> None:
        machine = (binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten())
        settings = (
            numba.__version__,
            numba.config.CPU_NAME,
            numba.config.CPU_FEATURES,
            numba.config.BOUNDSCHECK,
        )
        self._stamp = digest([code_digest(function.__module__), machine, settings])
        self._py_file = function.__code__.co_filename

    def get_cache_path(self) -> str:
        return f"{cache_folder()}/{self._stamp}"

    def get_source_stamp(self) -> str:
        return self._stamp

    def get_disambiguator(self) -> str:
        return "0"

    @classmethod
    def from_function(cls, py_func: Callable[..., Any], py_file: str) -> "_Locator":
        return cls(py_func)


class _CacheImpl(caching.CompileResultCacheImpl):
    _locator_classes = (_Locator,)


class _Cache(caching.FunctionCache):
    """A damaged cache or a full disk costs a compilation, never a run."""

    _impl_class = _CacheImpl

    def load_overload(self, sig: Any, target_context: Any) -> Any:
        try:
            # Skips the import of numba's whole library, which finished code without allocation never calls.
            return self._load_overload(sig, target_context)
        except Exception:
            with suppress(OSError):
                self.flush()
            return None

    def save_overload(self, sig: Any, data: Any) -> None:
        with suppress(OSError):
            super().save_overload(sig, data)
