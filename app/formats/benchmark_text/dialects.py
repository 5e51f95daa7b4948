"""Tells the dialects of benchmark text apart, and reads each."""

import math
from collections.abc import Callable

from app.domain.faults import InvalidInputError
from app.domain.fields.values import MAX_DURATION
from app.formats.benchmark_text.numbered_lines import Cursor, Line, split_lines
from app.formats.choices import Dialect
from app.formats.paper_problem import Document, configuration_name, jobs_of, paper_problem

_Options = list[tuple[str, int]]
_Routes = dict[int, list[_Options]]
_MOST_MACHINES = 100_000  # The header alone must not be able to fill the memory.


def read_benchmark(text: str, dialect: Dialect | None = None) -> Document:
    """A problem document. Raises `InvalidInputError`, naming the line."""
    lines = split_lines(text)
    cursor = Cursor(lines)
    document = _READERS[dialect or _recognise(lines)](cursor)
    cursor.finish()
    return document


def _recognise(lines: list[Line]) -> Dialect:
    if len(lines) > 3 and lines[3].width() == 1 and lines[3].text.strip() != "0":
        return "sftsp"  # Only there does a count stand alone on the fourth line.
    if len(lines) < 2:
        return "fjsp"
    jobs, machines = _read_header(lines[0])
    flexible: Dialect = "fjsp-setups" if len(lines) > jobs + 1 else "fjsp"
    if lines[0].width() == 3:
        return flexible
    # Let the job lines vote, so that a damaged file still gets the error of its own dialect.
    sample = lines[1 : min(jobs, 100) + 1]
    as_classic = sum(_fits(_classic_route, line, machines) for line in sample)
    as_flexible = sum(_fits(_flexible_route, line, machines) for line in sample)
    if as_classic != as_flexible or not sample:
        return "jsp" if as_classic > as_flexible else flexible
    if as_classic == len(sample) and not all(_visits_each_machine(line, machines) for line in sample):
        raise lines[1].error("this reads as both jsp and fjsp; name the format.")
    return "jsp" if lines[1].width() == 2 * machines else flexible


def _fits(read_route: Callable[[Line, int], list[_Options]], line: Line, machines: int) -> bool:
    try:
        read_route(line, machines)
    except InvalidInputError:
        return False
    return True


def _visits_each_machine(line: Line, machines: int) -> bool:
    return sorted(line.numbers()[::2]) == list(range(machines))


def _read_options(
    line: Line, pairs: list[int], what: str, numbers: range, name: Callable[[int], str]
) -> _Options:
    """Pairs of a machine's or configuration's number and a time."""
    if not pairs or len(pairs) % 2:
        raise line.error(f"an operation takes one or more whole pairs of {what} and time.")
    options = {}
    for number, time in zip(pairs[::2], pairs[1::2], strict=True):
        line.check_within(number, numbers.start, numbers.stop - 1, f"a {what}")
        line.check_within(time, 0, MAX_DURATION, "a time")
        if name(number) in options:
            raise line.error(f"{what} {number} is given twice for one operation.")
        options[name(number)] = time
    return list(options.items())


def _read_setup_row(cursor: Cursor, width: int, what: str) -> list[int]:
    line = cursor.take(what)
    row = line.exactly(width, what)
    line.check_within(max(row), 0, MAX_DURATION, "a setup time")
    return row


def _read_final_test(cursor: Cursor) -> Document:
    kinds = ("tester", "handler", "accessory")
    sizes = [cursor.take(f"the line of {kind} pool sizes").numbers() for kind in kinds]
    (count,) = cursor.take("the number of operations").exactly(1, "the count of operations")
    seen: dict[str, int] = {}
    for _ in range(math.prod(map(len, sizes))):
        line = cursor.take("a configuration")
        pools = line.exactly(len(kinds), "a configuration")
        for kind, number, pool_sizes in zip(kinds, pools, sizes, strict=True):
            line.check_within(number, 1, len(pool_sizes), f"the {kind}")
        if (first := seen.setdefault(configuration_name(pools), line.number)) != line.number:
            raise line.error(f"this configuration is also on line {first}.")
    names = list(seen)
    matrix = [_read_setup_row(cursor, len(names), "a row of the setup matrix") for _ in names]
    routes: _Routes = {}
    for index in range(count):
        line = cursor.take(f"operation {index + 1:,} of {count:,}")
        numbers = line.numbers()
        options = _read_options(line, numbers[2:], "configuration", range(len(names)), names.__getitem__)
        route = routes.setdefault(numbers[0], [])
        if numbers[1] != len(route) + 1:
            raise line.error(
                f"job {numbers[0]} should go on with operation {len(route) + 1}, not {numbers[1]}."
            )
        route.append(options)
    return paper_problem(sizes, names, matrix, routes)


