"""How the engine's functions are compiled, and where the result is kept.

Kernels allocate nothing, so they are built without numba's runtime: with it, every array passed to a
call would cost two atomic reference counts.
"""

import atexit
import hashlib
import os
import platform
import shutil
import sys
import tempfile
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any, TypeVar, cast

import llvmlite.binding
import numba
import numpy as np
from numba.core.caching import UserProvidedCacheLocator
from numpy.typing import DTypeLike, NDArray

Function = TypeVar("Function", bound=Callable[..., Any])
Record = Any  # One element of a structured array; its dtype names the fields.
Records = Any
Ints = NDArray[np.int64]
Floats = NDArray[np.float64]

# On x86, LLVM turns conditional moves back into branches. Which unit is free last cannot be predicted, so
# that makes decoding more than twice as slow. The option holds for the process, and changes no result.
if platform.machine().lower() in ("x86_64", "amd64"):
    llvmlite.binding.set_option("ceda", "-x86-cmov-converter=false")

_OPTIONS = {"nogil": True, "error_model": "numpy", "no_cfunc_wrapper": True, "_nrt": False}


def inline(function: Function) -> Function:
    """Part of a kernel, merged into its callers. Python cannot call it."""
    return cast(Function, numba.njit(function, no_cpython_wrapper=True, forceinline=True, **_OPTIONS))


def subroutine(function: Function) -> Function:
    """Part of a kernel, too large to copy into each caller. Python cannot call it."""
    return cast(Function, numba.njit(function, no_cpython_wrapper=True, **_OPTIONS))


def vectorised(function: Function) -> Function:
    """Like `inline`, but its floating-point sums may be reordered to use SIMD."""
    options = _OPTIONS | {"fastmath": {"reassoc", "nsz", "nnan", "arcp"}}
    return cast(Function, numba.njit(function, no_cpython_wrapper=True, forceinline=True, **options))


def kernel(function: Function) -> Function:
    """An entry point from Python, cached on disk, that runs without the GIL."""
    hosts_choice = numba.config.CACHE_LOCATOR_CLASSES
    numba.config.CACHE_LOCATOR_CLASSES = f"{__name__}.{EngineCacheLocator.__name__}"
    try:
        return cast(Function, numba.njit(function, cache=True, **_OPTIONS))
    finally:
        numba.config.CACHE_LOCATOR_CLASSES = hosts_choice


def records(count: int, dtype: np.dtype[Any]) -> Records:
    """A zeroed structured array whose fields read as attributes, in kernels and in Python alike."""
    return np.zeros(count, dtype).view(np.recarray)


def record_type(**fields: DTypeLike) -> np.dtype[Any]:
    return np.dtype(list(fields.items()), align=True)


@cache
def cache_folder() -> Path:
    """Named after all the engine's sources, since numba misses a change to a callee in another file."""
    digest = hashlib.sha256(f"{numba.__version__} {sys.version_info[:2]}".encode())
    for source in sorted(Path(__file__).parents[1].rglob("*.py")):
        digest.update(source.read_bytes())
    try:
        folder = _cache_root() / digest.hexdigest()[:16]
        folder.mkdir(parents=True, exist_ok=True)
        tempfile.TemporaryFile(dir=folder).close()
    except (OSError, RuntimeError):  # Read-only, or no home: compile for this process alone.
        folder = Path(tempfile.mkdtemp(prefix="ceda-kernels-"))
        atexit.register(shutil.rmtree, folder, ignore_errors=True)
    return folder


def _cache_root() -> Path:
    if chosen := os.environ.get("CEDA_CACHE_DIR"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "ceda-scheduler"


class EngineCacheLocator(UserProvidedCacheLocator):  # type: ignore[misc]
    """Keeps kernels by what their sources say, not by where the package is installed."""

    def get_cache_path(self) -> str:
        return str(cache_folder())

    @classmethod
    def from_function(cls, py_func: Callable[..., Any], py_file: str) -> "EngineCacheLocator":
        return cls(py_func, py_file)
