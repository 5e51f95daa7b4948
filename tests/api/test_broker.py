import json
from contextlib import closing

from app.broker import RUN_SOLVE, Broker
from app.settings import Settings
from tests.support.waiting import wait_for


def next_message(redis_server):
    with redis_server.client() as client:
        headers = json.loads(wait_for(lambda: client.rpop("celery")))["headers"]
    return headers["task"], headers["argsrepr"]


def test_an_accepted_solve_wakes_a_worker_by_task_name(start_api, redis_server):
    solve = start_api(broker_url=redis_server.url()).submit()
    assert next_message(redis_server) == (RUN_SOLVE, repr([solve["id"]]))


def test_the_first_nudge_after_a_restart_arrives(redis_server):
    with closing(Broker(Settings(broker_url=redis_server.url()))) as broker:
        for solve_id in ("before", "after"):
            broker.nudge(solve_id)
            assert solve_id in next_message(redis_server)[1]
            redis_server.restart()


def test_a_nudge_to_a_dead_broker_is_dropped_and_logged_without_its_password(redis_server, caplog):
    redis_server.stop()
    with closing(Broker(Settings(broker_url=redis_server.url().replace("//", "//:s3cret@")))) as broker:
        broker.nudge("lost")
        (record,) = wait_for(lambda: [each for each in caplog.records if each.name == "app.broker"])
        assert not broker.is_reachable()
    assert record.solve_id == "lost"
    assert "s3cret" not in str(vars(record))
