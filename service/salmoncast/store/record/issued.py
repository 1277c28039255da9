"""Every issue of a stock's forecast or a region's total. One stands for each year, and none is erased."""

import datetime as dt
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

from pydantic import Field, computed_field, field_validator
from sqlalchemy import Column, ColumnElement, Connection, Table, select

from salmoncast.domain.distribution import Distribution, from_json
from salmoncast.domain.errors import Conflict, InvalidInput, NotFound
from salmoncast.domain.measure import Measure
from salmoncast.domain.results.records import Record
from salmoncast.domain.wording.words import worded
from salmoncast.store import events, keys
from salmoncast.store.database import insert_if_absent
from salmoncast.store.record import tags
from salmoncast.store.schema import (
    issue_files,
    issued_forecasts,
    issued_totals,
    issues,
    now,
    result_summaries,
    results,
    revisions,
)
from salmoncast.store.stock import series
from salmoncast.store.work import jobs
from salmoncast.store.work.jobs import IssueStatus, Job
from salmoncast.store.work.results import p10_and_p90

FileFormat = Literal["html", "docx", "xlsx"]
CLOCK_SLACK = dt.timedelta(minutes=1)
"""How far the clocks of two machines may differ."""
_c = issues.c


class IssueRecord(Record):
    """That a forecast was issued, and what became of that."""

    id: int = Field(description="Its forecast and files are at /v1/issues/{id}.")
    stock: str | None = Field(description="The stock's id; null for a total.")
    region: str | None = Field(description="The name of a total's region.")
    year: int = Field(description="The return year that it forecast.")
    forecast: str = Field(description="The forecast's id. Once the issue has ended, that may be deleted.")
    status: IssueStatus = Field(description="One issue of a year at most is `current`.")
    note: str | None = Field(description="What was said when it was issued.")
    issued_at: dt.datetime = Field(description="In UTC.")
    issued_by: str | None = Field(description="The id of the API key that issued it.")
    issued_by_name: str | None = Field(description="That key's name.")
    ended_at: dt.datetime | None = Field(description="When it was replaced or withdrawn, in UTC.")
    ended_by: str | None = Field(description="The id of the API key that did so.")
    ended_by_name: str | None = Field(description="That key's name.")
    model: str = Field(description="The model's name.")
    ages: list[str] | None = Field(description="The ages that it adds up; null for all.")
    measure: Measure = Field(description="What it counts.")
    inseason_date: dt.date | None = Field(description="The last day that an in-season update used.")
    point: float = Field(description="The forecast, in fish.")
    p10: float = Field(description="The lower end of its 80% interval, in fish.")
    p90: float = Field(description="The upper end of its 80% interval, in fish.")

    @computed_field(description="Send it as `If-Match`, to replace or withdraw this issue and no other.")  # type: ignore[prop-decorator]
    @property
    def etag(self) -> str:
        return tags.tag(self.id, self.forecast, self.issued_at)

    @field_validator("ages", mode="before")
    @classmethod
    def _from_a_column(cls, ages: object) -> object:
        return ages.split() if isinstance(ages, str) else ages


class Issued(IssueRecord):
    """An issue of a stock's forecast."""

    stock: str = Field(description="The stock's id.")


class IssuedTotal(IssueRecord):
    """An issue of a region's total."""

    region: str = Field(description="The region's name.")


class Owner(NamedTuple):
    """The stock or region whose record it is."""

    kind: Literal["stock", "region"]
    name: str
    table: Table
    column: Column[Any]


class Order(NamedTuple):
    """What somebody asks to be issued."""

    owner: Owner
    year: int
    forecast: str
    note: str | None
    replace: bool
    if_match: str | None


class Copy(NamedTuple):
    """An issue's own copy of its forecast."""

    job: Job
    body: str
    distribution: Distribution
    goal_distribution: Distribution | None


def of_stock(stock_id: str) -> Owner:
    return Owner("stock", stock_id, issued_forecasts, issued_forecasts.c.stock_id)


def of_region(region: str) -> Owner:
    return Owner("region", region, issued_totals, issued_totals.c.region)


def check(connection: Connection, order: Order, lock: bool = False) -> Job | IssueRecord:
    """The job that can be issued, or the issue that already stands as it is asked for."""
    owner, year = order.owner, order.year
    job = _job_of(connection, order, lock)
    if job.status != "succeeded":
        raise Conflict(f"Forecast {job.id!r} cannot be issued, since its status is {job.status}.")
    standing = _guarded(connection, owner, year, order.if_match, lock)
    if standing and standing.forecast == job.id and order.note in (None, standing.note):
        return standing
    if standing and not order.replace:
        raise Conflict(
            worded(
                "Forecast {forecast!r} is already issued for {year}. Send `replace: true` to change that.",
                "Somebody has just issued another forecast for {year}. Look at it before you replace it.",
                forecast=standing.forecast,
                year=year,
            )
        )
    last = of_job(connection, job.id)
    if last and last.status == "current" and last != standing:
        raise Conflict(f"Forecast {job.id!r} is already issued for another region.")
    if owner.kind == "region":
        _require_stocks(connection, job, lock)
    return job


