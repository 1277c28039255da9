"""Pins a request to data revisions, and loads the history that they hold."""

from collections.abc import Mapping, Sequence
from functools import reduce
from operator import or_

from sqlalchemy import Connection

from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History
from salmoncast.domain.model import Model
from salmoncast.domain.series import COUNTS
from salmoncast.store import series
from salmoncast.store.series import Dataset


def series_read_by(models: Sequence[Model]) -> set[str]:
    inputs = reduce(or_, (model.inputs() for model in models))
    return {*COUNTS, *inputs.required, *inputs.optional, *(model.target for model in models)}


def pin_covariates(
    connection: Connection, stock: Dataset, models: Sequence[Model], asked: Mapping[str, int]
) -> dict[str, int]:
    """The revision of each shared covariate that stands in for a series which the stock lacks."""
    pinned = {}
    for name in sorted(series_read_by(models) - COUNTS):
        if series.last_year(connection, stock, name) is None and (
            shared := series.find(connection, "covariate", name)
        ):
            pinned[name] = shared.at(asked.get(name)).revision
    return pinned


def last_year(connection: Connection, stock: Dataset, name: str, covariates: Mapping[str, int]) -> int:
    year = series.last_year(connection, stock, name)
    if year is None and name in covariates:
        year = series.last_year(
            connection, series.get(connection, "covariate", name).at(covariates[name]), name
        )
    if year is None:
        raise InsufficientData(
            f"Stock {stock.name!r} has no series {name!r}. Store it with PUT "
            f"/v1/stocks/{stock.name}/series/{name}, "
            "or import a file."
        )
    return year


def load(
    connection: Connection,
    stock: Dataset,
    species: str | None,
    models: Sequence[Model],
    covariates: Mapping[str, int],
) -> History:
    data = series.read(connection, stock, series_read_by(models))
    for name, revision in covariates.items():
        if name not in data:
            data |= series.read(connection, series.get(connection, "covariate", name).at(revision), [name])
    return History.of(data, species)
