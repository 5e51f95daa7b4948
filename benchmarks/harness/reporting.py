"""Tables in Markdown, and curves."""

from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from benchmarks.harness.bench import Grid
from benchmarks.harness.run import PEERS, Result

Values = NDArray[np.float64]


def table(title: str, header: Sequence[str], rows: Iterable[Sequence[object]]) -> None:
    body = [[f"{cell:.1f}" if isinstance(cell, float) else str(cell) for cell in row] for row in rows]
    if body:
        print(f"\n### {title}\n")
        for row in (header, ["---"] * len(header), *body):
            print(f"| {' | '.join(row)} |", flush=True)


def figure(value: float) -> str:
    """With one decimal only where that tells something. NaN stands for no schedule."""
    return "none" if np.isnan(value) else f"{value:,.{int(value < 1000)}f}".removesuffix(".0")


def mean_objectives(grid: Grid) -> list[str]:
    """A cell for each instance. A low objective that costs excess wait must not pass for a good one."""
    return [
        figure(objective) + (f", excess wait {figure(excess)}" if excess else "")
        for objective, excess in zip(means(grid), means(grid, "excess_wait"), strict=True)
    ]


def peer_label(peer: str, grid: Grid) -> str:
    waived = sorted({what for results in grid for what in results[0].waived})
    return PEERS[peer] + (f", **waived: {', '.join(waived)}**" if waived else "")


def values(grid: Grid, name: str = "objective") -> Values:
    """By instance and seed; NaN where there was no schedule."""
    return np.array([[getattr(result, name) for result in results] for results in grid], dtype=float)


def means(grid: Grid, name: str = "objective") -> Values:
    """By instance."""
    return np.array([seeds.mean() for seeds in values(grid, name)])


def speeds(grid: Grid) -> Values:
    """Evaluations a second, by instance."""
    return means(grid, "evaluations") / means(grid, "search_seconds")


def geometric_mean(numbers: Any) -> float:
    return float(np.exp(np.log(numbers).mean()))


def curve(result: Result, at: Values, *, by_evaluations: bool = False) -> Values:
    """The best objective at each of those times; NaN before the first schedule."""
    when = [point[by_evaluations] for point in result.trace]
    return np.array([np.nan, *(point[2] for point in result.trace)])[np.searchsorted(when, at, side="right")]


def new_figure(panels: int) -> tuple[Any, Any]:
    import matplotlib.pyplot as plt  # Slow to import, and most parts draw nothing.

    plt.switch_backend("agg")
    return plt.subplots(1, panels, figsize=(5.5 * panels, 4), layout="constrained")


def save(drawing: Any, path: Path) -> None:
    path.parent.mkdir(parents=True, exist_ok=True)
    drawing.savefig(path, dpi=90)
