from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack

import pytest

from tests.api.harness import Api


@pytest.fixture
def start_api(tmp_path):
    """Starts an API with the settings given."""
    with ExitStack() as started:
        yield lambda **settings: started.enter_context(Api(tmp_path, **settings))


@pytest.fixture
def api(start_api):
    """With an empty store."""
    return start_api()


@pytest.fixture(scope="session")
def shared_api(tmp_path_factory):
    """For tests that mind neither what is stored nor what is queued."""
    with Api(tmp_path_factory.mktemp("shared")) as running:
        yield running


@pytest.fixture
def threads():
    with ThreadPoolExecutor(64) as pool:
        yield pool
