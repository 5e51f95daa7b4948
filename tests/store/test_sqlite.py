"""Where SQLite's file goes, and how its writers keep out of one another's way."""

import sqlite3
from contextlib import closing

import pytest

from app.store.errors import UnavailableError
from tests.support.samples import queue


@pytest.mark.parametrize("folder", ["Fab%20A", "Fab A", "why?", "100%", "a#b", "測試"])
def test_the_database_is_in_the_data_folder_whatever_its_name(open_store, tmp_path, folder):
    queue(open_store(data_dir=tmp_path / folder))
    assert [path.name for path in tmp_path.iterdir()] == [folder]
    assert (tmp_path / folder / "ceda.db").is_file()


def test_a_database_that_the_release_misplaced_is_still_used_but_a_neighbours_is_not(
    open_store, tmp_path, caplog
):
    solve_id = queue(open_store(data_dir=tmp_path / "Fab A"))
    assert open_store(data_dir=tmp_path / "Fab%20A").solves.get(solve_id).status == "queued"
    assert f"move it to {tmp_path}/Fab%20A/ceda.db" in caplog.text

    (tmp_path / "Fab A" / "webhook-secret").touch()
    assert open_store(data_dir=tmp_path / "Fab%20A").solves.page().items == []


def test_no_writer_can_begin_until_a_commit_and_its_checkpoint_have_returned(
    open_store, tmp_path, monkeypatch
):
    """The overlap of the two is what the WAL-reset bug needs."""
    store = open_store()
    monkeypatch.setattr("app.store.database.sqlite._BUSY_SECONDS", 0.05)
    rival = open_store()
    with store.database.write() as connection:
        connection.connection.commit()  # SQLite's own lock is now free, as it is during a checkpoint.
        with closing(sqlite3.connect(tmp_path / "data" / "ceda.db", timeout=0)) as outsider:
            outsider.execute("BEGIN IMMEDIATE")
        with pytest.raises(UnavailableError):
            queue(rival)
    assert queue(rival)