def issue(
    connection: Connection, order: Order, at: dt.datetime, files: Mapping[FileFormat, bytes]
) -> IssueRecord:
    """`files` are its memos and workbook, which say that it was issued `at` that time."""
    job, owner = check(connection, order, lock=True), order.owner
    if isinstance(job, IssueRecord):
        return job
    if replaced := find(connection, owner, order.year):
        _end(connection, owner, replaced, "replaced")
    mark = {"year": order.year, "note": order.note, "issued_at": at}
    mark["issued_by"] = events.journal(connection).actor.key_id
    connection.execute(owner.table.insert().values(mark | {owner.column.name: owner.name, "job_id": job.id}))
    row = mark | _copy(connection, job) | {owner.kind: owner.name, "forecast": job.id, "status": "current"}
    if owner.kind == "stock":
        row["dataset_id"] = series.get(connection, "stock", owner.name).id
    made = get(connection, connection.execute(issues.insert().values(row).returning(_c.id)).scalar_one())
    put_files(connection, made.id, files)
    about = {owner.kind: owner.name}
    events.record(connection, "forecast.issued", replaced and _brief(replaced), _brief(made), **about)
    return made


def withdraw(connection: Connection, owner: Owner, year: int, if_match: str | None) -> None:
    standing = _guarded(connection, owner, year, if_match, lock=True) or current(connection, owner, year)
    _end(connection, owner, standing, "withdrawn")
    events.record(connection, "forecast.withdrawn", _brief(standing), None, **{owner.kind: owner.name})


def get(connection: Connection, issue_id: int) -> IssueRecord:
    found = _read(connection, _c.id == issue_id)
    if not found:
        raise NotFound(f"There is no issue {issue_id}.")
    return found[0]


def find(connection: Connection, owner: Owner, year: int) -> IssueRecord | None:
    """The one that stands."""
    found = _read(connection, _c[owner.kind] == owner.name, _c.year == year, _c.status == "current")
    return found[0] if found else None


def current(connection: Connection, owner: Owner, year: int) -> IssueRecord:
    standing = find(connection, owner, year)
    if standing is None:
        raise NotFound(f"{owner.kind.capitalize()} {owner.name!r} has no issued forecast for {year}.")
    return standing


def every(connection: Connection, owner: Owner, dataset_id: int | None = None) -> list[IssueRecord]:
    """Oldest first. `dataset_id` leaves out those of a deleted stock that had the same id."""
    same_stock = [] if dataset_id is None else [_c.dataset_id == dataset_id]
    return _read(connection, _c[owner.kind] == owner.name, *same_stock)


def page(connection: Connection, forecast: str | None, after: int, limit: int) -> list[IssueRecord]:
    of_forecast = [jobs.is_issue_of(forecast)] if forecast else []
    return _read(connection, _c.id > min(after, 2**31 - 1), *of_forecast, limit=limit)


def tag_of_all(history: list[IssueRecord]) -> str:
    return tags.tag([(one.etag, one.status) for one in history])


def of_job(connection: Connection, job_id: str) -> IssueRecord | None:
    """The last time that it was issued."""
    found = _read(connection, jobs.is_issue_of(job_id))
    return found[-1] if found else None


def copy_of(connection: Connection, issue_id: int) -> Copy:
    row = connection.execute(select(issues).where(_c.id == issue_id)).one()
    unknown = dict.fromkeys(("error", "batch", "created_by", "started_at", "finish_order"))
    job = Job.model_validate(
        unknown
        | {
            "id": row.forecast,
            "kind": "forecast" if row.stock else "regional_forecast",
            "status": "succeeded",
        }
        | {"request": row.request, "stocks": row.stocks, "progress": 1, "attempts": 1, "number": 0}
        | {"created_at": row.finished_at, "finished_at": row.finished_at}
    )
    goal = from_json(row.goal_distribution) if row.goal_distribution else None
    return Copy(job, row.body, from_json(row.distribution), goal)


def file(connection: Connection, issue_id: int, format: str) -> bytes | None:
    """None only for an issue from version 0.1.0, until its files have been made."""
    content: bytes | None = connection.scalar(
        select(issue_files.c.content).filter_by(issue_id=issue_id, format=format)
    )
    return content


