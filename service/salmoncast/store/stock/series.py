"""Versioned series. A write adds and closes rows, so every earlier revision can still be read."""

import datetime as dt
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal, NamedTuple

from pydantic import Field
from sqlalchemy import BigInteger, Connection, and_, bindparam, func, or_, select

from salmoncast.domain.age import Age, parse_age, sorted_ages
from salmoncast.domain.errors import InvalidInput, NotFound, StaleRevision
from salmoncast.domain.results.records import Record
from salmoncast.domain.series import COUNTS, Observation, check_observations
from salmoncast.store import events, keys
from salmoncast.store.database import insert_if_absent
from salmoncast.store.schema import datasets, now, observations, revisions, series_titles
from salmoncast.store.stock import bulk, methods, trail

Kind = Literal["stock", "covariate"]
Key = tuple[int, dt.date | None, Age | None]
_ACTIONS: dict[str, events.Action] = {
    "import": "series.imported",
    "sync": "series.synced",
    "restore": "series.restored",
}
"""By the write's source."""

# Building a statement costs more than running it, so those of frequent reads are built once.
_DATASET = select(datasets).where(datasets.c.kind == bindparam("kind"), datasets.c.name == bindparam("name"))
_LOCKED_DATASET = _DATASET.with_for_update()
_c = observations.c
_IN_REVISION = and_(
    _c.dataset_id == bindparam("dataset"),
    _c.added_in <= bindparam("revision"),
    or_(_c.removed_in.is_(None), _c.removed_in > bindparam("revision")),
)
_OF_SERIES = and_(_IN_REVISION, _c.series == bindparam("series"))
_ROWS = select(_c.year, _c.value, _c.age, _c.se, _c.date, _c.confirmed).where(_OF_SERIES)
_ROWS_OF_SEVERAL = select(*_ROWS.selected_columns, _c.series).where(
    _IN_REVISION, _c.series.in_(bindparam("series", expanding=True))
)
_FIRST_ROWS = _ROWS.limit(bindparam("limit", type_=BigInteger))
_DATED_SINCE = (
    select(_c.series).distinct().where(_IN_REVISION, _c.date.is_not(None), _c.year >= bindparam("year"))
)
_TITLES = select(series_titles).where(series_titles.c.dataset_id == bindparam("dataset"))
_LAST_YEAR = select(func.max(_c.year)).where(_OF_SERIES)
_LAST_CHANGE = select(func.max(revisions.c.revision)).where(
    revisions.c.dataset_id == bindparam("dataset"),
    revisions.c.series == bindparam("series"),
    revisions.c.revision <= bindparam("revision"),
)


class Dataset(NamedTuple):
    id: int
    kind: Kind
    name: str
    revision: int

    def at(self, revision: int | None) -> "Dataset":
        if revision is not None and revision > self.revision:
            raise NotFound(
                f"The {self.kind} {self.name!r} has no revision {revision}; its latest is {self.revision}."
            )
        return self if revision is None else self._replace(revision=revision)


@dataclass(frozen=True)
class Edit:
    """What to do to one series."""

    rows: Sequence[Observation] = ()
    replace: bool = False
    """Whether stored rows that are not among `rows` go."""
    remove: Collection[Key] = ()
    expected_revisions: Collection[int] | None = None
    """Refuse unless the series last changed in one of these."""
    unconfirm: Collection[Key] = ()
    """Rows that are no longer confirmed. Others stay so for as long as their value is the same."""


class Change(Record):
    series: str = Field(description="The name of the series that was written.")
    revision: int = Field(description="The revision in which the series last changed.")
    added: int = Field(description="The number of rows that are new.")
    corrected: int = Field(description="The number of stored rows that were replaced by different ones.")
    removed: int = Field(description="The number of stored rows that were taken out.")
    count: int = Field(description="The number of rows that it has afterwards.")

    @property
    def any(self) -> bool:
        return bool(self.added or self.corrected or self.removed)


