"""The problem. Once read, every time in it is a whole number of its time unit."""

from datetime import datetime
from typing import Any, Literal

from pydantic import BaseModel, ConfigDict, Field


class Model(BaseModel):
    model_config = ConfigDict(extra="forbid", populate_by_name=True, serialize_by_alias=True)


class Unit(Model):
    id: str
    available_from: int | None = None
    configuration: str | None = None


class Resource(Model):
    id: str
    kind: str | None = None
    quantity: int | None = None
    units: list[Unit] | None = None

    def all_units(self) -> list[Unit]:
        """The named units, or else as many numbered ones as `quantity` says."""
        if self.units is not None:
            return self.units
        count = 1 if self.quantity is None else self.quantity
        return [Unit(id=f"{self.id}#{number}") for number in range(1, count + 1)]


class Configuration(Model):
    id: str
    resources: list[str]
    attributes: dict[str, str] = {}


class SetupTime(Model):
    from_: str = Field(alias="from")
    to: str
    duration: int


class SetupRule(Model):
    attribute: str
    duration: int
    from_: str | None = Field(default=None, alias="from")
    to: str | None = None
    kinds: list[str] | None = None


class Setups(Model):
    default: int = 0
    initial: int = 0
    reassembly: int = 0
    combine: Literal["sum", "max"] = "sum"
    times: list[SetupTime] = []
    rules: list[SetupRule] = []


class Option(Model):
    configuration: str
    duration: int | None = None
    units_per_hour: float | None = None


class Fixed(Model):
    configuration: str
    units: list[str]
    start: int
    end: int | None = None
    setup_start: int | None = None


class Operation(Model):
    id: str
    options: list[Option]
    min_wait: int = 0
    max_wait: int | None = None
    fixed: Fixed | None = None
    metadata: dict[str, Any] | None = None


class Job(Model):
    id: str
    operations: list[Operation]
    release: int = 0
    due: int | None = None
    weight: float = 1
    quantity: int | None = None
    previous_end: int | None = None
    metadata: dict[str, Any] | None = None


class Downtime(Model):
    resource: str
    unit: str | None = None
    start: int
    end: int
    reason: str | None = None


class Problem(Model):
    name: str | None = None
    time_unit: Literal["second", "minute", "hour"] = "minute"
    start: datetime | None = None
    timezone: str | None = None
    now: int = 0
    resources: list[Resource]
    configurations: list[Configuration]
    setups: Setups = Setups()
    downtime: list[Downtime] = []
    jobs: list[Job]
