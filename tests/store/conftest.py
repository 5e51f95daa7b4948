import pytest


@pytest.fixture
def store(open_store, database_url):
    return open_store(database_url=database_url)
