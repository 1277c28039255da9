"""Renames a region in one step."""

from sqlalchemy import Connection

from salmoncast.domain.errors import Conflict
from salmoncast.store.stock import regions, series, stocks


def rename_region(connection: Connection, old: str, new: str) -> None:
    """A name that is in use is taken only by a region with no stocks left, whose totals stayed behind."""
    if old == new:
        return
    members = regions.members(connection, old)
    if members and regions.members(connection, new):
        raise Conflict(f"There is already a region {new!r}. To merge the two, move each stock to it.")
    if both := regions.issued_years(connection, old) & regions.issued_years(connection, new):
        raise Conflict(
            f"Both {old!r} and {new!r} have a total issued for {min(both)}. Withdraw one of them first."
        )
    regions.carry_totals(connection, old, new)
    for stock_id in members:
        series.get(connection, "stock", stock_id, lock=True)
        kept = stocks.get(connection, stock_id).model_dump(include={"name", "species"})
        stocks.put(connection, stock_id, stocks.StockDetails(**kept, region=new))
