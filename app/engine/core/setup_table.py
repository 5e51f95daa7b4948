"""Setup times as lookup tables, one for each pool."""

from collections import defaultdict
from collections.abc import Hashable, Iterable
from typing import NamedTuple

import numpy as np

from app.domain.problem import Problem
from app.engine.core.jit import Ints

# Durations by a rule's `to`, then its `from`; None stands for any value.
Rules = dict[str | None, dict[str | None, int]]


class Place(NamedTuple):
    """The setup from one configuration into another is at the second's row plus the first's column."""

    row: int
    column: int


class SetupTable:
    """Configurations that a pool's units cannot tell apart share a row and a column.

    A handler that only minds package and temperature thus has a small table, however many products there are.
    """

    def __init__(self, problem: Problem) -> None:
        self._setups = problem.setups
        self._configurations = problem.configurations
        number = {configuration.id: index for index, configuration in enumerate(problem.configurations)}
        self._listed: dict[int, dict[int, int]] = defaultdict(dict)
        for entry in problem.setups.times:
            self._listed[number[entry.to]][number[entry.from_]] = entry.duration
        self._named = set(self._listed).union(*self._listed.values())
        self._rules_by_kind: dict[str | None, dict[str, Rules]] = {}
        self._offsets: dict[Hashable, int] = {}
        self._tables: list[Ints] = [np.empty(0, dtype=np.int64)]
        self._size = 0

    def add_pool(self, kind: str | None, configurations: Iterable[int]) -> dict[int | None, Place]:
        """Where each configuration that the pool's units may be in stands; None is for no configuration."""
        rules = self._rules(kind)
        columns: dict[Hashable, int] = {}
        column_of = {
            number: columns.setdefault(self._likeness(number, rules), len(columns))
            for number in sorted(configurations)
        }
        examples = tuple({column: number for number, column in column_of.items()}.values())
        key = (kind if rules else None, examples)
        if key not in self._offsets:
            self._offsets[key] = self._size
            self._tables.append(self._table(examples, rules).ravel())
            self._size += len(self._tables[-1])
        offset, width = self._offsets[key], len(examples) + 1
        places = {number: Place(offset + column * width, column) for number, column in column_of.items()}
        return {None: Place(0, len(examples))} | places

    def flattened(self) -> Ints:
        return np.concatenate(self._tables)

    def _likeness(self, configuration: int, rules: dict[str, Rules]) -> Hashable:
        if self._setups.default > 0 or configuration in self._named:
            return configuration
        return tuple(map(self._configurations[configuration].attributes.get, rules))

    def _table(self, examples: tuple[int, ...], rules: dict[str, Rules]) -> Ints:
        """A row holds the setups into one configuration: from each of them, then from none."""
        table = np.zeros((len(examples), len(examples) + 1), dtype=np.int64)
        between = table[:, :-1]
        combine = np.maximum if self._setups.combine == "max" else np.add
        for attribute, its_rules in rules.items():
            values = [self._configurations[number].attributes.get(attribute) for number in examples]
            combine(between, _changes(values, its_rules), out=between)
        between += self._setups.default
        np.fill_diagonal(between, 0)
        table[:, -1] = self._setups.initial
        column_of = {number: column for column, number in enumerate(examples)}
        for row, into in zip(table, examples, strict=True):
            for source, duration in self._listed.get(into, {}).items():
                if source in column_of:
                    row[column_of[source]] = duration
        return table

    def _rules(self, kind: str | None) -> dict[str, Rules]:
        if kind not in self._rules_by_kind:
            by_attribute = self._rules_by_kind[kind] = defaultdict(dict)
            for rule in self._setups.rules:
                if rule.kinds is None or kind in rule.kinds:
                    by_attribute[rule.attribute].setdefault(rule.to, {})[rule.from_] = rule.duration
        return self._rules_by_kind[kind]


def _changes(values: list[str | None], rules: Rules) -> Ints:
    """What changing one attribute takes: into each of these values, from each."""
    numbers: dict[str | None, int] = {}
    numbered = np.array([numbers.setdefault(value, len(numbers)) for value in values], dtype=np.int64)
    times = np.zeros((len(numbers), len(numbers)), dtype=np.int64)
    # The more specific overwrite the less.
    targets = [(times, rules.get(None, {}))]
    targets += [(times[numbers[new]], rules[new]) for new in rules if new is not None and new in numbers]
    for rows, by_source in targets:
        if None in by_source:
            rows[...] = by_source[None]
        for old, duration in by_source.items():
            if old is not None and old in numbers:
                rows[..., numbers[old]] = duration
    np.fill_diagonal(times, 0)
    return times if len(numbers) == len(values) else times[np.ix_(numbered, numbered)]
