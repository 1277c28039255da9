"""Stores one day of a season, and queues the one update that follows from it."""

import datetime as dt
from collections.abc import Sequence
from typing import Annotated, Literal, Self

from pydantic import Field, StrictBool, model_validator
from sqlalchemy import Connection

from salmoncast.domain.errors import Conflict, InvalidInput, QueueFull, SalmoncastError
from salmoncast.domain.model import Options
from salmoncast.domain.results.records import Record
from salmoncast.domain.results.result import DailyCheckCode, DataCheck
from salmoncast.domain.series import DailySeries, Observation, SeriesName, build_series
from salmoncast.forecasting.checks.daily import daily_checks, without_closures
from salmoncast.jobs.prepare import method_of, prepare
from salmoncast.jobs.requests import ForecastRequest
from salmoncast.models.inseason import Inseason
from salmoncast.store.stock import methods, series
from salmoncast.store.stock.series import Dataset, Edit
from salmoncast.store.work import jobs
from salmoncast.store.work.jobs import JobError, NewJob

MOST_SERIES = 10
RECENT_JOBS = 20
"""An update that is asked for again is sought among this many of the stock's forecasts."""
Values = dict[SeriesName, Annotated[float, Field(strict=True)] | None]


class DayRequest(Options):
    """One day's values of a stock's daily series. Sent twice, it changes nothing the second time."""

    date: dt.date = Field(strict=False, description="The day, as YYYY-MM-DD.")
    values: Values = Field(
        default={}, max_length=MOST_SERIES, description="By the name of the series. Null removes the day."
    )
    replaces: Values = Field(
        default={},
        max_length=MOST_SERIES,
        description="The stored values that you mean to replace or remove. Any other is left, with a 409.",
    )
    confirmed: StrictBool = Field(
        default=False, description="True stores a value that a data check flags, and vouches for it."
    )
    update: Inseason | None = Field(default=None, description="The update to queue on the new data.")

    @model_validator(mode="after")
    def _asks_something(self) -> Self:
        if not (self.values or self.update):
            raise ValueError("give `values`, or an `update`")
        return self


class Question(Record):
    code: Literal["replaces", DailyCheckCode] = Field(description="`replaces`, or the code of a data check.")
    series: str = Field(description="The series that it is about.")
    stored: float | None = Field(description="The value that is stored for the day, to give in `replaces`.")
    message: str = Field(description="What to ask whoever typed the value.")


class DayResult(Record):
    changed: list[str] = Field(description="The series whose value differs from the one that was stored.")
    questions: list[Question] = Field(description="In a dry run, what must be answered before it is stored.")
    revision: int = Field(description="The stock's data revision.")
    forecast: str | None = Field(default=None, description="The id of the update.")
    error: JobError | None = Field(default=None, description="Why there is no update. The day is stored.")


def try_day(connection: Connection, stock_id: str, request: DayRequest) -> DayResult:
    dataset = series.get(connection, "stock", stock_id)
    edits, questions = _edits(connection, dataset, request)
    return DayResult(changed=list(edits), questions=questions, revision=dataset.revision)


def store_day(
    connection: Connection, stock_id: str, request: DayRequest, author: str | None, most_queued: int
) -> DayResult:
    dataset = series.get(connection, "stock", stock_id, lock=True)
    edits, questions = _edits(connection, dataset, request)
    if questions:
        answers = {"`replaces`" if one.code == "replaces" else "`confirmed`" for one in questions}
        raise Conflict(
            f"Nothing was saved. {' '.join(one.message for one in questions)} To go on, give "
            f"{' and '.join(sorted(answers))}."
        )
    changes = series.write(connection, dataset, edits, "api", author)
    revision = max([dataset.revision, *(change.revision for change in changes)])
    result = DayResult(changed=list(edits), questions=[], revision=revision)
    if request.update:
        try:
            result.forecast = _update(connection, stock_id, request.update, author, most_queued)
        except SalmoncastError as error:
            result.error = JobError.of(error)
    return result


def _edits(
    connection: Connection, dataset: Dataset, request: DayRequest
) -> tuple[dict[str, Edit], list[Question]]:
    date, edits, questions = request.date, {}, []
    for name, value in request.values.items():
        rows = {row.date: row for row in series.read_one(connection, dataset, name)}
        if None in rows:
            raise InvalidInput(f"values: series {name!r} is by year, so it cannot take a day's value.")
        stored = rows[date].value if date in rows else None
        if value == stored:
            continue
        asked: list[tuple[str, str]] = []
        if stored is not None and request.replaces.get(name) != stored:
            becomes = "be removed" if value is None else f"become {value:,.12g}"
            held = f"In {name} on {date:%B} {date.day}, {date.year}, {stored:,.12g} is stored"
            asked.append(("replaces", f"{held}, and would {becomes}."))
        if value is None:
            edits[name] = Edit(remove=[rows[date].key])
        else:
            rows[date] = Observation(date.year, value, date=date)
            checks = _checks_on(date, name, list(rows.values()), request.update)
            asked += [
                (check.code, check.finding or check.message) for check in checks if not request.confirmed
            ]
            # A stretch of zeros is vouched for as a whole. A date that is still to come stays flagged.
            vouched = {day for check in checks if check.code == "zero_days" for day in check.dates}
            vouched |= {date for check in checks if check.code != "future_date"}
            edits[name] = Edit([rows[day]._replace(confirmed=day in vouched) for day in vouched | {date}])
        questions += [
            Question.model_validate({"code": code, "series": name, "stored": stored, "message": message})
            for code, message in asked
        ]
    return edits, questions


def _checks_on(
    date: dt.date, name: str, rows: Sequence[Observation], update: Inseason | None
) -> list[DataCheck]:
    daily = build_series(name, rows)
    checks = daily_checks(daily) if isinstance(daily, DailySeries) else []
    return without_closures([check for check in checks if date in check.dates], [update] if update else [])


def _update(
    connection: Connection, stock_id: str, model: Inseason, author: str | None, most_queued: int
) -> str:
    """Where this is the stock's method, it is also the refresh, so that a count makes one forecast."""
    new = prepare(connection, ForecastRequest(stock=stock_id, model=model))
    job_id = _made_already(connection, new)
    if job_id is None:
        if jobs.count_by_status(connection, ["queued"])["queued"] >= most_queued:
            raise QueueFull("Too many jobs are queued. Ask for the update again when some have finished.")
        job_id = jobs.new_id()
        jobs.create(connection, {job_id: new}, author)
    method = method_of(connection, stock_id)
    if method and method.refresh and _figures(method.model.model_dump()) == _figures(model.model_dump()):
        methods.refreshed(connection, stock_id, job_id, None)
    return job_id


def _made_already(connection: Connection, new: NewJob) -> str | None:
    """A forecast of the same figures, from the same data and settings, that has not failed."""
    wanted = new.request | {"model": _figures(new.request["model"])}
    for _, job in jobs.page(connection, "forecast", {"stock_id": new.stock_id}, None, RECENT_JOBS):
        same = job.request | {"model": _figures(job.request["model"])} == wanted
        alive = job.status not in ("failed", "cancelled")
        if same and alive and jobs.get(connection, "forecast", job.id).stocks == new.stocks:
            return job.id
    return None


def _figures(model: dict[str, object]) -> dict[str, object]:
    """The options that move a forecast's figures."""
    return model | {"path": None}