def _machine(number: int) -> str:
    return f"M{number}"


def _read_header(line: Line) -> tuple[int, int]:
    numbers = line.numbers(first=2)
    if line.width() not in (2, 3):
        raise line.error("expected the numbers of jobs and machines.")
    line.check_within(numbers[1], 1, _MOST_MACHINES, "the number of machines")
    return numbers[0], numbers[1]


def _classic_route(line: Line, machines: int) -> list[_Options]:
    numbers = line.numbers()
    pairs = (numbers[at : at + 2] for at in range(0, len(numbers), 2))
    return [_read_options(line, pair, "machine", range(machines), _machine) for pair in pairs]


def _flexible_route(line: Line, machines: int) -> list[_Options]:
    numbers, route, at = line.numbers(), [], 1
    for step in range(1, numbers[0] + 1):
        if at == len(numbers) or (end := at + 1 + 2 * numbers[at]) > len(numbers):
            raise line.error(f"the line ends within operation {step} of {numbers[0]}.")
        route.append(_read_options(line, numbers[at + 1 : end], "machine", range(1, machines + 1), _machine))
        at = end
    if at < len(numbers):
        raise line.error(f"the line goes on after the job's {numbers[0]} operations.")
    return route


def _read_routes(cursor: Cursor, *, flexible: bool) -> tuple[list[str], _Routes]:
    jobs, machines = _read_header(cursor.take("the line with the numbers of jobs and machines"))
    read_route, first = (_flexible_route, 1) if flexible else (_classic_route, 0)
    routes = {
        job: read_route(cursor.take(f"job {job:,} of {jobs:,}"), machines) for job in range(1, jobs + 1)
    }
    return [_machine(number) for number in range(first, first + machines)], routes


def _shop(machines: list[str], routes: _Routes) -> Document:
    return {
        "resources": [{"id": machine, "kind": "machine"} for machine in machines],
        "configurations": [{"id": machine, "resources": [machine]} for machine in machines],
        "jobs": jobs_of(routes),
    }


def _read_shop_with_setups(cursor: Cursor) -> Document:
    """Setups here are between operations, so each pair of machine and operation is a configuration."""
    machines, routes = _read_routes(cursor, flexible=True)
    steps = [(job, step, options) for job in routes for step, options in enumerate(routes[job], 1)]
    runs: dict[str, dict[int, str]] = {machine: {} for machine in machines}
    for index, (job, step, options) in enumerate(steps):
        for position, (machine, time) in enumerate(options):
            runs[machine][index] = f"{machine}:J{job}.O{step}"
            options[position] = runs[machine][index], time
    times = []
    for machine, names in runs.items():
        matrix = [_read_setup_row(cursor, len(steps), f"a row of the setups of {machine}") for _ in steps]
        times += [
            {"from": names[old], "to": names[new], "duration": matrix[old][new]}
            for old in names
            for new in names
            if old != new and matrix[old][new]
        ]
    configurations = [
        {"id": name, "resources": [machine]} for machine in runs for name in runs[machine].values()
    ]
    return _shop(machines, routes) | {"configurations": configurations, "setups": {"times": times}}


_READERS: dict[Dialect, Callable[[Cursor], Document]] = {
    "sftsp": _read_final_test,
    "fjsp": lambda cursor: _shop(*_read_routes(cursor, flexible=True)),
    "fjsp-setups": _read_shop_with_setups,
    "jsp": lambda cursor: _shop(*_read_routes(cursor, flexible=False)),
}
