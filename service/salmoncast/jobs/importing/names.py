"""From the names that files give their stocks to the stocks' ids."""

import re
import sys
import unicodedata
from collections.abc import Callable, Sequence
from pathlib import PurePath

from sqlalchemy import Connection

from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.domain.series import NAME_PATTERN
from salmoncast.store import stocks
from salmoncast.tables import Reading


def species_by_name(connection: Connection) -> Callable[[str | None], str | None]:
    """What is stored of each stock's species, for the reader to settle its ages by."""
    known = {stock.id: stock.species for stock in stocks.page(connection, None, None, None, sys.maxsize)}
    return lambda name: known.get(name or "") or known.get(_slug(name or ""))


def with_names(readings: Sequence[Reading], file_name: str | None) -> list[tuple[str, Reading]]:
    """A stock goes by the name that the file gives it, or else by the file's own."""
    stem = PurePath((file_name or "").replace("\\", "/")).stem
    note = f"The file names no stock, so its own name, {stem!r}, stands for one."
    return [(one.report.stock, one) if one.report.stock else (stem, one.warning(note)) for one in readings]


def _slug(name: str) -> str:
    plain = "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c))
    return re.sub(r"[^a-z0-9_]+", "-", re.sub("['\u2019]", "", plain.lower())).strip("_-")[:64]


def id_for(name: str) -> str:
    """A name that can be an id as it stands keeps its dots."""
    stock_id = name.lower() if re.fullmatch(NAME_PATTERN, name) else _slug(name)
    if not stock_id:
        raise InvalidInput(
            f"The stock name {name[:60]!r} has no Latin letter or digit to make an id from. Create the "
            "stock, and import the file into it."
        )
    return stock_id


def by_id(readings: Sequence[tuple[str, Reading]], given_id: str | None) -> dict[str, tuple[str, Reading]]:
    """One stock's series may be spread over several sheets or files, but none may come twice."""
    named: dict[str, tuple[str, Reading]] = {}
    for name, reading in readings:
        stock_id = given_id or id_for(name)
        if stock_id not in named:
            named[stock_id] = name, reading
            continue
        first_name, first = named[stock_id]
        if first_name.casefold() != name.casefold():
            raise InvalidInput(f"{first_name!r} and {name!r} would both be stock {stock_id!r}. Rename one.")
        if twice := sorted(first.series.keys() & reading.series.keys()):
            fault = f"Series {twice[0]!r} of stock {name!r} comes twice."
            sheets = [first.report.sheet or "", reading.report.sheet or ""]
            if all(sheets) and sheets[0] != sheets[1]:
                raise Ambiguous(f"{fault} Set `sheet` to {sheets[0]!r} or {sheets[1]!r}.", "sheet", sheets)
            raise InvalidInput(f"{fault} Import the files one at a time.")
        named[stock_id] = name, first.joined_with(reading)
    return named
