"""Measures, confirmed values, stocks' methods, issued totals, and views of checks and comparisons."""

import sqlalchemy as sa
from alembic import op

revision = "0002"
down_revision = "0001"

_ISSUED = """(EXISTS (SELECT 1 FROM issued_forecasts i WHERE i.job_id = j.id)
              OR EXISTS (SELECT 1 FROM issued_totals t WHERE t.job_id = j.id))"""
# A released view keeps its columns in their order, and gains new ones at the end.
VIEWS = {
    "v_observations": """
        SELECT CASE WHEN d.kind = 'stock' THEN d.name END AS stock,
               o.series, o.year, o.date, o.age, o.value, o.se, o.added_in AS revision, o.confirmed
        FROM observations o JOIN datasets d ON d.id = o.dataset_id
        WHERE o.removed_in IS NULL""",
    "v_forecasts": f"""
        SELECT j.id AS forecast_id, j.kind, j.stock_id AS stock, j.year, s.model, s.target, s.ages,
               s.revision, s.point, s.point_statistic, s.mean, s.median, s.sd, s.warning_count,
               {_ISSUED} AS issued, j.finished_at, j.finish_order,
               s.measure, s.check_count, s.region, s.inseason_date, j.batch_id
        FROM jobs j JOIN result_summaries s ON s.job_id = j.id""",
    "v_probabilities": """
        SELECT j.id AS forecast_id, j.stock_id AS stock, j.year, r.name, r.threshold, r.above, r.below, r.ages
        FROM jobs j JOIN result_probabilities r ON r.job_id = j.id""",
    "v_stocks": "SELECT id AS stock, name, species, region, measure FROM stocks",
    "v_latest_forecasts": """
        SELECT j.id AS forecast_id, j.stock_id AS stock, j.year, s.model, s.ages, s.measure, s.revision,
               s.point, s.median, s.inseason_date, s.warning_count, s.check_count, j.finished_at
        FROM jobs j JOIN result_summaries s ON s.job_id = j.id
        WHERE j.number IN (SELECT MAX(number) FROM jobs WHERE kind = 'forecast' AND status = 'succeeded'
                           GROUP BY stock_id, year)""",
    "v_checks": """
        SELECT j.id AS forecast_id, COALESCE(r.stock, j.stock_id) AS stock, r.code, r.series, r.year, r.age,
               r.message
        FROM jobs j JOIN result_checks r ON r.job_id = j.id""",
    "v_total_stocks": """
        SELECT j.id AS forecast_id, j.year, r.stock, r.species, r.model, r.point, r.median
        FROM jobs j JOIN result_stocks r ON r.job_id = j.id""",
    "v_comparisons": """
        SELECT j.id AS comparison_id, j.stock_id AS stock, j.year, r.model, r.label, r.rank, r.point,
               r.years_scored, r.mape, r.mean_abs_log_error, j.finished_at
        FROM jobs j JOIN result_models r ON r.job_id = j.id""",
}


def upgrade() -> None:
    _add_columns()
    _create_method_tables()
    _create_result_tables()
    op.execute(
        """UPDATE result_summaries SET measure = CASE target WHEN 'returns' THEN 'run'
           WHEN 'spawners' THEN 'escapement' WHEN 'harvest' THEN 'harvest' ELSE 'index' END"""
    )
    for name, query in VIEWS.items():
        if op.get_bind().dialect.name == "sqlite":
            op.execute(f"DROP VIEW IF EXISTS {name}")
            op.execute(f"CREATE VIEW {name} AS {query}")
        else:  # replacing keeps an agency's grants, and its own views built on ours
            op.execute(f"CREATE OR REPLACE VIEW {name} AS {query}")


