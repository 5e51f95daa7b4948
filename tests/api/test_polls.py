import asyncio

from app.api.polls import Polls
from app.store.errors import NotFoundError, UnavailableError


def poll_at_once(solve_ids, answer):
    """The outcome of each poll, and the ids that each query asked for."""
    queries = []

    async def read(ids):
        queries.append(set(ids))
        await asyncio.sleep(0)
        return answer(len(queries))

    async def run():
        polls = Polls(read)
        return await asyncio.gather(*map(polls.get, solve_ids), return_exceptions=True)

    return asyncio.run(run()), queries


def test_polls_that_arrive_during_a_query_share_the_next_and_never_get_its_older_answer():
    (*found, missing), queries = poll_at_once("aabx", lambda number: {"a": f"a{number}", "b": f"b{number}"})
    assert queries == [{"a"}, {"a", "b", "x"}]
    assert found == ["a1", "a2", "b2"]
    assert isinstance(missing, NotFoundError)


def test_in_an_outage_the_polls_of_a_batch_do_not_each_wait_for_a_query_to_fail():
    def fail(_):
        raise UnavailableError("down")

    outcomes, queries = poll_at_once("abcd", fail)
    assert [type(outcome) for outcome in outcomes] == [UnavailableError] * 4
    assert len(queries) == 2
