"""From the names that files give their stocks to the stocks' ids."""

import re
import sys
import unicodedata
from collections.abc import Callable, Sequence
from pathlib import PurePath
from typing import get_args

from sqlalchemy import Connection

from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.domain.series import NAME_PATTERN, Species
from salmoncast.store.stock import stocks
from salmoncast.store.stock.stocks import Stock
from salmoncast.tables import Reading

_COMMON_WORDS = {
    "river",
    "creek",
    "lake",
    "r",
    "cr",
    "the",
    "salmon",
    "stock",
    "run",
    "s",
    *get_args(Species),
}


class Directory:
    """The stored stocks, to be found by name."""

    def __init__(self, connection: Connection) -> None:
        self._stocks = {one.id: one for one in stocks.page(connection, None, None, None, sys.maxsize)}
        self._hyphenated = {
            _slug(one.name): one.id for one in self._stocks.values() if one.id == _hyphenated(one.name)
        }

    def id_of(self, name: str) -> str:
        """The id of the stock that goes by the name, or else the id that a new one gets."""
        usual = id_for(name)
        known = (usual, _hyphenated(name), self._hyphenated.get(usual))
        return next((one for one in known if one in self._stocks), usual)

    def find(self, name: str | None) -> Stock | None:
        return self._stocks.get(self.id_of(name)) if name and _slug(name) else None

    def named_in(self, text: str) -> list[Stock]:
        """The stocks whose names stand in a text, such as a file's name."""
        words = _telling_words(text)
        return [one for one in self._stocks.values() if (own := _telling_words(one.name)) and own <= words]


def stem_of(file_name: str | None) -> str:
    return PurePath(file_name or "").stem


def with_names(readings: Sequence[Reading]) -> list[tuple[str, Reading]]:
    """A stock goes by the name that the file gives it, or else by the file's own."""
    stem = stem_of(readings[0].file_name) if readings else ""
    note = f"The file names no stock, so its own name, {stem!r}, stands for one."
    return [(one.report.stock, one) if one.report.stock else (stem, one.warning(note)) for one in readings]


def is_called(stock: Stock, name: str) -> bool:
    """`Taku` may stand for `Taku River Chinook`, but `Upper Vole` does not for `Lower Vole`."""
    words = _telling_words(name)
    return any(own and (own <= words or words <= own) for own in map(_telling_words, (stock.name, stock.id)))


def _telling_words(name: str) -> set[str]:
    return set(re.findall(r"[^\W_]+", re.sub("['\u2019]", "", _plain(name)))) - _COMMON_WORDS


def _plain(name: str) -> str:
    return "".join(c for c in unicodedata.normalize("NFKD", name) if not unicodedata.combining(c)).lower()


def _slug(name: str) -> str:
    return re.sub(r"[^a-z0-9_]+", "-", re.sub("['\u2019]", "", _plain(name))).strip("_-")[:64]


def _hyphenated(name: str) -> str:
    """Stocks from the workbench of 0.1.0 have ids such as `king-s-river`. No new one is made this way."""
    return re.sub(r"[^a-z0-9]+", "-", _plain(name)).strip("-")[:64]


def id_for(name: str) -> str:
    """A name that can be an id as it stands keeps its dots."""
    stock_id = name.lower() if re.fullmatch(NAME_PATTERN, name) else _slug(name)
    if not stock_id:
        raise InvalidInput(
            f"The stock name {name[:60]!r} has no Latin letter or digit to make an id from. Create the "
            "stock, and import the file into it."
        )
    return stock_id


def by_id(
    readings: Sequence[tuple[str, Reading]], id_of: Callable[[str], str]
) -> dict[str, tuple[str, Reading]]:
    """One stock's series may be spread over several sheets or files, but none may come twice."""
    named: dict[str, tuple[str, Reading]] = {}
    for name, reading in readings:
        stock_id = id_of(name)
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
