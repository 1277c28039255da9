"""The record: every issue with its files, the event log, roles, and each stock's current forecast."""

import json
from typing import Any

import sqlalchemy as sa
from alembic import op

from salmoncast.domain.distribution import from_json

revision = "0005"
down_revision = "0004"

_Moment = sa.DateTime(timezone=True)
_LAST_RUN_YEAR = """(SELECT MAX(o.year) FROM observations o
                     WHERE o.dataset_id = k.dataset_id AND o.series = cs.target AND o.removed_in IS NULL)"""
VIEWS = {
    # Of the forecasts by a stock's method whose run is not yet in, the latest on the newest data. One that
    # went by a later run, which has since been taken out, was for a season that is not coming yet.
    "v_current_forecasts": f"""
        SELECT j.id AS forecast_id, k.id AS stock, j.year, s.model, s.ages, s.measure, s.revision,
               s.point, s.median, m.p10, m.p90, s.inseason_date,
               (m.settings_changed OR EXISTS (
                   SELECT 1 FROM method_forecast_inputs i
                   JOIN datasets d ON d.kind = i.kind AND d.name = i.dataset
                   JOIN revisions r ON r.dataset_id = d.id AND r.series = i.series AND r.revision > i.revision
                   WHERE i.job_id = j.id)) AS stale,
               EXISTS (SELECT 1 FROM issued_forecasts f WHERE f.job_id = j.id) AS issued,
               s.warning_count, s.check_count, j.finished_at,
               u.tier, u.catch AS allowed_catch, u.risk AS rule_risk
        FROM stocks k
        JOIN jobs j ON j.id = (
            SELECT c.id FROM method_forecasts cm
            JOIN jobs c ON c.id = cm.job_id
            JOIN result_summaries cs ON cs.job_id = cm.job_id
            WHERE cm.stock_id = k.id AND {_LAST_RUN_YEAR} BETWEEN cm.last_run_year AND c.year - 1
            ORDER BY cs.revision DESC, c.number DESC LIMIT 1)
        JOIN method_forecasts m ON m.job_id = j.id
        JOIN result_summaries s ON s.job_id = j.id
        LEFT JOIN result_rules u ON u.job_id = j.id""",
    "v_rules": """
        SELECT j.id AS forecast_id, j.stock_id AS stock, j.year, r.ages, r.run, r.tier, r.catch, r.escapement,
               r.harvest_rate, r.catch_left, r.goal, r.catch_cv, r.loss_rate, r.risk, r.risk_without_catch
        FROM jobs j JOIN result_rules r ON r.job_id = j.id""",
    "v_rule_tiers": """
        SELECT j.id AS forecast_id, j.stock_id AS stock, j.year, r.name AS tier, r.start AS from_run,
               r.probability
        FROM jobs j JOIN result_rule_tiers r ON r.job_id = j.id""",
    "v_rule_catches": """
        SELECT j.id AS forecast_id, j.stock_id AS stock, j.year, r.p, r.run, r.tier, r.catch, r.escapement,
               r.harvest_rate
        FROM jobs j JOIN result_rule_catches r ON r.job_id = j.id""",
    "v_issues": """
        SELECT i.id AS issue_id, i.stock, i.region, i.year, i.forecast AS forecast_id, i.status, i.note,
               i.issued_at, i.issued_by, a.name AS issued_by_name, i.ended_at, i.ended_by,
               b.name AS ended_by_name, i.model, i.ages, i.measure, i.inseason_date, i.point, i.p10, i.p90
        FROM issues i LEFT JOIN api_keys a ON a.id = i.issued_by LEFT JOIN api_keys b ON b.id = i.ended_by""",
    "v_events": """
        SELECT id, at, actor, key_id, action, stock, region, covariate, "before", "after" FROM events""",
}


def upgrade() -> None:
    _add_roles()
    _create_data_tables()
    _create_method_tables()
    _create_rule_tables()
    _begin_the_history(_create_issue_tables(), _create_events())
    # While this row stands, stored forecasts have yet to be compared with their stocks' methods.
    op.execute(
        "INSERT INTO counters (name, value) SELECT 'unsorted_forecasts', 0 WHERE EXISTS (SELECT 1 FROM jobs)"
    )
    for name, query in VIEWS.items():
        op.execute(f"CREATE VIEW {name} AS {query}")


