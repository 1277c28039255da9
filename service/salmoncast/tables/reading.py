"""Reads a file as a mapping says, in stages. Each takes a frozen value and returns another, with its notes.

grid -> shape/ -> meaning/ -> records/ -> observations/ -> crosschecks.py
"""

from contextlib import suppress
from dataclasses import replace

from salmoncast.domain.errors import InvalidInput, TooLarge
from salmoncast.tables.account import reading_of, unread_columns
from salmoncast.tables.cells import Grid, column_at
from salmoncast.tables.crosschecks import cross_check
from salmoncast.tables.grid.book import Book
from salmoncast.tables.limits import MAX_STOCKS
from salmoncast.tables.mapping import Mapping
from salmoncast.tables.meaning.bound import bind, settle
from salmoncast.tables.meaning.model import Meaning, Purpose
from salmoncast.tables.meaning.stocks import JOINER, only_stock, refuse_unfound, split_stocks
from salmoncast.tables.notes import Noted, naming
from salmoncast.tables.observations import observations_of
from salmoncast.tables.records import records_of
from salmoncast.tables.report import MappingSource, Reading
from salmoncast.tables.shape.cut import cut, header_texts, headings_of
from salmoncast.tables.shape.table import SheetTable
from salmoncast.tables.spelling.headings import AGE_ROLES, TIME_ROLES

_SHAPING = (*TIME_ROLES, *AGE_ROLES, "water_year", "stock", "species", "sum_over")
"""The roles that decide which rows are data, and whose they are."""


class Reader:
    """Each stock of a table may have a mapping of its own, so the table is cut and split only once."""

    def __init__(self, book: Book, purpose: Purpose = "stock") -> None:
        self.book, self.purpose = book, purpose
        self._tables: dict[object, tuple[SheetTable, dict[str, str]]] = {}
        self._splits: dict[object, dict[str, Meaning]] = {}

    def one(self, mapping: Mapping, source: MappingSource, notes: Noted) -> Reading:
        return self._read(only_stock(self._stocks(mapping)), mapping, source, notes)

    def every(self, mapping: Mapping, source: MappingSource, notes: Noted) -> list[Reading]:
        stocks = self._stocks(mapping)
        if len(stocks) > MAX_STOCKS:
            raise TooLarge(f"The file holds over {MAX_STOCKS:,} stocks. Split it.")
        readings = []
        for select, stock in stocks.items():
            own = mapping.but(select=select) if len(stocks) > 1 else mapping
            with naming(f"Stock {stock.stock!r}" if len(stocks) > 1 else None):
                readings.append(self._read(stock, own, source, notes))
        return readings

    def names(self, mapping: Mapping) -> dict[str, str | None]:
        """The name of each stock that the mapping reads, by the `select` that picks it."""
        return {select: mapping.stock or stock.stock for select, stock in self._stocks(mapping).items()}

    def _read(self, stock: Meaning, mapping: Mapping, source: MappingSource, notes: Noted) -> Reading:
        grid, (whole, headings) = self.book.grid_of(mapping), self._table(mapping)
        meaning = replace(
            bind(stock.table, mapping, self.purpose),
            stock=stock.stock,
            species=stock.species,
            wanted=stock.wanted,
        )
        meaning = settle(refuse_unfound(meaning), mapping).after(stock).after(whole).after(notes)
        # A guess has already said why it leaves each column out.
        unread = unread_columns(meaning) + _beyond(grid, mapping) if source != "guessed" else []
        meaning = meaning.after(Noted(ignored=tuple(unread)))
        observed = cross_check(observations_of(records_of(meaning)), meaning)
        found = {
            "sheet": grid.name,
            "separator": grid.delimiter,
            "headings": headings,
        }
        return reading_of(observed, meaning, self.book.format_of(grid), mapping.but(**found), source)

    def _table(self, mapping: Mapping) -> tuple[SheetTable, dict[str, str]]:
        grid = self.book.grid_of(mapping)
        if (shape := _shape(grid, mapping)) not in self._tables:
            table = cut(grid, mapping)
            noted = table.leave_out(*self.book.left_out(grid, MAX_STOCKS)).warn(*self.book.warnings)
            self._tables[shape] = noted, headings_of(grid, mapping, table)
        return self._tables[shape]

    def _stocks(self, mapping: Mapping) -> dict[str, Meaning]:
        select = mapping.select
        for wider in (None, select.rpartition(JOINER)[2]) if select else ():
            with suppress(InvalidInput):
                if (found := self._split(mapping, wider).get(select or "")) and not found.wanted:
                    return {select or "": found}
        return self._split(mapping, select)

    def _split(self, mapping: Mapping, select: str | None) -> dict[str, Meaning]:
        if (key := (_shape(self.book.grid_of(mapping), mapping), select)) not in self._splits:
            self._splits[key] = split_stocks(bind(self._table(mapping)[0], mapping, self.purpose), select)
        return self._splits[key]


def _shape(grid: Grid, mapping: Mapping) -> object:
    roles = [
        (c.source, c.role) for c in mapping.columns if c.role in _SHAPING or (mapping.across and c.column)
    ]
    return id(grid), mapping.range, mapping.header_rows, mapping.across, mapping.year, mapping.month, *roles


def _beyond(grid: Grid, mapping: Mapping) -> list[str]:
    area = mapping.area
    texts = {} if mapping.across else header_texts(grid, area.top, mapping.header_rows)
    return [
        f"Column {name} ({text}): it is outside the range."
        for name, text in texts.items()
        if column_at(name) > area.right
    ]
