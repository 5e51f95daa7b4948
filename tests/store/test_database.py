import socket
from contextlib import closing

import pytest

from app.settings import Settings, SettingsError
from app.store import Store
from app.store.errors import UnavailableError
from tests.support.samples import queue
from tests.support.servers import Postgres


def test_an_outage_is_one_kind_of_error_and_passes_by_itself(open_store):
    with Postgres() as server:
        store = open_store(database_url=server.url())
        solve_id = queue(store)
        server.restart()
        assert store.solves.get(solve_id).status == "queued"
        server.stop()
        for call in (store.check_ready, store.figures, store.leases.claim, lambda: queue(store)):
            with pytest.raises(UnavailableError):
                call()
        server.start()
        assert store.leases.claim().solve.id == solve_id


def test_a_server_that_never_answers_is_given_up():
    with socket.create_server(("127.0.0.1", 0)) as silent:
        url = f"postgresql://ceda:hush@127.0.0.1:{silent.getsockname()[1]}/ceda"
        with closing(Store(Settings(database_url=url))) as store, pytest.raises(UnavailableError) as refusal:
            store.check_ready()
    assert "timeout" in str(refusal.value.__cause__)
    assert "hush" not in f"{refusal.value} {refusal.value.__cause__}"


def test_a_file_that_is_no_database_is_unavailable(tmp_path):
    (tmp_path / "ceda.db").write_text("lot,operation\n" * 100)
    with closing(Store(Settings(data_dir=tmp_path))) as store, pytest.raises(UnavailableError):
        store.migrate()


@pytest.mark.parametrize("url", ["postgresql://u:hush@localhost:port/d", "sqlite:///:memory:"])
def test_an_unusable_url_is_refused_without_being_shown(url):
    with pytest.raises(SettingsError, match="CEDA_DATABASE_URL") as refusal:
        Store(Settings(database_url=url))
    assert "hush" not in str(refusal.value)
