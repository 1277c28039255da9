"""The tables. A change here needs a migration; the views for agencies are defined in the migrations."""

import datetime as dt
from typing import Any

from sqlalchemy import (
    JSON,
    BigInteger,
    Boolean,
    Column,
    Date,
    DateTime,
    Dialect,
    Double,
    ForeignKey,
    Index,
    Integer,
    LargeBinary,
    MetaData,
    Table,
    Text,
    TypeDecorator,
    UniqueConstraint,
    false,
)

metadata = MetaData(
    naming_convention={
        "pk": "pk_%(table_name)s",
        "fk": "fk_%(table_name)s_%(column_0_name)s",
        "uq": "uq_%(table_name)s_%(column_0_N_name)s",
    }
)


class Moment(TypeDecorator[dt.datetime]):
    """UTC going in and coming out, although SQLite keeps no zone."""

    impl = DateTime(timezone=True)
    cache_ok = True

    def process_result_value(self, value: dt.datetime | None, dialect: Dialect) -> dt.datetime | None:
        return value and (value.astimezone(dt.UTC) if value.tzinfo else value.replace(tzinfo=dt.UTC))


def now() -> dt.datetime:
    return dt.datetime.now(dt.UTC)


def _part_of(name: str, parent: str, nullable: bool = False, **options: Any) -> Column[Any]:
    """A column whose rows go when their parent does."""
    return Column(name, ForeignKey(parent, ondelete="CASCADE"), nullable=nullable, **options)


_Serial = BigInteger().with_variant(Integer, "sqlite")

api_keys = Table(
    "api_keys",
    metadata,
    Column("id", Text, primary_key=True),
    Column("name", Text, nullable=False),
    Column("sha256", Text, nullable=False, unique=True),
    Column("created_at", Moment, nullable=False),
    Column("revoked_at", Moment),
    Column("role", Text, nullable=False, server_default="reader"),
    Column("expires_at", Moment),
)

# What has revisions: a stock's series together, or one shared covariate.
datasets = Table(
    "datasets",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("kind", Text, nullable=False),
    Column("name", Text, nullable=False),
    Column("revision", Integer, nullable=False),
    UniqueConstraint("kind", "name"),
    sqlite_autoincrement=True,
)

revisions = Table(
    "revisions",
    metadata,
    _part_of("dataset_id", "datasets.id", primary_key=True),
    Column("series", Text, primary_key=True),
    Column("revision", Integer, primary_key=True),
    Column("source", Text, nullable=False),
    Column("created_at", Moment, nullable=False),
    Column("created_by", ForeignKey("api_keys.id")),
)

# What a stock counted at the end of each revision that has been superseded.
revision_details = Table(
    "revision_details",
    metadata,
    _part_of("dataset_id", "datasets.id", primary_key=True),
    Column("revision", Integer, primary_key=True),
    Column("measure", Text, nullable=False),
    Column("age_rule", Text, nullable=False),
    Column("species_gained", Text),  # where the next write gave the stock its first species
)

# How users spell a series' name, where that is not in lower case.
series_titles = Table(
    "series_titles",
    metadata,
    _part_of("dataset_id", "datasets.id", primary_key=True),
    Column("series", Text, primary_key=True),
    Column("title", Text, nullable=False),
)

# How to read a stock's or a covariate's files: one for each set of headings.
mappings = Table(
    "mappings",
    metadata,
    _part_of("dataset_id", "datasets.id", primary_key=True),
    Column("id", Text, primary_key=True),  # a digest of the headings
    Column("mapping", JSON, nullable=False),
    Column("file_name", Text),
    Column("saved_at", Moment, nullable=False),
)

# A row belongs to the revisions from `added_in` up to, but not including, `removed_in`.
observations = Table(
    "observations",
    metadata,
    Column("id", _Serial, primary_key=True),
    _part_of("dataset_id", "datasets.id"),
    Column("series", Text, nullable=False),
    Column("year", Integer, nullable=False),
    Column("date", Date),
    Column("age", Text),
    Column("value", Double, nullable=False),
    Column("se", Double),
    Column("added_in", Integer, nullable=False),
    Column("removed_in", Integer),
    Column("confirmed", Boolean, nullable=False, server_default=false()),
    Index("ix_observations_series", "dataset_id", "series", "removed_in"),
)

