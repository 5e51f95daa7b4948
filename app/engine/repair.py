"""Makes an earlier plan fit the present problem."""

from app.engine.core.placements import EarlierPlan
from app.engine.core.run import Run
from app.engine.core.seizing import build, new_builder
from app.engine.core.timing import measure, time_in_order


def repair(run: Run, plan: EarlierPlan) -> None:
    """Offers the plan with its order, options and units kept: at its own times where they still hold,
    and with everything as early as can be. Of two equals the first stays."""
    shop, builder = run.shop, new_builder(run.shop, run.source)
    arguments = (shop, builder, plan.order, plan.choices, plan.units)
    build(*arguments)
    builder.graph.nodes.hold[: len(plan.starts)] = plan.starts
    time_in_order(shop, builder.graph, plan.order)
    run.offer(builder.graph, measure(shop, builder.graph))
    run.offer(builder.graph, build(*arguments))