def _add_roles() -> None:
    op.add_column("api_keys", sa.Column("role", sa.Text, nullable=False, server_default="reader"))
    op.add_column("api_keys", sa.Column("expires_at", _Moment))
    op.execute("UPDATE api_keys SET role = 'admin' WHERE access = 'read-write'")
    op.execute("ALTER TABLE api_keys DROP COLUMN access")


def _required(**columns: Any) -> list[sa.Column[Any]]:
    return [
        sa.Column(name, kind, nullable=False, autoincrement=name == "id" and kind is sa.Integer)
        for name, kind in columns.items()
    ]


def _optional(**columns: Any) -> list[sa.Column[Any]]:
    return [sa.Column(name, kind) for name, kind in columns.items()]


def _create(
    name: str,
    key: list[str],
    columns: list[sa.Column[Any]],
    part_of: dict[str, str],
    *more: Any,
    **options: Any,
) -> sa.Table:
    """Its rows go when those that they are `part_of` do."""
    parents = (
        sa.ForeignKeyConstraint([column], [parent], name=f"fk_{name}_{column}", ondelete="CASCADE")
        for column, parent in part_of.items()
    )
    return op.create_table(
        name, *columns, *parents, *more, sa.PrimaryKeyConstraint(*key, name=f"pk_{name}"), **options
    )


def _create_data_tables() -> None:
    op.add_column("stocks", sa.Column("age_rule", sa.Text, nullable=False, server_default="sum_plus_one"))
    _create(
        "revision_details",
        ["dataset_id", "revision"],
        _required(dataset_id=sa.Integer, revision=sa.Integer, measure=sa.Text, age_rule=sa.Text)
        + _optional(species_gained=sa.Text),
        {"dataset_id": "datasets.id"},
    )
    _create(
        "mappings",
        ["dataset_id", "id"],
        _required(dataset_id=sa.Integer, id=sa.Text, mapping=sa.JSON, saved_at=_Moment)
        + _optional(file_name=sa.Text),
        {"dataset_id": "datasets.id"},
    )

    _create(
        "series_titles",
        ["dataset_id", "series"],
        _required(dataset_id=sa.Integer, series=sa.Text, title=sa.Text),
        {"dataset_id": "datasets.id"},
    )


def _create_method_tables() -> None:
    _create(
        "method_forecasts",
        ["job_id"],
        _required(job_id=sa.Text, stock_id=sa.Text, last_run_year=sa.Integer)
        + _required(p10=sa.Double, p90=sa.Double, settings_changed=sa.Boolean),
        {"job_id": "jobs.id", "stock_id": "stocks.id"},
    )
    op.create_index("ix_method_forecasts_stock", "method_forecasts", ["stock_id"])
    _create(
        "method_forecast_inputs",
        ["job_id", "kind", "series"],
        _required(job_id=sa.Text, kind=sa.Text, series=sa.Text, dataset=sa.Text, revision=sa.Integer),
        {"job_id": "method_forecasts.job_id"},
    )


def _create_rule_tables() -> None:
    of_job, number = {"job_id": "jobs.id"}, sa.Double
    allowed = {"run": number, "tier": sa.Text, "catch": number, "escapement": number, "harvest_rate": number}
    _create(
        "result_rules",
        ["job_id"],
        _required(job_id=sa.Text, **allowed, catch_cv=number, loss_rate=number)
        + _optional(ages=sa.Text, catch_left=number, goal=number, risk=number, risk_without_catch=number),
        of_job,
    )
    for name, columns in (
        ("result_rule_tiers", _required(name=sa.Text, start=number, probability=number)),
        ("result_rule_catches", _required(**allowed) + _optional(p=number)),
    ):
        _create(
            name, ["job_id", "position"], _required(job_id=sa.Text, position=sa.Integer) + columns, of_job
        )


