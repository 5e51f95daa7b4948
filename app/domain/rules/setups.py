"""The setup that an operation needs, given what its units did before."""

from collections import defaultdict

from app.domain.rules.floor import Floor
from app.domain.schedule import Placement

_Change = tuple[str, str | None, str | None]


class UnitHistory:
    """Follows a plan row by row, remembering the last work of each unit."""

    def __init__(self, floor: Floor) -> None:
        self._floor = floor
        self._setups = setups = floor.problem.setups
        self._listed = {(entry.from_, entry.to): entry.duration for entry in setups.times}
        # For each change, its time by kind of unit; the key None is for all other kinds.
        self._rules: dict[_Change, dict[str | None, int]] = defaultdict(dict)
        for rule in setups.rules:
            by_kind = self._rules[rule.attribute, rule.from_, rule.to]
            if rule.kinds is None:
                by_kind.clear()  # Of two rules for one change, the later wins.
                by_kind[None] = rule.duration
            else:
                by_kind.update(dict.fromkeys(rule.kinds, rule.duration))
        self._changeovers: dict[tuple[str, str, str | None], int] = {}
        self.last: dict[str, Placement | None] = dict.fromkeys(floor.units)

    def record(self, row: Placement) -> None:
        for unit in row.units:
            self.last[unit] = row

    def setup_for(self, row: Placement) -> int:
        """The setup that `row` needs if it comes next on all its units."""
        longest, origins, all_set_up = 0, set(), True
        for unit in row.units:
            configuration, origin = self._state(unit)
            longest = max(longest, self._changeover(configuration, row.configuration, unit))
            origins.add(origin)
            all_set_up &= configuration == row.configuration
        together = len(origins) == 1 and (None not in origins or all_set_up)
        return longest if together or len(row.units) == 1 else max(longest, self._setups.reassembly)

    def _state(self, unit: str) -> tuple[str | None, int | None]:
        """A unit's configuration, and the identity of the work that left it so."""
        row, stated = self.last[unit], self._floor.units[unit].configuration
        if row is None:
            return stated, None
        differs = stated is not None and stated != row.configuration
        if differs and row.end <= self._floor.problem.now and self._floor.is_fixed(row):
            return stated, None
        return row.configuration, id(row)

    def _changeover(self, old: str | None, new: str, unit: str) -> int:
        if old is None:
            return self._setups.initial
        if old == new or (old, new) in self._listed:
            return self._listed.get((old, new), 0)
        if not self._rules:
            return self._setups.default
        key = old, new, self._floor.pool_of[unit].kind
        if key not in self._changeovers:
            self._changeovers[key] = self._setups.default + self._by_rules(*key)
        return self._changeovers[key]

    def _by_rules(self, old: str, new: str, kind: str | None) -> int:
        before, after = (self._floor.configurations[name].attributes for name in (old, new))
        times = [
            self._by_best_rule((attribute, before.get(attribute), after.get(attribute)), kind)
            for attribute in before.keys() | after.keys()
            if before.get(attribute) != after.get(attribute)
        ]
        return max(times, default=0) if self._setups.combine == "max" else sum(times)

    def _by_best_rule(self, change: _Change, kind: str | None) -> int:
        attribute, old, new = change
        for candidate in (change, (attribute, None, new), (attribute, old, None), (attribute, None, None)):
            by_kind = self._rules.get(candidate, {})
            if (time := by_kind.get(kind, by_kind.get(None))) is not None:
                return time
        return 0
