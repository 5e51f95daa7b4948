"""What a running search tells its caller."""

from collections.abc import Callable
from dataclasses import dataclass

from app.domain.schedule import Schedule


@dataclass(frozen=True)
class Progress:
    elapsed: float
    evaluations: int
    objective: float
    makespan: int
    excess_wait: int
    lower_bound: float
    schedule: Callable[[], Schedule]
    """Builds and verifies the schedule that these figures describe, at any later time and on any thread."""
