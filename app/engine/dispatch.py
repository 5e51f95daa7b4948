"""No search: the job that is ready first goes next."""

import numpy as np

from app.domain.options import DispatchParameters, SeizingRule
from app.engine.core.run import Run, Steps
from app.engine.core.seizing import RULES, build_as_ready, new_builder


def search(run: Run, parameters: DispatchParameters) -> Steps:
    dispatch(run, parameters.rule)
    yield


def dispatch(run: Run, rule: SeizingRule) -> None:
    builder = new_builder(run.shop, run.source)
    choices = np.full(len(run.shop.operations), RULES.index(rule))
    run.offer(builder.graph, build_as_ready(run.shop, builder, np.empty_like(choices), choices))
    run.evaluations += 1