stocks = Table(
    "stocks",
    metadata,
    Column("id", Text, primary_key=True),
    _part_of("dataset_id", "datasets.id", unique=True),
    Column("name", Text, nullable=False),
    Column("species", Text),
    Column("region", Text),
    Column("targets", JSON, nullable=False),
    Column("measure", Text, nullable=False, server_default="run"),
    Column("check_count", Integer),  # the open data checks, as counted at `checked_revision`
    Column("checked_revision", Integer),
    Column("age_rule", Text, nullable=False, server_default="sum_plus_one"),
    Index("ix_stocks_region", "region", "id"),
)

methods = Table(
    "methods",
    metadata,
    _part_of("stock_id", "stocks.id", primary_key=True),
    Column("method", JSON, nullable=False),
    Column("first_change_at", Double),  # of the writes that await a refresh, on the database's clock
    Column("last_change_at", Double),
    Column("refresh_job_id", Text),
    Column("refresh_error", JSON(none_as_null=True)),
)

# The series whose changes refresh a stock's forecast.
method_inputs = Table(
    "method_inputs",
    metadata,
    _part_of("stock_id", "methods.stock_id", primary_key=True),
    Column("series", Text, primary_key=True),
)

batches = Table(
    "batches",
    metadata,
    Column("id", Text, primary_key=True),
    Column("request", JSON, nullable=False),
    Column("refused", JSON, nullable=False),
    Column("created_at", Moment, nullable=False),
    Column("created_by", ForeignKey("api_keys.id")),
)

jobs = Table(
    "jobs",
    metadata,
    Column("number", _Serial, primary_key=True),
    Column("id", Text, nullable=False, unique=True),
    Column("kind", Text, nullable=False),
    _part_of("stock_id", "stocks.id", nullable=True),
    _part_of("batch_id", "batches.id", nullable=True),
    Column("year", Integer),
    Column("request", JSON, nullable=False),
    Column("stocks", JSON, nullable=False),  # each stock's details and targets when the job was accepted
    Column("status", Text, nullable=False),
    Column("progress", Double, nullable=False),
    Column("error", JSON(none_as_null=True)),
    Column("priority", Integer, nullable=False),
    Column("attempts", Integer, nullable=False),
    Column("lease", Text),
    Column("lease_until", Double),  # seconds on the database's clock
    Column("created_at", Moment, nullable=False),
    Column("created_by", ForeignKey("api_keys.id")),
    Column("started_at", Moment),
    Column("finished_at", Moment),
    Column("finish_order", BigInteger, unique=True),
    Index("ix_jobs_queue", "status", "priority", "number"),
    Index("ix_jobs_kind", "kind", "number"),
    Index("ix_jobs_status", "kind", "status", "number"),
    Index("ix_jobs_stock", "stock_id", "kind", "number"),
    Index("ix_jobs_batch", "batch_id", "status"),
    sqlite_autoincrement=True,
)

results = Table(
    "results",
    metadata,
    _part_of("job_id", "jobs.id", primary_key=True),
    Column("body", Text, nullable=False),  # JSON, served as it stands
    Column("distribution", JSON(none_as_null=True)),
    Column("goal_distribution", JSON(none_as_null=True)),  # where the stock's goal counts other ages
)

# The `result_` tables repeat parts of a result's body, so that SQL can read them.
result_summaries = Table(
    "result_summaries",
    metadata,
    _part_of("job_id", "jobs.id", primary_key=True),
    Column("model", Text, nullable=False),
    Column("target", Text, nullable=False),
    Column("ages", Text),
    Column("revision", Integer),
    Column("point", Double, nullable=False),
    Column("point_statistic", Text, nullable=False),
    Column("mean", Double, nullable=False),
    Column("median", Double, nullable=False),
    Column("sd", Double, nullable=False),
    Column("warning_count", Integer, nullable=False),
    Column("measure", Text),
    Column("check_count", Integer),
    Column("region", Text),
    Column("inseason_date", Date),
)

