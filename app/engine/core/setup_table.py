"""Setup times as a lookup table."""

from collections import defaultdict

import numpy as np

from app.domain.problem import Problem
from app.engine.core.jit import Ints

# Durations by a rule's `to`, then its `from`; None stands for any value.
Rules = dict[str | None, dict[str | None, int]]


class SetupTable:
    """A row holds the setups into one configuration: from each configuration, then from none.

    Equal rows are stored once.
    """

    def __init__(self, problem: Problem) -> None:
        self._setups = problem.setups
        self._configurations = problem.configurations
        number = {configuration.id: index for index, configuration in enumerate(problem.configurations)}
        self._listed: dict[int, dict[int, int]] = defaultdict(dict)
        for entry in problem.setups.times:
            self._listed[number[entry.to]][number[entry.from_]] = entry.duration
        self._values = {name: self._values_of(name) for name in {r.attribute for r in self._setups.rules}}
        self._rules_by_kind: dict[str | None, dict[str, Rules]] = {}
        self._offsets: dict[bytes, int] = {}

    def row_offset(self, configuration: int, kind: str | None) -> int:
        """Where the row for a unit of this kind starts in `flattened()`."""
        row = self._row(configuration, kind)
        return self._offsets.setdefault(row.tobytes(), len(self._offsets) * len(row))

    def flattened(self) -> Ints:
        return np.frombuffer(bytearray().join(self._offsets), dtype=np.int64)

    def _row(self, into: int, kind: str | None) -> Ints:
        combine = np.maximum if self._setups.combine == "max" else np.add
        by_rules = np.zeros(len(self._configurations), dtype=np.int64)
        for attribute, rules in self._rules(kind).items():
            by_rules = combine(by_rules, self._changes(attribute, rules, into))
        row = np.append(by_rules + self._setups.default, self._setups.initial)
        row[into] = 0
        row[list(self._listed[into])] = list(self._listed[into].values())
        return row

    def _changes(self, attribute: str, rules: Rules, into: int) -> Ints:
        """What changing one attribute takes, from each configuration."""
        numbers, value_of = self._values[attribute]
        new = self._configurations[into].attributes.get(attribute)
        by_old_value = np.zeros(len(numbers), dtype=np.int64)
        for by_source in (rules.get(None, {}), rules.get(new, {})):  # The more specific overwrite the less.
            if None in by_source:
                by_old_value[:] = by_source[None]
            for old, duration in by_source.items():
                if old in numbers:
                    by_old_value[numbers[old]] = duration
        by_old_value[numbers[new]] = 0
        return by_old_value[value_of]

    def _rules(self, kind: str | None) -> dict[str, Rules]:
        if kind not in self._rules_by_kind:
            by_attribute = self._rules_by_kind[kind] = defaultdict(dict)
            for rule in self._setups.rules:
                if rule.kinds is None or kind in rule.kinds:
                    by_attribute[rule.attribute].setdefault(rule.to, {})[rule.from_] = rule.duration
        return self._rules_by_kind[kind]

    def _values_of(self, attribute: str) -> tuple[dict[str | None, int], Ints]:
        """A number for each of the attribute's values, and the number that each configuration has."""
        numbers: dict[str | None, int] = {}
        values = (configuration.attributes.get(attribute) for configuration in self._configurations)
        value_of = [numbers.setdefault(value, len(numbers)) for value in values]
        return numbers, np.array(value_of, dtype=np.int64)
