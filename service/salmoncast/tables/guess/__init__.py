"""Proposes a mapping from a file's headings, cells and arithmetic. It reads no observations itself."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from salmoncast.domain.errors import InvalidInput, TooLarge
from salmoncast.tables.cells import Grid, filled
from salmoncast.tables.grid.book import Book
from salmoncast.tables.guess.columns import label_rows, read_columns, sketch_columns
from salmoncast.tables.guess.proposal import Proposal, proposal_of
from salmoncast.tables.guess.tables import choose_table, find_tables, on_sheet
from salmoncast.tables.limits import MAX_COLUMNS, MAX_STOCKS
from salmoncast.tables.mapping import Area, Mapping
from salmoncast.tables.meaning.model import Purpose
from salmoncast.tables.meaning.stocks import only_stock, split_stocks
from salmoncast.tables.notes import naming
from salmoncast.tables.options import KnownStock, ReadOptions

__all__ = ["Proposal", "StockOf", "draft", "propose", "propose_every"]
StockOf = Callable[[str | None], KnownStock | None]


def propose(book: Book, options: ReadOptions, purpose: Purpose) -> Proposal:
    """For one stock, or for a covariate, whose `series` is chosen once it has been read."""
    table, select = choose_table(find_tables(book, options), options.select, options.sheet)
    hints = options.model_copy(update={"series": None}) if purpose == "covariate" else options
    stocks = split_stocks(label_rows(table, hints, purpose), select)
    return proposal_of(read_columns(only_stock(stocks)), next(iter(stocks)))


def propose_every(
    book: Book, options: ReadOptions, stock_of: StockOf, skip: Callable[[str | None], bool]
) -> list[Proposal]:
    """For every stock of every table, but for the sheets or stacked tables that `skip` knows by name."""
    tables = find_tables(book, options)
    chosen = [(table, None) for table in on_sheet(tables, options.sheet) if not skip(table.name)]
    proposals: list[Proposal] = []
    for table, select in [choose_table(tables, options.select, options.sheet)] if options.select else chosen:
        several = sum(not one.worked for one in tables) > 1
        with naming(f"Table {table.name!r}" if several else None):
            stocks = split_stocks(label_rows(table, options, "stock"), select)
        if len(proposals) + len(stocks) > MAX_STOCKS:
            raise TooLarge(f"The file holds over {MAX_STOCKS:,} stocks. Split it.")
        for label, meaning in stocks.items():
            name = meaning.stock or (table.name if several else None)
            meaning = replace(meaning, stock=name, options=options.for_stock(stock_of(name)))
            whose = f"Stock {name!r}" if several or len(stocks) > 1 else None
            with naming(whose):
                proposals.append(replace(proposal_of(read_columns(meaning), label), whose=whose))
    return proposals


def draft(book: Book, options: ReadOptions, purpose: Purpose) -> Mapping:
    """As much as can be guessed, for a person to finish. It may have no columns at all."""
    with suppress(InvalidInput):
        return propose(book, options, purpose).mapping
    with suppress(InvalidInput):
        tables = on_sheet(find_tables(book, options), options.sheet)
        table, select = tables[0], None
        with suppress(InvalidInput):
            table, select = choose_table(tables, options.select, options.sheet)
        return proposal_of(sketch_columns(table, options, purpose), select or "").mapping
    return _blank(book.sheet(options.sheet or options.select) or next(book.grids(), Grid(None, [])))


def _blank(grid: Grid) -> Mapping:
    """Its header is the first row that is at least half as full as the fullest."""
    sizes = [len(filled(row)) for row in grid.rows[:MAX_COLUMNS]]
    top = next((i for i, size in enumerate(sizes) if 2 * size > max(sizes)), 0)
    width = min(max(map(len, grid.rows), default=1) or 1, MAX_COLUMNS)
    where = {"sheet": grid.name, "separator": grid.delimiter, "range": str(Area(0, top, width - 1))}
    return Mapping.model_validate({**where, "columns": []})
