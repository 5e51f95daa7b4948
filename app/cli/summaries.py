"""Problems, schedules and verdicts in a few lines for a terminal."""

from collections.abc import Iterator

from app.cli.terminal import describe
from app.domain.fields.clock import Clock
from app.domain.problem import Problem
from app.domain.schedule import Kpis, Schedule
from app.domain.verifier import Verdict

_LISTED = 5


def problem_summary(problem: Problem) -> Iterator[str]:
    if problem.name:
        yield problem.name
    operations = sum(len(job.operations) for job in problem.jobs)
    units = sum(len(pool.all_units()) for pool in problem.resources)
    yield (
        f"{_count(len(problem.jobs), 'lot')}, {_count(operations, 'operation')}, "
        f"{_count(len(problem.configurations), 'configuration')}, "
        f"{_count(units, 'unit')} in {_count(len(problem.resources), 'pool')}"
    )


def standing(objective: float, lower_bound: float) -> str:
    gap = "optimal" if objective <= lower_bound else f"gap {1 - lower_bound / objective:.1%}"
    return f"{_number(objective)} (lower bound {_number(lower_bound)}, {gap})"


def schedule_summary(problem: Problem, schedule: Schedule) -> Iterator[str]:
    yield from problem_summary(problem)
    yield _figure("Objective", standing(schedule.objective, schedule.lower_bound))
    if schedule.dispatch_objective is not None:
        yield _figure("Dispatching", _against_rule(schedule.objective, schedule.dispatch_objective))
    yield from _kpi_lines(problem, schedule.kpis)


def verdict_summary(problem: Problem, verdict: Verdict) -> Iterator[str]:
    yield from (f"error: {describe(fault)}" for fault in verdict.errors)
    yield from (f"warning: {describe(fault)}" for fault in verdict.warnings)
    yield "The schedule is valid." if verdict.valid else "The schedule is not valid."
    if verdict.valid and verdict.kpis:
        yield from _kpi_lines(problem, verdict.kpis)


def _against_rule(objective: float, by_rule: float) -> str:
    """A plan can score worse than the rule's, where it keeps queue times that the rule breaks."""
    if objective < by_rule:
        verdict = f"{1 - objective / by_rule:.1%} better"
    else:
        verdict = "worse" if objective > by_rule else "as good"
    return f"{_number(by_rule)} by the rule ATCS (this plan is {verdict})"


def _kpi_lines(problem: Problem, kpis: Kpis) -> Iterator[str]:
    unit, clock = problem.time_unit, Clock.of(problem)
    end = clock and clock.moment(kpis.makespan)
    yield _figure(
        "Makespan", _count(kpis.makespan, unit) + (f", ending {end:%a %Y-%m-%d %H:%M}" if end else "")
    )
    yield _figure("Setup time", _count(kpis.setup_time, unit))
    if kpis.excess_wait:
        yield _figure("Excess wait", f"{_count(kpis.excess_wait, unit)} over the queue-time limits")
    for pool in kpis.pools:
        if pool.resource == kpis.bottleneck:
            yield _figure("Bottleneck", f"{pool.resource}, {pool.utilization:.0%} in use")
    if any(job.due is not None for job in kpis.jobs):
        yield _figure("Late lots", f"{len(kpis.late_jobs):,} of {len(kpis.jobs):,}")
    for job in kpis.late_jobs[:_LISTED]:
        cause = f", waited {job.longest_wait:,} for {job.waited_for}" if job.waited_for else ""
        yield _figure("", f"{job.job}: {_count(job.lateness, unit)} late{cause}")


def _figure(name: str, value: str) -> str:
    return f"{name:<13}{value}"


def _number(value: float) -> str:
    return f"{value:,.2f}".removesuffix(".00")


def _count(number: int, noun: str) -> str:
    return f"{number:,} {noun}{'' if number == 1 else 's'}"
