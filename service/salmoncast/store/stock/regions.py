"""A region is only a name that stocks share. When they take another, its issued totals go with them."""

from sqlalchemy import Connection, select

from salmoncast.store import events
from salmoncast.store.schema import issued_totals, issues, result_summaries, stocks


def members(connection: Connection, region: str) -> list[str]:
    return list(
        connection.scalars(select(stocks.c.id).where(stocks.c.region == region).order_by(stocks.c.id))
    )


def issued_years(connection: Connection, region: str) -> set[int]:
    """Those with a total that stands."""
    return set(connection.scalars(select(issued_totals.c.year).where(issued_totals.c.region == region)))


def follow_move(connection: Connection, old: str, new: str) -> None:
    """Treat it as a renaming if the last stock has left `old`, and `new` holds only stocks from there.

    A region that is split up, or merged into another, keeps its totals: they are of other fish.
    """
    latest = connection.scalar(
        select(issues.c.request).where(issues.c.region == old).order_by(issues.c.id.desc()).limit(1)
    )
    if (
        latest is None
        or members(connection, old)
        or issued_years(connection, old) & issued_years(connection, new)
    ):
        return
    moved = members(connection, new)
    elsewhere = select(stocks.c.id).where(stocks.c.id.in_(latest["stocks"]), stocks.c.id.not_in(moved))
    split = any(_came_from(connection, stock) == old for stock in connection.scalars(elsewhere).all())
    if not split and all(_came_from(connection, stock) == old for stock in moved):
        carry_totals(connection, old, new)


def carry_totals(connection: Connection, old: str, new: str) -> None:
    totals = select(issues.c.forecast).where(issues.c.region == old)
    connection.execute(
        result_summaries.update().where(result_summaries.c.job_id.in_(totals)).values(region=new)
    )
    for table in (issues, issued_totals):
        connection.execute(table.update().where(table.c.region == old).values(region=new))
    events.record(connection, "region.renamed", {"region": old}, {"region": new}, region=new)


def _came_from(connection: Connection, stock_id: str) -> str | None:
    """The region that the stock was in before its present one."""
    pending = [
        (entry["before"], entry["after"])
        for entry in reversed(events.journal(connection).entries)
        if (entry["action"], entry["stock"]) == ("stock.changed", stock_id)
    ]
    stored = [(event.before, event.after) for event in events.of_stock(connection, stock_id, "stock.changed")]
    moves = (
        before["region"]
        for before, after in (*pending, *stored)
        if before and after and before["region"] not in (None, after["region"])
    )
    return next(moves, None)
