"""From the source's names for stocks to stored stocks."""

import re
from collections import defaultdict
from collections.abc import Collection, Iterable
from typing import Any

from pydantic import ValidationError
from sqlalchemy import Connection, select

from salmoncast.domain.errors import InvalidInput, SalmoncastError
from salmoncast.domain.fishery.management import Targets
from salmoncast.domain.series import NAME_PATTERN
from salmoncast.domain.wording.validation import validated
from salmoncast.jobs import refresh
from salmoncast.jobs.importing.names import Directory
from salmoncast.jobs.requests import StockMethod
from salmoncast.store import events, schema
from salmoncast.store.stock import stocks
from salmoncast.store.stock.stocks import StockDetails


def ids_of(directory: Directory, series: str, names: Iterable[str]) -> dict[str, str]:
    """One query's names, by id. One that can be an id is its own. Others get what an import would give."""
    about = f"The query for series {series!r}"
    found: dict[str, str] = {}
    for name in sorted(names):
        try:
            stock = name if re.fullmatch(NAME_PATTERN, name) else directory.id_of(name)
        except InvalidInput:
            raise InvalidInput(
                f"{about} gives the stock {name[:60]!r}, which has no Latin letter or digit to make an id "
                "from. Select a code for it, or leave its rows out. Nothing was stored."
            ) from None
        if found.setdefault(stock, name) != name:
            raise InvalidInput(
                f"{about} gives {found[stock]!r} and {name!r}, which would both be stock {stock!r}. Give one "
                "spelling for one stock, or names that differ more for two. Nothing was stored."
            )
    return found


def check_spellings(connection: Connection, synced: Collection[str]) -> list[str]:
    """Many databases take `Taku` and `taku` for one stock, and here each would get a part of its years.

    So no stock is made whose id differs from another only in case. Those already stored get a warning.
    """
    stored = set(connection.scalars(select(schema.stocks.c.id)))
    spellings = defaultdict(list)
    for stock in sorted(stored.union(synced)):
        spellings[stock.lower()].append(stock)
    warnings = []
    for alike in spellings.values():
        if len(alike) > 1 and not set(alike).isdisjoint(synced):
            fault = (
                f"The stock ids {' and '.join(map(repr, alike))} differ only in letter case. Give one "
                "spelling in the query, as with LOWER(river) AS stock."
            )
            if not stored.issuperset(alike):
                raise InvalidInput(f"{fault} Nothing was stored.")
            warnings.append(f"{fault} They are stored as separate stocks.")
    return warnings


def create(connection: Connection, stock: str, name: str) -> dict[str, Any] | None:
    """A stock that was deleted gets its details and targets back. If so, this gives what it had."""
    deleted = next((event.before for event in events.of_stock(connection, stock, "stock.deleted")), None)
    details = {field: deleted[field] for field in StockDetails.model_fields} if deleted else {"name": name}
    try:
        stocks.put(connection, stock, validated(StockDetails, details))
    except InvalidInput as error:
        raise InvalidInput(f"Stock {name[:60]!r}: {error} Nothing was stored.") from None
    if deleted:
        stocks.put_targets(connection, stock, Targets.model_validate(deleted["targets"]))
    return deleted


def restore_method(connection: Connection, stock: str, deleted: dict[str, Any]) -> str:
    """Call it once the stock has its series again. It gives the warning that the stock is back."""
    method = ""
    if deleted["method"]:
        try:
            refresh.put_method(connection, stock, StockMethod.model_validate(deleted["method"]))
            method = " So does its method."
        except (SalmoncastError, ValidationError) as error:
            method = f" Its method does not: {error}"
    return (
        f"Stock {stock!r} was deleted, but is still in the source. It comes back with its name, species, "
        f"other details and targets.{method} To keep it out, add it to `ignore` at the top of the config "
        "file, and delete it again."
    )