def put_files(connection: Connection, issue_id: int, files: Mapping[FileFormat, bytes]) -> None:
    """The first that are stored stay."""
    for format, content in files.items():
        insert_if_absent(connection, issue_files, issue_id=issue_id, format=format, content=content)


def without_files(connection: Connection) -> list[int]:
    """Newest first."""
    query = select(_c.id).where(_c.id.not_in(select(issue_files.c.issue_id))).order_by(_c.id.desc())
    return list(connection.scalars(query))


def _read(
    connection: Connection, *conditions: ColumnElement[bool], limit: int | None = None
) -> list[IssueRecord]:
    columns = [_c[name] for name in IssueRecord.model_fields if name in _c]
    names = [keys.name_of(_c[who]).label(f"{who}_name") for who in ("issued_by", "ended_by")]
    rows = connection.execute(select(*columns, *names).where(*conditions).order_by(_c.id).limit(limit))
    return [IssueRecord.model_validate(row) for row in rows.mappings()]


def _guarded(
    connection: Connection, owner: Owner, year: int, if_match: str | None, lock: bool
) -> IssueRecord | None:
    """The issue that stands. The tag of the owner's whole list names it as well as its own does."""
    if lock:
        connection.execute(select(owner.table).where(*_mark(owner, year)).with_for_update())
    standing = find(connection, owner, year)
    if if_match is not None:
        whole = [] if if_match.strip() == "*" else [tag_of_all(every(connection, owner))]
        tags.require(if_match, [standing.etag if standing else None, *whole], f"what is issued for {year}")
    return standing


def _mark(owner: Owner, year: int) -> tuple[ColumnElement[bool], ...]:
    return owner.column == owner.name, owner.table.c.year == year


def _end(connection: Connection, owner: Owner, standing: IssueRecord, status: IssueStatus) -> None:
    connection.execute(owner.table.delete().where(*_mark(owner, standing.year)))
    ended = {"status": status, "ended_at": now(), "ended_by": events.journal(connection).actor.key_id}
    connection.execute(issues.update().where(_c.id == standing.id).values(ended))


def _brief(one: IssueRecord) -> dict[str, Any]:
    return {"issue": one.id} | one.model_dump(include={"year", "forecast", "point", "note"})


def _copy(connection: Connection, job: Job) -> dict[str, Any]:
    s, r = result_summaries.c, results.c
    columns = (
        s.model,
        s.ages,
        s.measure,
        s.inseason_date,
        s.point,
        r.body,
        r.distribution,
        r.goal_distribution,
    )
    query = select(*columns).join_from(result_summaries, results, s.job_id == r.job_id)
    row = connection.execute(query.where(r.job_id == job.id)).one()
    p10, p90 = p10_and_p90(connection, job)
    snapshots = {stock: details.model_dump() for stock, details in job.stocks.items()}
    asked = {"request": job.request, "stocks": snapshots, "finished_at": job.finished_at}
    return row._asdict() | asked | {"p10": p10, "p90": p90}


def _job_of(connection: Connection, order: Order, lock: bool) -> Job:
    """The job, which must be this owner's and this year's. A total with no name can be any region's."""
    owner = order.owner
    if owner.kind == "stock":
        series.get(connection, "stock", owner.name, lock)
        job = jobs.get(connection, "forecast", order.forecast)
        whose = job.request["stock"]
    else:
        job = jobs.get(connection, "regional_forecast", order.forecast)
        earlier = of_job(connection, job.id)  # its region may have been renamed since
        whose = (
            owner.name if earlier and earlier.region == owner.name else job.request.get("name") or owner.name
        )
    if (whose, job.request["year"]) != (owner.name, order.year):
        raise InvalidInput(
            f"forecast: {job.id!r} is for {owner.kind} {whose!r} in {job.request['year']}, "
            f"not {owner.name!r} in {order.year}."
        )
    return job


def _require_stocks(connection: Connection, total: Job, lock: bool) -> None:
    """A stock that was deleted and made again lacks the revision that the total rests on."""
    for stock, revision in sorted(total.request["revisions"].items()):
        dataset = series.find(connection, "stock", stock, lock)
        stored_at = dataset and connection.scalar(
            select(revisions.c.created_at).filter_by(dataset_id=dataset.id, revision=revision).limit(1)
        )
        if not stored_at or stored_at > total.created_at + CLOCK_SLACK:
            raise Conflict(
                f"This total cannot be issued, since its stock {total.stocks[stock].name} ({stock}) has been "
                "deleted, with the data behind it. Make a new total."
            )
