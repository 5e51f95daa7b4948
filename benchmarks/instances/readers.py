"""Problem documents from the public sets' own formats, which the product has no need to read."""

import json
import re
from pathlib import Path

from app.formats.benchmark_text import read_benchmark
from app.formats.paper_problem import Document, jobs_of


def wtsds(path: Path) -> Document:
    """One machine. Each job is a configuration, and so is the machine's first state, job -1."""
    lists = re.findall(r"^(\w[\w ]*):\n([-\d\s]+)", path.read_text(), re.MULTILINE)
    numbers = {label: _numbers(text) for label, text in lists}
    durations, triples = numbers["Process Times"], numbers["Setup Times"]
    names = {job: f"J{job}" for job in range(len(durations))} | {-1: "first"}
    jobs = jobs_of({job: [[(names[job], duration)]] for job, duration in enumerate(durations)})
    times = [
        {"from": names[old], "to": names[new], "duration": duration}
        for old, new, duration in _rows(triples, 3)
    ]
    return {
        "resources": [{"id": "M", "units": [{"id": "M-1", "configuration": names[-1]}]}],
        "configurations": [{"id": name, "resources": ["M"]} for name in names.values()],
        "setups": {"times": times},
        "jobs": _with_due_times(jobs, numbers["Duedates"], numbers["Weights"]),
    }


def job_shop_with_due_times(shop: Path, due_times: Path) -> Document:
    document, due = read_benchmark(shop.read_text(), "jsp"), json.loads(due_times.read_text())
    return document | {"jobs": _with_due_times(document["jobs"], due["due"], due["weights"])}


def vallada(path: Path) -> Document:
    """Unrelated machines. Each pair of machine and job is a configuration, and the first takes no setup."""
    head, *matrices = re.split(r"^M\d+\s*$", path.read_text().replace("SSD", ""), flags=re.MULTILINE)
    job_count, machine_count, _, _, *pairs = _numbers(head)
    machines, jobs = range(machine_count), range(job_count)
    names = [[f"M{machine}:J{job}" for job in jobs] for machine in machines]
    routes = {
        job: [[(names[machine][job], duration) for machine, duration in _rows(row, 2)]]
        for job, row in zip(jobs, _rows(pairs, 2 * machine_count), strict=True)
    }
    times = [
        {"from": old, "to": new, "duration": duration}
        for own, matrix in zip(names, matrices, strict=True)
        for old, row in zip(own, _rows(_numbers(matrix), job_count), strict=True)
        for new, duration in zip(own, row, strict=True)
        if old != new
    ]
    return {
        "resources": [{"id": f"M{machine}"} for machine in machines],
        "configurations": [
            {"id": name, "resources": [f"M{machine}"]} for machine in machines for name in names[machine]
        ],
        "setups": {"times": times},
        "jobs": jobs_of(routes),
    }


def no_wait_flow_shop(path: Path) -> Document:
    job_count, machine_count, *durations = _numbers(path.read_text())
    machines = [f"M{machine}" for machine in range(machine_count)]
    routes = {
        job: [[step] for step in zip(machines, row, strict=True)]
        for job, row in zip(range(job_count), _rows(durations, machine_count), strict=True)
    }
    jobs = jobs_of(routes)
    for job in jobs:
        for operation in job["operations"][1:]:
            operation["max_wait"] = 0
    return {
        "resources": [{"id": machine} for machine in machines],
        "configurations": [{"id": machine, "resources": [machine]} for machine in machines],
        "jobs": jobs,
    }


def _with_due_times(jobs: list[Document], due_times: list[int], weights: list[int]) -> list[Document]:
    return [
        job | {"due": due, "weight": weight}
        for job, due, weight in zip(jobs, due_times, weights, strict=True)
    ]


def _numbers(text: str) -> list[int]:
    return [int(word) for word in text.split()]


def _rows(numbers: list[int], width: int) -> list[list[int]]:
    return [numbers[at : at + width] for at in range(0, len(numbers), width)]
