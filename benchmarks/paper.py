"""Redoes the experiments of Hao, Wu, Chien and Gen (2013): python -m benchmarks.paper DATA"""

import numpy as np
from scipy import stats

from benchmarks.harness.bench import Bench, Grid, common_arguments
from benchmarks.harness.reporting import Values, curve, geometric_mean, new_figure, save, table, values
from benchmarks.instances.published import FINAL_TEST, LS, PUBLISHED_SECONDS, TABLE_4, WR

# CEDA's 4,000 generations. The GAs get as many evaluations, about 2,900 of their generations.
EVALUATIONS = 400_000
LEARNING_RATES = (0.0, 0.05, 0.15, 0.5)
DEFAULT_RATE = 0.15
SETS = {"LS": slice(len(LS)), "WR": slice(len(LS), len(LS) + len(WR))}


def paper_runs(bench: Bench, algorithm: str) -> Grid:
    return bench.grid(algorithm, bench.public("sftsp"), threads=1, evaluations=EVALUATIONS)


def speed(bench: Bench) -> None:
    instances = bench.public("sftsp")
    grid = bench.grid("ceda", instances, alone=True, seeds=[0], threads=1, evaluations=EVALUATIONS)
    seconds = [values(grid, "search_seconds")[rows].mean() for rows in SETS.values()]
    cells = [
        f"{ours:.1f} s, {theirs / ours:.1f} times the paper's speed"
        for ours, theirs in zip(seconds, PUBLISHED_SECONDS["ceda"], strict=True)
    ]
    row = [geometric_mean(values(grid)), *cells, f"{values(grid, 'peak_megabytes').max():.0f} MB"]
    table("`ceda` alone on one thread", ["Geometric mean makespan", *SETS, "Peak memory"], [row])


def comparison(bench: Bench) -> None:
    grids = {algorithm: paper_runs(bench, algorithm) for algorithm in TABLE_4}
    makespans = np.array([values(grid) for grid in grids.values()])  # By algorithm, instance and seed.
    rows: list[list[object]] = [[name] for name in (*FINAL_TEST, "Geometric mean")]
    for ours, published in zip(makespans, TABLE_4.values(), strict=True):
        for row, seeds, theirs in zip(rows, ours, published, strict=False):
            row += [f"{seeds.mean():.1f} ± {seeds.std(ddof=1):.1f}", theirs]
        rows[-1] += [geometric_mean(ours.mean(axis=1)), geometric_mean(published)]
    table("Table 4", ["", *(name for algorithm in grids for name in (f"`{algorithm}`", "published"))], rows)

    for name, part in SETS.items():
        table(f"ANOVA, {name}", ["Source", "SS", "df", "MS", "F", "p"], _anova(makespans[:, part]))
        for index, other in enumerate(list(grids)[:-1]):
            difference = (makespans[-1, part] - makespans[index, part]).mean()
            p = _anova(makespans[[index, -1]][:, part])[1][-1]
            print(f"\n`ceda` less `{other}`: {difference:+.1f}, p = {p}")

    times = [
        [
            f"`{algorithm}`",
            *(
                cell
                for part, theirs in zip(SETS.values(), PUBLISHED_SECONDS[algorithm], strict=True)
                for cell in (values(grid, "cpu_seconds")[part].mean(), theirs)
            ),
        ]
        for algorithm, grid in grids.items()
    ]
    table("CPU seconds", ["", "LS", "published", "WR", "published"], times)
    _box_plots(bench, makespans)


def _anova(makespans: Values) -> list[list[object]]:
    """Two-way with replication, on an array by method, instance and seed."""
    methods, instances, seeds = makespans.shape
    centred = makespans - makespans.mean()
    by_method, by_instance = (
        centred.mean(axis=(1, 2), keepdims=True),
        centred.mean(axis=(0, 2), keepdims=True),
    )
    by_cell = centred.mean(axis=2, keepdims=True)
    error, error_freedom = float(((centred - by_cell) ** 2).sum()), methods * instances * (seeds - 1)
    rows: list[list[object]] = []
    for source, effect, freedom in (
        ("Instance", by_instance, instances - 1),
        ("Method", by_method, methods - 1),
        ("Interaction", by_cell - by_method - by_instance, (methods - 1) * (instances - 1)),
    ):
        squares = float((effect**2).mean() * makespans.size)
        ratio = squares / freedom / (error / error_freedom)
        rows.append(
            [
                source,
                squares,
                freedom,
                squares / freedom,
                ratio,
                f"{stats.f.sf(ratio, freedom, error_freedom):.1e}",
            ]
        )
    return [*rows, ["Error", error, error_freedom, error / error_freedom, "", ""]]


def _box_plots(bench: Bench, makespans: Values) -> None:
    figure, panels = new_figure(len(SETS))
    for panel, part in zip(panels, SETS.values(), strict=True):
        for index, algorithm in enumerate(TABLE_4):
            style = {
                "patch_artist": True,
                "boxprops": {"facecolor": f"C{index}"},
                "medianprops": {"color": "black"},
            }
            positions = np.arange(5) + 0.25 * (index - 1)
            panel.boxplot(makespans[index, part].T, positions=positions, widths=0.2, label=algorithm, **style)
        panel.set(xticks=range(5), xticklabels=list(FINAL_TEST)[part], ylabel="Makespan")
        panel.legend()
    save(figure, bench.arguments.images / "paper-box-plots.png")


def learning_rate(bench: Bench) -> None:
    wr5 = [instance for instance in bench.public("sftsp") if instance.name == "WR5"]
    settings = [{} if rate == DEFAULT_RATE else {"learning_rate": rate} for rate in LEARNING_RATES]
    grid = [
        bench.grid("ceda", wr5, threads=1, evaluations=EVALUATIONS, parameters=each)[0] for each in settings
    ]
    cells = [f"{seeds.mean():.1f} ± {seeds.std(ddof=1):.1f}" for seeds in values(grid)]
    table("Learning rate on WR5", ["Rate", *map(str, LEARNING_RATES)], [["Makespan", *cells]])
    figure, (boxes, curves) = new_figure(2)
    boxes.boxplot(values(grid).T, tick_labels=LEARNING_RATES)
    boxes.set(xlabel="Learning rate", ylabel="Makespan on WR5")
    at = np.linspace(1000, EVALUATIONS, 400)
    for rate, results in zip(LEARNING_RATES, grid, strict=True):
        curves.plot(
            at / 100, np.mean([curve(each, at, by_evaluations=True) for each in results], axis=0), label=rate
        )
    curves.set(xlabel="Generation", ylabel="Mean best makespan")
    curves.legend(title="Learning rate")
    save(figure, bench.arguments.images / "paper-learning-rate.png")


PARTS = {"speed": speed, "comparison": comparison, "learning-rate": learning_rate}

if __name__ == "__main__":
    Bench(common_arguments(__doc__, PARTS, seeds=10).parse_args()).run(PARTS)
