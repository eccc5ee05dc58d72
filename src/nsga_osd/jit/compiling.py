"""How kernels are declared.

Kernels run without numba's reference counting, so they cannot allocate: Python hands them every array.
"""

import warnings
from collections.abc import Callable
from typing import Any, TypeVar

import numba
import numpy as np
from numba.extending import register_jitable

from nsga_osd.jit.cache import cache_folder, stamp

Function = TypeVar("Function", bound=Callable[..., Any])


def _working_internals() -> Any:
    if numba.config.DISABLE_JIT:
        return None
    try:
        from nsga_osd.jit import numba_internals

        if not numba.__version__.startswith(numba_internals.TESTED_WITH):
            numba_internals.check()
    except Exception:
        warnings.warn(
            f"with numba {numba.__version__} nsga-osd is slower; its results are the same", stacklevel=1
        )
        return None
    return numba_internals


_INTERNALS = _working_internals()


def inline(function: Function) -> Function:
    """A small kernel, merged into its callers."""
    return _INTERNALS.callee(function, True) if _INTERNALS else kernel(function)


def kernel(function: Function) -> Function:
    """A kernel that other kernels call."""
    return (
        _INTERNALS.callee(function, False) if _INTERNALS else register_jitable(error_model="numpy")(function)
    )


def entry(function: Function) -> Function:
    """A kernel that Python calls: it releases the GIL and is cached under a digest of all its source."""
    if _INTERNALS:
        return _INTERNALS.entry(function)
    if numba.config.DISABLE_JIT:
        return np.errstate(over="ignore")(function)  # the random numbers wrap around on purpose
    usual, folder = numba.config.CACHE_DIR, cache_folder()
    numba.config.CACHE_DIR = f"{folder}/plain-{stamp(function.__module__)}"
    try:
        return numba.njit(nogil=True, error_model="numpy", cache=bool(folder))(function)
    finally:
        numba.config.CACHE_DIR = usual
