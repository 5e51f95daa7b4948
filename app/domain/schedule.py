"""A schedule, as the service hands it out."""

from pydantic import BaseModel


class Placement(BaseModel):
    """Where and when one operation runs."""

    job: str
    operation: str
    configuration: str
    units: list[str]
    setup_start: int
    start: int
    end: int


class Schedule(BaseModel):
    makespan: int
    objective: float
    excess_wait: int
    lower_bound: float
    operations: list[Placement]
