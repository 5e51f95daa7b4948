"""A unit that has come free chooses among the work that waits for its pool."""

import numpy as np

from app.engine.core.jit import inline
from app.engine.core.shop import NEVER, Shop, Whole
from app.engine.dispatching.lanes import choose_head
from app.engine.dispatching.placing import pick_units
from app.engine.dispatching.rule import Constants
from app.engine.dispatching.state import SHORTLIST, Pass


@inline
def _draw_up_shortlist(shop: Shop, state: Pass, rule: Constants, unit: int, now: int) -> int:
    """The lanes with the highest priority as far as this unit alone tells, best first. Returns how many."""
    waiting, shortlist, front = state.waiting, state.shortlist, state.builder.fronts[unit]
    queue, idle_weight, count = waiting.queues[shop.units[unit].pool], rule.idle_weight / state.time_scale, 0
    for place in range(queue.first, queue.first + queue.count):
        lane = waiting.lanes[waiting.active[place]]
        if now >= lane.stale_at:
            choose_head(waiting, lane, rule, state.time_scale, now)
        setup = shop.setups[lane.setup_row + front.setup_column]
        idle = max(0, max(lane.head_ready - setup, lane.blocked_until) - now)
        hope = (
            lane.head_priority
            - lane.setup_weight * setup
            - rule.reluctance * (setup > 0)
            - idle_weight * idle
        )
        if count < SHORTLIST or hope > shortlist[count - 1].hope:
            at, count = count, min(count + 1, SHORTLIST)
            while at > 0 and hope > shortlist[at - 1].hope:
                shortlist[at] = shortlist[at - 1]
                at -= 1
            shortlist[at].hope, shortlist[at].lane = hope, waiting.active[place]
    return count


@inline
def choose(shop: Shop, state: Pass, rule: Constants, unit: int, now: int) -> tuple[int, int]:
    """The unit's best option and when its setup could begin, or -1 and NEVER."""
    best, best_priority, begins = -1, -np.inf, NEVER
    for index in range(_draw_up_shortlist(shop, state, rule, unit, now)):
        if state.shortlist[index].hope <= best_priority:
            break
        lane = state.waiting.lanes[state.shortlist[index].lane]
        start, setup = pick_units(
            shop, state.builder, rule, lane, Whole(lane.head), unit, lane.head_ready, now, Whole(0)
        )
        idle = max(0, start - setup - now) / state.time_scale
        priority = (
            lane.head_priority
            - lane.setup_weight * setup
            - rule.reluctance * (setup > 0)
            - rule.idle_weight * idle
        )
        priority = min(priority, state.shortlist[index].hope)
        if priority > best_priority:
            best, best_priority, begins = Whole(lane.head), priority, start - setup
    return best, begins