def _add_columns() -> None:
    for table, column in (
        ("observations", sa.Column("confirmed", sa.Boolean(), nullable=False, server_default=sa.false())),
        ("stocks", sa.Column("measure", sa.Text(), nullable=False, server_default="run")),
        ("stocks", sa.Column("check_count", sa.Integer())),
        ("stocks", sa.Column("checked_revision", sa.Integer())),
        ("results", sa.Column("goal_distribution", sa.JSON(none_as_null=True))),
        ("result_summaries", sa.Column("measure", sa.Text())),
        ("result_summaries", sa.Column("check_count", sa.Integer())),
        ("result_summaries", sa.Column("region", sa.Text())),
        ("result_summaries", sa.Column("inseason_date", sa.Date())),
        ("result_probabilities", sa.Column("ages", sa.Text())),
    ):
        op.add_column(table, column)


def _create_method_tables() -> None:
    op.create_table(
        "methods",
        sa.Column("stock_id", sa.Text(), nullable=False),
        sa.Column("method", sa.JSON(), nullable=False),
        sa.Column("first_change_at", sa.Double()),
        sa.Column("last_change_at", sa.Double()),
        sa.Column("refresh_job_id", sa.Text()),
        sa.Column("refresh_error", sa.JSON(none_as_null=True)),
        sa.ForeignKeyConstraint(["stock_id"], ["stocks.id"], name="fk_methods_stock_id", ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("stock_id", name="pk_methods"),
    )
    op.create_table(
        "method_inputs",
        sa.Column("stock_id", sa.Text(), nullable=False),
        sa.Column("series", sa.Text(), nullable=False),
        sa.ForeignKeyConstraint(
            ["stock_id"], ["methods.stock_id"], name="fk_method_inputs_stock_id", ondelete="CASCADE"
        ),
        sa.PrimaryKeyConstraint("stock_id", "series", name="pk_method_inputs"),
    )
    op.create_table(
        "issued_totals",
        sa.Column("region", sa.Text(), nullable=False),
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("job_id", sa.Text(), nullable=False),
        sa.Column("note", sa.Text()),
        sa.Column("issued_at", sa.DateTime(timezone=True), nullable=False),
        sa.Column("issued_by", sa.Text()),
        sa.ForeignKeyConstraint(["issued_by"], ["api_keys.id"], name="fk_issued_totals_issued_by"),
        sa.ForeignKeyConstraint(["job_id"], ["jobs.id"], name="fk_issued_totals_job_id"),
        sa.PrimaryKeyConstraint("region", "year", name="pk_issued_totals"),
        sa.UniqueConstraint("job_id", name="uq_issued_totals_job_id"),
    )


def _create_result_tables() -> None:
    _create_result_table(
        "result_checks",
        sa.Column("stock", sa.Text()),
        sa.Column("code", sa.Text(), nullable=False),
        sa.Column("series", sa.Text(), nullable=False),
        sa.Column("year", sa.Integer(), nullable=False),
        sa.Column("age", sa.Text()),
        sa.Column("message", sa.Text(), nullable=False),
    )
    _create_result_table(
        "result_stocks",
        sa.Column("stock", sa.Text(), nullable=False),
        sa.Column("species", sa.Text()),
        sa.Column("model", sa.Text()),
        sa.Column("point", sa.Double(), nullable=False),
        sa.Column("median", sa.Double(), nullable=False),
    )
    _create_result_table(
        "result_models",
        sa.Column("model", sa.Text(), nullable=False),
        sa.Column("label", sa.Text(), nullable=False),
        sa.Column("rank", sa.Integer()),
        sa.Column("point", sa.Double(), nullable=False),
        sa.Column("years_scored", sa.Integer(), nullable=False),
        sa.Column("mape", sa.Double()),
        sa.Column("mean_abs_log_error", sa.Double()),
    )


def _create_result_table(name: str, *columns: sa.schema.SchemaItem) -> None:
    op.create_table(
        name,
        sa.Column("job_id", sa.Text(), nullable=False),
        sa.Column("position", sa.Integer(), nullable=False),
        *columns,
        sa.ForeignKeyConstraint(["job_id"], ["jobs.id"], name=f"fk_{name}_job_id", ondelete="CASCADE"),
        sa.PrimaryKeyConstraint("job_id", "position", name=f"pk_{name}"),
    )
