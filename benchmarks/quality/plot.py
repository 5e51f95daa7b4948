"""The best objective against time."""

import numpy as np

from benchmarks.harness.bench import Bench, Grid
from benchmarks.harness.reporting import Values, curve, new_figure, peer_label, save
from benchmarks.paper import paper_runs


def quality_against_time(bench: Bench) -> None:
    seconds, final_test, shops = bench.arguments.seconds, bench.public("sftsp"), bench.public("brandimarte")
    if not (final_test and shops):
        return
    at = np.geomspace(0.02, seconds * 1.01, 200)
    figure, (left, right) = new_figure(2)
    lines = {}
    for solver in ("hybrid", "dispatch", *bench.arguments.peers):
        grid = bench.grid(solver, final_test, seconds=seconds)
        name = peer_label(solver, grid).replace("*", "") if solver in bench.arguments.peers else solver
        lines[name] = grid
        curves = _mean_curves(bench.grid(solver, shops, seconds=seconds), at)
        excess = (curves.T / [shop.best for shop in shops] - 1).mean(axis=1)
        right.plot(at, 100 * excess, label=name.partition(",")[0])
    lines |= {f"{name}, one thread": paper_runs(bench, name) for name in ("ceda", "bvga", "wcga")}
    for label, grid in lines.items():
        line = np.exp(np.log(_mean_curves(grid, at)).mean(axis=0))
        left.plot(at, line, label=f"{label}: no schedule" if np.isnan(line).all() else label)
    left.set(title="LS1-5 and WR1-5", ylabel="Geometric mean makespan", ylim=(125, 290))
    right.set(title="Brandimarte Mk01-15", ylabel="Mean excess over best known, %", yscale="log")
    for panel in (left, right):
        panel.set(xscale="log", xlabel="Seconds")
        panel.grid(alpha=0.3)
        panel.legend(fontsize="small")
    save(figure, bench.arguments.images / "quality-against-time.png")


def _mean_curves(grid: Grid, at: Values) -> Values:
    return np.array([np.mean([curve(result, at) for result in results], axis=0) for results in grid])
