"""An installed copy runs from any folder, with its migrations and its page.

Only the project is installed. Its dependencies and the compiled engine are those of the test environment.
"""

import json
import shutil
import subprocess
import sys
import sysconfig
from pathlib import Path

import httpx
import pytest

from tests.formats.saving import PROBLEM
from tests.support.processes import Process, environment
from tests.support.waiting import free_port, wait_for

ROOT = Path(__file__).parents[2]
PACKAGES = ("app", "worker", "migrations")
PIP = (sys.executable, "-m", "pip", "--quiet", "--disable-pip-version-check")
OFFLINE = ("--no-deps", "--no-index", "--no-build-isolation", "--no-cache-dir")


def run(*command, cwd):
    done = subprocess.run(command, cwd=cwd, env=environment(), capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
    return done.stdout


def wheel(folder):
    run(*PIP, "wheel", *OFFLINE, "--wheel-dir", folder, ROOT, cwd=folder)
    return next(folder.glob("*.whl"))


def git_url(folder):
    """A repository of the files as they are now, so that the test sees what is not yet committed."""
    for name in (*PACKAGES, "pyproject.toml", "README.md", "LICENSE", ".gitignore"):
        (shutil.copytree if name in PACKAGES else shutil.copy)(ROOT / name, folder / name)
    git = ("git", "-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false")
    for step in (("init",), ("add", "."), ("commit", "--no-verify", "--message", "Snapshot")):
        run(*git, *step, cwd=folder)
    return f"git+{folder.as_uri()}"


def install(requirement, venv):
    """A new environment that finds the dependencies here, but not the editable project."""
    run(sys.executable, "-m", "venv", "--without-pip", venv, cwd=venv.parent)
    packages = next(venv.glob("lib/python*/site-packages"))
    (packages / "dependencies.pth").write_text(sysconfig.get_path("purelib"))
    run(venv / "bin/python", *PIP[1:], "install", *OFFLINE, "--ignore-installed", requirement, cwd=venv)
    return packages


@pytest.mark.parametrize("source", [wheel, git_url])
def test_an_installed_copy_solves_and_serves_from_another_folder(source, tmp_path):
    built, venv, elsewhere = (tmp_path / name for name in ("built", "venv", "elsewhere"))
    built.mkdir()
    elsewhere.mkdir()
    packages, ceda = install(source(built), venv), venv / "bin/ceda"
    for name in PACKAGES:
        found = run(venv / "bin/python", "-c", f"import {name}; print({name}.__file__)", cwd=elsewhere)
        assert Path(found.strip()).is_relative_to(packages)

    (elsewhere / "problem.json").write_text(json.dumps(PROBLEM))
    schedule = run(ceda, "solve", "problem.json", "--max-evaluations", "2000", cwd=elsewhere)
    assert json.loads(schedule)["makespan"] == 1225

    port = free_port()
    command = [ceda, "serve", "--port", str(port)]
    server = Process(command, tmp_path / "serve.log", environment(data_dir=tmp_path / "data"), elsewhere)
    try:
        server.wait_for_output("Serving on")
        with httpx.Client(base_url=f"http://127.0.0.1:{port}", timeout=90, trust_env=False) as http:
            check_pages(http)
            request = {"problem": PROBLEM, "options": {"max_evaluations": 2000}}
            location = http.post("/v1/solves", json=request).raise_for_status().headers["Location"]
            solve = wait_for(
                lambda: (now := http.get(location).json())["finished_at"] and now, 180, interval=0.1
            )
        assert (solve["status"], solve["best"]["makespan"]) == ("succeeded", 1225)
    finally:
        server.kill()


def check_pages(http):
    static = ROOT / "app/web/static"
    assert http.get("/docs").status_code == 200
    assert http.get("/").content == (static / "index.html").read_bytes()
    for file in (*static.rglob("*.js"), *static.rglob("*.css")):
        assert http.get(f"/static/{file.relative_to(static).as_posix()}").content == file.read_bytes()
