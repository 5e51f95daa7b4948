"""The annealer's weights, temperatures and mix of moves.

Costs are in units of time, and temperatures in typical operation lengths, so nothing depends on the time
unit. The figures come from experiments on generated and public instances; each lies on a wide plateau.
"""

from dataclasses import dataclass

import numpy as np

from app.engine.bounds import Bounds
from app.engine.core.jit import Floats, Ints
from app.engine.core.shop import NEVER, Shop, option_pools, shortest_durations, usable_time
from app.engine.core.timing import Score
from app.engine.hybrid.annealing import Annealer
from app.engine.hybrid.neighbourhood import Move


@dataclass(frozen=True)
class Profile:
    hot: float
    cold: float
    busy: float
    """The weight of all setup and processing time: less of it leaves room for later moves."""
    setup: float
    """The further weight of setup time."""
    overshoot: float
    """The weight of each operation's end past the makespan to beat."""
    finish: float
    """The weight of each unit's finishing time, in a pool of average size."""
    load: float
    """The weight of more work on a pool of average size that is full up to the makespan."""
    ramp: float
    """That weight falls to 0 when this share of the pool's time is free."""
    mix: tuple[int, ...]
    """How often each move is tried, in the order of `Move`."""


# For when the makespan is all there is left to gain.
MAKESPAN = Profile(
    hot=0.29,
    cold=0.027,
    busy=0.05,
    setup=0.04,
    overshoot=0.8,
    finish=0.01,
    load=0.65,
    ramp=0.15,
    mix=(26, 7, 7, 13, 13, 16, 7, 10, 3, 13, 6, 6, 3),
)
# For any other objective. Time spent on a unit delays many jobs, so it weighs more here.
GENERAL = Profile(
    hot=0.62,
    cold=0.022,
    busy=0.65,
    setup=2.0,
    overshoot=0.27,
    finish=0.002,
    load=0.27,
    ramp=0.5,
    mix=(9, 11, 5, 1, 14, 5, 17, 6, 4, 5, 2, 3, 4),
)

LATE_FINISH = 0.15  # The weight of each unit's finishing time past the makespan to beat.
MOVED = 0.02  # Departing from a parent's plan costs this many operation lengths.
PATIENCE = 0.35  # A trial is given up once it has made jobs this many operation lengths too late.
FADING = 1 / 3  # The last part of a descent, over which a general objective's guiding terms fall to 0.
EXCESS = 6  # Excess wait ranks first; a finite weight lets a descent pass through it.