def _create_issue_tables() -> sa.Table:
    issues = _create(
        "issues",
        ["id"],
        _required(id=sa.Integer, year=sa.Integer, forecast=sa.Text, status=sa.Text, issued_at=_Moment)
        + _optional(stock=sa.Text, dataset_id=sa.Integer, region=sa.Text, note=sa.Text, issued_by=sa.Text)
        + _optional(ended_at=_Moment, ended_by=sa.Text, ages=sa.Text, inseason_date=sa.Date)
        + _required(model=sa.Text, measure=sa.Text, point=sa.Double, p10=sa.Double, p90=sa.Double)
        + _required(request=sa.JSON, stocks=sa.JSON, finished_at=_Moment, body=sa.Text, distribution=sa.JSON)
        + _optional(goal_distribution=sa.JSON(none_as_null=True)),
        {},
        sa.ForeignKeyConstraint(["issued_by"], ["api_keys.id"], name="fk_issues_issued_by"),
        sa.ForeignKeyConstraint(["ended_by"], ["api_keys.id"], name="fk_issues_ended_by"),
        sqlite_autoincrement=True,
    )
    for column in ("stock", "region", "forecast"):
        op.create_index(f"ix_issues_{column}", "issues", [column])
    _create(
        "issue_files",
        ["issue_id", "format"],
        _required(issue_id=sa.Integer, format=sa.Text, content=sa.LargeBinary),
        {},
        sa.ForeignKeyConstraint(["issue_id"], ["issues.id"], name="fk_issue_files_issue_id"),
    )
    return issues


def _create_events() -> sa.Table:
    events = _create(
        "events",
        ["id"],
        _required(id=sa.BigInteger, at=_Moment, actor=sa.Text, action=sa.Text)
        + _optional(key_id=sa.Text, stock=sa.Text, region=sa.Text, covariate=sa.Text)
        + _optional(before=sa.JSON(none_as_null=True), after=sa.JSON(none_as_null=True)),
        {},
    )
    op.create_index("ix_events_stock", "events", ["stock", "id"])
    return events


def _begin_the_history(issues: sa.Table, events: sa.Table) -> None:
    """What stands issued becomes the first issues and the first events, oldest first."""
    op.execute(
        """INSERT INTO issues (stock, dataset_id, region, year, forecast, status, note, issued_at, issued_by,
                               model, ages, measure, inseason_date, point, p10, p90,
                               request, stocks, finished_at, body, distribution, goal_distribution)
           SELECT i.stock, k.dataset_id, i.region, i.year, i.job_id, 'current', i.note, i.issued_at,
                  i.issued_by, s.model, s.ages, s.measure, s.inseason_date, s.point, 0, 0,
                  j.request, j.stocks, j.finished_at, r.body, r.distribution, r.goal_distribution
           FROM (SELECT stock_id AS stock, NULL AS region, year, job_id, note, issued_at, issued_by
                 FROM issued_forecasts
                 UNION ALL
                 SELECT NULL, region, year, job_id, note, issued_at, issued_by FROM issued_totals) i
           JOIN jobs j ON j.id = i.job_id
           JOIN results r ON r.job_id = i.job_id
           JOIN result_summaries s ON s.job_id = i.job_id
           LEFT JOIN stocks k ON k.id = i.stock
           ORDER BY i.issued_at"""
    )
    connection = op.get_bind()
    names = {key.id: key.name for key in connection.execute(sa.text("SELECT id, name FROM api_keys"))}
    rows = connection.execute(sa.select(issues).order_by(issues.c.id)).all()
    for number, row in enumerate(rows, 1):
        stated = [
            (one["lower"], one["upper"]) for one in json.loads(row.body)["intervals"] if one["level"] == 0.8
        ]
        p10, p90 = stated[0] if stated else from_json(row.distribution).interval(0.8)
        connection.execute(issues.update().where(issues.c.id == row.id).values(p10=p10, p90=p90))
        after = {
            "issue": row.id,
            "year": row.year,
            "forecast": row.forecast,
            "point": row.point,
            "note": row.note,
        }
        connection.execute(
            events.insert().values(
                id=number,
                at=row.issued_at,
                actor=names.get(row.issued_by, "local user"),
                key_id=row.issued_by,
                action="forecast.issued",
                stock=row.stock,
                region=row.region,
                after=after,
            )
        )
    op.execute(f"INSERT INTO counters (name, value) VALUES ('events', {len(rows)})")
