"""How each sync has fared, and a `v_forecasts` whose issued rows are found by index."""

import sqlalchemy as sa
from alembic import op

revision = "0006"
down_revision = "0005"

_ISSUED_IDS = "(SELECT job_id FROM issued_forecasts UNION SELECT job_id FROM issued_totals)"
_FORECASTS = """
    VIEW v_forecasts AS
    SELECT j.id AS forecast_id, j.kind, j.stock_id AS stock, j.year, s.model, s.target, s.ages,
           s.revision, s.point, s.point_statistic, s.mean, s.median, s.sd, s.warning_count,
           {issued} AS issued, j.finished_at, j.finish_order,
           s.measure, s.check_count, s.region, s.inseason_date, j.batch_id
    FROM jobs j JOIN result_summaries s ON s.job_id = j.id"""


def upgrade() -> None:
    op.create_table(
        "syncs",
        sa.Column("name", sa.Text, nullable=False),
        sa.Column("succeeded_at", sa.DateTime(timezone=True)),
        sa.Column("failing", sa.Boolean, nullable=False),
        sa.Column("warning_count", sa.Integer, nullable=False),
        sa.Column("stocks", sa.JSON, nullable=False),
        sa.PrimaryKeyConstraint("name", name="pk_syncs"),
    )
    # Each planner has its own form from which `WHERE issued` starts at the few issues, not at every job.
    if op.get_bind().dialect.name == "sqlite":
        op.execute("DROP VIEW v_forecasts")
        op.execute(f"CREATE {_FORECASTS.format(issued=f'j.id IN {_ISSUED_IDS}')}")
    else:  # replacing keeps an agency's grants, and its own views built on ours
        view = _FORECASTS.format(issued="i.job_id IS NOT NULL")
        op.execute(f"CREATE OR REPLACE {view} LEFT JOIN {_ISSUED_IDS} i ON i.job_id = j.id")
