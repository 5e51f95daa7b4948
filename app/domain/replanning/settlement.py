"""Decides which of the parent's work is fixed in the next problem, and which is free again."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise

from app.domain.changes import Changes
from app.domain.faults import Fault, fault, quote
from app.domain.replanning.reports import as_reported, fit_setups, updated_jobs
from app.domain.rules.durations import processing_time
from app.domain.rules.fixed_work import fixed_placement
from app.domain.rules.floor import Floor, Key, Span, first_overlap, key_of, label, merged
from app.domain.rules.setups import UnitHistory
from app.domain.schedule import Placement


class Settlement:
    """Work is *reported* (a fact), *started* (by the plan, before now), *frozen* (promised) or free."""

    def __init__(self, floor: Floor, plan: Sequence[Placement], changes: Changes) -> None:
        self._floor = floor
        self._changes = changes
        self._jobs = updated_jobs(floor.problem, changes)
        self._removed = set(changes.remove_jobs)
        self._planned = {key_of(row): row for row in plan}
        self._position = {key: index for index, key in enumerate(self._planned)}
        self._next_step = {
            (job.id, before.id): (job.id, after.id)
            for job in floor.problem.jobs
            for before, after in pairwise(job.operations)
        }
        self._arrived = [
            row
            for job in changes.add_jobs
            for operation in job.operations
            if (row := fixed_placement(floor.problem, job, operation))
        ]
        self._read_reports()
        # Planned work that stays, as far as is known yet.
        self._kept = {key for key, row in self._planned.items() if self._is_settled(row)}
        self._frozen_on: dict[str, list[Key]] = defaultdict(list)
        for key, row in self._planned.items():
            for unit in row.units if key in self._kept and not self._has_started(row) else ():
                self._frozen_on[unit].append(key)
        unsettled = self._planned.keys() - self._kept - self._reported.keys()
        self._free([*unsettled, *self._displaced(), *self._overtaken(), *self._broken_promises()])

    def _read_reports(self) -> None:
        self._reported: dict[Key, Placement] = {}
        self._guessed_setups: set[Key] = set()
        self._not_started: set[Key] = set()
        for update in self._changes.update_operations:
            key = key_of(update)
            if update.fixed is None:
                self._not_started.add(key)
                continue
            job, operation = self._jobs[update.job], self._floor.operations[key][1]
            row = as_reported(self._floor.problem, job, operation, self._planned[key], update.fixed)
            if self._is_withdrawn(row):
                self._not_started.add(key)
                continue
            self._reported[key] = row
            if update.fixed.setup_start is None:
                self._guessed_setups.add(key)

    def _has_started(self, row: Placement) -> bool:
        return row.start < self._changes.now

    def _is_withdrawn(self, row: Placement) -> bool:
        return row.job in self._removed and not self._has_started(row)

    def _is_settled(self, row: Placement) -> bool:
        if key_of(row) in self._reported or key_of(row) in self._not_started or self._is_withdrawn(row):
            return False
        now, freeze = self._changes.now, self._changes.freeze
        return row.start < now + freeze or row.setup_start < now or self._floor.is_fixed(row)

    def _displaced(self) -> Iterator[Key]:
        """Planned work on a unit that, in fact, was doing something else."""
        spans: dict[str, list[Span]] = defaultdict(list)
        for fact in (*self._reported.values(), *self._arrived):
            for unit in fact.units:
                held_from = fact.start if key_of(fact) in self._guessed_setups else fact.setup_start
                spans[unit].append((held_from, fact.end))
        taken = {unit: merged(held) for unit, held in spans.items()}
        return (key for key in self._kept if _runs_into(self._planned[key], taken))

    def _overtaken(self) -> Iterator[Key]:
        """Planned work whose job's previous step, in fact, ended too late for it."""
        for key, fact in self._reported.items():
            if (following := self._next_step.get(key)) in self._kept:
                start = self._planned[following].start
                # Fixed work may have waited less than its min_wait from the outset.
                wait = min(self._floor.operations[following][1].min_wait, start - self._planned[key].end)
                if start < fact.end + wait:
                    yield following

    def _broken_promises(self) -> Iterator[Key]:
        """Frozen work that new downtime, a hold or a new quantity rules out."""
        problem = self._floor.problem
        down = self._floor.down_spans(self._changes.add_downtime)
        available = {
            u.id: u.available_from for u in self._changes.update_units if u.available_from is not None
        }
        for key in self._kept:
            row = self._planned[key]
            if self._has_started(row):
                continue
            (old, operation), new = self._floor.operations[key], self._jobs[row.job]
            option = operation.option_for(row.configuration)
            if (
                _runs_into(row, down)
                or any(row.setup_start < available[unit] for unit in row.units if unit in available)
                or new.release > max(old.release, row.start)
                or (option and processing_time(problem, old, option) != processing_time(problem, new, option))
            ):
                yield key

    def _free(self, keys: Iterable[Key]) -> None:
        """Frees work, the rest of its job, and the frozen work behind it on its units."""
        pending = list(keys)
        while pending:
            key = pending.pop()
            self._kept.discard(key)
            row = self._planned[key]
            if (following := self._next_step.get(key)) in self._kept:
                pending.append(following)
            # Work that leaves the problem is not waited for.
            for unit in () if row.job in self._removed else row.units:
                frozen = self._frozen_on[unit]
                while frozen and self._position[frozen[-1]] > self._position[key]:
                    pending.append(frozen.pop())

    def free_outdated_setups(self, successor: Floor) -> bool:
        """Frees frozen work whose units now need a longer setup than was planned. Says if there was any."""
        frozen = {key for key in self._kept if not self._has_started(self._planned[key])}
        if not frozen:
            return False
        before = _needed_setups(self._floor, self._planned.values(), frozen)
        after = _needed_setups(successor, fit_setups(self.fixed_rows() + self._arrived, ()), frozen)
        outdated = [
            key
            for key in frozen
            if after[key] > max(before[key], self._planned[key].start - self._planned[key].setup_start)
        ]
        self._free(outdated)
        return bool(outdated)

    def fixed_rows(self) -> list[Placement]:
        """The parent's operations that are fixed in the next problem, in sequence."""
        stays = (key for key in self._planned if key in self._kept or key in self._reported)
        return fit_setups(
            (self._reported.get(key, self._planned[key]) for key in stays), self._guessed_setups
        )

    def errors(self) -> Iterator[Fault]:
        previous_step = {after: before for before, after in self._next_step.items()}
        for index, update in enumerate(self._changes.update_operations):
            before = previous_step.get(key_of(update))
            if (
                key_of(update) in self._reported
                and before
                and not (before in self._kept or before in self._reported)
            ):
                detail = (
                    f"{label(key_of(update))} is reported, but the step before it, {quote(before[1])}, "
                    "has not started or cannot have run as planned. Report what happened to that too."
                )
                yield fault("fixed_after_free", ("update_operations", index, "fixed"), detail)

    def warnings(self) -> Iterator[Fault]:
        accounted_for = self._kept | self._reported.keys() | self._not_started
        for key, row in self._planned.items():
            if self._has_started(row) and key not in accounted_for:
                detail = (
                    f"{label(key)} was to start at {row.start}, which the reports rule out, "
                    "so it counts as not started. If it did run, report it."
                )
                yield fault("started_work_freed", ("update_operations",), detail)


def _runs_into(row: Placement, spans: dict[str, list[Span]]) -> bool:
    return any(first_overlap(spans.get(unit, []), row.setup_start, row.end) for unit in row.units)


def _needed_setups(floor: Floor, rows: Iterable[Placement], wanted: set[Key]) -> dict[Key, int]:
    history, needed = UnitHistory(floor), {}
    for row in rows:
        if key_of(row) in wanted:
            needed[key_of(row)] = history.setup_for(row)
        history.record(row)
    return needed