class Tuning:
    def __init__(self, shop: Shop, bounds: Bounds) -> None:
        self._shop, self._bound = shop, bounds.score
        operations, goal = shop.operations, shop.goal
        typical_setup = max(float(np.median(shop.setups[:: 1 + len(shop.setups) // 10_000])), shop.reassembly)
        self._time_scale = max(float(shortest_durations(shop).mean()), typical_setup / 2) or 1.0
        self._opens = max(int(shop.units.free_at.min()), int(operations.release.min()))

        # What a unit of time is worth to the terms beside the makespan: for most jobs, and for the hottest.
        lateness = (operations.due < NEVER).any() * (goal.tardiness + goal.tardy_jobs / self._time_scale)
        worths = operations.weight[operations.weight > 0] * (lateness + goal.flow_time)
        self._usual_worth = float(worths.sum() / max(1, len(worths))) + goal.setup_time
        self._top_worth = float(worths.max(initial=0)) + goal.setup_time + goal.makespan

        self._sizes = sizes = np.maximum(shop.pools.unit_count, 1).astype(float)
        prices = bounds.prices * sizes.sum() / (bounds.prices @ sizes)
        self._scarcity = 0.85 * sizes.mean() / sizes + 0.15 * prices
        self._option_prices = np.append(prices / prices.max(), 0)[option_pools(shop)].sum(axis=1)
        self._dearest_prices = np.maximum.reduceat(
            self._option_prices, operations.first_option.astype(np.int64)
        )

    def only_makespan_can_fall(self, score: Score) -> bool:
        """Whether all else is already at its bound."""
        weight, bound = self._shop.goal.makespan, self._bound
        room = (score.objective - weight * score.makespan) - (bound.objective - weight * bound.makespan)
        return weight > 0 and room <= 1e-9 * score.objective and score.excess_wait <= bound.excess_wait

    def apply(self, annealer: Annealer, best: Score, to_beat: int, cooled: float) -> float:
        """Sets the annealer up and returns its temperature. `cooled` runs from 0, hot, to 1, cold."""
        weights, pools = annealer.cost.weights, annealer.cost.pools[: len(self._sizes)]
        weights.follows_makespan = follows_makespan = self.only_makespan_can_fall(best)
        profile = MAKESPAN if follows_makespan else GENERAL
        weights.target = to_beat - 1
        weights.busy, weights.setup, weights.overshoot = profile.busy, profile.setup, profile.overshoot
        weights.moved = MOVED * self._time_scale
        pools.finish = profile.finish * self._scarcity
        width = profile.ramp * max(1, to_beat - self._opens)
        pools.free_load = usable_time(self._shop, self._opens, to_beat - 1) - width * self._sizes
        pools.steepness = profile.load * self._scarcity / (2 * width * self._sizes)
        if follows_makespan:
            self._press_on_makespan(annealer, to_beat, 1 - cooled)
        else:
            self._weigh_objective(annealer, best, cooled)
        mix = np.array(profile.mix, dtype=float)
        mix[Move.CHANGE_HOLD] *= self._shop.has_max_waits
        annealer.move_mix[:] = _spread(mix, len(annealer.move_mix))
        return float(self._time_scale * profile.hot * (profile.cold / profile.hot) ** cooled)

    def _press_on_makespan(self, annealer: Annealer, to_beat: int, heat: float) -> None:
        weights, pools = annealer.cost.weights, annealer.cost.pools[: len(self._sizes)]
        # While it is hot, a tighter target keeps batches from forming in an order that jobs cannot follow.
        weights.target -= int(0.15 * heat**1.4 * max(0, to_beat - self._bound.makespan))
        weights.overshoot *= 1.8**heat
        weights.makespan, weights.objective, weights.excess = 1, 2 / (self._usual_worth or 1), EXCESS
        pools.late_finish = LATE_FINISH * self._scarcity
        # Operations that are on the dear pools, or could be, are moved more often.
        options = annealer.graph.nodes.option[: len(self._dearest_prices)]
        interest = 1 + 2 * self._option_prices[options] + self._dearest_prices
        annealer.focus[:] = _spread(interest, len(annealer.focus))

    def _weigh_objective(self, annealer: Annealer, best: Score, cooled: float) -> None:
        weights, pools, goal = annealer.cost.weights, annealer.cost.pools, self._shop.goal
        worth = max(self._usual_worth, goal.makespan) or 1
        weights.makespan, weights.objective = goal.makespan / worth, 1 / worth
        weights.excess = EXCESS ** (1 + cooled) * max(1, self._top_worth / worth) ** 0.5
        # A trial that makes jobs later may yet pay, by as much as there is excess wait to remove.
        removable = best.excess_wait - self._bound.excess_wait
        weights.patience = PATIENCE * self._time_scale + weights.excess * removable
        guidance = min(1, (1 - cooled) / FADING)
        weights.busy *= guidance
        weights.setup *= guidance
        weights.overshoot *= goal.makespan / worth
        pools.finish *= goal.makespan / worth
        pools.steepness *= guidance
        pools.late_finish = 0
        annealer.focus[:] = np.arange(len(annealer.focus)) % len(self._shop.operations)


def _spread(shares: Floats, places: int) -> Ints:
    """Each index, as often as its share says."""
    cumulative = np.cumsum(shares)
    spread: Ints = np.searchsorted(cumulative, (np.arange(places) + 0.5) * cumulative[-1] / places)
    return spread
