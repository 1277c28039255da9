"""Accepts a request: fills in its defaults, refuses what can be refused at once, and stores the job."""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass

from sqlalchemy import Connection

from salmoncast.domain.errors import InsufficientData, InvalidInput, NotFound, QueueFull, SalmoncastError
from salmoncast.domain.model import Options
from salmoncast.domain.series import LAST_YEAR
from salmoncast.forecasting import forecast as compute
from salmoncast.forecasting.options import ForecastOptions
from salmoncast.forecasting.regional.summing import naming_stock
from salmoncast.jobs import data
from salmoncast.jobs.requests import (
    MOST_IN_BATCH,
    MOST_IN_TOTAL,
    BatchRequest,
    ForecastRequest,
    HindcastRequest,
    RegionalForecastRequest,
)
from salmoncast.store import batches, idempotency, jobs, series, stocks
from salmoncast.store.database import Database
from salmoncast.store.jobs import JobError, NewJob, StockSnapshot

JobRequest = ForecastRequest | HindcastRequest | RegionalForecastRequest


@dataclass(frozen=True)
class Submitter:
    database: Database
    most_queued: int
    author: str | None = None
    idempotency_key: str | None = None

    def job(self, request: JobRequest) -> str:
        """The id of the new job, or of the one that the idempotency key already made."""
        with self.database.read() as connection:
            if earlier := self._earlier(connection, request):
                return earlier
            self._make_room(connection, 1)
            new = prepare(connection, request)

        def create(connection: Connection, job_id: str) -> None:
            if new.stock_id:
                stocks.get(connection, new.stock_id)  # it may have been deleted since
            jobs.create(connection, {job_id: new}, self.author)

        return self._store(request, create)

    def batch(self, request: BatchRequest) -> str:
        with self.database.read() as connection:
            if earlier := self._earlier(connection, request):
                return earlier
            prepared = prepare_batch(connection, request)
            self._make_room(connection, len(prepared))
        return self._store(
            request,
            lambda connection, batch_id: store_batch(connection, batch_id, request, prepared, self.author),
        )

    def _store(self, request: Options, create: Callable[[Connection, str], None]) -> str:
        new_id = jobs.new_id()
        with self.database.write() as connection:
            attempt = self._attempt(request)
            stored_id = idempotency.reserve(connection, attempt, new_id) if attempt else new_id
            if stored_id == new_id:
                create(connection, new_id)
        return stored_id

    def _attempt(self, request: Options) -> idempotency.Attempt | None:
        if self.idempotency_key is None:
            return None
        digest = hashlib.sha256(
            f"{type(request).__name__}{request.model_dump_json(exclude_defaults=True)}".encode()
        )
        return idempotency.Attempt(self.author or "", self.idempotency_key, digest.hexdigest())

    def _earlier(self, connection: Connection, request: Options) -> str | None:
        attempt = self._attempt(request)
        return attempt and idempotency.earlier(connection, attempt)

    def _make_room(self, connection: Connection, count: int) -> None:
        queued = jobs.count_by_status(connection, ["queued"])["queued"]
        if queued + count > self.most_queued:
            raise QueueFull(
                f"{queued:,} jobs are queued, and {count:,} more would pass the limit of "
                f"{self.most_queued:,}. "
                "Try again when some have finished."
            )


def prepare(connection: Connection, request: JobRequest, check: bool = True) -> NewJob:
    if isinstance(request, RegionalForecastRequest):
        return _prepare_total(connection, request)
    stock = series.get(connection, "stock", request.stock).at(request.revision)
    details, snapshot = stocks.get(connection, stock.name), stocks.targets(connection, stock.name)
    covariates = data.pin_covariates(connection, stock, request.methods, request.covariate_revisions)
    last_year = data.last_year(connection, stock, request.methods[0].target, covariates)
    year = request.origin(last_year).year if isinstance(request, ForecastRequest) else None
    if year and year > LAST_YEAR:
        raise InvalidInput(f"year: the data run to {last_year}, and no later year can be forecast.")
    if check:
        history = data.load(connection, stock, details.species, request.methods, covariates)
        if isinstance(request, ForecastRequest):
            compute.check_forecast(request, history)
        else:
            compute.check_hindcast(request, history)
    pinned = {"revision": stock.revision, "covariate_revisions": covariates} | (
        {"year": year} if year else {}
    )
    return NewJob(
        kind="forecast" if year else "hindcast",
        stock_id=stock.name,
        year=year,
        request=request.model_dump(mode="json") | pinned,
        stocks={stock.name: StockSnapshot(name=details.name, species=details.species, targets=snapshot)},
    )


def prepare_batch(connection: Connection, request: BatchRequest) -> dict[str, NewJob | JobError]:
    """A stock that is unknown or has no target series is refused. Other faults fail its job."""
    prepared: dict[str, NewJob | JobError] = {}
    for stock in _stock_ids(connection, request, MOST_IN_BATCH):
        try:
            prepared[stock] = prepare(
                connection,
                ForecastRequest.model_validate(_forecast_options(request) | {"stock": stock}),
                check=False,
            )
        except SalmoncastError as error:
            prepared[stock] = JobError.of(error)
    return prepared


def store_batch(
    connection: Connection,
    batch_id: str,
    request: BatchRequest,
    prepared: dict[str, NewJob | JobError],
    author: str | None,
) -> None:
    refused = [
        batches.Refusal(stock=stock, error=one)
        for stock, one in prepared.items()
        if isinstance(one, JobError)
    ]
    batches.create(connection, batch_id, request.model_dump(mode="json"), refused, author)
    jobs.create(
        connection,
        {jobs.new_id(): one for one in prepared.values() if isinstance(one, NewJob)},
        author,
        batch_id,
    )


def _prepare_total(connection: Connection, request: RegionalForecastRequest) -> NewJob:
    parts = {}
    for stock in _stock_ids(connection, request, MOST_IN_TOTAL):
        pins = {
            "stock": stock,
            "revision": request.revisions.get(stock),
            "covariate_revisions": request.covariate_revisions,
        }
        with naming_stock(stock):
            parts[stock] = prepare(
                connection, ForecastRequest.model_validate(_forecast_options(request) | pins)
            )
    years = {part.year: stock for stock, part in parts.items()}
    if len(years) > 1:
        listed = ", ".join(f"{year} for {stock!r}" for year, stock in years.items())
        raise InsufficientData(
            f"year: the year after the last return differs among the stocks ({listed}). Give `year`."
        )
    pinned = {
        "stocks": list(parts),
        "region": None,
        "year": next(iter(years)),
        "revisions": {stock: part.request["revision"] for stock, part in parts.items()},
        "covariate_revisions": {
            k: v for part in parts.values() for k, v in part.request["covariate_revisions"].items()
        },
    }
    return NewJob(
        kind="regional_forecast",
        stock_id=None,
        year=next(iter(years)),
        request=request.model_dump(mode="json") | pinned,
        stocks={stock: part.stocks[stock] for stock, part in parts.items()},
    )


def _forecast_options(request: ForecastOptions) -> dict[str, object]:
    return {name: getattr(request, name) for name in ForecastOptions.model_fields}


def _stock_ids(
    connection: Connection, request: BatchRequest | RegionalForecastRequest, most: int
) -> list[str]:
    ids = request.stocks or [
        stock.id for stock in stocks.page(connection, request.region, None, None, most + 1)
    ]
    if not ids:
        raise NotFound(f"region: no stock has the region {request.region!r}.")
    if len(ids) > most:
        raise InvalidInput(f"stocks: this request can take at most {most:,} stocks. Split it.")
    return ids
