"""What a second thread brings, and what it costs where there is no core for it."""

from app.domain.options import PARAMETERS
from benchmarks.harness.bench import Bench
from benchmarks.harness.reporting import mean_objectives, means, speeds, table
from benchmarks.quality.busy_floors import dispatched, floor_sets
from benchmarks.quality.public_sets import makespans_table

THREADS = {"One thread": 1, "Two threads": 2}
LEAST_LOTS_OF_A_LARGE_FLOOR = 3000


def on_final_test(bench: Bench) -> None:
    instances, seconds = bench.public("sftsp"), bench.arguments.seconds / 10
    for first in instances[:1]:
        rows = []
        for algorithm in (name for name in PARAMETERS if name != "dispatch"):
            grids = [
                bench.grid(algorithm, [first], seconds=seconds, threads=count) for count in THREADS.values()
            ]
            rows.append([f"`{algorithm}`", *(_thousands(speeds(grid)[0]) for grid in grids)])
        table(f"Evaluations a second on {first.name}", ["", *THREADS], rows)
    makespans = {
        label: means(bench.grid("hybrid", instances, seconds=seconds, threads=count))
        for label, count in THREADS.items()
    }
    makespans_table(f"`hybrid`, {seconds:g} s", instances, makespans)


def on_large_floors(bench: Bench) -> None:
    rows, seconds = [], bench.arguments.seconds
    for floor in (floor for _, floors in floor_sets(bench) for floor in floors):
        if dispatched(bench, [floor], "ECT")[0][0].lots >= LEAST_LOTS_OF_A_LARGE_FLOOR:
            one, two = (
                bench.grid("hybrid", [floor], seconds=seconds, threads=count) for count in THREADS.values()
            )
            ratios = (f"{(measure(two) / measure(one))[0]:.3f}" for measure in (means, speeds))
            rows.append([floor.name, *mean_objectives(one), *mean_objectives(two), *ratios])
    header = ["", *THREADS, "Objective, two over one", "Moves, two over one"]
    table(f"`hybrid` on large floors, {seconds:g} s", header, rows)


def held_to_one_core(bench: Bench) -> None:
    instances = bench.public("sftsp")[:1] + [floors[len(floors) // 2] for _, floors in floor_sets(bench)]
    seconds = bench.arguments.seconds / 2
    ones, twos = (
        speeds(bench.grid("hybrid", instances, seconds=seconds, threads=count, on_one_core=True))
        for count in THREADS.values()
    )
    rows = [
        [instance.name, _thousands(one), _thousands(two), f"{two / one:.0%}"]
        for instance, one, two in zip(instances, ones, twos, strict=True)
    ]
    table(f"Moves a second on one core, in {seconds:g} s", ["", *THREADS, "Two over one"], rows)


def _thousands(speed: float) -> str:
    return f"{round(speed, -3):,.0f}"
