"""Where machine code is kept."""

import getpass
import os
import tempfile
from contextlib import suppress
from functools import cache
from pathlib import Path

import numba
import platformdirs
from llvmlite import binding

from nsga_osd.digests import code_digest, digest

_SWITCHES = ("CPU_", "OPT", "BOUNDSCHECK", "DEBUGINFO", "ENABLE_AVX", "LOOP_VECTORIZE", "SLP_VECTORIZE")


def stamp(module: str) -> str:
    """One for each source, numba, CPU and compiler setting: nodes that share a home never mix their code."""
    machine = (binding.get_host_cpu_name(), binding.get_host_cpu_features().flatten())
    switches = {name: repr(value) for name, value in vars(numba.config).items() if name.startswith(_SWITCHES)}
    return digest([code_digest(module), machine, numba.__version__, switches])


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
