"""Each stock's current forecast. The view `v_current_forecasts` picks it, from the forecasts noted here."""

from collections.abc import Iterator, Sequence
from typing import Any, NamedTuple

from sqlalchemy import Boolean, Connection, Text, column, select, table

from salmoncast.store.database import insert_into
from salmoncast.store.schema import counters, jobs, method_forecast_inputs, method_forecasts, result_summaries
from salmoncast.store.stock.series import Kind

VIEW = table(
    "v_current_forecasts", column("stock", Text), column("forecast_id", Text), column("stale", Boolean)
)
_UNSORTED = counters.c.name == "unsorted_forecasts"


class Input(NamedTuple):
    """A series that a forecast read, or would have read had it been there."""

    kind: Kind
    dataset: str
    series: str
    revision: int


def note(connection: Connection, job_id: str, inputs: Sequence[Input], **values: Any) -> None:
    """That a forecast was made by its stock's method. `values` are its other columns."""
    connection.execute(insert_into(method_forecasts), {"job_id": job_id, **values})
    rows = [{"job_id": job_id, **one._asdict()} for one in inputs]
    connection.execute(insert_into(method_forecast_inputs), rows)


def forget(connection: Connection, stock_id: str) -> None:
    connection.execute(method_forecasts.delete().where(method_forecasts.c.stock_id == stock_id))


def is_fresh(connection: Connection, stock_id: str) -> bool:
    """Whether the stock has a current forecast that is not stale."""
    return connection.scalar(select(VIEW.c.stale).where(VIEW.c.stock == stock_id)) is False


def candidates(connection: Connection, stock_id: str, model: str) -> Iterator[str]:
    """The stock's forecasts by a model of this name, in the order in which the view prefers them."""
    s = result_summaries.c
    query = select(jobs.c.id).join(result_summaries).where(jobs.c.stock_id == stock_id, s.model == model)
    return iter(connection.scalars(query.order_by(s.revision.desc(), jobs.c.number.desc())).all())


def await_sorting(connection: Connection) -> bool:
    """Whether the stored forecasts are an older version's, and none has yet been noted."""
    return connection.scalar(select(counters.c.name).where(_UNSORTED)) is not None


def claim_sorting(connection: Connection) -> bool:
    """True for one transaction only."""
    return bool(connection.execute(counters.delete().where(_UNSORTED)).rowcount)