class SeriesSummary(Record):
    name: str = Field(description="Its name in paths and in a model's options.")
    title: str | None = Field(default=None, description="As it was spelt when stored, if not as `name`.")
    count: int = Field(description="The number of rows that it has.")
    first_year: int = Field(description="The earliest year with a value.")
    last_year: int = Field(description="The latest year with a value.")
    ages: list[str] = Field(description="Youngest first; empty for a series without ages.")
    daily: bool = Field(description="Whether its rows have dates, and not years alone.")


class Revision(Record):
    revision: int = Field(description="Its number. Pass it as `revision` to read the data as they then were.")
    series: list[str] = Field(description="The names of the series that changed.")
    source: str = Field(description="`api`, `import`, `sync`, `restore` or `demo`.")
    created_at: dt.datetime = Field(description="When it was stored, in UTC.")
    created_by: str | None = Field(description="The id of the API key that made it.")
    created_by_name: str | None = Field(description="That key's name.")


def find(connection: Connection, kind: Kind, name: str, lock: bool = False) -> Dataset | None:
    """`lock` makes other writers of the dataset wait until this transaction ends."""
    row = connection.execute(_LOCKED_DATASET if lock else _DATASET, {"kind": kind, "name": name}).first()
    return Dataset(*row) if row else None


def get(connection: Connection, kind: Kind, name: str, lock: bool = False) -> Dataset:
    dataset = find(connection, kind, name, lock)
    if dataset is None:
        raise unknown(kind, name)
    return dataset


def unknown(kind: Kind, name: str) -> NotFound:
    return NotFound(f"There is no {kind} {name!r}. Create it with PUT /v1/{kind}s/{name}.")


def lock_or_create(connection: Connection, kind: Kind, name: str) -> Dataset:
    if kind == "covariate" and name in COUNTS:
        raise InvalidInput(f"Series {name!r} counts one stock's fish, so it cannot be a shared covariate.")
    if find(connection, kind, name) is None:
        # A stock that is made again counts on from the deleted one, so that no revision names two states.
        deleted = events.of_stock(connection, name, "stock.deleted") if kind == "stock" else []
        revision = max((event.before["revision"] for event in deleted if event.before), default=0)
        insert_if_absent(connection, datasets, kind=kind, name=name, revision=revision)
    return get(connection, kind, name, lock=True)


def read(connection: Connection, dataset: Dataset, names: Collection[str]) -> dict[str, list[Observation]]:
    """Those of the named series that exist, by year and then age."""
    found = connection.execute(_ROWS_OF_SEVERAL, _place(dataset) | {"series": list(names)}).all()
    ages = {text: text and parse_age(text) for text in {row[2] for row in found}}
    by_name: dict[str, list[Observation]] = {name: [] for name in sorted(names)}
    for year, value, age, se, date, confirmed, name in _in_order(found):
        by_name[name].append(Observation(year, value, ages[age], se, date, confirmed))
    return {name: rows for name, rows in by_name.items() if rows}


def read_one(connection: Connection, dataset: Dataset, name: str) -> list[Observation]:
    rows = read(connection, dataset, [name]).get(name)
    if not rows:
        raise _no_series(dataset, name)
    return rows


def plain_rows(
    connection: Connection, dataset: Dataset, name: str, most: int | None
) -> list[Sequence[Any]] | None:
    """The same rows with their ages as text, which is quicker. None if there are more than `most`."""
    limit = 2**31 if most is None else most + 1
    found = connection.execute(_FIRST_ROWS, _place(dataset, name) | {"limit": limit}).all()
    if not found:
        raise _no_series(dataset, name)
    if len(found) == limit:
        return None
    return _in_order(found)


def last_year(connection: Connection, dataset: Dataset, name: str) -> int | None:
    """None if there is no such series."""
    year: int | None = connection.scalar(_LAST_YEAR, _place(dataset, name))
    return year


def dated_since(connection: Connection, dataset: Dataset, year: int) -> list[str]:
    """The names of the dated series that have a value in this year or later."""
    return list(connection.scalars(_DATED_SINCE, _place(dataset) | {"year": year}))


def last_change(connection: Connection, dataset: Dataset, name: str) -> int:
    """The revision in which the series last changed; 0 if it has never been written."""
    return connection.scalar(_LAST_CHANGE, _place(dataset, name)) or 0


