import pytest

from tests.support.processes import Service
from tests.support.receiver import SECRET
from tests.support.servers import Postgres


@pytest.fixture
def database():
    """A server of the test's own, which it may stop."""
    with Postgres() as server:
        yield server


@pytest.fixture
def cluster(tmp_path, database, redis_server, open_store):
    """Production's settings on a migrated database, with nothing started yet."""
    open_store(database_url=database.url())
    with Service(
        tmp_path,
        database_url=database.url(),
        broker_url=redis_server.url(),
        api_keys="hush-api-key",
        webhook_secret=SECRET,
        webhook_allow="127.0.0.1",
    ) as service:
        yield service
