"""What Linux tells of the machine and its processes. Elsewhere the figures are NaN."""

import math
import os
import re
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path


class StealMeter:
    """Steal is time in which a virtual core had work, but its host ran something else."""

    def __init__(self) -> None:
        self._at_first = _ticks()

    def share(self) -> float:
        """Of the time that the cores have had work since this meter was made."""
        stolen, wanted = (now - then for now, then in zip(_ticks(), self._at_first, strict=True))
        return stolen / max(wanted, 100)  # A tick or two of a very short run say nothing.


def _ticks() -> tuple[float, float]:
    user, nice, system, _, _, irq, soft_irq, steal = _numbers("/proc/stat", r"cpu" + r" +(\d+)" * 8)
    return steal, user + nice + system + irq + soft_irq + steal


def peak_megabytes(process: int) -> float:
    """Unlike getrusage's peak, this one does not start from the parent process's."""
    return _numbers(f"/proc/{process}/status", r"VmHWM:\s*(\d+)")[0] / 1024


def _numbers(file: str, pattern: str) -> list[float]:
    found = re.search(pattern, Path(file).read_text()) if Path(file).exists() else None
    return [float(group) for group in found.groups()] if found else [math.nan] * re.compile(pattern).groups


@contextmanager
def one_core() -> Iterator[None]:
    """Holds this thread, and those that it starts meanwhile, to a single core."""
    cores = os.sched_getaffinity(0)
    os.sched_setaffinity(0, {max(cores)})
    try:
        yield
    finally:
        os.sched_setaffinity(0, cores)
