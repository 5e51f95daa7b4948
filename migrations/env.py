"""Alembic's entry point. `ceda migrate` runs it inside a transaction of its own."""

from alembic import context

from app.store.tables import metadata

context.configure(connection=context.config.attributes["connection"], target_metadata=metadata)
context.run_migrations()
