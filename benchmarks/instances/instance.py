"""What a benchmark needs to know of a problem."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import lru_cache

from app.domain.options import Objective, Options
from app.domain.problem import Problem
from app.domain.validation import parse_problem
from app.formats.paper_problem import Document

DEFAULT = Options().objective
MAKESPAN = Objective(makespan=1)
TARDINESS = Objective(tardiness=1)


@dataclass(frozen=True)
class Instance:
    family: str
    name: str
    document: Callable[[], Document] = field(compare=False)
    objective: Objective = field(compare=False)
    best: float | None = None  # The best known value.
    is_optimal: bool = False  # Whether that is proven, so that a run may end there.
    rule: float | None = None  # What a tuned dispatching rule from elsewhere scored.

    def is_solved_by(self, objective: float | None) -> bool:
        return self.is_optimal and objective == self.best

    def problem(self) -> Problem:
        return _parsed(self)


@lru_cache(maxsize=1)  # An instance's runs follow each other.
def _parsed(instance: Instance) -> Problem:
    return parse_problem(instance.document())[0]
