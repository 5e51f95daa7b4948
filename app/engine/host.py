"""What this process may use of the machine. In a container that is less than the machine has."""

import math
import os
import re
from collections.abc import Iterator
from pathlib import Path, PurePosixPath

_ROOT = Path("/")
# For cgroup v2 and v1: the files of the limit and of the usage, and the part of that which can be reclaimed.
_MEMORY_FILES = (
    ("memory.max", "memory.current", "inactive_file"),
    ("memory.high", "memory.current", "inactive_file"),
    ("memory.limit_in_bytes", "memory.usage_in_bytes", "total_inactive_file"),
)
_UNLIMITED = 2**62  # Version 1 says "no limit" with a larger number than this.


def usable_cores(root: Path = _ROOT) -> int:
    """The cores that it may run on, or if that is less its CPU quota, rounded up."""
    cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1
    for group in _cgroups(root, "cpu"):
        limit = _text(group / "cpu.max") or " ".join(
            _text(group / f"cpu.cfs_{name}_us") for name in ("quota", "period")
        )
        if quota := re.fullmatch(r"([1-9]\d*)\s+([1-9]\d*)\s*", limit):
            cores = min(cores, math.ceil(int(quota[1]) / int(quota[2])))
    return cores


def spare_memory(root: Path = _ROOT) -> int | None:
    """The bytes that it may still take. None where the system does not tell."""
    spare = []
    if (available := _number(root / "proc/meminfo", "MemAvailable:")) is not None:
        spare.append(1024 * available)
    if (addresses := _number(root / "proc/self/limits", "Max address space")) is not None:
        spare.append(addresses - 1024 * (_number(root / "proc/self/status", "VmSize:") or 0))
    for group in _cgroups(root, "memory"):
        for limit_file, usage_file, reclaimable in _MEMORY_FILES:
            if (limit := _number(group / limit_file)) is not None and limit < _UNLIMITED:
                used = (_number(group / usage_file) or 0) - (_number(group / "memory.stat", reclaimable) or 0)
                spare.append(limit - max(0, used))
    return max(0, min(spare)) if spare else None


def _cgroups(root: Path, controller: str) -> Iterator[Path]:
    """The folders of this process's group and of those above it, whose limits hold too."""
    memberships = re.findall(r"^\d+:([^:]*):(.*)$", _text(root / "proc/self/cgroup"), re.MULTILINE)
    paths = {name: PurePosixPath(path) for names, path in memberships for name in names.split(",")}
    mounts = r"^\S+ \S+ \S+ (\S+) (\S+) .* - (cgroup2?) \S+ (\S+)$"
    for shown, place, kind, options in re.findall(mounts, _text(root / "proc/self/mountinfo"), re.MULTILINE):
        if kind == "cgroup" and controller not in options.split(","):
            continue
        # Version 2 has one hierarchy, which names no controller.
        own, top = paths.get(controller if kind == "cgroup" else ""), _unescaped(shown)
        if own is not None:
            below = own.relative_to(top) if own.is_relative_to(top) else PurePosixPath()
            yield from (root / _unescaped(place).lstrip("/") / step for step in (below, *below.parents))


def _unescaped(path: str) -> str:
    return re.sub(r"\\([0-7]{3})", lambda code: chr(int(code[1], 8)), path)


def _number(file: Path, label: str = "") -> int | None:
    """The number after the label at the start of a line. None for "max" or "unlimited"."""
    found = re.search(rf"^{label}\s*(\d+)", _text(file), re.MULTILINE)
    return int(found[1]) if found else None


def _text(file: Path) -> str:
    try:
        return os.fsdecode(file.read_bytes())
    except OSError:
        return ""
