"""The three families of the paper's Table 2."""

from dataclasses import dataclass
from itertools import product
from random import Random

from app.formats.paper_problem import Document, configuration_name, paper_problem


@dataclass(frozen=True)
class _Family:
    """Counts and times are uniform from 1 to these maxima."""

    jobs: int
    operations: int
    options: int
    duration: int
    setup: int
    pool_sizes: tuple[tuple[int, ...], ...]


_LARGE_POOLS = ((10, 5, 3), (10, 8, 4), (7, 7, 5, 5))
_FAMILIES = {
    "s": _Family(jobs=15, operations=1, options=2, duration=6, setup=2, pool_sizes=((1, 2, 3), (1, 2, 3))),
    "ls": _Family(jobs=100, operations=3, options=3, duration=15, setup=5, pool_sizes=_LARGE_POOLS),
    "wr": _Family(jobs=60, operations=3, options=3, duration=50, setup=15, pool_sizes=_LARGE_POOLS),
}


def paper_document(kind: str, rng: Random, scale: int) -> Document:
    family = _FAMILIES[kind]
    combinations = list(product(*(range(1, len(sizes) + 1) for sizes in family.pool_sizes)))
    names = [configuration_name(pools) for pools in combinations]

    def setup(old: tuple[int, ...], new: tuple[int, ...]) -> int:
        # No unit can pass between configurations that share no pool, and the published files have 0 there.
        share_a_pool = any(a == b for a, b in zip(old, new, strict=True))
        return rng.randint(1, family.setup) if share_a_pool and old != new else 0

    def options() -> list[tuple[str, int]]:
        chosen = rng.sample(names, rng.randint(1, family.options))
        return [(name, rng.randint(1, family.duration)) for name in chosen]

    matrix = [[setup(old, new) for new in combinations] for old in combinations]
    routes = {
        job: [options() for _ in range(rng.randint(1, family.operations))]
        for job in range(1, family.jobs * scale + 1)
    }
    pool_sizes = [[size * scale for size in sizes] for sizes in family.pool_sizes]
    return paper_problem(pool_sizes, names, matrix, routes)
