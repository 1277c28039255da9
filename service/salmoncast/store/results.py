"""Results: written once, with the job's end, and never changed."""

from sqlalchemy import Connection, select

from salmoncast.domain.distribution import Distribution, from_json
from salmoncast.domain.errors import Conflict
from salmoncast.domain.result import ForecastResult, Record
from salmoncast.store.jobs import Job
from salmoncast.store.schema import result_intervals, result_probabilities, result_summaries, results


def save(
    connection: Connection, job: Job, result: Record, body: str, distribution: Distribution | None
) -> None:
    """`body` is the result's JSON, made beforehand so that the transaction stays short."""
    stored = distribution.to_json() if distribution else None
    connection.execute(results.insert().values(job_id=job.id, body=body, distribution=stored))
    if not isinstance(result, ForecastResult):
        return
    summary = result.model_dump(include={"point", "point_statistic", "mean", "median", "sd"}) | {
        "model": job.request["model"]["name"],
        "target": job.request["model"]["target"],
        "ages": " ".join(job.request.get("ages") or ()) or None,
        "revision": result.provenance.revision,
        "warning_count": len(result.warnings),
    }
    connection.execute(result_summaries.insert().values(job_id=job.id, **summary))
    for table, rows in ((result_intervals, result.intervals), (result_probabilities, result.probabilities)):
        if rows:
            values = [
                {"job_id": job.id, "position": i, **row.model_dump(exclude={"ages"})}
                for i, row in enumerate(rows)
            ]
            connection.execute(table.insert(), values)


def body(connection: Connection, job: Job) -> str:
    """The result's JSON."""
    _require_success(job)
    return str(connection.execute(select(results.c.body).where(results.c.job_id == job.id)).scalar_one())


def distribution(connection: Connection, job: Job) -> Distribution:
    _require_success(job)
    return from_json(
        connection.execute(select(results.c.distribution).where(results.c.job_id == job.id)).scalar_one()
    )


def _require_success(job: Job) -> None:
    if job.status != "succeeded":
        why = f": {job.error.detail}" if job.error else "."
        raise Conflict(f"Job {job.id!r} has no result, since its status is {job.status}{why}")
