"""How a problem is to be solved."""

from typing import Any, Literal

from app.domain.problem import Model

Algorithm = Literal["hybrid", "ceda", "bvga", "wcga", "dispatch"]
SeizingRule = Literal["RND", "ECT", "SPT", "SST", "SSPT"]


class Objective(Model):
    """The weight of each term."""

    makespan: float = 0
    tardiness: float = 0
    tardy_jobs: float = 0
    flow_time: float = 0
    setup_time: float = 0


class HybridParameters(Model):
    """`hybrid` scales itself to the problem, so there is nothing to tune."""

    learning: bool = True  # Off, new starts are sampled from models that learn nothing: for ablation.


class CedaParameters(Model):
    population: int = 50
    promising_size: int = 100
    elimination_rate: float = 0.2
    stagnation_threshold: int = 20
    learning_rate: float = 0.15
    mutation_probability: float = 0.4
    mutation_shift: float = 0.05
    tournament_size: int = 2
    generations: int | None = None


class GeneticParameters(Model):
    """For `bvga` and `wcga`; the defaults are the paper's Table 3."""

    population: int = 200
    crossover_probability: float = 0.65
    mutation_probability: float = 0.3
    elite_share: float = 0.1
    tournament_size: int = 2
    generations: int | None = None


class DispatchParameters(Model):
    rule: SeizingRule = "ECT"


Parameters = HybridParameters | CedaParameters | GeneticParameters | DispatchParameters
PARAMETERS: dict[Algorithm, type[Parameters]] = {
    "hybrid": HybridParameters,
    "ceda": CedaParameters,
    "bvga": GeneticParameters,
    "wcga": GeneticParameters,
    "dispatch": DispatchParameters,
}
DEFAULT_TIME_LIMIT = 10.0


class Options(Model):
    algorithm: Algorithm = "hybrid"
    time_limit: float | None = None
    max_evaluations: int | None = None
    seed: int = 0
    threads: int | None = None
    objective: Objective = Objective(makespan=1, tardiness=1)
    parameters: dict[str, Any] = {}

    def algorithm_parameters(self) -> Parameters:
        """`parameters`, typed for the algorithm and with its defaults."""
        return PARAMETERS[self.algorithm].model_validate(self.parameters)

    def search_seconds(self) -> float | None:
        """The time limit in force: none when only a count of work limits the search."""
        if self.time_limit is not None:
            return self.time_limit
        counted = self.max_evaluations is not None or self.parameters.get("generations") is not None
        return None if counted else DEFAULT_TIME_LIMIT
