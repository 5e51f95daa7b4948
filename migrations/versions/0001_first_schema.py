"""The first schema: instances, solves, their schedules and progress, and the outbox of webhooks."""

import sqlalchemy as sa
from alembic import op

revision = "0001"
down_revision = None


def upgrade() -> None:
    op.create_table(
        "instances",
        sa.Column("number", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("name", sa.Text()),
        sa.Column("job_count", sa.Integer(), nullable=False),
        sa.Column("operation_count", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("warnings", sa.JSON(), nullable=False),
        sa.Column("problem", sa.Text(), nullable=False),
        sa.PrimaryKeyConstraint("number", name="pk_instances"),
        sa.UniqueConstraint("id", name="uq_instances_id"),
    )
    op.create_index("ix_instances_created_at", "instances", ["created_at"])
    op.create_table(
        "solves",
        sa.Column("number", sa.BigInteger().with_variant(sa.Integer(), "sqlite"), nullable=False),
        sa.Column("id", sa.Text(), nullable=False),
        sa.Column("instance_id", sa.Text(), nullable=False),
        sa.Column("parent_id", sa.Text()),
        sa.Column("status", sa.Text(), nullable=False),
        sa.Column("cancel_requested", sa.Boolean(), nullable=False),
        sa.Column("reference", sa.Text()),
        sa.Column("priority", sa.Integer(), nullable=False),
        sa.Column("options", sa.JSON(), nullable=False),
        sa.Column("webhook_url", sa.Text()),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("lost_attempts", sa.Integer(), nullable=False),
        sa.Column("lease_expires_at", sa.DateTime(timezone=True)),
        sa.Column("elapsed", sa.Double(), nullable=False),
        sa.Column("evaluations", sa.BigInteger(), nullable=False),
        sa.Column("best", sa.JSON()),
        sa.Column("moved", sa.Integer()),
        sa.Column("error", sa.JSON()),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("started_at", sa.DateTime(timezone=True)),
        sa.Column("finished_at", sa.DateTime(timezone=True)),
        sa.Column("warnings", sa.JSON(), nullable=False),
        sa.ForeignKeyConstraint(["instance_id"], ["instances.id"], name="fk_solves_instance_id"),
        sa.PrimaryKeyConstraint("number", name="pk_solves"),
        sa.UniqueConstraint("id", name="uq_solves_id"),
    )
    op.create_index("ix_solves_finished_at", "solves", ["finished_at"])
    op.create_index("ix_solves_instance_id_number", "solves", ["instance_id", "number"])
    op.create_index("ix_solves_reference_number", "solves", ["reference", "number"])
    op.create_index("ix_solves_status_number", "solves", ["status", "number"])
    op.create_table(
        "delivery_attempts",
        sa.Column("solve_id", sa.Text(), nullable=False),
        sa.Column("attempt", sa.Integer(), nullable=False),
        sa.Column("webhook_id", sa.Text(), nullable=False),
        sa.Column("attempted_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("duration", sa.Double(), nullable=False),
        sa.Column("outcome", sa.Text(), nullable=False),
        sa.Column("status_code", sa.Integer()),
        sa.Column("error", sa.Text()),
        sa.Column("next_attempt_at", sa.DateTime(timezone=True)),
        sa.ForeignKeyConstraint(
            ["solve_id"], ["solves.id"], name="fk_delivery_attempts_solve_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("solve_id", "attempt", name="pk_delivery_attempts"),
    )
    op.create_table(
        "idempotency_keys",
        sa.Column("scope", sa.Text(), nullable=False),
        sa.Column("key", sa.Text(), nullable=False),
        sa.Column("fingerprint", sa.Text(), nullable=False),
        sa.Column("instance_id", sa.Text()),
        sa.Column("solve_id", sa.Text()),
        sa.ForeignKeyConstraint(
            ["instance_id"], ["instances.id"], name="fk_idempotency_keys_instance_id", ondelete="CASCADE"
        ),
        sa.ForeignKeyConstraint(
            ["solve_id"], ["solves.id"], name="fk_idempotency_keys_solve_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("scope", "key", name="pk_idempotency_keys"),
    )
    op.create_index("ix_idempotency_keys_instance_id", "idempotency_keys", ["instance_id"])
    op.create_index("ix_idempotency_keys_solve_id", "idempotency_keys", ["solve_id"])
    op.create_table(
        "outbox",
        sa.Column("solve_id", sa.Text(), nullable=False),
        sa.Column("webhook_id", sa.Text(), nullable=False),
        sa.Column("url", sa.Text(), nullable=False),
        sa.Column("receiver", sa.Text(), nullable=False),
        sa.Column("state", sa.Text(), nullable=False),
        sa.Column("attempts", sa.Integer(), nullable=False),
        sa.Column("failures", sa.Integer(), nullable=False),
        sa.Column("created_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("next_attempt_at", sa.DateTime(timezone=True)),
        sa.Column("body", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(["solve_id"], ["solves.id"], name="fk_outbox_solve_id", ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("solve_id", name="pk_outbox"),
    )
    op.create_index("ix_outbox_state_next_attempt_at", "outbox", ["state", "next_attempt_at"])
    op.create_table(
        "schedules",
        sa.Column("solve_id", sa.Text(), nullable=False),
        sa.Column("role", sa.Text(), nullable=False),
        sa.Column("schedule", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["solve_id"], ["solves.id"], name="fk_schedules_solve_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("solve_id", "role", name="pk_schedules"),
    )
    op.create_table(
        "snapshots",
        sa.Column("solve_id", sa.Text(), nullable=False),
        sa.Column("id", sa.Integer(), nullable=False),
        sa.Column("elapsed", sa.Double(), nullable=False),
        sa.Column("evaluations", sa.BigInteger(), nullable=False),
        sa.Column("objective", sa.Double(), nullable=False),
        sa.Column("makespan", sa.BigInteger(), nullable=False),
        sa.Column("excess_wait", sa.BigInteger(), nullable=False),
        sa.Column("lower_bound", sa.Double(), nullable=False),
        sa.ForeignKeyConstraint(
            ["solve_id"], ["solves.id"], name="fk_snapshots_solve_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("solve_id", "id", name="pk_snapshots"),
    )
