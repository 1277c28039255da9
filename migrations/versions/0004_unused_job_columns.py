"""Drops two columns of `jobs` that nothing reads."""

from alembic import op

revision = "0004"
down_revision = "0003"


def upgrade() -> None:
    for column in ("deliveries", "deliver_at"):
        op.execute(f"ALTER TABLE jobs DROP COLUMN {column}")
