"""A file to observations: by the mapping that was sent, or else one that was saved, or else a guess."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import replace
from pathlib import PurePath
from typing import NamedTuple

from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.tables.account import summary
from salmoncast.tables.grid.book import Book
from salmoncast.tables.guess import StockOf, propose, propose_every
from salmoncast.tables.mapping import Mapping
from salmoncast.tables.meaning.model import Purpose
from salmoncast.tables.notes import Noted, a_few, choose, naming
from salmoncast.tables.options import STOCK_TRAITS, ReadOptions, SharedOptions
from salmoncast.tables.reading import Reader
from salmoncast.tables.report import Reading
from salmoncast.tables.reuse.headings import fit_sent
from salmoncast.tables.reuse.saved import Match, Saved, best_match, fit_saved, not_used, relocated
from salmoncast.tables.spelling.words import slug

_NO_NAME = re.compile(r"returns|value|count|index|anom(?:aly)?|monthly|daily|column_[a-z]+")
_ANSWERS = (*SharedOptions.model_fields, "select", "sheet")
"""The options that can settle what a mapping leaves open."""


class SavedByStock(NamedTuple):
    """For a file of many stocks."""

    by_id: dict[str, list[Saved]]
    id_of: Callable[[str | None], str | None]
    """From the name that the file gives a stock, or from None where it gives none."""


def read_table(
    content: bytes,
    options: ReadOptions,
    mapping: Mapping | None = None,
    saved: Sequence[Saved] = (),
    purpose: Purpose = "stock",
) -> Reading:
    """One stock. All of it is read, or an error says why not."""
    return _one(Reader(open_book(content, options, mapping, saved), purpose), options, mapping, saved)


def read_covariate(
    content: bytes,
    name: str | None,
    options: ReadOptions,
    mapping: Mapping | None = None,
    saved: Sequence[Saved] = (),
) -> Reading:
    """One series of the file, under the covariate's name or else its own. It may be negative."""
    reader = Reader(open_book(content, options, mapping, saved), "covariate")
    reading = _one(reader, options, mapping, saved)
    names, used = sorted(reading.series), reading.report.mapping
    # A station's number and position stand on every row, and are not what was measured.
    varying = [one for one in names if len({row.value for row in reading.series[one]}) > 1] or names
    chosen = used.series or options.series or name or ""
    if chosen not in names and len(varying) == 1 and (not used.series or len(names) == 1):
        chosen = varying[0]
    if chosen not in names:
        raise choose("The file holds several series, and a covariate is one.", "series", names)
    rows, others = reading.series[chosen], [f"Series {other!r}." for other in names if other != chosen]
    name = name or chosen
    title = reading.report.titles.get(name)
    report = reading.report.model_copy(
        update={
            "series": [summary(name, rows, False, title)],
            "measure": None,
            "ignored": [*others, *reading.report.ignored],
            "mapping": used.but(series=chosen),
        }
    )
    return Reading({name: rows}, report, {name: reading.blanks.get(chosen, frozenset())})


def covariate_name(series: str, file_name: str | None) -> str:
    """A series goes by its heading, unless that says nothing of what it holds."""
    own = slug(PurePath(file_name or "").stem).replace("-", "_")
    return (own or series) if _NO_NAME.fullmatch(series) else series


def read_stocks(
    content: bytes,
    options: ReadOptions,
    stock_of: StockOf = lambda name: None,
    mapping: Mapping | None = None,
    saved: SavedByStock | None = None,
) -> list[Reading]:
    """Every stock of every table. `stock_of` gives what is already known of a stock, by its name."""
    reader = Reader(open_book(content, options, mapping))
    if mapping:
        mapping, notes = _sent(reader, mapping, options)
        return reader.every(mapping, "sent", notes)
    kept = _by_saved(reader, options, saved) if saved and not options.hints else []
    tables = {one.report.mapping.title or one.report.sheet for one in kept if not _is_one_column(one)}
    names = {one.report.stock for one in kept}
    try:
        proposals = propose_every(reader.book, options, stock_of, tables.__contains__)
    except InvalidInput as error:
        if not kept:
            raise
        whole = reader.book.is_text and not kept[0].report.mapping.title
        return kept if whole else [kept[0].warning(f"The rest of the file was not read. {error}"), *kept[1:]]
    readings = []
    for proposal in proposals if tables or not kept else ():
        with naming(proposal.whose):
            reading = reader.one(proposal.mapping, "guessed", proposal)
        if reading.report.stock not in names or not kept:
            own = saved.by_id.get(saved.id_of(reading.report.stock) or "", []) if saved else []
            readings.append(_passing_over(reading, reader.book, options, own))
    return kept + readings


def open_book(
    content: bytes, options: ReadOptions, mapping: Mapping | None, saved: Sequence[Saved] = ()
) -> Book:
    known = mapping or (saved[0].mapping if saved and not options.hints else None)
    book = Book(
        content,
        options.encoding or (mapping.encoding if mapping else None),
        (known.sheet if known else None) or options.sheet or options.select,
    )
    # A saved encoding is for a file like the last, and not for one that is now plainly Unicode.
    if book.warnings and known and known.encoding:
        return Book(content, known.encoding)
    return book


def _one(reader: Reader, options: ReadOptions, mapping: Mapping | None, saved: Sequence[Saved]) -> Reading:
    if mapping:
        mapping, notes = _sent(reader, mapping, options)
        return reader.one(mapping, "sent", notes)
    match = best_match(reader.book, saved)
    if match and match.fits and (not options.hints or _is_asked(reader, match, options)):
        return _by_match(reader, match, options)
    proposal = propose(reader.book, options, reader.purpose)
    return _passing_over(reader.one(proposal.mapping, "guessed", proposal), reader.book, options, saved)


