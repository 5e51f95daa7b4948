"""Proven lower bounds, from job chains and pool loads."""

from typing import NamedTuple

import numpy as np

from app.engine.core.graph import slot_pool
from app.engine.core.jit import Floats, Ints, inline, kernel
from app.engine.core.shop import NEVER, Shop, Whole, option_pools, shortest_durations, usable_time
from app.engine.core.timing import Score, completion_cost, past_downtime

_PRICING_WORK = 20_000_000  # Options priced over all rounds, at most.
_PRICING_ROUNDS = 600
_ROUNDING = 1e-9  # Relative: what floating point may have added to a sum.


class Bounds(NamedTuple):
    score: Score  # No schedule is below it in any field.
    prices: Floats  # By pool: the worth of one unit's time, in the relaxation.
    option_shares: Floats  # By option: how much of its operation the relaxation gives it.

    def is_reached_by(self, score: Score) -> bool:
        return score.excess_wait <= self.score.excess_wait and self.beside(score.objective) == score.objective

    def beside(self, objective: float) -> float:
        """The bound to report with this objective: the two are equal if only rounding parts them."""
        bound = max(0.0, self.score.objective)
        return objective if objective <= bound * (1 + 1e-14) else bound


class _Chains(NamedTuple):
    """By operation, as if its job had the floor to itself."""

    heads: Ints  # Earliest start.
    ends: Ints  # Earliest end.
    tails: Ints  # Least time from its end to the job's.


def lower_bounds(shop: Shop) -> Bounds:
    goal = shop.goal
    chains = _Chains(*(np.zeros(len(shop.operations), dtype=np.int64) for _ in range(3)))
    first_free = np.full(len(shop.pools), NEVER)
    np.minimum.at(first_free, shop.units.pool, shop.units.free_at)
    excess, completions = _walk_chains(shop, first_free, chains)
    prices, shares = _price_pools(shop)
    makespan = max(goal.fixed_makespan, int(chains.ends.max(initial=0)))
    if len(shop.operations):
        makespan = max(makespan, _priced_bound(shop, prices, chains), _single_pool_bound(shop, chains))
    objective = goal.fixed_objective + goal.makespan * makespan + completions
    return Bounds(Score(goal.fixed_excess + excess, objective, makespan), prices, shares)


@inline
def _first_chance(shop: Shop, first_free: Ints, option: int, ready: int) -> int:
    """When each of the option's pools could have a unit for it, setups and other work aside."""
    chosen = shop.options[option]
    start = ready
    for slot in range(chosen.width):
        number = slot_pool(shop, chosen.configuration, slot)
        start = max(start, first_free[number])
        pool, soonest = shop.pools[number], NEVER
        for unit in range(pool.first_unit, pool.first_unit + pool.unit_count if len(shop.downtime) else 0):
            soonest = min(soonest, past_downtime(shop, unit, start, 0, chosen.duration))
            if soonest == start:
                break
        start = start if soonest == NEVER else soonest
    return start


@kernel
def _walk_chains(shop: Shop, first_free: Ints, chains: _Chains) -> tuple[int, float]:
    """Fills `chains`, and gives the excess wait and the jobs' costs that no schedule avoids."""
    excess, completions = 0, 0.0
    for job in range(len(shop.jobs)):
        first = Whole(shop.jobs[job].first)
        last = first + shop.jobs[job].count - 1
        end = -NEVER
        for operation in range(first, last + 1):
            facts = shop.operations[operation]
            ready, head, end, shortest = max(facts.release, end + facts.min_wait), NEVER, NEVER, NEVER
            for option in range(facts.first_option, facts.first_option + facts.option_count):
                start = _first_chance(shop, first_free, option, ready)
                duration = shop.options[option].duration
                head, end, shortest = min(head, start), min(end, start + duration), min(shortest, duration)
            chains.heads[operation], chains.ends[operation] = head, end
            if operation > first:
                chains.tails[operation - 1] = facts.min_wait + shortest
            if facts.max_wait < NEVER:
                least_wait = head - facts.fixed_previous_end if operation == first else facts.min_wait
                excess += max(0, least_wait - facts.max_wait)
        for operation in range(last - 1, first - 1, -1):
            chains.tails[operation] += chains.tails[operation + 1]
        completions += completion_cost(shop, last, end)
    return excess, completions


