"""What a PostgreSQL that is not ours to set up may do."""

import json
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, closing

import pytest

from app.settings import Settings
from app.store import Store
from app.store.database import watched
from app.store.errors import CannotWriteError, SchemaError, UnavailableError, UnstorableTextError
from app.store.leases import Report, SavedBest
from app.store.models import Idempotency, Parent
from tests.support.damage import run_sql
from tests.support.forwarder import Forwarder
from tests.support.samples import TINY, queue, tiny_schedule
from tests.support.servers import Postgres

NOT_LATIN = "批\N{GRINNING FACE}é"


def test_after_a_failover_writes_find_the_primary(open_store):
    with Postgres() as old, Postgres() as new, Forwarder(old.port) as front:
        for server in (old, new):
            open_store(database_url=server.url())
        old.become_standby()
        both = open_store(
            database_url=f"postgresql://ceda@/postgres?host=127.0.0.1:{old.port}&host=127.0.0.1:{new.port}"
        )
        assert queue(both)

        url = f"postgresql://ceda@127.0.0.1:{front.port}/postgres?target_session_attrs=any"
        with closing(Store(Settings(database_url=url))) as store:
            with ExitStack() as pooled:
                for _ in range(3):
                    pooled.enter_context(store.database.read())
            front.target_port = new.port
            with pytest.raises(CannotWriteError, match="read-only"):
                queue(store)
            assert len({queue(store) for _ in range(3)}) == 3


def test_a_frozen_server_is_given_up_and_a_slow_one_is_waited_for(open_store, monkeypatch):
    monkeypatch.setattr(watched, "SUSPICIOUS_SECONDS", 0.1)
    with Postgres() as server:
        store = open_store(database_url=server.url())
        run_sql(store, "SELECT pg_sleep(0.5)")

        def freeze_within_a_transaction():
            with store.database.write() as connection, server.frozen():
                connection.exec_driver_sql("SELECT 1")

        with pytest.raises(UnavailableError) as refusal:
            freeze_within_a_transaction()
        assert "stopped answering" in str(refusal.value.__cause__)
        assert store.solves.get(queue(store)).status == "queued"


def test_a_session_that_stays_silent_is_given_up_though_its_server_answers(
    open_store, postgres_url, monkeypatch
):
    store = open_store(database_url=postgres_url)
    monkeypatch.setattr(watched, "SUSPICIOUS_SECONDS", 0.1)
    monkeypatch.setattr(watched.WatchedConnection, "longest_silence", 0.3)
    with pytest.raises(UnavailableError):
        run_sql(store, "SELECT pg_sleep(20)")


@pytest.mark.parametrize("encoding", ["LATIN1", "SQL_ASCII"])
def test_problems_and_schedules_hold_any_text_in_any_encoding(open_store, postgres, encoding):
    store = open_store(database_url=postgres.create_database(f"TEMPLATE template0 ENCODING {encoding}"))
    plan = tiny_schedule().model_dump_json().replace('"J"', f'"{NOT_LATIN}"')
    problem = TINY | {"jobs": [TINY["jobs"][0] | {"id": NOT_LATIN}]}
    solve_id = queue(
        store, problem, parent=Parent("parent", plan), reference="é", webhook_url="http://localhost/"
    )
    claim = store.leases.claim()
    _, parent = store.leases.plans(claim)
    store.leases.finish(claim, Report(1, 1, best=SavedBest.of(parent)))
    assert store.instances.problem(claim.solve.instance_id).jobs[0].id == NOT_LATIN
    assert store.solves.schedule(solve_id).operations[0].job == NOT_LATIN
    assert json.loads(store.deliveries.claim(10).body)["data"]["reference"] == "é"
    if encoding == "SQL_ASCII":
        assert store.solves.get(queue(store, reference=NOT_LATIN)).reference == NOT_LATIN
    else:
        with pytest.raises(UnstorableTextError):
            queue(store, reference=NOT_LATIN)


@pytest.mark.parametrize("isolation", ["repeatable read", "serializable"])
def test_the_databases_own_defaults_change_nothing(open_store, postgres, isolation):
    odd = {
        "DateStyle": "German",
        "lock_timeout": "1ms",
        "extra_float_digits": -10,
        "client_encoding": "LATIN1",
    }
    store = open_store(database_url=postgres.create_database(default_transaction_isolation=isolation, **odd))
    key = Idempotency("key", "digest")
    with ThreadPoolExecutor(12) as pool:
        (solve_id,) = set(pool.map(lambda _: queue(store, idempotency=key, reference=NOT_LATIN), range(12)))
    store.leases.renew(store.leases.claim(), Report(1 / 3, 1))
    assert store.solves.get(solve_id).elapsed == 1 / 3


def test_a_role_that_may_only_read_and_write_serves_but_does_not_migrate(open_store, postgres, postgres_url):
    role = f"role_{postgres_url.rpartition('_')[2]}"
    postgres.execute(f"CREATE ROLE {role} LOGIN")
    postgres.execute(f"REVOKE TEMPORARY ON DATABASE {postgres_url.rpartition('/')[2]} FROM PUBLIC")
    with closing(Store(Settings(database_url=postgres_url.replace("ceda@", f"{role}@")))) as store:
        with pytest.raises(UnavailableError, match="needs CREATE"):
            store.migrate()
        owner = open_store(database_url=postgres_url)
        with pytest.raises(UnavailableError, match="lacks a privilege"):
            store.check_ready()
        run_sql(owner, f"GRANT pg_read_all_data, pg_write_all_data TO {role}")
        store.database.check_writable()
        assert store.solves.get(queue(store)).status == "queued"


@pytest.mark.parametrize(
    ("theirs", "message"),
    [
        ("CREATE TABLE solves (id int)", "changed nothing"),
        ("CREATE TABLE alembic_version AS SELECT 'ae1027a6acf' AS version_num", "another application"),
    ],
)
def test_another_applications_tables_are_left_alone(postgres_url, theirs, message):
    with closing(Store(Settings(database_url=postgres_url))) as store:
        run_sql(store, theirs)
        with pytest.raises(SchemaError, match=message):
            store.migrate()
        with pytest.raises(SchemaError, match="lacks this version's tables"):
            store.instances.page()
