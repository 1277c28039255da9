"""Loads a stock's history at one revision, with the shared covariates that stand in for its own series."""

from collections.abc import Collection, Mapping
from typing import NamedTuple

from sqlalchemy import Connection

from salmoncast.domain.history import History
from salmoncast.domain.series import COUNTS, DailySeries
from salmoncast.forecasting.options import ComparisonOptions, HindcastOptions, Method
from salmoncast.store.stock import series, stocks
from salmoncast.store.work.jobs import StockSnapshot


class Loaded(NamedTuple):
    history: History
    revision: int
    covariate_revisions: dict[str, int]


def series_read_by(options: Method | HindcastOptions | ComparisonOptions) -> set[str]:
    names = set(COUNTS)
    if isinstance(options, ComparisonOptions):
        names |= {covariate.series for covariate in options.covariates}
    for model in options.methods:
        inputs = model.inputs()
        names |= {model.target, *inputs.required, *inputs.optional}
    return names


def snapshot(connection: Connection, stock_id: str) -> StockSnapshot:
    stock = stocks.get(connection, stock_id)
    targets = stocks.targets(connection, stock_id)
    return StockSnapshot(**stock.model_dump(include={"name", *stocks.FORECAST_SETTINGS}), targets=targets)


def load(
    connection: Connection,
    stock_id: str,
    details: StockSnapshot,
    names: Collection[str],
    revision: int | None = None,
    covariate_revisions: Mapping[str, int] | None = None,
    *,
    every_series: bool = False,
    pinned: bool = False,
) -> Loaded:
    """The series with these `names`, and with `every_series` the rest of the stock's own too.

    Revisions default to the latest. A job's are `pinned`: a covariate made since then does not count.
    """
    asked = covariate_revisions or {}
    stock = series.get(connection, "stock", stock_id).at(revision)
    own = {one.name for one in series.summaries(connection, stock)} if every_series else set()
    data, used = series.read(connection, stock, {*names, *own}), {}
    titles = {name: title for name, title in series.titles(connection, stock).items() if name in data}
    for name in sorted(set(names) - COUNTS - set(data)):
        shared = None if pinned and name not in asked else series.find(connection, "covariate", name)
        if shared:
            shared = shared.at(asked.get(name))
            data |= series.read(connection, shared, [name])
            titles |= series.titles(connection, shared)
            used[name] = shared.revision
    return Loaded(
        History.of(data, details.species, details.measure, titles=titles, age_rule=details.age_rule),
        stock.revision,
        used,
    )


def dated_since(connection: Connection, stock_id: str, revision: int | None, year: int) -> list[DailySeries]:
    """The stock's own daily series that may reach into the season of `year`."""
    stock = series.get(connection, "stock", stock_id).at(revision)
    names = sorted(series.dated_since(connection, stock, year - 1))
    history = History.of(series.read(connection, stock, names))
    return [history.daily(name) for name in names]
