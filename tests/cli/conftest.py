import json
import os
import pty
import subprocess
from contextlib import suppress

import pytest
from typer.testing import CliRunner

from app.cli import cli
from tests.formats.saving import PROBLEM
from tests.support.processes import CEDA


@pytest.fixture(autouse=True)
def folder(tmp_path, monkeypatch):
    """The working folder, with a small `problem.json` in it."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "problem.json").write_text(json.dumps(PROBLEM))
    return tmp_path


@pytest.fixture
def ceda():
    """Runs a command line in this process, which is quick. Any traceback fails the test."""
    return lambda line: CliRunner().invoke(cli, line, catch_exceptions=False)


@pytest.fixture
def in_terminal():
    """Runs the real command on a terminal, and gives all that it showed."""

    def run(line):
        screen, device = pty.openpty()
        environment = os.environ | {"TERM": "xterm", "COLUMNS": "120"}
        shown = b""
        with subprocess.Popen(
            [CEDA, *line.split()], stdout=device, stderr=device, env=environment
        ) as process:
            os.close(device)
            with suppress(OSError):  # That is how a terminal says that the command has ended.
                while chunk := os.read(screen, 4096):
                    shown += chunk
        os.close(screen)
        assert process.returncode == 0, shown
        return shown.decode()

    return run
