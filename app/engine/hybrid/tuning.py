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
    mix: tuple[int, ...]
    """How often each move is tried, in the order of `Move`."""


# For when the makespan is all there is left to gain.
MAKESPAN = Profile(0.29, 0.027, 0.05, 0.04, 0.8, 0.01, (26, 7, 7, 13, 13, 16, 7, 10, 3, 13, 6, 6, 3))
# For any other objective, which has slope enough of its own.
GENERAL = Profile(0.5, 0.02, 0.2, 0.3, 0.2, 0.002, (5, 10, 3, 1, 15, 5, 15, 5, 10, 5, 3, 3, 3))

LOAD_WEIGHT = 0.65  # Of more work on a pool of average size that is full up to the makespan.
LOAD_RAMP = 0.15  # That weight falls to 0 when this share of the pool's time is free.
LATE_FINISH = 0.15  # Of each unit's finishing time past the makespan to beat.
MOVED = 0.02  # Departing from a parent's plan costs this many operation lengths.
EXCESS = 4  # Excess wait ranks first; a finite weight lets a descent pass through it.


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
        if follows_makespan:
            self._press_on_makespan(annealer, to_beat, 1 - cooled)
        else:
            self._weigh_objective(annealer, cooled)
        mix = np.array(profile.mix, dtype=float)
        mix[Move.CHANGE_HOLD] *= self._shop.has_max_waits
        annealer.move_mix[:] = _spread(mix, len(annealer.move_mix))
        return float(self._time_scale * profile.hot * (profile.cold / profile.hot) ** cooled)

    def _press_on_makespan(self, annealer: Annealer, to_beat: int, heat: float) -> None:
        weights, pools = annealer.cost.weights, annealer.cost.pools[: len(self._sizes)]
        # While it is hot, a tighter target keeps batches from forming in an order that the jobs cannot follow.
        weights.target -= int(0.15 * heat**1.4 * max(0, to_beat - self._bound.makespan))
        weights.overshoot *= 1.8**heat
        weights.makespan, weights.objective, weights.excess = 1, 2 / (self._usual_worth or 1), EXCESS
        ramp = LOAD_RAMP * max(1, to_beat - self._opens)
        pools.free_load = usable_time(self._shop, self._opens, to_beat - 1) - ramp * self._sizes
        pools.steepness = LOAD_WEIGHT * self._scarcity / (2 * ramp * self._sizes)
        pools.late_finish = LATE_FINISH * self._scarcity
        # Operations that are on the dear pools, or could be, are moved more often.
        options = annealer.graph.nodes.option[: len(self._dearest_prices)]
        interest = 1 + 2 * self._option_prices[options] + self._dearest_prices
        annealer.focus[:] = _spread(interest, len(annealer.focus))

    def _weigh_objective(self, annealer: Annealer, cooled: float) -> None:
        weights, pools, goal = annealer.cost.weights, annealer.cost.pools, self._shop.goal
        worth = max(self._usual_worth, goal.makespan) or 1
        weights.makespan, weights.objective = goal.makespan / worth, 1 / worth
        weights.excess = EXCESS ** (1 + cooled) * max(1, self._top_worth / worth) ** 0.5
        weights.overshoot *= goal.makespan / worth
        pools.finish *= goal.makespan / worth
        pools.steepness = pools.late_finish = 0
        annealer.focus[:] = np.arange(len(annealer.focus)) % len(self._shop.operations)


def _spread(shares: Floats, places: int) -> Ints:
    """Each index, as often as its share says."""
    cumulative = np.cumsum(shares)
    return np.searchsorted(cumulative, (np.arange(places) + 0.5) * cumulative[-1] / places)
