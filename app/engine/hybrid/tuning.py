"""The annealer's weights, temperatures and mix of moves. All scale with the problem."""

import numpy as np

from app.engine.bounds import Bounds
from app.engine.core.shop import NEVER, Shop, option_pools, shortest_durations, usable_time
from app.engine.core.timing import Score
from app.engine.hybrid.annealing import CHANGE_HOLD, Annealer
from app.engine.hybrid.dev import P


class Tuning:
    def __init__(self, shop: Shop, bounds: Bounds) -> None:
        self._shop, self._bounds = shop, bounds
        operations, goal = shop.operations, shop.goal
        self._first_options = operations.first_option.astype(np.int64)
        shortest = shortest_durations(shop)
        setups = shop.setups[:: 1 + len(shop.setups) // 10_000]
        self._time_scale = max(float(shortest.mean()), float(np.median(setups)) / 2, shop.reassembly / 2, 0.5)
        job_weights = operations.weight[operations.weight > 0]
        has_due = (operations.due < NEVER).any()
        lateness = has_due * (goal.tardiness + goal.tardy_jobs / self._time_scale)
        # What a unit of time is worth to the objective's other terms.
        self._other_worth = (job_weights.mean() if len(job_weights) else 0) * (
            lateness + goal.flow_time
        ) + goal.setup_time
        self._top_worth = (
            job_weights.max(initial=0) * (lateness + goal.flow_time) + goal.setup_time + goal.makespan
        )
        self._sizes = np.maximum(shop.pools.unit_count, 1).astype(float)
        self._opens = max(int(shop.units.free_at.min()), int(operations.release.min()))
        sizes, prices = self._sizes, bounds.prices
        self._scarcity = (1 - P["pp"]) * (sizes.mean() / sizes) ** P["gam"] + P[
            "pp"
        ] * prices * sizes.sum() / (prices @ sizes)
        self._option_prices = np.append(prices, 0)[option_pools(shop)].sum(axis=1) / prices.max()
        self._dearest = np.maximum.reduceat(self._option_prices, self._first_options)

    def only_makespan_can_fall(self, score: Score) -> bool:
        """Whether all else is already at its bound."""
        weight, bound = self._shop.goal.makespan, self._bounds.score
        others = score.objective - weight * score.makespan
        is_least = others <= bound.objective - weight * bound.makespan + 1e-9 * abs(score.objective)
        return weight > 0 and is_least and score.excess_wait <= bound.excess_wait

    def apply(self, annealer: Annealer, best: Score, progress: float) -> float:
        """Sets the weights for this point of a descent, from 0 to 1, and returns the temperature."""
        weights, pools, shop = annealer.cost.weights, annealer.cost.pools[: len(self._sizes)], self._shop
        follows = self.only_makespan_can_fall(best)
        weights.follows_makespan = follows
        for i in range(10):
            weights.x[0, i] = P[f"x{i}"]
        shares = np.array([P[f"{'m' if follows else 'f'}{i}"] for i in range(13)], dtype=float)
        shares[CHANGE_HOLD] *= shop.has_max_waits
        annealer.move_mix[:] = _spread(shares, len(annealer.move_mix))
        if follows:
            gap = best.makespan - self._bounds.score.makespan
            weights.target = best.makespan - 1 - int(P["dt"] * gap * (1 - progress) ** P["dp"])
            weights.overshoot, weights.makespan = P["over"] * P["ov0"] ** (1 - progress), P["ms"]
            weights.busy, weights.setup = P["busy"], P["setup"]
            weights.objective = 2 / (self._other_worth or 1)
            weights.excess = 4
            width = P["sig"] * max(1, best.makespan - self._opens)
            pools.free_load = usable_time(shop, self._opens, best.makespan - 1) - self._sizes * width
            pools.steepness = P["load"] * self._scarcity / (2 * width * self._sizes)
            pools.finish, pools.late_finish = P["fin"] * self._scarcity, P["late"] * self._scarcity
            options = annealer.graph.nodes.option[: len(shop.operations)]
            annealer.focus[:] = _spread(
                1 + P["foc"] * (2 * self._option_prices[options] + self._dearest), len(annealer.focus)
            )
            hot, cold = P["t0"], P["t1"]
        else:
            worth = max(self._other_worth, shop.goal.makespan) or 1
            weights.target = best.makespan - 1
            weights.overshoot, weights.makespan = (
                P["fover"] * shop.goal.makespan / worth,
                shop.goal.makespan / worth,
            )
            weights.busy, weights.setup, weights.objective = P["fbusy"], P["fsetup"], 1 / worth
            weights.excess = P["fex"] * max(1, self._top_worth / worth) ** 0.5 * 4**progress
            pools.steepness = pools.late_finish = 0
            pools.finish = P["ffin"] * self._scarcity * shop.goal.makespan / worth
            weights.x[0, :3] = P["fy0"], P["fy1"], P["fy2"]
            annealer.focus[:] = np.arange(len(annealer.focus)) % len(shop.operations)
            hot, cold = P["ft0"], P["ft1"]
        weights.moved = P["mv"] * self._time_scale
        return float(self._time_scale * hot * (cold / hot) ** progress)


def _spread(shares: np.ndarray, places: int) -> np.ndarray:
    """Each index, as often as its share says."""
    cumulative = np.cumsum(shares)
    return np.searchsorted(cumulative, (np.arange(places) + 0.5) * cumulative[-1] / places)
