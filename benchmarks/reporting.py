"""Tables in Markdown, and curves."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from benchmarks.runs import Result

Grid = list[list[Result]]
Values = NDArray[np.float64]


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    print(f"\n### {title}\n")
    for row in (header, ["---"] * len(header), *rows):
        print(
            "| " + " | ".join(f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in row) + " |",
            flush=True,
        )


def values(grid: Grid, name: str = "objective") -> Values:
    """By instance and seed; NaN where there was no schedule."""
    return np.array([[getattr(result, name) for result in results] for results in grid], dtype=float)


def geometric_mean(makespans: Any) -> float:
    return float(np.exp(np.log(makespans).mean()))


def curve(result: Result, at: Values, *, by_evaluations: bool = False) -> Values:
    """The best objective at each of those times; NaN before the first schedule."""
    when = [point[by_evaluations] for point in result.trace]
    return np.array([np.nan, *(point[2] for point in result.trace)])[np.searchsorted(when, at, side="right")]


def new_figure(panels: int) -> tuple[Any, Any]:
    import matplotlib.pyplot as plt  # Slow to import, and every run's process imports this module.

    plt.switch_backend("agg")
    return plt.subplots(1, panels, figsize=(5.5 * panels, 4), layout="constrained")


def save(figure: Any, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    figure.savefig(path, dpi=90)
