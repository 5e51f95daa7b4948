"""Schedule quality for the time spent, beside the peers: python -m benchmarks.quality DATA"""

from functools import partial

import numpy as np

from app.domain.options import PARAMETERS
from benchmarks.instances import BRANDIMARTE, FINAL_TEST, HEDA_BEST, JOB_SHOPS
from benchmarks.paper import paper_runs
from benchmarks.reporting import Grid, curve, geometric_mean, new_figure, save, table, values
from benchmarks.runs import PEERS, Bench, Run

RULES = ("RND", "ECT", "SPT", "SST", "SSPT")


def _final_test_row(label: str, makespans: np.ndarray) -> list[object]:
    means = makespans.mean(axis=1)
    return [label, *("none" if np.isnan(value) else value for value in (*means, geometric_mean(means)))]


def _final_test_table(title: str, grids: dict[str, Grid], *more: list[object]) -> None:
    rows = [_final_test_row(label, values(grid)) for label, grid in grids.items()]
    table(title, ["", *FINAL_TEST, "Geometric mean"], [*rows, *more])


def final_test(bench: Bench, limits: tuple[int, ...]) -> None:
    grids = {
        f"`hybrid`, {seconds} s": bench.grid("hybrid", FINAL_TEST, seconds=seconds) for seconds in limits
    }
    bounds = _final_test_row("Lower bound", values(next(iter(grids.values())), "lower_bound"))
    _final_test_table("Final test", grids, _final_test_row("HEDA's best", np.array([HEDA_BEST]).T), bounds)


def job_shops(bench: Bench, solvers: tuple[str, ...]) -> None:
    for title, best_known in (("Brandimarte", BRANDIMARTE), ("Job shops", JOB_SHOPS)):
        rows: list[list[object]] = [["Best known", *best_known.values(), ""]]
        for solver in solvers:
            means = values(bench.grid(solver, best_known, seconds=10)).mean(axis=1)
            excess = (means / list(best_known.values()) - 1).mean()
            rows.append([solver, *(f"{round(mean, 1):g}" for mean in means), f"{excess:.2%}"])
        table(f"{title}, 10 s", ["", *best_known, "Mean excess"], rows)


def peers(bench: Bench) -> None:
    job_shops(bench, PEERS)
    _final_test_table("Final test, 10 s", {peer: bench.grid(peer, FINAL_TEST, seconds=10) for peer in PEERS})


def scale(bench: Bench) -> None:
    rows = []
    for name, seconds in (("ls-x10", 60), ("ls-x100", 10)):
        grid = [
            bench.results((Run("hybrid", name, seed, seconds=seconds) for seed in bench.seeds), alone=True)
        ]
        makespan, bound = values(grid).mean(), values(grid, "lower_bound").mean()
        worst = [
            values(grid, each).max()
            for each in ("first_schedule_seconds", "search_seconds", "peak_megabytes")
        ]
        rows.append([name, seconds, makespan, bound, f"{makespan / bound - 1:.1%}", *worst])
    header = ["", "Limit, s", "Makespan", "Bound", "Excess", "First schedule, s", "Search, s", "Peak MB"]
    table("Scale", header, rows)


def floor(bench: Bench) -> None:
    grids = {
        f"`dispatch`, {rule}": bench.grid("dispatch", ["floor-x1"], parameters={"rule": rule})
        for rule in RULES
    }
    grids |= {f"`{name}`, 10 s": bench.grid(name, ["floor-x1"], seconds=10) for name in ("ceda", "hybrid")}
    fields = ("objective", "excess_wait", "lower_bound")
    rows = [[label, *(values(grid, name).mean() for name in fields)] for label, grid in grids.items()]
    table("The floor", ["", "Objective", "Excess wait", "Bound"], rows)


def threads(bench: Bench) -> None:
    rows = []
    for algorithm in (name for name in PARAMETERS if name != "dispatch"):
        grids = [bench.grid(algorithm, ["LS1"], seconds=1, threads=count) for count in (1, 2)]
        speeds = [(values(grid, "evaluations") / values(grid, "search_seconds")).mean() for grid in grids]
        rows.append([f"`{algorithm}`", *(f"{round(speed, -3):,.0f}" for speed in speeds)])
    table("Evaluations a second on LS1", ["", "One thread", "Two threads"], rows)
    grids_by_label = {
        f"{count} thread(s)": bench.grid("hybrid", FINAL_TEST, seconds=1, threads=count) for count in (1, 2)
    }
    _final_test_table("`hybrid`, 1 s", grids_by_label)


def ablation(bench: Bench) -> None:
    settings = {"With learning": {}, "Without": {"learning": False}}
    grids = {
        label: bench.grid("hybrid", FINAL_TEST, seconds=10, parameters=each)
        for label, each in settings.items()
    }
    _final_test_table("Ablation, 10 s", grids)
    hard = ["mk06", "mk10", "la21", "la40"]
    rows = [
        [label, *values(bench.grid("hybrid", hard, seconds=10, parameters=each)).mean(axis=1)]
        for label, each in settings.items()
    ]
    table("Ablation on the hardest shops, 10 s", ["", *hard], rows)


def plot(bench: Bench) -> None:
    at = np.geomspace(0.02, 10.1, 200)
    figure, (left, right) = new_figure(2)
    lines = {
        "hybrid": bench.grid("hybrid", FINAL_TEST, seconds=10),
        "dispatch": bench.grid("dispatch", FINAL_TEST),
    }
    lines |= {"pyjobshop, setups waived": bench.grid("pyjobshop", FINAL_TEST, seconds=10)}
    lines |= {"cp-sat": bench.grid("cp-sat", FINAL_TEST, seconds=10)}
    lines |= {f"{name}, one thread": paper_runs(bench, name) for name in ("ceda", "bvga", "wcga")}
    for label, grid in lines.items():
        line = np.exp(np.log(_mean_curves(grid, at)).mean(axis=0))
        left.plot(at, line, label=f"{label}: no schedule" if np.isnan(line).all() else label)
    left.set(title="LS1-5 and WR1-5", ylabel="Geometric mean makespan", ylim=(125, 290))
    for solver in ("hybrid", "dispatch", *PEERS):
        curves = _mean_curves(bench.grid(solver, BRANDIMARTE, seconds=10), at)
        right.plot(at, 100 * (curves.T / list(BRANDIMARTE.values()) - 1).mean(axis=1), label=solver)
    right.set(title="Brandimarte Mk01-15", ylabel="Mean excess over best known, %", yscale="log")
    for panel in (left, right):
        panel.set(xscale="log", xlabel="Seconds")
        panel.grid(alpha=0.3)
        panel.legend(fontsize="small")
    save(figure, bench.images / "quality-against-time.png")


def _mean_curves(grid: Grid, at: np.ndarray) -> np.ndarray:
    return np.array([np.mean([curve(result, at) for result in results], axis=0) for results in grid])


PARTS = {
    "final-test": partial(final_test, limits=(1, 10)),
    "minute": partial(final_test, limits=(60,)),
    "job-shops": partial(job_shops, solvers=("hybrid",)),
    "peers": peers,
    "scale": scale,
    "floor": floor,
    "threads": threads,
    "ablation": ablation,
    "plot": plot,
}

if __name__ == "__main__":
    benchmark = Bench(__doc__, 3, list(PARTS))
    for chosen in benchmark.parts:
        PARTS[chosen](benchmark)
