"""What an MES reports when it asks for a new plan."""

from typing import Self

from pydantic import Field, model_validator

from app.domain.fields.model import Model, refusal
from app.domain.fields.values import Count, Duration, Flag, Name, Time, TimeRoundedDown, UnitName, Weight
from app.domain.problem import Downtime, Job


class Report(Model):
    """What really happened. Fields left out keep the plan's; a new `start` takes setup and end along."""

    configuration: Name | None = None
    units: list[UnitName] | None = None
    setup_start: Time | None = None
    start: Time | None = None
    end: Time | None = None
    """For work that is still running, the end that is expected."""


class OperationUpdate(Model):
    """News of one operation: either `fixed` or `not_started`."""

    job: Name
    operation: Name
    fixed: Report | None = None
    not_started: Flag = False
    """It is to be done, or done again, in full."""

    @model_validator(mode="after")
    def _check_one_given(self) -> Self:
        if self.fixed is not None and self.not_started:
            raise refusal("conflicting_fields", "Give fixed or not_started, not both.", "not_started")
        if self.fixed is None and not self.not_started:
            raise refusal("missing_field", 'Give either fixed or "not_started": true.', "fixed")
        return self


class JobUpdate(Model):
    """New values for a job. Those left out stay."""

    id: Name
    due: TimeRoundedDown | None = None
    weight: Weight | None = None
    release: Time | None = None
    """A time ahead puts the job on hold."""
    quantity: Count | None = None


class UnitUpdate(Model):
    """New values for a unit. Those left out stay."""

    id: UnitName
    configuration: Name | None = None
    """What it is set up as at the new `now`."""
    available_from: Time | None = None


class DowntimeRemoval(Model):
    """Names a downtime as the problem has it."""

    resource: Name
    unit: UnitName | None = None
    start: TimeRoundedDown


class Changes(Model):
    """Times are on the parent's axis. What is not reported is taken to have gone as planned."""

    now: Time
    """Work that started before it becomes fixed. Not earlier than the parent's."""
    freeze: Duration = 0
    """Work planned to start within this time of `now` is fixed too, where it still can be."""
    update_operations: list[OperationUpdate] = Field(default_factory=list)
    add_jobs: list[Job] = Field(default_factory=list)
    update_jobs: list[JobUpdate] = Field(default_factory=list)
    remove_jobs: list[Name] = Field(default_factory=list)
    """Ids of jobs, which lose their unstarted work."""
    add_downtime: list[Downtime] = Field(default_factory=list)
    remove_downtime: list[DowntimeRemoval] = Field(default_factory=list)
    """Applied before `add_downtime`, so that the two together shorten or extend a downtime."""
    update_units: list[UnitUpdate] = Field(default_factory=list)
    drop_finished_before: Time | None = None
    """Jobs and downtime that ended before it leave the problem. Units keep their configuration."""
