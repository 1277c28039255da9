"""Results: written once, with the job's end, and never changed."""

from collections.abc import Sequence
from typing import Any, NamedTuple

from sqlalchemy import Connection, Table, bindparam, select

from salmoncast.domain.distribution import Distribution, from_json
from salmoncast.domain.errors import Conflict
from salmoncast.domain.history import History
from salmoncast.domain.results.records import Record
from salmoncast.domain.results.result import ForecastResult
from salmoncast.evaluation.result import ComparisonResult
from salmoncast.store.database import insert_into
from salmoncast.store.schema import (
    result_checks,
    result_intervals,
    result_models,
    result_probabilities,
    result_rule_catches,
    result_rule_tiers,
    result_rules,
    result_stocks,
    result_summaries,
    results,
)
from salmoncast.store.work.jobs import Job


class Outcome(NamedTuple):
    result: Record
    body: str
    """The result's JSON, made beforehand so that the transaction stays short."""
    distribution: Distribution | None = None
    goal_distribution: Distribution | None = None
    history: History | None = None
    """What a stock's forecast was made from. It is not stored, but saves that transaction a reading."""


_COLUMN_OF_JOB = {c.name: select(c).where(results.c.job_id == bindparam("id")) for c in results.c}
_c = result_intervals.c
_P10_AND_P90 = select(_c.lower, _c.upper).where(_c.job_id == bindparam("id"), _c.level == 0.8)


def save(connection: Connection, job: Job, outcome: Outcome) -> None:
    result, body = outcome.result, outcome.body
    total, goal = (
        one.to_json() if one else None for one in (outcome.distribution, outcome.goal_distribution)
    )
    _save_rows(connection, job, results, [{"body": body, "distribution": total, "goal_distribution": goal}])
    if isinstance(result, ForecastResult):
        _save_forecast(connection, job, result)
    elif isinstance(result, ComparisonResult):
        _save_comparison(connection, job, result)


def body(connection: Connection, job: Job) -> str:
    """The result's JSON."""
    return str(_read(connection, job, "body"))


def distribution(connection: Connection, job: Job) -> Distribution:
    return from_json(_read(connection, job, "distribution"))


def p10_and_p90(connection: Connection, job: Job) -> tuple[float, float]:
    """The result's own 80% interval where it has one, since a stored distribution may be rounded."""
    stated = connection.execute(_P10_AND_P90, {"id": job.id}).first()
    return (stated.lower, stated.upper) if stated else distribution(connection, job).interval(0.8)


def goal_distribution(connection: Connection, job: Job) -> Distribution | None:
    stored = _read(connection, job, "goal_distribution")
    return from_json(stored) if stored else None


def _read(connection: Connection, job: Job, column: str) -> Any:
    if job.status != "succeeded":
        why = f": {job.error.detail}" if job.error else "."
        raise Conflict(f"Job {job.id!r} has no result, since its status is {job.status}{why}")
    return connection.execute(_COLUMN_OF_JOB[column], {"id": job.id}).scalar_one()


def _save_forecast(connection: Connection, job: Job, result: ForecastResult) -> None:
    copied = {"point", "point_statistic", "mean", "median", "sd", "measure", "region"}
    summary = result.model_dump(include=copied) | {
        "model": result.provenance.model["name"],
        "target": result.provenance.model["target"],
        "ages": _listed(job.request.get("ages")),
        "revision": result.provenance.revision,
        "warning_count": len(result.warnings),
        "check_count": len(result.checks),
        "inseason_date": result.inseason.date if result.inseason else None,
    }
    _save_rows(connection, job, result_summaries, [summary])
    odds = [dict(row) | {"ages": _listed(row.ages)} for row in result.probabilities]
    _save_rows(connection, job, result_probabilities, odds)
    _save_rows(connection, job, result_intervals, [dict(row) for row in result.intervals])
    _save_rows(connection, job, result_checks, [dict(row) for row in result.checks])
    _save_rows(connection, job, result_stocks, [dict(row) for row in result.stocks])
    if rule := result.rule:
        _save_rows(
            connection, job, result_rules, [dict(rule) | dict(rule.at_point) | {"ages": _listed(rule.ages)}]
        )
        _save_rows(connection, job, result_rule_tiers, [dict(row) for row in rule.tiers])
        catches = [{"p": None} | dict(row) for row in (*rule.at_quantiles, *rule.at)]
        _save_rows(connection, job, result_rule_catches, catches)


def _save_comparison(connection: Connection, job: Job, result: ComparisonResult) -> None:
    rows = [
        dict(one.scores)
        | {"model": one.model["name"], "label": one.label, "rank": one.rank}
        | {"point": one.forecast.point, "years_scored": one.scores.n}
        for one in result.models
    ]
    _save_rows(connection, job, result_models, rows)


def _save_rows(connection: Connection, job: Job, table: Table, rows: Sequence[dict[str, Any]]) -> None:
    """Of each row, the fields that the table has columns for."""
    placed = ({"job_id": job.id, "position": position, **row} for position, row in enumerate(rows))
    if rows:
        connection.execute(
            insert_into(table), [{column.name: row[column.name] for column in table.c} for row in placed]
        )


def _listed(ages: Sequence[str] | None) -> str | None:
    return " ".join(ages) if ages else None
