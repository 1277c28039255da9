"""Which forecasts were made by their stock's method, and what has changed since a forecast was made."""

import sys
from itertools import islice
from typing import Any, Literal

from pydantic import Field
from sqlalchemy import Connection

from salmoncast.domain.errors import SalmoncastError
from salmoncast.domain.history import History
from salmoncast.domain.model import Model
from salmoncast.domain.results.records import Record
from salmoncast.domain.series import COUNTS, RETURNS
from salmoncast.forecasting.aim import aim, coming_year
from salmoncast.forecasting.options import Method
from salmoncast.jobs import data
from salmoncast.jobs.prepare import method_of
from salmoncast.jobs.requests import ForecastRequest, RegionalForecastRequest
from salmoncast.jobs.run import history_of, methods_of
from salmoncast.store.database import Database
from salmoncast.store.record import current
from salmoncast.store.record.current import Input
from salmoncast.store.stock import series, stocks
from salmoncast.store.work import jobs, results
from salmoncast.store.work.jobs import Job, StockSnapshot

MOST_NOTED, MOST_TRIED = 5, 300
"""After a change of method, this many of the earlier forecasts by it are sought, among that many."""
_ONLY_REPORTING = {"path", "scenarios"}
"""Options that add to a result, and move none of its figures."""


class ChangeSince(Record):
    what: Literal["data", "covariate", "targets", "details", "deleted"] = Field(
        description="A series of the stock, a shared covariate, the targets, the species or measure, "
        "or the stock's very existence."
    )
    stock: str = Field(description="The stock's id.")
    name: str = Field(description="The name of the series, or else of the stock.")
    before: dict[str, Any] = Field(description="What the forecast went by: a `revision`, or the settings.")
    after: dict[str, Any] | None = Field(description="The same today.")


def series_watched(model: Model) -> set[str]:
    """Those whose changes outdate its forecast."""
    inputs = model.inputs()
    return {RETURNS, model.target, *inputs.required, *inputs.optional}


def note_if_by_method(connection: Connection, job: Job, history: History | None = None) -> bool:
    """Whether a succeeded forecast is by its stock's method, and was for the season then coming or running.

    The stock must be locked, so that its method cannot change meanwhile. `history` is the job's own.
    """
    request = ForecastRequest.model_validate(job.request)
    method = method_of(connection, request.stock) or Method()
    if _choices(request) != _choices(method):
        return False
    history = history or history_of(connection, job, request)
    if not _is_the_methods_own(request, method, history):
        return False
    p10, p90 = results.p10_and_p90(connection, job)
    current.note(
        connection,
        job.id,
        _inputs(connection, request.stock, request.revision or 0, request, request.covariate_revisions),
        stock_id=request.stock,
        last_run_year=history.aimed_at(request.model.target, None).run.last_year,
        p10=p10,
        p90=p90,
        settings_changed=bool(_changed_settings(connection, request.stock, job.stocks[request.stock])),
    )
    return True


def sort_again(connection: Connection, stock_id: str) -> None:
    """After a change of method. The stock must be locked."""
    current.forget(connection, stock_id)
    name = (method_of(connection, stock_id) or Method()).model.name
    tried = islice(current.candidates(connection, stock_id, name), MOST_TRIED)
    noted = (one for one in tried if note_if_by_method(connection, jobs.get(connection, "forecast", one)))
    list(islice(noted, MOST_NOTED))


def sort_after_upgrade(database: Database) -> None:
    """A migration cannot do it, since it takes the models to tell one method from another."""
    with database.write() as connection:
        if current.claim_sorting(connection):
            for stock in stocks.page(connection, None, None, None, sys.maxsize):
                series.get(connection, "stock", stock.id, lock=True)
                sort_again(connection, stock.id)


def changes_since(connection: Connection, job: Job) -> list[ChangeSince]:
    """Of a forecast or a total."""
    request: ForecastRequest | RegionalForecastRequest
    if job.kind == "forecast":
        request = ForecastRequest.model_validate(job.request)
        parts: dict[str, tuple[Method, int]] = {request.stock: (request, request.revision or 0)}
    else:
        request = RegionalForecastRequest.model_validate(job.request)
        parts = {stock: (method, request.revisions[stock]) for stock, method in methods_of(request).items()}
    found = []
    for stock, (method, revision) in parts.items():
        then, dataset = job.stocks[stock], series.find(connection, "stock", stock)
        if dataset is None or not series.has_revision(connection, dataset, revision):
            found.append(
                ChangeSince(
                    what="deleted", stock=stock, name=then.name, before={"revision": revision}, after=None
                )
            )
            continue
        for one in _inputs(connection, stock, revision, method, request.covariate_revisions):
            now = series.find(connection, one.kind, one.dataset)
            if now and (latest := series.last_change(connection, now, one.series)) > one.revision:
                found.append(
                    ChangeSince(
                        what="data" if one.kind == "stock" else "covariate",
                        stock=stock,
                        name=one.series,
                        before={"revision": one.revision},
                        after={"revision": latest},
                    )
                )
        settings = _changed_settings(connection, stock, then)
        found += [
            one for one in settings if job.kind == "forecast" or one.what != "targets"
        ]  # a total has none
    return found


def _choices(method: Method) -> dict[str, Any]:
    """What can be compared without the data. The order of ages and years is of no account."""
    given = {name: getattr(method, name) for name in Method.model_fields} | {"model": method.model.name}
    return {name: set(value) if isinstance(value, list) else value for name, value in given.items()}


def _is_the_methods_own(request: ForecastRequest, method: Method, history: History) -> bool:
    """The data settle some options, such as an update's date, so the method is put to the same data."""
    try:
        model = aim(method, request.year, history).model
        seasons = (
            aim(method, None, history).origin.year,
            coming_year(history.aimed_at(model.target, method.ages), None),
        )
    except SalmoncastError:
        return False
    own, asked = (one.model_dump(mode="json", exclude=_ONLY_REPORTING) for one in (model, request.model))
    return request.year in seasons and own == asked


def _inputs(
    connection: Connection, stock: str, revision: int, method: Method, covariate_revisions: dict[str, int]
) -> list[Input]:
    """A series that the stock lacked may come from a shared covariate, until the stock gets its own."""
    names = sorted(series_watched(method.model))
    shared = [name for name in names if name not in COUNTS]
    if shared:
        then = series.get(connection, "stock", stock).at(revision)
        shared = [name for name in shared if series.last_year(connection, then, name) is None]
    return [Input("stock", stock, name, revision) for name in names] + [
        Input("covariate", name, name, covariate_revisions.get(name, 0)) for name in shared
    ]


def _changed_settings(connection: Connection, stock: str, then: StockSnapshot) -> list[ChangeSince]:
    def parts(details: StockSnapshot) -> dict[Literal["targets", "details"], dict[str, Any]]:
        return {
            "targets": details.targets.model_dump(),
            "details": details.model_dump(include=stocks.FORECAST_SETTINGS),
        }

    after = parts(data.snapshot(connection, stock))
    return [
        ChangeSince(what=what, stock=stock, name=then.name, before=before, after=after[what])
        for what, before in parts(then).items()
        if before != after[what]
    ]
