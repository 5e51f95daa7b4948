"""Generations of local search: the models sample starts, descents improve them, and the models learn."""

import math

from app.domain.options import HybridParameters
from app.engine.bounds import Bounds
from app.engine.core.placements import EarlierPlan
from app.engine.core.run import Run, Steps
from app.engine.core.seizing import build, new_builder
from app.engine.dispatch import dispatch
from app.engine.hybrid.models import Models, Start, solution_of
from app.engine.hybrid.tabu import suits
from app.engine.hybrid.team import Team
from app.engine.hybrid.tuning import Tuning

QUENCH_SHARE, QUENCH_HEAT = 0.02, 0.5
SEEDING_SHARE = 0.3  # Of the budget: independent descents that fill the promising set.
LARGEST_SET = 30
COLD_MOVES, HOT_MOVES = 50, 2000  # For each operation: what a cold start needs, and what a hot one does.
REHEAT, HOTTEST = 0.6, 2.0
# By whether tabu search runs. A descent needs about this many moves for each pair of operations ...
MOVES_PER_PAIR = {False: 4.0, True: 0.6}
# ... and a start takes these shares of its options and places from the models, the rest from its partner.
# Annealing recovers little of a shuffled order, whereas tabu search needs one to leave its valley.
SAMPLED_SHARES = {False: (0.3, 0.02), True: (0.3, 1.0)}


def search(run: Run, parameters: HybridParameters, bounds: Bounds, parent: EarlierPlan | None) -> Steps:
    dispatch(run, "ECT")
    yield
    yield from Hybrid(run, bounds, parent).search(parameters.learning)


class Hybrid:
    def __init__(self, run: Run, bounds: Bounds, parent: EarlierPlan | None) -> None:
        self._run, self._is_plain = run, suits(run.shop)
        self._team = Team(run, Tuning(run.shop, bounds), parent)
        self._first = solution_of(run.shop, run.best, run.score)
        self._models = Models(run.shop, bounds.option_shares, run.source)
        # Due times, long setups or a parent's plan can make the first schedule a better start than a sample.
        builder = new_builder(run.shop, run.source)
        sampled = build(run.shop, builder, *self._models.sample())
        self._samples_pay = sampled[:2] < run.score[:2]
        run.offer(builder.graph, sampled)

    def search(self, learns: bool) -> Steps:
        run, team = self._run, self._team
        # A short, cool descent gives a good schedule early, and shows how many moves the budget buys.
        yield from team.descend(self._fresh_starts(), QUENCH_SHARE, QUENCH_HEAT * self._affordable_heat())
        share = 1 / self._generations()
        quenched = [
            self._models.copy_of(solution_of(run.shop, each.best, each.score)) for each in team.descents
        ]
        yield from team.descend(quenched, self._fitted(share), self._affordable_heat())
        size = self._admit(LARGEST_SET)
        while run.spent() + share / 2 < SEEDING_SHARE or not learns:
            yield from team.descend(self._fresh_starts(), self._fitted(share), 1.0)
            size = self._admit(LARGEST_SET)
        heat = REHEAT
        while True:
            self._models.learn()
            partners = [self._models.partner() for _ in team.descents]
            starts = [self._models.sample(partner, *SAMPLED_SHARES[self._is_plain]) for partner in partners]
            yield from team.descend(starts, self._fitted(share), heat, run.score)
            self._admit(max(2, round(size * min(1, 1 + SEEDING_SHARE - run.spent()))))
            # Descents that only find their partners' scores again were not hot enough to leave them.
            is_frozen = all(a.score[:2] == b.score[:2] for a, b in zip(partners, team.descents, strict=True))
            heat = min(HOTTEST, heat + 0.2) if is_frozen else max(REHEAT, heat - 0.1)

    def _generations(self) -> int:
        """A larger budget buys more descents, and somewhat longer ones."""
        pairs = (len(self._run.shop.operations) + 10) ** 2
        needed = MOVES_PER_PAIR[self._is_plain] * pairs
        generations = (self._team.moves_in_budget() / needed) ** 0.8
        return max(1, round(min(generations, 25 * (self._run.seconds or generations))))

    def _affordable_heat(self) -> float:
        """With few moves for each operation, what melts would not set again in time."""
        moves_each = self._team.moves_in_budget() / len(self._run.shop.operations)
        return min(1.0, max(0.0, math.log(moves_each / COLD_MOVES) / math.log(HOT_MOVES / COLD_MOVES)))

    def _fitted(self, share: float) -> float:
        """The last descent ends with the budget."""
        left = max(1 - self._run.spent(), 1e-6)
        return left if left < 1.5 * share else share

    def _fresh_starts(self) -> list[Start]:
        models = self._models
        return [
            models.sample() if self._samples_pay else models.copy_of(self._first) for _ in self._team.descents
        ]

    def _admit(self, size: int) -> int:
        """Offers the descents' results to the promising set, and returns its size."""
        for descent in self._team.descents:
            self._models.admit(solution_of(self._run.shop, descent.best, descent.score), size)
        return len(self._models.promising)
