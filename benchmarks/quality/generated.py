"""The project's own generated problems that are not busy."""

from typing import get_args

from app.domain.options import DispatchParameters
from benchmarks.harness.bench import Bench
from benchmarks.harness.reporting import figure, table, values
from benchmarks.instances.floors import generated


def floor(bench: Bench) -> None:
    floors, seconds = bench.chosen([generated("floor")]), bench.arguments.seconds
    grids = {
        f"`dispatch`, {rule}": bench.grid("dispatch", floors, parameters={"rule": rule})
        for rule in get_args(DispatchParameters.model_fields["rule"].annotation)
    }
    grids |= {
        f"`{name}`, {seconds:g} s": bench.grid(name, floors, seconds=seconds) for name in ("ceda", "hybrid")
    }
    fields = ("objective", "excess_wait", "lower_bound")
    rows = [
        [label, *(figure(values(grid, name).mean()) for name in fields)]
        for label, grid in grids.items()
        if grid
    ]
    table("The floor", ["", "Objective", "Excess wait", "Bound"], rows)


def scale(bench: Bench) -> None:
    rows = []
    limits = {generated("ls", 10): 6 * bench.arguments.seconds, generated("ls", 100): bench.arguments.seconds}
    for instance in bench.chosen(limits):
        grid = bench.grid("hybrid", [instance], alone=True, seconds=limits[instance])
        makespan, bound = values(grid).mean(), values(grid, "lower_bound").mean()
        worst = [
            values(grid, each).max()
            for each in ("first_schedule_seconds", "search_seconds", "peak_megabytes")
        ]
        rows.append(
            [instance.name, f"{limits[instance]:g}", makespan, bound, f"{makespan / bound - 1:.1%}", *worst]
        )
    header = ["", "Limit, s", "Makespan", "Bound", "Excess", "First schedule, s", "Search, s", "Peak MB"]
    table("Scale", header, rows)
