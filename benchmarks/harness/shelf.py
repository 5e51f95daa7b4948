"""Results on disk, so that an interrupted benchmark can go on. Each has the steal time that it met."""

import json
import sys
from collections.abc import Callable
from pathlib import Path
from typing import Any

from benchmarks.harness.machine import StealMeter

Figures = dict[str, Any]
NOTABLE_STEAL = 0.02


def with_steal(measure: Callable[[], Figures]) -> Figures:
    meter = StealMeter()
    return {"figures": measure(), "steal": meter.share()}


class Shelf:
    """A result's name is its path below the folder."""

    def __init__(self, folder: Path, *, redo_disturbed: bool) -> None:
        self._folder = folder
        self._redo_disturbed = redo_disturbed
        self._new: set[str] = set()
        self.disturbed: dict[str, float] = {}  # The steal of those read so far that had any to speak of.

    def lacks(self, name: str) -> bool:
        if not self._path(name).exists():
            return True
        return self._redo_disturbed and name not in self._new and self._load(name)["steal"] > NOTABLE_STEAL

    def put(self, name: str, measured: Figures) -> None:
        """`measured` is from `with_steal`."""
        path = self._path(name)
        path.parent.mkdir(parents=True, exist_ok=True)
        unfinished = path.with_suffix(".part")
        unfinished.write_text(json.dumps(measured))
        unfinished.replace(path)
        self._new.add(name)
        print(
            name, measured["figures"].get("objective", ""), f"steal {measured['steal']:.1%}", file=sys.stderr
        )

    def get(self, name: str) -> Figures:
        measured = self._load(name)
        if measured["steal"] > NOTABLE_STEAL:
            self.disturbed[name] = measured["steal"]
        return dict(measured["figures"])

    def keep(self, name: str, measure: Callable[[], Figures]) -> Figures:
        """Measures only if the result is lacking."""
        if self.lacks(name):
            self.put(name, with_steal(measure))
        return self.get(name)

    def _load(self, name: str) -> Any:
        return json.loads(self._path(name).read_text())

    def _path(self, name: str) -> Path:
        return self._folder / f"{name}.json"
