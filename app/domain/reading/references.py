"""Checks ids, what refers to them, and fields that need or exclude each other.

It works on the raw document, so that these faults are reported together with those of shape.
"""

from collections.abc import Collection, Hashable, Iterable, Iterator

from app.domain.faults import Fault, Path, fault, pointer, quote, unknown
from app.domain.fields.values import as_number
from app.domain.problem import numbered_units
from app.domain.reading.document import Node, list_in, name_in, object_in, objects_in, pool_size


def repeats(keyed: Iterable[tuple[Hashable, Path]], code: str, what: str) -> Iterator[Fault]:
    """A fault at each place whose key was seen before."""
    first: dict[Hashable, Path] = {}
    for key, path in keyed:
        if key in first:
            name = f" {quote(key)}" if isinstance(key, str) else ""
            yield fault(code, path, f"{what}{name} is given twice; it is also at {pointer(*first[key])}.")
        elif key is not None:
            first[key] = path


def repeated_ids(items: Iterable[tuple[Path, Node]], what: str, key: str = "id") -> Iterator[Fault]:
    return repeats(((name_in(item, key), (*path, key)) for path, item in items), "duplicate_id", what)


class References:
    """The pools, units and configurations that a problem document declares."""

    def __init__(self, document: object) -> None:
        self._document = document
        self._pool_sizes: dict[str, int | None] = {}
        self._pool_of: dict[str, str] = {}
        self._unit_places: list[tuple[Hashable, Path]] = []
        for path, pool in objects_in(document, "resources"):
            if (name := name_in(pool)) and name not in self._pool_sizes:
                self._declare_pool(name, pool, path)
        self._pools_of = {
            name: [pool for pool in list_in(configuration, "resources") if isinstance(pool, str)]
            for _, configuration in objects_in(document, "configurations")
            if (name := name_in(configuration))
        }
        self._unrunnable = {
            name for name, pools in self._pools_of.items() if 0 in map(self._pool_sizes.get, pools)
        }

    def _declare_pool(self, name: str, pool: Node, path: Path) -> None:
        size = self._pool_sizes[name] = pool_size(pool)
        units = [(name_in(unit), (*place, "id")) for place, unit in objects_in(pool, "units", path)]
        if pool.get("units") is None:
            units = [(unit, (*path, "id")) for unit in numbered_units(name, size or 0)]
        self._unit_places += units
        for unit, _ in units:
            if unit:
                self._pool_of.setdefault(unit, name)

    def all_faults(self) -> Iterator[Fault]:
        yield from self._check_resources()
        yield from self._check_configurations()
        yield from self._check_setups(object_in(self._document, "setups"))
        yield from self.check_downtime(objects_in(self._document, "downtime"))
        yield from self.check_jobs(list(objects_in(self._document, "jobs")))

    def check_configuration(self, node: Node, path: Path, key: str = "configuration") -> Iterator[Fault]:
        return self._check_known("configuration", name_in(node, key), self._pools_of, (*path, key))

    def check_unit(self, name: object, path: Path) -> Iterator[Fault]:
        if None not in self._pool_sizes.values():  # Else it may be in a pool that could not be read.
            yield from self._check_known("unit", name, self._pool_of, path)

    def _check_known(self, what: str, name: object, known: Collection[str], path: Path) -> Iterator[Fault]:
        if isinstance(name, str) and name and name not in known:
            section = "configurations" if what == "configuration" else "resources"
            # If the whole section is missing, that one fault says it all.
            if isinstance(self._document, dict) and isinstance(self._document.get(section), list):
                yield unknown(what, name, known, path)

    def _check_resources(self) -> Iterator[Fault]:
        pools = list(objects_in(self._document, "resources"))
        yield from repeated_ids(pools, "The resource")
        yield from repeats(self._unit_places, "duplicate_id", "The unit")
        for path, pool in pools:
            if pool.get("units") is not None and pool.get("quantity") is not None:
                yield fault("conflicting_fields", (*path, "quantity"), "Give quantity or units, not both.")
            for place, unit in objects_in(pool, "units", path):
                yield from self.check_configuration(unit, place)

    def _check_configurations(self) -> Iterator[Fault]:
        configurations = list(objects_in(self._document, "configurations"))
        yield from repeated_ids(configurations, "The configuration")
        for path, configuration in configurations:
            named = enumerate(list_in(configuration, "resources"))
            pools = [(pool, (*path, "resources", index)) for index, pool in named if isinstance(pool, str)]
            yield from repeats(pools, "duplicate_id", "The resource")
            for pool, place in pools:
                yield from self._check_known("resource", pool, self._pool_sizes, place)

    def _check_setups(self, setups: Node) -> Iterator[Fault]:
        pairs = []
        for path, entry in objects_in(setups, "times", ("setups",)):
            yield from self.check_configuration(entry, path, "from")
            yield from self.check_configuration(entry, path, "to")
            pair = name_in(entry, "from"), name_in(entry, "to")
            pairs.append((None if None in pair else pair, path))
        yield from repeats(pairs, "duplicate_setup", "The setup for this pair of configurations")

    def check_downtime(self, downtimes: Iterable[tuple[Path, Node]]) -> Iterator[Fault]:
        for path, downtime in downtimes:
            pool, unit = name_in(downtime, "resource"), name_in(downtime, "unit")
            yield from self._check_known("resource", pool, self._pool_sizes, (*path, "resource"))
            if unit and unit not in self._pool_of:
                yield from self.check_unit(unit, (*path, "unit"))
            elif unit and pool in self._pool_sizes and self._pool_of[unit] != pool:
                detail = f"The unit {quote(unit)} belongs to {quote(self._pool_of[unit])}, not {quote(pool)}."
                yield fault("wrong_units", (*path, "unit"), detail)

    def check_jobs(self, jobs: list[tuple[Path, Node]]) -> Iterator[Fault]:
        yield from repeated_ids(jobs, "The job")
        for path, job in jobs:
            operations = list(objects_in(job, "operations", path))
            yield from repeated_ids(operations, "The operation")
            yield from _check_route(job, operations)
            for place, operation in operations:
                yield from self._check_options(job, operation, place)
                if fixed := object_in(operation, "fixed"):
                    yield from self._check_fixed(operation, fixed, (*place, "fixed"))

    def _check_options(self, job: Node, operation: Node, path: Path) -> Iterator[Fault]:
        options = list(objects_in(operation, "options", path))
        names = [name_in(option, "configuration") for _, option in options]
        if len(set(names)) < len(names):
            yield from repeated_ids(options, "The configuration", "configuration")
        for name, (place, option) in zip(names, options, strict=True):
            if name not in self._pools_of:
                yield from self.check_configuration(option, place)
            if option.get("units_per_hour") is None and option.get("duration") is None:
                detail = "An option needs a duration, units_per_hour or both."
                yield fault("missing_field", (*place, "duration"), detail)
            if option.get("units_per_hour") is not None and job.get("quantity") is None:
                yield fault(
                    "missing_quantity", (*place, "units_per_hour"), "A rate needs the job's quantity."
                )
        if names and self._unrunnable.issuperset(names):
            detail = "No option can run: each needs a resource that has no units."
            yield fault("no_runnable_option", (*path, "options"), detail)

    def _check_fixed(self, operation: Node, fixed: Node, path: Path) -> Iterator[Fault]:
        yield from self.check_configuration(fixed, path)
        units = list_in(fixed, "units")
        pools = [self._pool_of.get(unit, "") if isinstance(unit, str) else "" for unit in units]
        for index, (unit, pool) in enumerate(zip(units, pools, strict=True)):
            if not pool:
                yield from self.check_unit(unit, (*path, "units", index))
        name = name_in(fixed, "configuration")
        if name is None or name not in self._pools_of:
            return
        if all(option.get("configuration") != name for _, option in objects_in(operation, "options")):
            detail = f"{quote(name)} is not among the operation's options."
            yield fault("not_an_option", (*path, "configuration"), detail)
        if fixed.get("units") is not None and all(pools) and sorted(pools) != sorted(self._pools_of[name]):
            yield wrong_units(name, self._pools_of[name], (*path, "units"))


def wrong_units(configuration: str, pools: list[str], path: Path) -> Fault:
    detail = f"{quote(configuration)} takes one unit from each of {', '.join(map(quote, pools))}."
    return fault("wrong_units", path, detail)


def _check_route(job: Node, operations: list[tuple[Path, Node]]) -> Iterator[Fault]:
    free = None
    for path, operation in operations:
        if path[-1] == 0 and job.get("previous_end") is None:
            for wait in ("min_wait", "max_wait"):
                value = as_number(operation.get(wait))
                if value is not None and (value or wait == "max_wait"):
                    detail = f"On the first operation, {wait} counts from the job's previous_end: give that."
                    yield fault("missing_previous_end", (*path, wait), detail)
        if operation.get("fixed") is None:
            free = free or quote(name_in(operation) or "?")
        elif free:
            detail = f"Fixed work cannot follow the job's free operation {free}: fix that too, or free this."
            yield fault("fixed_after_free", (*path, "fixed"), detail)