def revision_at(connection: Connection, dataset: Dataset, moment: dt.datetime) -> int:
    c = revisions.c
    return (
        connection.scalar(
            select(func.max(c.revision)).where(c.dataset_id == dataset.id, c.created_at <= moment)
        )
        or 0
    )


def has_revision(connection: Connection, dataset: Dataset, revision: int) -> bool:
    """False for one of a deleted stock that had the same id."""
    made = select(revisions.c.revision).filter_by(dataset_id=dataset.id, revision=revision)
    return connection.scalar(made) is not None


def write(
    connection: Connection,
    dataset: Dataset,
    edits: Mapping[str, Edit],
    source: str,
    author: str | None,
    dry_run: bool = False,
    **origin: object,
) -> list[Change]:
    """Make one revision of all the `edits`, or none if they change nothing. `dataset` must be locked.

    `origin` goes into the event, as `file="runs.csv"` does for an import.
    """
    revision, changes, changed_rows = dataset.revision + 1, [], trail.ChangedRows()
    for name, edit in edits.items():
        before = last_change(connection, dataset, name)
        if edit.expected_revisions is not None and (not before or before not in edit.expected_revisions):
            raise StaleRevision(
                f"Series {name!r} is now at revision {before}. Read it again, then repeat the write."
            )
        stored = _current(connection, dataset, name)
        new, closed, counts = _compare(name, edit, stored)
        stores = bool(new or closed) and not dry_run
        changes.append(Change(series=name, revision=revision if stores else before, **counts))
        if stores:
            gone = set(closed)
            changed_rows.add(name, [row for row_id, row in stored.values() if row_id in gone], new)
            bulk.close(connection, closed, revision)
            bulk.add(connection, dataset.id, name, revision, new)
            made = {"source": source, "created_at": now(), "created_by": author}
            connection.execute(
                revisions.insert().values(dataset_id=dataset.id, series=name, revision=revision, **made)
            )
    if any(change.revision == revision for change in changes):
        connection.execute(datasets.update().where(datasets.c.id == dataset.id).values(revision=revision))
        changed = [change for change in changes if change.revision == revision]
        stock = dataset.name if dataset.kind == "stock" else None
        methods.note_change(connection, stock, [change.series for change in changed])
        if stock:
            trail.close_revision(connection, stock, dataset.revision)
        emptied = not any(change.count for change in changed)
        events.record(
            connection,
            _ACTIONS.get(source, "series.deleted" if emptied else "series.changed"),
            {"revision": dataset.revision, "observations": changed_rows.before},
            {"revision": revision, **origin, "changes": changed, "observations": changed_rows.after},
            **{dataset.kind: dataset.name},
        )
    return changes


def titles(connection: Connection, dataset: Dataset) -> dict[str, str]:
    return {row.series: row.title for row in connection.execute(_TITLES, {"dataset": dataset.id})}


def put_titles(connection: Connection, dataset: Dataset, spelt: Mapping[str, str]) -> None:
    """Keep users' spellings, by series. One that is the name itself leaves an earlier one standing."""
    for name, title in spelt.items():
        if title != name and name not in COUNTS:
            connection.execute(series_titles.delete().filter_by(dataset_id=dataset.id, series=name))
            connection.execute(series_titles.insert().values(dataset_id=dataset.id, series=name, title=title))


def summaries(connection: Connection, dataset: Dataset) -> list[SeriesSummary]:
    c = observations.c
    columns = c.series, c.age, func.count(), func.min(c.year), func.max(c.year), func.count(c.date)
    query = select(*columns).where(_IN_REVISION).group_by(c.series, c.age)
    groups = defaultdict(list)
    for name, *row in connection.execute(query, _place(dataset)):
        groups[name].append(row)
    found, spelt = [], titles(connection, dataset)
    for name in sorted(groups):
        ages, counts, firsts, lasts, dated = zip(*groups[name], strict=True)
        listed = [str(age) for age in sorted_ages(parse_age(age) for age in ages if age)]
        found.append(
            SeriesSummary(
                name=name,
                title=spelt.get(name),
                count=sum(counts),
                first_year=min(firsts),
                last_year=max(lasts),
                ages=listed,
                daily=any(dated),
            )
        )
    return found


