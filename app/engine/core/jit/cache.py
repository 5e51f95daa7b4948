"""Compiled kernels on disk. Whatever goes wrong here costs a compilation, and nothing else.

Numba's own cache trusts what it reads, fails when it cannot write, and misses a change to a callee in
another file. Here each entry is one file with a checksum, in a folder named after all the engine's sources.
"""

import hashlib
import logging
import os
import pickle
import sys
import uuid
from contextlib import suppress
from functools import cache
from pathlib import Path
from typing import Any

import llvmlite
import numba
from numba.core.caching import NullCache
from numba.core.compiler import CompileResult
from numba.core.registry import cpu_target
from numba.core.serialize import dumps

logger = logging.getLogger(__name__)
_CHECKSUM_BYTES = hashlib.sha256().digest_size


@cache
def cache_folder() -> Path | None:
    """It may not exist yet. None if the user has no home."""
    versions = numba.__version__, llvmlite.__version__, sys.version_info[:2], numba.config.BOUNDSCHECK
    digest = hashlib.sha256(repr(versions).encode())
    for source in sorted(Path(__file__).parents[2].rglob("*.py")):
        digest.update(source.read_bytes())
    try:
        return _cache_root() / digest.hexdigest()[:16]
    except RuntimeError:
        return None


def _cache_root() -> Path:
    if chosen := os.environ.get("CEDA_CACHE_DIR"):
        return Path(chosen)
    return Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache") / "ceda-scheduler"


class KernelCache(NullCache):  # type: ignore[misc]
    def __init__(self, name: str) -> None:
        self._name = name
        self._folder = cache_folder()

    def load_overload(self, signature: Any, context: Any) -> Any:
        content = self._read(signature)
        if content is None:
            return None
        context.refresh()
        try:
            return CompileResult._rebuild(context, *pickle.loads(content))
        except Exception as error:  # Such as an entry that needs another version of a library.
            logger.info("The cache's entry for %s cannot be used: %s", self._name, error)
            return None

    def save_overload(self, signature: Any, compiled: Any) -> None:
        if self._folder is None or compiled.library.has_dynamic_globals:
            return
        content, unfinished = dumps(compiled._reduce()), self._folder / f"{uuid.uuid4().hex}.part"
        try:
            self._folder.mkdir(parents=True, exist_ok=True)
            unfinished.write_bytes(hashlib.sha256(content).digest() + content)
            unfinished.replace(self._folder / self._file_name(signature))
        except OSError as error:
            logger.info("%s will be compiled again at the next start: %s", self._name, error)
            with suppress(OSError):
                unfinished.unlink()

    def _read(self, signature: Any) -> bytes | None:
        if self._folder is None:
            return None
        try:
            stored = (self._folder / self._file_name(signature)).read_bytes()
        except OSError:
            return None
        checksum, content = stored[:_CHECKSUM_BYTES], stored[_CHECKSUM_BYTES:]
        return content if hashlib.sha256(content).digest() == checksum else None

    def _file_name(self, signature: Any) -> str:
        processor = cpu_target.target_context.codegen().magic_tuple()
        digest = hashlib.sha256(repr((tuple(signature), processor)).encode()).hexdigest()[:16]
        return f"{self._name}-{digest}.kernel"