result_intervals = Table(
    "result_intervals",
    metadata,
    _part_of("job_id", "jobs.id", primary_key=True),
    Column("position", Integer, primary_key=True),
    Column("level", Double, nullable=False),
    Column("lower", Double, nullable=False),
    Column("upper", Double, nullable=False),
)

result_probabilities = Table(
    "result_probabilities",
    metadata,
    _part_of("job_id", "jobs.id", primary_key=True),
    Column("position", Integer, primary_key=True),
    Column("name", Text),
    Column("threshold", Double, nullable=False),
    Column("above", Double, nullable=False),
    Column("below", Double, nullable=False),
    Column("ages", Text),
)


def _allowance() -> list[Column[Any]]:
    sizes = ("run", "catch", "escapement", "harvest_rate")
    return [Column("tier", Text, nullable=False), *(Column(name, Double, nullable=False) for name in sizes)]


result_rules = Table(
    "result_rules",
    metadata,
    _part_of("job_id", "jobs.id", primary_key=True),
    *_allowance(),
    Column("catch_cv", Double, nullable=False),
    Column("loss_rate", Double, nullable=False),
    Column("ages", Text),
    *(Column(name, Double) for name in ("catch_left", "goal", "risk", "risk_without_catch")),
)

result_rule_tiers = Table(
    "result_rule_tiers",
    metadata,
    _part_of("job_id", "jobs.id", primary_key=True),
    Column("position", Integer, primary_key=True),
    Column("name", Text, nullable=False),
    Column("start", Double, nullable=False),
    Column("probability", Double, nullable=False),
)

result_rule_catches = Table(
    "result_rule_catches",
    metadata,
    _part_of("job_id", "jobs.id", primary_key=True),
    Column("position", Integer, primary_key=True),
    *_allowance(),
    Column("p", Double),  # null for a run that the request asked about
)

result_checks = Table(
    "result_checks",
    metadata,
    _part_of("job_id", "jobs.id", primary_key=True),
    Column("position", Integer, primary_key=True),
    Column("stock", Text),
    Column("code", Text, nullable=False),
    Column("series", Text, nullable=False),
    Column("year", Integer, nullable=False),
    Column("age", Text),
    Column("message", Text, nullable=False),
)

result_stocks = Table(
    "result_stocks",
    metadata,
    _part_of("job_id", "jobs.id", primary_key=True),
    Column("position", Integer, primary_key=True),
    Column("stock", Text, nullable=False),
    Column("species", Text),
    Column("model", Text),
    Column("point", Double, nullable=False),
    Column("median", Double, nullable=False),
)

result_models = Table(
    "result_models",
    metadata,
    _part_of("job_id", "jobs.id", primary_key=True),
    Column("position", Integer, primary_key=True),
    Column("model", Text, nullable=False),
    Column("label", Text, nullable=False),
    Column("rank", Integer),
    Column("point", Double, nullable=False),
    Column("years_scored", Integer, nullable=False),
    Column("mape", Double),
    Column("mean_abs_log_error", Double),
)

# The forecasts that were made by their stock's present method. `v_current_forecasts` picks among them.
method_forecasts = Table(
    "method_forecasts",
    metadata,
    _part_of("job_id", "jobs.id", primary_key=True),
    _part_of("stock_id", "stocks.id"),
    Column("last_run_year", Integer, nullable=False),  # of the series that it forecast, as it then stood
    Column("p10", Double, nullable=False),
    Column("p90", Double, nullable=False),
    Column("settings_changed", Boolean, nullable=False),  # the stock's species, measure or targets
    Index("ix_method_forecasts_stock", "stock_id"),
)

# The series that each of those read, or would have read, and at which revision of its dataset.
method_forecast_inputs = Table(
    "method_forecast_inputs",
    metadata,
    _part_of("job_id", "method_forecasts.job_id", primary_key=True),
    Column("kind", Text, primary_key=True),
    Column("series", Text, primary_key=True),
    Column("dataset", Text, nullable=False),
    Column("revision", Integer, nullable=False),
)

