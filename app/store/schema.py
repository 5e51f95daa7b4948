"""The version of the schema: checking it, and bringing a database up to it."""

from sqlalchemy import Connection, column, inspect, select, table

from app.store.database import is_sqlite, take_turn
from app.store.errors import SchemaError

# The migrations, oldest first. Named here so that serving does not import Alembic; a test compares them.
REVISIONS = ("0001",)
_VERSION = table("alembic_version", column("version_num"))


def check_schema(connection: Connection) -> None:
    revision = connection.execute(select(_VERSION)).scalar()
    _refuse_newer(revision)
    if revision != REVISIONS[-1]:
        raise SchemaError("The database is older than this version: run `ceda migrate`.")


def upgrade(connection: Connection) -> bool:
    """Apply the migrations that are missing, all or none. Tells whether there were any."""
    if not is_sqlite(connection):
        connection.exec_driver_sql("SET LOCAL statement_timeout = 0")
        connection.exec_driver_sql("SET LOCAL idle_in_transaction_session_timeout = 0")
    take_turn(connection, "migrate")
    versioned = inspect(connection).has_table(_VERSION.name)
    revision = connection.execute(select(_VERSION)).scalar() if versioned else None
    _refuse_newer(revision)
    if revision == REVISIONS[-1]:
        return False

    from alembic import command
    from alembic.config import Config

    config = Config(attributes={"connection": connection})
    config.set_main_option("script_location", "migrations:.")
    command.upgrade(config, "head")
    return True


def _refuse_newer(revision: str | None) -> None:
    if revision is not None and revision not in REVISIONS:
        raise SchemaError("The database was migrated by a newer version: upgrade ceda-scheduler.")
