"""How to read a stock's or a covariate's files: a mapping for each set of headings."""

import datetime as dt
from collections import defaultdict
from typing import Any, NamedTuple

from sqlalchemy import Connection, select

from salmoncast.domain.errors import NotFound
from salmoncast.store import events
from salmoncast.store.schema import datasets, mappings, now
from salmoncast.store.stock.series import Dataset

MOST_KEPT = 20
"""For one stock or covariate. Beyond that, the oldest goes."""
_c = mappings.c
_NEWEST_FIRST = select(_c.id, _c.mapping, _c.file_name, _c.saved_at).order_by(_c.saved_at.desc(), _c.id)


class StoredMapping(NamedTuple):
    id: str
    mapping: dict[str, Any]
    file_name: str | None
    saved_at: dt.datetime


def of(connection: Connection, dataset: Dataset) -> list[StoredMapping]:
    return [
        StoredMapping(*row) for row in connection.execute(_NEWEST_FIRST.where(_c.dataset_id == dataset.id))
    ]


def of_all_stocks(connection: Connection) -> dict[str, list[StoredMapping]]:
    query = _NEWEST_FIRST.add_columns(datasets.c.name).join_from(mappings, datasets)
    found = defaultdict(list)
    for *row, stock_id in connection.execute(query.where(datasets.c.kind == "stock")):
        found[stock_id].append(StoredMapping(*row))
    return dict(found)


def put(
    connection: Connection, dataset: Dataset, mapping_id: str, mapping: dict[str, Any], file_name: str | None
) -> None:
    """`dataset` must be locked."""
    stored = of(connection, dataset)
    before = next((one.mapping for one in stored if one.id == mapping_id), None)
    connection.execute(mappings.delete().filter_by(dataset_id=dataset.id, id=mapping_id))
    values = {"id": mapping_id, "mapping": mapping, "file_name": file_name}
    connection.execute(mappings.insert().values(dataset_id=dataset.id, saved_at=now(), **values))
    if before != mapping:
        old = before and {"id": mapping_id, "mapping": before}
        events.record(connection, "mapping.saved", old, values, **{dataset.kind: dataset.name})
    for oldest in [one for one in stored if one.id != mapping_id][MOST_KEPT - 1 :]:
        delete(connection, dataset, oldest.id)


def delete(connection: Connection, dataset: Dataset, mapping_id: str) -> None:
    gone = next((one for one in of(connection, dataset) if one.id == mapping_id), None)
    if gone is None:
        raise NotFound(f"The {dataset.kind} {dataset.name!r} has no saved mapping {mapping_id!r}.")
    connection.execute(mappings.delete().filter_by(dataset_id=dataset.id, id=mapping_id))
    events.record(connection, "mapping.deleted", gone._asdict(), None, **{dataset.kind: dataset.name})
