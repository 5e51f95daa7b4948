"""One pass of the rule: whenever a unit of a leading pool comes free, it takes the best work that waits."""

import numpy as np

from app.engine.core.jit import Floats, kernel, records
from app.engine.core.seizing import clear, new_builder
from app.engine.core.shop import NEVER, Shop, Whole
from app.engine.core.timing import UNSCORED, Score
from app.engine.core.waits import meet_waits
from app.engine.dispatching.agenda import new_agenda, next_entry, set_time
from app.engine.dispatching.arriving import arrive, expect, price_work, wake_a_unit
from app.engine.dispatching.choosing import choose
from app.engine.dispatching.lanes import new_lanes
from app.engine.dispatching.placing import start_work
from app.engine.dispatching.rule import Constants
from app.engine.dispatching.state import CANDIDATE, SHORTLIST, STEP, Pass
from app.engine.dispatching.survey import Survey

_TIGHT = 0.5  # In operation lengths: a wait with less play than this cannot be left to urgency.
_TRIES = 4  # Passes that tie only the operations whose waits the pass before did not keep.


class Dispatcher:
    """One thread's means of applying the rule. `graph` and `score` are those of the last pass."""

    def __init__(self, shop: Shop, survey: Survey, source: np.random.Generator) -> None:
        self._shop, self._survey, operations = shop, survey, shop.operations
        self._can_be_tied = operations.chain_first < np.arange(len(operations))
        play = operations.max_wait - operations.min_wait
        self.is_tied = self._can_be_tied & (play < _TIGHT * survey.time_scale)
        self._pass = Pass(
            builder=new_builder(shop, source),
            waiting=new_lanes(shop, survey.lead_slots),
            agenda=new_agenda(len(shop.jobs) + len(shop.units)),
            time_scale=survey.time_scale,
            haste_sign=survey.haste_sign,
            worths=survey.jobs,
            is_tied=self.is_tied,
            work=np.zeros(len(shop.options)),
            steps=records(len(operations), STEP),
            upcoming=np.zeros(len(shop.jobs), dtype=np.int64),
            shortlist=records(SHORTLIST + 1, CANDIDATE),
            order=np.zeros(len(operations), dtype=np.int64),
        )
        self.graph, self.score = self._pass.builder.graph, UNSCORED

    def apply(self, rule: Constants, prices: Floats) -> None:
        self.score = _dispatch(self._shop, self._pass, rule, prices)

    def keep_waits(self) -> Score:
        """The plain rule, with as many operations tied to their predecessors as it takes."""
        operations, nodes = self._shop.operations, self.graph.nodes[: len(self.is_tied)]
        for tries in range(_TRIES + 1):
            self.apply(Constants(), self._survey.prices)
            is_over = self._can_be_tied & (nodes.start - np.roll(nodes.end, 1) > operations.max_wait)
            if tries == _TRIES or not (is_over & ~self.is_tied).any():
                break
            self.is_tied |= is_over if tries < _TRIES - 1 else self._can_be_tied
        return self.score


@kernel
def _dispatch(shop: Shop, state: Pass, rule: Constants, prices: Floats) -> Score:
    agenda, placed = state.agenda, Whole(0)
    clear(shop, state.builder)
    price_work(shop, state, rule, prices)
    for configuration in range(len(state.waiting.lanes)):
        state.waiting.lanes[configuration].blocked_until = -NEVER
        state.waiting.lanes[configuration].coming = 0
    for job in range(len(shop.jobs)):
        expect(shop, state, rule, Whole(shop.jobs[job].first))
    while agenda.times[next_entry(agenda)] < NEVER:
        entry = next_entry(agenda)
        now, unit = agenda.times[entry], entry - len(shop.jobs)
        if unit < 0:
            arrive(shop, state, rule, entry, now)
            continue
        option, begins = choose(shop, state, rule, unit, now)
        if begins - now <= rule.patience * state.time_scale:
            placed = start_work(shop, state, rule, option, unit, now, placed)
        elif option < 0:
            set_time(agenda, entry, NEVER)
        else:
            set_time(agenda, entry, begins - Whole(rule.patience * state.time_scale))
            # What keeps this unit waiting may be its own downtime.
            wake_a_unit(shop, state, Whole(shop.units[unit].pool), now, NEVER - 1)
    return meet_waits(shop, state.builder.graph, state.order, state.builder.scratch)