@kernel
def _choose_cheapest(shop: Shop, prices: Floats, loads: Floats, shares: Floats, share: float) -> float:
    """Gives each operation its cheapest option, adding to `loads` and `shares`. Returns the total price."""
    total = 0.0
    for operation in range(len(shop.operations)):
        facts = shop.operations[operation]
        cheapest, least = Whole(facts.first_option), np.inf
        for option in range(cheapest, cheapest + facts.option_count):
            price = 0.0
            for slot in range(shop.options[option].width):
                price += prices[slot_pool(shop, shop.options[option].configuration, slot)]
            if price * shop.options[option].duration < least:
                cheapest, least = option, price * shop.options[option].duration
        chosen = shop.options[cheapest]
        for slot in range(chosen.width):
            loads[slot_pool(shop, chosen.configuration, slot)] += chosen.duration
        shares[cheapest] += share
        total += least
    return total


def _price_pools(shop: Shop) -> tuple[Floats, Floats]:
    """Multiplicative weights on "choose options so that the fullest pool is least full".

    With prices that sum to 1 over all units, the cheapest options' total price is at most the makespan.
    """
    sizes = np.maximum(shop.pools.unit_count, 1).astype(np.float64)
    weights = (shop.pools.unit_count > 0).astype(np.float64)
    shares = np.zeros(len(shop.options))
    best_prices, best = weights / sizes, 0.0
    rounds = int(np.clip(_PRICING_WORK // (len(shop.options) * 20 + len(sizes) + 1), 60, _PRICING_ROUNDS))
    for done in range(rounds if len(shop.options) else 0):
        prices, loads = weights / weights.sum() / sizes, np.zeros(len(sizes))
        total = _choose_cheapest(shop, prices, loads, shares, (done >= rounds // 2) / (rounds - rounds // 2))
        if total > best:
            best_prices, best = prices, total
        fullness = loads / sizes
        weights = (
            prices * sizes * np.exp(2 * 0.01 ** (done / rounds) * (fullness / (fullness.max() or 1) - 1))
        )
    return best_prices, shares


def _priced_bound(shop: Shop, prices: Floats, chains: _Chains) -> int:
    """The first time by which the units' usable time is worth as much as the work."""
    work = _choose_cheapest(shop, prices, np.zeros(len(prices)), np.zeros(len(shop.options)), 0.0)
    if work == 0:
        return 0
    opens = int(chains.heads.min())
    low, high = opens, 2**56
    while low < high:
        middle = (low + high) // 2
        is_enough = usable_time(shop, opens, middle) @ prices >= work * (1 - _ROUNDING)
        low, high = (low, middle) if is_enough else (middle + 1, high)
    return low


def _single_pool_bound(shop: Shop, chains: _Chains) -> int:
    """Work that cannot avoid a pool: its earliest head, its load for each unit, and its shortest tail."""
    pools = option_pools(shop)
    pairs = pools * len(shop.operations) + shop.options.operation[:, np.newaxis]
    pairs, counts = np.unique(pairs[pools >= 0], return_counts=True)
    pool_of, operations = np.divmod(pairs, len(shop.operations))
    unavoidable = counts == shop.operations.option_count[operations]
    pool_of, operations = pool_of[unavoidable], operations[unavoidable]
    shortest = shortest_durations(shop)
    present, firsts = np.unique(pool_of, return_index=True)
    bound = 0
    for pool, members in zip(present, np.split(operations, firsts[1:]), strict=False):
        size = int(shop.pools.unit_count[pool])
        for one, other in ((chains.heads, chains.tails), (chains.tails, chains.heads)):
            order = members[np.argsort(-one[members])]  # Each prefix is the work beyond some threshold.
            spread = -(-np.cumsum(shortest[order]) // size)
            bound = max(bound, int((one[order] + spread + np.minimum.accumulate(other[order])).max()))
    return bound
