"""A database with no room left: reads go on, and everything that tells of health names the cause."""

import shutil
import subprocess
import tempfile
from contextlib import ExitStack, suppress
from pathlib import Path

import pytest

from app.store import database
from tests.api.harness import Api, large_problem, refusal
from tests.support.damage import run_sql
from tests.support.servers import Postgres


@pytest.fixture
def small_disk():
    with tempfile.TemporaryDirectory(prefix="ceda-test-") as folder:
        mount = ["mount", "-t", "tmpfs", "-o", "size=96m", "tmpfs", folder]
        if not shutil.which("mount") or subprocess.run(mount, capture_output=True).returncode:
            pytest.skip("needs the right to mount a small file system")
        yield Path(folder)
        subprocess.run(["umount", folder], check=True)


def check_all_tell_of_a_full_disk(api):
    for reply in (api.post_solve(problem=large_problem(1500)), api.http.get("/readyz")):
        assert "disk is full" in refusal(reply, 503)["detail"]
    assert "ceda_database_writable 0.0" in api.http.get("/metrics").text


@pytest.mark.parametrize("kind", ["sqlite", "postgresql"])
def test_a_full_disk_shows_before_any_write_has_failed_and_passes_by_itself(small_disk, kind, monkeypatch):
    monkeypatch.setattr(database, "VERDICT_SECONDS", 0)
    with ExitStack() as running:
        url = running.enter_context(Postgres(within=small_disk)).url() if kind == "postgresql" else None
        api = running.enter_context(Api(small_disk, database_url=url))
        solve = api.solved()
        with suppress(OSError):
            (small_disk / "filler").write_bytes(bytes(shutil.disk_usage(small_disk).free + 1))
        assert "disk is full" in refusal(api.http.get("/readyz"), 503)["detail"]
        check_all_tell_of_a_full_disk(api)
        assert api.get(solve["links"]["schedule"])["operations"]

        (small_disk / "filler").unlink()
        assert api.get("/readyz")["database"] == "ok"
        assert "ceda_database_writable 1.0" in api.http.get("/metrics").text
        assert api.submit()["status"] == "queued"


def test_a_write_that_found_no_room_shows_though_the_probe_would_pass(api, monkeypatch):
    monkeypatch.setattr(database, "VERDICT_SECONDS", 600)
    api.store.close()  # The pool then holds only the connection that gets the limit.
    run_sql(api.store, "PRAGMA max_page_count = 1")
    check_all_tell_of_a_full_disk(api)
