from concurrent.futures import ThreadPoolExecutor
from datetime import UTC, datetime, timedelta

import pytest

from app.domain.faults import Fault
from app.domain.options import Options
from app.domain.problem import Problem
from app.store.errors import BadCursorError, ConflictError, KeyReusedError, NotFoundError, QueueFullError
from app.store.leases import Report, SavedBest
from app.store.models import Idempotency, NewInstance, NewSolve, Parent
from tests.support.samples import TINY, canceled, new_instance, queue, tiny_schedule

KEY = Idempotency("key", "body")


def test_an_instance_and_its_solve_come_back_as_given(store):
    problem, warning = Problem.model_validate(TINY), Fault(code="odd", pointer="#/jobs", detail="測試")
    instance = store.instances.create(NewInstance.of(problem, [warning]))
    request = NewSolve(Options(seed=3), "http://localhost/hook?token=hush", "'; --", 7)
    solve = store.solves.create(instance.id, request, warnings=[warning])

    assert store.instances.problem(instance.id) == problem
    assert store.instances.page().items == [store.instances.get(instance.id)] == [instance]
    assert (instance.name, instance.operation_count, instance.warnings) == ("tiny", 1, [warning])
    assert store.solves.get(solve.id) == solve
    assert (solve.status, solve.instance_name, solve.warnings) == ("queued", "tiny", [warning])
    assert abs(solve.created_at - datetime.now(UTC)) < timedelta(minutes=1)
    assert solve.links.gantt_svg == f"/v1/solves/{solve.id}/gantt.svg"
    assert store.solves.request(solve.id) == request
    assert store.solves.statuses([solve.id, "\x00"]) == {solve.id: "queued"}
    assert store.solves.get_many([solve.id, "0" * 36]) == {solve.id: solve}
    assert "hush" not in solve.model_dump_json()


def test_an_unknown_id_is_not_found_whatever_it_holds(store):
    solves, instances, deliveries = store.solves, store.instances, store.deliveries
    calls = [solves.get, solves.cancel, solves.delete, solves.progress, solves.schedule, solves.request]
    calls += [instances.get, instances.problem, instances.delete, deliveries.attempts, deliveries.resend]
    for call in [*calls, lambda instance_id: solves.create(instance_id, NewSolve())]:
        for unknown in ("0" * 36, "\x00", "\ud800"):
            with pytest.raises(NotFoundError):
                call(unknown)


def test_pages_are_newest_first_and_unmoved_by_arrivals(store):
    ids = [queue(store, reference="ab"[number % 2]) for number in range(5)]
    first = store.solves.page(limit=3)
    queue(store)
    second = store.solves.page(limit=3, cursor=first.next)

    assert [solve.id for solve in first.items + second.items] == ids[::-1]
    assert second.next is None
    assert [solve.id for solve in store.solves.page(reference="b").items] == [ids[3], ids[1]]
    assert store.solves.page(status="failed").items == store.solves.page(reference="\x00").items == []
    for cursor in ("", "x", "-1", "9" * 30):
        with pytest.raises(BadCursorError):
            store.solves.page(cursor=cursor)


def test_twenty_repeats_at_once_give_one_solve(store):
    with ThreadPoolExecutor(20) as pool:
        ids = set(pool.map(lambda _: queue(store, idempotency=KEY), range(20)))
    assert ids == {store.solves.replay(KEY).id}
    assert len(store.solves.page().items) == len(store.instances.page().items) == 1
    with pytest.raises(KeyReusedError):
        queue(store, idempotency=Idempotency(KEY.key, "another body"))


def test_a_key_lasts_as_long_as_what_it_created(store):
    instance = store.instances.create(new_instance(), KEY)
    solve_id = canceled(store, idempotency=KEY)
    assert store.instances.create(new_instance(), KEY) == instance
    store.instances.delete(instance.id)
    store.solves.delete(solve_id)
    assert store.instances.replay(KEY) is store.solves.replay(KEY) is None


def test_a_full_queue_takes_no_more_but_still_answers_a_repeat(open_store, database_url):
    store = open_store(database_url=database_url, max_queue_length=3)
    first = queue(store, idempotency=KEY)
    with ThreadPoolExecutor(8) as pool:
        errors = [future.exception() for future in [pool.submit(queue, store) for _ in range(8)]]
    assert sum(isinstance(error, QueueFullError) for error in errors) == 6
    assert len(store.instances.page().items) == 3
    assert queue(store, idempotency=KEY) == first


def test_what_is_in_use_cannot_be_deleted(store):
    solve = store.solves.get(queue(store))
    with pytest.raises(ConflictError, match="cancel it first"):
        store.solves.delete(solve.id)
    with pytest.raises(ConflictError, match="no schedule yet"):
        store.solves.schedule(solve.id)
    ended = store.solves.cancel(solve.id)
    assert (ended.status, store.solves.cancel(solve.id)) == ("canceled", ended)
    with pytest.raises(ConflictError, match="still use"):
        store.instances.delete(solve.instance_id)
    store.solves.delete(solve.id)
    store.instances.delete(solve.instance_id)
    assert store.instances.page().items == []


def test_a_replan_keeps_its_parents_plan_when_the_parent_is_deleted(store):
    parent_id = queue(store)
    store.leases.finish(store.leases.claim(), Report(1, 1, best=SavedBest.of(tiny_schedule())))
    queue(store, parent=Parent(parent_id, store.solves.schedule_json(parent_id)))
    store.solves.delete(parent_id)
    claim = store.leases.claim()
    assert claim.solve.parent_id == parent_id
    assert store.leases.plans(claim) == (None, tiny_schedule())


def test_retention_spares_the_young_the_unfinished_and_the_undelivered(store):
    canceled(store)
    kept = {queue(store), canceled(store, webhook_url="http://localhost/")}
    assert store.purge(timedelta(days=1)) == 0
    assert store.purge(timedelta(0)) == 2
    assert {solve.id for solve in store.solves.page().items} == kept
    assert len(store.instances.page().items) == 2


def test_figures_count_what_is_stored(store):
    queue(store)
    canceled(store, webhook_url="http://localhost/")
    figures = store.figures()
    assert figures.solves == {"queued": 1, "running": 0, "succeeded": 0, "failed": 0, "canceled": 1}
    assert figures.webhooks["pending"] == 1
    assert figures.oldest_queued_seconds > figures.oldest_pending_webhook_seconds > 0
