"""Reads a file into observations, in stages. Each takes a frozen value and returns another, with its notes.

bytes -> grid/ -> shape/ -> meaning/ -> records/ -> observations/ -> crosschecks.py
"""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import replace

from salmoncast.domain.errors import Ambiguous, InvalidInput, TooLarge
from salmoncast.tables.account import reading_of, summary
from salmoncast.tables.crosschecks import cross_check
from salmoncast.tables.grid.text import decode, splittings
from salmoncast.tables.grid.workbook import read_sheets, workbook_format
from salmoncast.tables.limits import MAX_BYTES, MAX_STOCKS
from salmoncast.tables.meaning import Meaning, label_rows, read_columns
from salmoncast.tables.meaning.choice import choose_stock, choose_table, on_sheet, split_stocks
from salmoncast.tables.meaning.model import choose
from salmoncast.tables.observations import observations_of
from salmoncast.tables.options import ReadOptions
from salmoncast.tables.records import records_of
from salmoncast.tables.report import Format, Reading
from salmoncast.tables.shape import SheetTable, tables_of
from salmoncast.tables.spelling.headings import parse_wishes

SpeciesOf = Callable[[str | None], str | None]
_NO_TABLE = (
    "No table was found. It needs a column of years or dates, under a heading such as `Year`, `Brood Year`, "
    "`Return Year` or `Date`, and columns of numbers beside it. If that column is not found, name it with "
    "`columns`, as in `Cohort=brood_year`."
)


def read_table(content: bytes, options: ReadOptions) -> Reading:
    """One stock. All of it is read, or an error says why not."""
    file_format, tables = _tables(content, options)
    table, select = choose_table(tables, options.select, options.sheet)
    return _read(choose_stock(label_rows(table, options, "stock"), select), file_format)


def read_stocks(
    content: bytes, options: ReadOptions, species_of: SpeciesOf = lambda name: None
) -> list[Reading]:
    """Every stock of every table. `species_of` gives what is already known of a stock, by its name."""
    file_format, tables = _tables(content, options)
    chosen = [(table, None) for table in on_sheet(tables, options.sheet)]
    readings: list[Reading] = []
    for table, select in [choose_table(tables, options.select, options.sheet)] if options.select else chosen:
        several = len(tables) > 1
        with _naming(f"Table {table.name!r}" if several else None):
            stocks = split_stocks(label_rows(table, options, "stock"), select)
        if len(readings) + len(stocks) > MAX_STOCKS:
            raise TooLarge(f"The file holds over {MAX_STOCKS:,} stocks. Split it.")
        for meaning in stocks.values():
            name = meaning.stock or (table.name if several else None)
            meaning = replace(meaning, stock=name, options=options.for_species(species_of(name)))
            with _naming(f"Stock {name!r}" if several or len(stocks) > 1 else None):
                readings.append(_read(meaning, file_format))
    return readings


def read_covariate(content: bytes, name: str, options: ReadOptions) -> Reading:
    """One series of the file, under the covariate's name. It may be negative, and is never scaled."""
    file_format, tables = _tables(content, options)
    table, select = choose_table(tables, options.select, options.sheet)
    labelled = label_rows(table, options.model_copy(update={"series": None}), "covariate")
    reading = _read(choose_stock(labelled, select), file_format)
    names = sorted(reading.series)
    # A station's number and position stand on every row, and are not what was measured.
    varying = [one for one in names if len({row.value for row in reading.series[one]}) > 1] or names
    chosen = options.series or name
    if chosen not in names and len(varying) == 1:
        chosen = varying[0]
    if chosen not in names:
        raise choose("The file holds several series, and a covariate is one.", "series", names)
    rows, others = reading.series[chosen], [f"Series {other!r}." for other in names if other != chosen]
    report = reading.report.model_copy(
        update={
            "series": [summary(name, rows, False)],
            "measure": None,
            "ignored": [*others, *reading.report.ignored],
        }
    )
    return Reading({name: rows}, report, {name: reading.blanks.get(chosen, frozenset())})


def _read(meaning: Meaning, file_format: Format) -> Reading:
    meaning = read_columns(meaning)
    observed = cross_check(observations_of(records_of(meaning)), meaning)
    return reading_of(observed, meaning, file_format)


def _tables(content: bytes, options: ReadOptions) -> tuple[Format, list[SheetTable]]:
    if len(content) > MAX_BYTES:
        raise TooLarge(f"The file is over the limit of {MAX_BYTES // 2**20} MB.")
    if not content.strip():
        raise InvalidInput("The file is empty.")
    wishes = parse_wishes(options.columns)
    if file_format := workbook_format(content):
        sheets, hidden = read_sheets(content)
        tables = [
            table.leave_out(
                *(f"Sheet {other.name!r}." for other in sheets[:MAX_STOCKS] if other is not sheet),
                *(f"Sheet {name!r}, which is hidden." for name in hidden),
            )
            for sheet in sheets
            for table in tables_of([sheet], wishes)
        ]
    else:
        text, warnings = decode(content, options.encoding)
        tables = [table.warn(*warnings) for table in tables_of(splittings(text), wishes)]
        if options.sheet and len(tables) == 1:
            raise InvalidInput("sheet: a text file has no sheets.")
    if not tables:
        raise InvalidInput(_NO_TABLE)
    text_formats: dict[str | None, Format] = {"\t": "tsv", " ": "text"}
    return file_format or text_formats.get(tables[0].delimiter, "csv"), tables


@contextmanager
def _naming(source: str | None) -> Iterator[None]:
    """Among many stocks, a refusal says whose it is."""
    try:
        yield
    except InvalidInput as error:
        if source is None:
            raise
        message = f"{source}: {error}"
        asked = isinstance(error, Ambiguous) and Ambiguous(message, error.parameter, error.choices)
        raise asked or InvalidInput(message) from None
