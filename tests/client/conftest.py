"""A client that openapi-python-client makes from the spec of a real `ceda serve`."""

import importlib
import os
import subprocess
import sys
from pathlib import Path

import pytest

from tests.support.processes import Service

GENERATOR = Path(sys.prefix) / "client-generator/bin/openapi-python-client"
PACKAGE = "ceda_client"
KEY = "the-key-of-a-generated-client"


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    if not GENERATOR.exists():
        (pytest.fail if os.environ.get("CI") else pytest.skip)("`make test` installs the client generator.")
    with Service(tmp_path_factory.mktemp("client"), api_keys=KEY) as running:
        running.serve()
        yield running


@pytest.fixture(scope="module")
def generated(service):
    """Imports a module of the client, which must have been generated with nothing left out."""
    (service.folder / "openapi.json").write_bytes(service.http.get("/openapi.json").content)
    command = [GENERATOR, "generate", "--path", "openapi.json", "--meta", "none", "--output-path", PACKAGE]
    command += ["--config", Path(__file__).with_name("config.yaml"), "--fail-on-warning"]
    with_its_ruff = os.environ | {"PATH": str(GENERATOR.parent)}
    done = subprocess.run(command, cwd=service.folder, env=with_its_ruff, capture_output=True, text=True)
    assert done.returncode == 0, done.stdout + done.stderr
    with pytest.MonkeyPatch.context() as patch:
        patch.syspath_prepend(service.folder)
        yield lambda module: importlib.import_module(f"{PACKAGE}.{module}")


@pytest.fixture
def models(generated):
    return generated("models")


@pytest.fixture
def call(generated, service):
    """Calls an operation, such as `solves.get_solve`, and gives its parsed reply."""
    connect = generated("client").AuthenticatedClient
    with connect(service.url, token=KEY, timeout=90, httpx_args={"trust_env": False}) as client:
        yield lambda name, *path, **given: generated(f"api.{name}").sync(*path, client=client, **given)