def shared_summaries(connection: Connection, after: str | None, limit: int) -> list[SeriesSummary]:
    live = select(observations.c.id).where(
        observations.c.dataset_id == datasets.c.id, observations.c.removed_in.is_(None)
    )
    query = select(datasets).where(
        datasets.c.kind == "covariate", datasets.c.name > (after or ""), live.exists()
    )
    rows = connection.execute(query.order_by(datasets.c.name).limit(limit)).all()
    return [summary for row in rows for summary in summaries(connection, Dataset(*row))]


def history_of(connection: Connection, dataset: Dataset, before: int | None, limit: int) -> list[Revision]:
    """Newest first."""
    newest, c = min(dataset.revision, dataset.revision if before is None else before - 1), revisions.c
    query = select(revisions, keys.name_of(c.created_by).label("created_by_name")).where(
        c.dataset_id == dataset.id, c.revision <= newest, c.revision > newest - limit
    )
    found: dict[int, Revision] = {}
    for row in connection.execute(query.order_by(c.revision.desc(), c.series)).mappings():
        found.setdefault(row["revision"], Revision.model_validate({**row, "series": []})).series.append(
            row["series"]
        )
    return list(found.values())


def _place(dataset: Dataset, name: str | None = None) -> dict[str, object]:
    return {"dataset": dataset.id, "revision": dataset.revision, "series": name}


def _current(connection: Connection, dataset: Dataset, name: str) -> dict[Key, tuple[int, Observation]]:
    c = observations.c
    query = select(c.id, c.year, c.value, c.age, c.se, c.date, c.confirmed).where(
        c.dataset_id == dataset.id, c.series == name, c.removed_in.is_(None)
    )
    return {
        (year, date, (parsed := age and parse_age(age))): (
            row_id,
            Observation(year, value, parsed, se, date, ok),
        )
        for row_id, year, value, age, se, date, ok in connection.execute(query).all()
    }


def _compare(
    name: str, edit: Edit, stored: Mapping[Key, tuple[int, Observation]]
) -> tuple[list[Observation], list[int], dict[str, int]]:
    """The rows to add, the ids of the rows to close, and the counts of a `Change`."""
    check_observations(name, edit.rows)
    if not stored:
        return (
            list(edit.rows),
            [],
            {"added": len(edit.rows), "corrected": 0, "removed": 0, "count": len(edit.rows)},
        )
    others = dict(stored)
    new, corrected = [], []
    for row in edit.rows:
        row_id, old = others.pop(row.key, (0, None))
        if old and old.confirmed and old.value == row.value and row.key not in edit.unconfirm:
            # A file or a sync cannot say `confirmed`, so the same value sent again does not take it back.
            row = row._replace(confirmed=True)
        if row != old:
            new.append(row)
            if old:
                corrected.append(row_id)
    removed = [row_id for key, (row_id, _) in others.items() if edit.replace or key in edit.remove]
    kept = [] if edit.replace else [row for key, (_, row) in others.items() if key not in edit.remove]
    if kept:
        check_observations(name, [*kept, *edit.rows])
    counts = {
        "added": len(new) - len(corrected),
        "corrected": len(corrected),
        "removed": len(removed),
        "count": len(kept) + len(edit.rows),
    }
    return new, corrected + removed, counts


def _no_series(dataset: Dataset, name: str) -> NotFound:
    return NotFound(
        f"The {dataset.kind} {dataset.name!r} has no series {name!r} in revision {dataset.revision}."
    )


def _in_order(rows: Sequence[Sequence[Any]]) -> list[Sequence[Any]]:
    """Rows of `_ROWS`, by year and then by date or age."""
    ages = {parse_age(text): text for text in {row[2] for row in rows} if text}
    rank = {ages[age]: place for place, age in enumerate(sorted_ages(ages))}
    return sorted(rows, key=lambda row: (row[0], row[4] or dt.date.min, rank.get(row[2], 0)))
