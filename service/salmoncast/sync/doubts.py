"""Signs that the source is not whole: rows or stocks that have gone, and a day that is not over."""

import datetime as dt
from collections.abc import Collection, Mapping, Sequence

from sqlalchemy import Connection, func, select

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import Observation
from salmoncast.domain.wording.plurals import number_of
from salmoncast.domain.wording.words import listed
from salmoncast.store.schema import datasets, observations, revisions
from salmoncast.sync.config import SeriesQuery, Source

MOST_NAMED = 10


def today(source: Source) -> dt.date:
    """Where the fish are counted, or else on this machine."""
    return dt.datetime.now(dt.UTC).astimezone(source.time_zone).date()


def finished_days(source: Source, day: dt.date, rows: Sequence[Observation]) -> Sequence[Observation]:
    """The rows that the source's settings let in, if `day` is today."""
    return [row for row in rows if not (row.date and row.date >= day)] if source.leave_out_today else rows


def about_today(query: SeriesQuery, source: Source, day: dt.date, days: Collection[dt.date]) -> list[str]:
    """`days` are all those that the query gave."""
    about = f"The query for series {query.name!r} gives counts for"
    if source.leave_out_today and (last := max(days, default=day)) > day:
        return [f"{about} {last}, which has not begun in {source.time_zone}. They were left out."]
    if source.leave_out_today is None and any(one >= day for one in days):
        return [
            f"{about} {min(one for one in days if one >= day)}, which is not over. A forecast takes them for "
            "a whole day's, and so runs low. Under [source], set leave_out_today = true and time_zone. If "
            "they are whole, set leave_out_today = false."
        ]
    return []


def about_removal(old: Sequence[Observation], new: Sequence[Observation], most: float) -> str | None:
    """What is doubtful in putting `new` in place of `old`, when `most` is the share that may go."""
    if most == 1 or not old:
        return None
    kept, year = {row.key for row in new}, max(row.year for row in old)
    gone = [row for row in old if row.key not in kept]
    had, has = (sum(row.year == year for row in rows) for rows in (old, new))
    last_day = max((row.date for row in old if row.date), default=None)
    losses = []
    if len(gone) / len(old) > most:
        losses.append(f"{len(gone):,} of its {number_of(len(old), 'row')}, which is over {100 * most:g}%")
    if not has:
        losses.append(f"its latest year, {year}")
    elif (had - has) / had > most:
        losses.append(f"{had - has:,} of the {number_of(had, 'row')} of its latest year, {year}")
    elif last_day and not any(row.date and row.date >= last_day for row in new):
        losses.append(f"its latest day, {last_day}")
    return f"would lose {', and '.join(losses)}" if losses else None


def refuse_removals(losses: Sequence[str]) -> None:
    if losses:
        more = [f"And {len(losses) - MOST_NAMED:,} more series."] if len(losses) > MOST_NAMED else []
        raise InvalidInput(
            "\n  ".join(
                ["The source may be half loaded, so nothing was stored.", *losses[:MOST_NAMED], *more]
            )
            + "\nCheck the source. If those rows are meant to go, run this once with --allow-removal."
        )


def about_vanished(
    connection: Connection,
    name: str,
    present: Collection[str],
    mine: Collection[str],
    others: Collection[str],
) -> list[str]:
    """Stocks that hold this series from the source, and are not `present` in it now.

    `mine` and `others` are those that this sync and other syncs have given. A series that a sync last wrote,
    and that no sync is known to have given, counts as this one's.
    """
    gone = [
        stock
        for stock, source in _last_writers(connection, name).items()
        if stock not in present and (stock in mine or (source == "sync" and stock not in others))
    ]
    if not gone:
        return []
    return [
        f"Series {name!r} has vanished from the source for {some(gone)}. What is stored stays, and is no "
        "longer kept up. If that is meant, add the id to `ignore` at the top of the config file."
    ]


def some(stocks: Sequence[str]) -> str:
    return f"stock{'s' * (len(stocks) > 1)} {listed(list(map(repr, stocks)), MOST_NAMED)}"


def _last_writers(connection: Connection, name: str) -> Mapping[str, str]:
    """For each stock that has the series, the source of its latest change."""
    r, o, earlier = revisions.c, observations.c, revisions.alias().c
    latest = select(func.max(earlier.revision)).where(
        earlier.dataset_id == datasets.c.id, earlier.series == name
    )
    live = select(o.id).where(o.dataset_id == datasets.c.id, o.series == name, o.removed_in.is_(None))
    query = (
        select(datasets.c.name, r.source)
        .join_from(datasets, revisions)
        .where(
            datasets.c.kind == "stock",
            r.series == name,
            r.revision == latest.scalar_subquery(),
            live.exists(),
        )
    )
    return {row.name: row.source for row in connection.execute(query.order_by(datasets.c.name))}
