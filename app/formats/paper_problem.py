"""The paper's problem in numbers, as both its data files and its generator have it."""

from collections.abc import Mapping, Sequence
from typing import Any

Document = dict[str, Any]
Route = Sequence[Sequence[tuple[str, int]]]
"""For each operation of a job, its options as configuration and duration."""

_KINDS = (("tester", "T"), ("handler", "H"), ("accessory", "K"))


def configuration_name(pools: Sequence[int]) -> str:
    """`T1+H3+K2` for the first tester, third handler and second accessory."""
    return "+".join(f"{letter}{number}" for (_, letter), number in zip(_KINDS, pools, strict=False))


def jobs_of(routes: Mapping[int, Route]) -> list[Document]:
    """Jobs `J1`, `J2` and so on, each with operations `O1`, `O2` and so on."""
    return [
        {
            "id": f"J{job}",
            "operations": [
                {
                    "id": f"O{step}",
                    "options": [{"configuration": name, "duration": time} for name, time in options],
                }
                for step, options in enumerate(route, 1)
            ],
        }
        for job, route in routes.items()
    ]


def paper_problem(
    pool_sizes: Sequence[Sequence[int]],
    configurations: Sequence[str],
    setup_matrix: Sequence[Sequence[int]],
    routes: Mapping[int, Route],
) -> Document:
    """A problem document. `pool_sizes` has a row for each kind of resource."""
    return {
        "resources": [
            {"id": f"{letter}{number}", "kind": kind, "quantity": size}
            for (kind, letter), sizes in zip(_KINDS, pool_sizes, strict=False)
            for number, size in enumerate(sizes, 1)
        ],
        "configurations": [{"id": name, "resources": name.split("+")} for name in configurations],
        "setups": {
            "times": [
                {"from": old, "to": new, "duration": time}
                for old, row in zip(configurations, setup_matrix, strict=True)
                for new, time in zip(configurations, row, strict=True)
                if time
            ]
        },
        "jobs": jobs_of(routes),
    }