# Every issue there has been. It has its own copy of the forecast, which may later be deleted.
issues = Table(
    "issues",
    metadata,
    Column("id", Integer, primary_key=True),
    Column("stock", Text),
    Column("dataset_id", Integer),  # tells the stock from a later one with the same id
    Column("region", Text),
    Column("year", Integer, nullable=False),
    Column("forecast", Text, nullable=False),
    Column("status", Text, nullable=False),
    Column("note", Text),
    Column("issued_at", Moment, nullable=False),
    Column("issued_by", ForeignKey("api_keys.id")),
    Column("ended_at", Moment),
    Column("ended_by", ForeignKey("api_keys.id")),
    Column("model", Text, nullable=False),
    Column("ages", Text),
    Column("measure", Text, nullable=False),
    Column("inseason_date", Date),
    Column("point", Double, nullable=False),
    Column("p10", Double, nullable=False),
    Column("p90", Double, nullable=False),
    Column("request", JSON, nullable=False),
    Column("stocks", JSON, nullable=False),
    Column("finished_at", Moment, nullable=False),
    Column("body", Text, nullable=False),
    Column("distribution", JSON, nullable=False),
    Column("goal_distribution", JSON(none_as_null=True)),
    Index("ix_issues_stock", "stock"),
    Index("ix_issues_region", "region"),
    Index("ix_issues_forecast", "forecast"),
    sqlite_autoincrement=True,
)

issue_files = Table(
    "issue_files",
    metadata,
    Column("issue_id", ForeignKey("issues.id"), primary_key=True),
    Column("format", Text, primary_key=True),
    Column("content", LargeBinary, nullable=False),
)

# No key leads from here to what an event describes, so it outlives that.
events = Table(
    "events",
    metadata,
    Column("id", BigInteger, primary_key=True, autoincrement=False),
    Column("at", Moment, nullable=False),
    Column("actor", Text, nullable=False),
    Column("key_id", Text),
    Column("action", Text, nullable=False),
    Column("stock", Text),
    Column("region", Text),
    Column("covariate", Text),
    Column("before", JSON(none_as_null=True)),
    Column("after", JSON(none_as_null=True)),
    Index("ix_events_stock", "stock", "id"),
)

# The issues that stand. Neither key cascades, so the database itself refuses to lose their forecasts.
issued_forecasts = Table(
    "issued_forecasts",
    metadata,
    Column("stock_id", ForeignKey("stocks.id"), primary_key=True),
    Column("year", Integer, primary_key=True),
    Column("job_id", ForeignKey("jobs.id"), nullable=False, unique=True),
    Column("note", Text),
    Column("issued_at", Moment, nullable=False),
    Column("issued_by", ForeignKey("api_keys.id")),
)

issued_totals = Table(
    "issued_totals",
    metadata,
    Column("region", Text, primary_key=True),
    Column("year", Integer, primary_key=True),
    Column("job_id", ForeignKey("jobs.id"), nullable=False, unique=True),
    Column("note", Text),
    Column("issued_at", Moment, nullable=False),
    Column("issued_by", ForeignKey("api_keys.id")),
)

idempotency_keys = Table(
    "idempotency_keys",
    metadata,
    Column("owner", Text, primary_key=True),
    Column("key", Text, primary_key=True),
    Column("request_sha256", Text, nullable=False),
    Column("resource_id", Text, nullable=False),
)

# How each sync, by its name, has fared.
syncs = Table(
    "syncs",
    metadata,
    Column("name", Text, primary_key=True),
    Column("succeeded_at", Moment),
    Column("failing", Boolean, nullable=False),  # whether its latest run failed
    Column("warning_count", Integer, nullable=False),  # of its latest good run
    Column("stocks", JSON, nullable=False),  # by series, the ids of all that it has given
)

counters = Table(
    "counters",
    metadata,
    Column("name", Text, primary_key=True),
    Column("value", BigInteger, nullable=False),
)
