"""Fixtures that every package's tests may use. Servers start only when a test asks for them."""

import os
import shutil
import ssl

import pytest

from app.settings import Settings
from app.store import Store
from tests.support.certificates import Authority
from tests.support.processes import Service, environment
from tests.support.receiver import Receiver
from tests.support.servers import Postgres, Redis


def pytest_configure():
    """A developer's own settings must not point a test at a real database."""
    for name in os.environ.keys() - environment().keys():
        del os.environ[name]


@pytest.fixture(scope="session")
def postgres():
    """Shared, so never stopped by a test: one that does starts its own `Postgres`."""
    with Postgres() as server:
        yield server


@pytest.fixture
def postgres_url(postgres):
    """An empty database."""
    return postgres.create_database()


@pytest.fixture
def redis_server():
    with Redis() as server:
        yield server


@pytest.fixture(params=["sqlite", "postgresql"])
def database_url(request, tmp_path):
    """An empty database of each kind."""
    if request.param == "sqlite":
        return f"sqlite:///{tmp_path}/ceda.db"
    return request.getfixturevalue("postgres_url")


@pytest.fixture
def open_store(tmp_path):
    """Opens migrated stores with the settings given, and closes them after the test."""
    stores = []

    def open_one(**settings):
        stores.append(Store(Settings(**{"data_dir": tmp_path / "data"} | settings)))
        stores[-1].migrate()
        return stores[-1]

    yield open_one
    for store in stores:
        store.close()


@pytest.fixture
def receiver():
    with Receiver() as server:
        yield server


@pytest.fixture
def embedded(tmp_path):
    """The embedded default, not yet started: call its `serve()`."""
    with Service(tmp_path) as service:
        yield service


@pytest.fixture(scope="session")
def authority(tmp_path_factory):
    if not shutil.which("openssl"):
        pytest.skip("needs openssl to make certificates")
    return Authority(tmp_path_factory.mktemp("authority"))


@pytest.fixture
def strict_tls_defaults(monkeypatch):
    """What Python 3.13 and later have, on any version."""
    create = ssl.create_default_context

    def create_strict(*arguments, **keywords):
        context = create(*arguments, **keywords)
        context.verify_flags |= ssl.VERIFY_X509_STRICT | ssl.VERIFY_X509_PARTIAL_CHAIN
        return context

    monkeypatch.setattr(ssl, "create_default_context", create_strict)
