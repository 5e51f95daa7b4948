from concurrent.futures import ThreadPoolExecutor
from contextlib import closing

import pytest
from alembic.autogenerate import compare_metadata
from alembic.config import Config
from alembic.migration import MigrationContext
from alembic.script import ScriptDirectory
from sqlalchemy import inspect

from app.settings import Settings
from app.store import Store
from app.store.database.schema import REVISIONS
from app.store.errors import SchemaError
from app.store.tables import metadata


def describe(connection):
    """All that the database tells of our tables, including the keys that Alembic does not compare."""
    inspector = inspect(connection)
    return {
        name: (
            [column | {"type": repr(column["type"])} for column in inspector.get_columns(name)],
            inspector.get_pk_constraint(name),
            sorted(inspector.get_foreign_keys(name), key=str),
            sorted(inspector.get_indexes(name), key=str),
            inspector.get_unique_constraints(name),
        )
        for name in inspector.get_table_names()
        if name != "alembic_version"
    }


def test_migrations_give_exactly_the_declared_schema(store):
    with store.database.write() as connection:
        context = MigrationContext.configure(connection, opts={"compare_server_default": True})
        assert compare_metadata(context, metadata) == []
        migrated = describe(connection)
        metadata.drop_all(connection)
        metadata.create_all(connection)
        assert describe(connection) == migrated
    assert migrated.keys() == metadata.tables.keys()


def test_the_listed_revisions_are_the_shipped_ones():
    config = Config()
    config.set_main_option("script_location", "migrations:.")
    newest_first = [script.revision for script in ScriptDirectory.from_config(config).walk_revisions()]
    assert tuple(reversed(newest_first)) == REVISIONS


def test_an_empty_database_is_not_ready_until_one_of_several_migrations_has_run(database_url):
    with closing(Store(Settings(database_url=database_url))) as store:
        for call in (store.check_ready, store.solves.page):
            with pytest.raises(SchemaError, match="ceda migrate"):
                call()
        with ThreadPoolExecutor(4) as pool:
            assert sorted(pool.map(lambda _: store.migrate(), range(4))) == [False, False, False, True]
        store.check_ready()


def test_a_database_of_a_newer_version_is_left_alone(store):
    with store.database.write() as connection:
        connection.exec_driver_sql("UPDATE alembic_version SET version_num = '9999'")
    for call in (store.check_ready, store.migrate):
        with pytest.raises(SchemaError, match="newer version"):
            call()