def _sent(reader: Reader, mapping: Mapping, options: ReadOptions) -> tuple[Mapping, Noted]:
    """An option can only fill in what the mapping leaves open."""
    names_sheet = reader.book.sheet(options.select) or options.select in (mapping.title, mapping.stock)
    gaps = [name for name in _ANSWERS if not (name == "select" and names_sheet)]
    mapping = _answered(mapping, options, [n for n in gaps if n == "missing" or getattr(mapping, n) is None])
    mapping, warnings = fit_sent(mapping, reader.book.grid_of(mapping))
    known = (*_ANSWERS, "series") if reader.purpose == "covariate" else _ANSWERS
    if unused := [f"`{name}`" for name in options.hints if name not in known]:
        warnings.append(f"The mapping says how to read the file, so {a_few(unused)} was not used.")
    return mapping, Noted(warnings=tuple(warnings))


def _answered(mapping: Mapping, options: ReadOptions, names: Sequence[str]) -> Mapping:
    given = {name: value for name in names if (value := getattr(options, name)) is not None}
    return mapping.but(**given | {"missing": list(dict.fromkeys([*mapping.missing, *options.missing]))})


def _fitted(reader: Reader, match: Match, options: ReadOptions) -> tuple[Mapping, Noted]:
    def guess(mapping: Mapping) -> Mapping | None:
        """Told what the mapping says of the years, so that it has no question to ask."""
        roles = {one.role for one in mapping.columns}
        hints = {name: getattr(mapping, name) for name in SharedOptions.model_fields} | {
            "sheet": mapping.title or mapping.sheet,
            "select": mapping.select or next(iter(reader.names(mapping)), None) or None,
            "year_type": "return" if "return_year" in roles else "brood" if "brood_year" in roles else None,
        }
        return propose(reader.book, ReadOptions(**hints), reader.purpose).mapping

    def quietly(mapping: Mapping) -> Mapping | None:
        with suppress(InvalidInput):
            fresh = guess(mapping)
            return fresh if fresh and fresh.across == mapping.across else None
        return None

    mapping, warnings = fit_saved(match, quietly)
    return _answered(mapping, options, _ANSWERS), Noted(warnings=tuple(warnings))


def _by_match(reader: Reader, match: Match, options: ReadOptions) -> Reading:
    mapping, notes = _fitted(reader, match, options)
    with naming(f"By {match.saved.called}"):
        return reader.one(mapping, "saved", notes)


def _is_asked(reader: Reader, match: Match, options: ReadOptions) -> bool:
    """Options that answer the saved mapping's own question do not set it aside."""
    if not set(options.hints) <= set(_ANSWERS):
        return False
    try:
        _by_match(reader, match, ReadOptions(**options.model_dump(include=set(STOCK_TRAITS))))
    except InvalidInput as error:
        return isinstance(error, Ambiguous) and error.parameter in options.hints
    return False


def _passing_over(reading: Reading, book: Book, options: ReadOptions, saved: Sequence[Saved]) -> Reading:
    if not saved:
        return reading
    match = best_match(book, saved)
    if not (match and match.fits):
        return reading.warning(not_used(match, saved))
    why = f"gives {a_few(f'`{name}`' for name in options.hints)}" if options.hints else "is for other rows"
    return reading.warning(
        f"The request {why}, so the columns were guessed, and {match.saved.called} was not used."
    )


def _by_saved(reader: Reader, options: ReadOptions, saved: SavedByStock) -> list[Reading]:
    """The tables that hold a stock whose saved mapping fits them. A new stock there is read alike."""
    owners: dict[str, dict[str, Saved]] = defaultdict(dict)
    for stock_id, found in saved.by_id.items():
        for one in found:
            common = one.mapping.but(select=None, species=None, measure=None)
            owners[common.model_dump_json()].setdefault(stock_id, one)
    own: dict[tuple[str | None, int, str | None], tuple[Mapping, Noted]] = {}
    others: dict[tuple[str | None, int, str | None], tuple[Mapping, Noted]] = {}
    for stocks in owners.values():
        first = next(iter(stocks.values()))
        match = best_match(reader.book, [first._replace(mapping=first.mapping.but(select=None))])
        if not (match and match.fits) or not _may_hold(reader, match, saved, stocks):
            continue
        mapping, notes = _fitted(reader, match, options)
        with naming(f"By {first.called}"):
            names = reader.names(mapping)
        for select, name in names.items():
            key = mapping.sheet, mapping.area.top, name
            if mine := stocks.get(saved.id_of(name) or ""):
                told = replace(notes, warnings=(f"The file was read by {mine.called}.", *notes.warnings[1:]))
                stated = {"species": options.species or mine.mapping.species, "measure": mine.mapping.measure}
                own.setdefault(
                    key, (mapping.but(select=mine.mapping.select or select or None, **stated), told)
                )
            else:
                others.setdefault(key, (mapping.but(select=select or None, species=options.species), notes))
    readings = []
    for (*_, name), (mapping, notes) in (others | own).items():
        with naming(f"Stock {name!r}, by its saved mapping" if name else "By the saved mapping"):
            readings.append(reader.one(mapping, "saved", notes))
    return readings


def _may_hold(reader: Reader, match: Match, saved: SavedByStock, stocks: dict[str, Saved]) -> bool:
    """Whether the file names one of these stocks. Files of other stocks may well have the same headings."""
    with suppress(InvalidInput):
        names = reader.names(relocated(match)[0]).values()
        return any(saved.id_of(name) in stocks for name in names)
    return saved.id_of(match.saved.mapping.stock) in stocks


def _is_one_column(reading: Reading) -> bool:
    """Of a table that has a column for each stock."""
    mapping = reading.report.mapping
    return mapping.stock in mapping.headings.values()
