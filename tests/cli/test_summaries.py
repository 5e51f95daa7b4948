import pytest

from app.cli.summaries import schedule_summary
from app.formats.generate import generate
from tests.domain.naive import naive_schedule


@pytest.mark.parametrize(
    ("by_rule", "line"),
    [
        (4000, "Dispatching  4,000 by the rule ATCS (this plan is 75.0% better)"),
        (1000, "Dispatching  1,000 by the rule ATCS (this plan is as good)"),
        (0, "Dispatching  0 by the rule ATCS (this plan is worse)"),
        (None, "Makespan"),
    ],
)
def test_the_rules_score_follows_the_lower_bound(by_rule, line):
    problem = generate("s")
    schedule = naive_schedule(problem).model_copy(update={"objective": 1000, "dispatch_objective": by_rule})
    _, _, objective, following, *_ = schedule_summary(problem, schedule)
    assert "lower bound" in objective
    assert following.startswith(line)
