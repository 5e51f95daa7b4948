"""The Dockerfile and the compose file, as far as they can be checked with no Docker engine."""

import json
import os
import re
import subprocess
import sys
import tomllib
from pathlib import Path

import pytest
import yaml

from tests.support.processes import Process, Service, environment
from tests.support.receiver import SECRET
from tests.support.waiting import wait_for

ROOT = Path(__file__).parents[2]
TOOLS = Path(sys.executable).parent
COMPOSE = (ROOT / "docker-compose.yml").read_text()
DOCKERFILE = (ROOT / "Dockerfile").read_text()
SERVICES = yaml.safe_load(COMPOSE)["services"]


@pytest.mark.parametrize(
    "command",
    [
        ["hadolint", "Dockerfile"],
        ["check-jsonschema", "--builtin-schema", "vendor.compose-spec", "docker-compose.yml"],
    ],
    ids=["dockerfile", "compose"],
)
def test_the_linter_finds_nothing(command):
    result = subprocess.run([TOOLS / command[0], *command[1:]], cwd=ROOT, capture_output=True, text=True)
    assert result.returncode == 0, result.stdout + result.stderr


def test_the_build_gets_what_the_wheel_needs_and_nothing_else():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())
    packages = project["tool"]["hatch"]["build"]["targets"]["wheel"]["packages"]
    needed = {*packages, project["project"]["readme"], "pyproject.toml", "constraints.txt", "LICENSE"}
    copied = {
        source for line in re.findall(r"^COPY (?!--)(.+) \S+$", DOCKERFILE, re.M) for source in line.split()
    }
    rules = (ROOT / ".dockerignore").read_text().splitlines()
    assert "*" in rules
    assert copied == {rule[1:] for rule in rules if rule.startswith("!")} == needed


def test_the_user_who_runs_the_image_is_not_root_and_warms_a_portable_cache():
    before, user, after = re.split(r"^USER (\d+)$", DOCKERFILE, flags=re.M)
    assert int(user) != 0
    assert "NUMBA_CPU_NAME=generic" in before
    assert "warm_up" in after
    assert json.loads(re.search(r"^CMD (.+)$", after, re.M)[1]) == SERVICES["api"]["command"]


def test_no_secret_is_built_in():
    secrets = [
        value
        for service in SERVICES.values()
        for name, value in service.get("environment", {}).items()
        if re.search("PASSWORD|KEY|SECRET", name)
    ]
    assert secrets
    assert all(re.fullmatch(r"\$\{\w+:\?[^}]+\}", value) for value in secrets)
    assert not re.search(r"://\w*:[^@/]+@", COMPOSE)


def test_only_the_api_is_published_and_all_that_keeps_running_is_checked():
    assert [name for name, service in SERVICES.items() if "ports" in service] == ["api"]
    assert [name for name, service in SERVICES.items() if "healthcheck" not in service] == ["migrate"]


def test_the_compose_files_own_commands_solve_and_report(tmp_path, postgres_url, redis_server, receiver):
    dotenv = {
        "POSTGRES_PASSWORD": "p@ss/word",
        "CEDA_API_KEYS": "key",
        "CEDA_WEBHOOK_SECRET": SECRET,
        "CEDA_WEBHOOK_ALLOW": "127.0.0.1",
    }
    database = "postgresql://{POSTGRES_USER}@postgres:5432/{POSTGRES_DB}"
    with Service(tmp_path, api_keys="key") as client:
        on_loopback = {
            database.format(**SERVICES["postgres"]["environment"]): postgres_url,
            "redis://redis:6379/0": redis_server.url(),
            "0.0.0.0": "127.0.0.1",
            "8000": str(client.port),
            "/tmp/alive": str(tmp_path / "alive"),
        }
        assert all(text in COMPOSE for text in on_loopback)
        text = re.sub("|".join(map(re.escape, on_loopback)), lambda found: on_loopback[found[0]], COMPOSE)
        text = re.sub(r"\$\{(\w+):\?[^}]*\}", lambda found: dotenv[found[1]], text)
        services = yaml.safe_load(text)["services"]

        def start(name, command, log):
            path = {"PATH": f"{TOOLS}{os.pathsep}{os.environ['PATH']}"}
            env = environment() | path | dotenv | services[name]["environment"]
            client.processes.append(Process(command, tmp_path / log, env, tmp_path))
            return client.processes[-1]

        def up(name):
            return start(name, services[name]["command"], f"{name}.log")

        def is_healthy(name):
            form, *command = services[name]["healthcheck"]["test"]
            shell = {"CMD": [], "CMD-SHELL": ["sh", "-c"]}[form]
            return start(name, shell + command, "health.log").popen.wait(60) == 0

        assert not is_healthy("api")
        assert not is_healthy("worker")
        assert up("migrate").popen.wait(60) == 0
        api, worker = up("api"), up("worker")
        api.wait_for_output("Serving on")
        worker.wait_for_output("Worker ready")
        wait_for(lambda: is_healthy("api") and is_healthy("worker"))

        problem = json.loads((ROOT / "examples/small.json").read_text())
        solve_id = client.submit(problem, webhook=receiver.url, options={"time_limit": 0.2})
        event = receiver.wait()[0].event
        assert (event["type"], event["data"]["id"]) == ("solve.succeeded", solve_id)
        assert (api.stop(), worker.stop()) == (0, 0)
