"""Picks one table, one stock and, if asked, one part, from a file that holds several."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.plurals import number_of
from salmoncast.tables.cells import as_text
from salmoncast.tables.meaning.labels import names_stock
from salmoncast.tables.meaning.model import Column, Meaning, choose
from salmoncast.tables.notes import listed
from salmoncast.tables.shape import SheetTable
from salmoncast.tables.spelling.numbers import is_unknown
from salmoncast.tables.spelling.titles import species_called

JOINER = " / "
Names = tuple[str, ...]


def same(name: str, wanted: str) -> bool:
    return name.casefold() == " ".join(wanted.split()).casefold()


def on_sheet(tables: Sequence[SheetTable], sheet: str | None) -> list[SheetTable]:
    """Those of the named sheet. Without a name, a table that was only guessed at gives way to others."""
    if sheet is None:
        return [table for table in tables if not table.guessed] or list(tables)
    found = [table for table in tables if same(table.name or "", sheet)]
    found = found or [table for table in tables if same(table.sheet or "", sheet)]
    if not found:
        raise choose(f"No sheet with a table is named {sheet!r}.", "sheet", _names(tables))
    return found


def choose_table(
    tables: Sequence[SheetTable], select: str | None, sheet: str | None
) -> tuple[SheetTable, str | None]:
    """The table to read, and `select` if it is still to be used within it."""
    found = on_sheet(tables, sheet)
    if select and (not sheet or len(found) > 1):
        pool = found if sheet else tables
        named = [table for table in pool if same(table.name or "", select)]
        if named := named or [table for table in pool if same(table.sheet or "", select)]:
            found, select = named, None
    if len(found) > 1:
        lead = f"No sheet is named {select!r}. " if select else ""
        where = "tables on several sheets" if found[0].sheet != found[-1].sheet else "several tables"
        raise choose(f"{lead}The file has {where}.", "sheet" if select else "select", _names(found))
    return found[0], select


def _names(tables: Sequence[SheetTable]) -> list[str]:
    return [table.name or "" for table in tables]


def choose_stock(meaning: Meaning, select: str | None) -> Meaning:
    stocks = split_stocks(meaning, select)
    if len(stocks) > 1:
        raise choose("The file holds several stocks.", "select", list(stocks))
    return next(iter(stocks.values()))


def split_stocks(meaning: Meaning, select: str | None) -> dict[str, Meaning]:
    """Each stock that `select` allows, by the value of `select` that would pick it alone."""
    columns = meaning.having("stock", "species")
    names = _names_down(meaning, columns)
    kept, part, unfound = _selected(meaning, columns, names, select)
    groups = defaultdict(list)
    for position in kept:
        groups[names[position]].append(meaning.table.rows[position])
    every = list(dict.fromkeys(names))
    varying = [i for i in range(len(columns)) if len({one[i] for one in every}) > 1]
    naming = _naming(meaning, columns, every, varying)
    if unfound and len(every) > 1:
        labels = [JOINER.join(one[i] for i in varying) for one in every]
        raise choose(f"The file has no stock {select!r}.", "select", list(filter(None, labels)))
    stocks = {}
    for one, rows in groups.items():
        if varying and not any(one[i] for i in varying):
            fault = "names no stock, though later rows do. Fill it in, or give `select`"
            raise InvalidInput(meaning.table.fault(rows[0], columns[varying[0]].heading, fault))
        stated = (name for column, name in zip(columns, one, strict=True) if column.role == "species")
        stock = replace(
            meaning,
            table=replace(meaning.table, rows=tuple(rows)),
            stock=JOINER.join(filter(None, (one[i] for i in naming))) or None,
            species=species_called(" ".join(stated)),
            wanted=unfound,
        )
        if len(every) > 1:
            stock = stock.leave_out(f"The rows of {number_of(len(every) - 1, 'other stock')}.")
        if part:
            stock = stock.warn(f"Only the rows of {listed(part)} were read, as `select` asks.")
        stocks[JOINER.join([*(one[i] for i in varying), *part])] = stock
    return stocks


def refuse_unfound(meaning: Meaning) -> Meaning:
    """`select` may yet have named a set of columns, so this is asked last."""
    if not meaning.wanted:
        return meaning
    wanted = JOINER.join(meaning.wanted)
    parts = [label for column in meaning.having("sum_over") for label in meaning.table.texts(column.index)]
    choices = list(dict.fromkeys(filter(None, [meaning.stock, *parts, *(c.part for c in meaning.columns)])))
    if choices:
        raise choose(f"The file has no stock {wanted!r}.", "select", choices)
    raise InvalidInput(f"select: the file has no sheet or stock named {wanted!r}, and needs no `select`.")


def _names_down(meaning: Meaning, columns: Sequence[Column]) -> list[Names]:
    """Each row's names. A name may stand in its first row alone, and in any letter case."""
    spellings: dict[str, str] = {}
    down = []
    for column in columns:
        name, names = "", []
        for cell in meaning.table.cells(column.index):
            if not is_unknown(cell):
                name = spellings.setdefault(as_text(cell).casefold(), as_text(cell))
            names.append(name)
        down.append(names)
    return list(zip(*down, strict=True)) if down else [()] * len(meaning.table.rows)


def _selected(
    meaning: Meaning, columns: Sequence[Column], names: Sequence[Names], select: str | None
) -> tuple[list[int], Names, Names]:
    """The rows that `select` keeps, those of its names that are no stock's, and those found nowhere."""
    kept = list(range(len(names)))
    if not select:
        return kept, (), ()
    varying = [i for i in range(len(columns)) if len({one[i] for one in names}) > 1]
    exact = {one for one in set(names) if varying and same(JOINER.join(one[i] for i in varying), select)}
    if exact:
        return [position for position in kept if names[position] in exact], (), ()
    texts = [
        c
        for c in meaning.having("sum_over", "other")
        if c.role == "sum_over" or meaning.table.is_text(c.index)
    ]
    others = [meaning.table.texts(column.index) for column in texts]
    known = {name.casefold() for found in (*set(names), *others) for name in found}
    wanted = " ".join(select.split())
    parts, unfound = [], []
    for name in [wanted] if wanted.casefold() in known else wanted.split(JOINER):
        matching = {one for one in set(names) if any(same(own, name) for own in one)}
        rows = [position for position in kept if names[position] in matching]
        if not rows:
            rows = [position for position in kept if any(same(labels[position], name) for labels in others)]
            parts += [name] if rows else []
        unfound += [] if rows else [name]
        kept = rows or kept
    return kept, tuple(parts), tuple(unfound)


def _naming(
    meaning: Meaning, columns: Sequence[Column], every: Sequence[Names], varying: list[int]
) -> list[int]:
    """The fewest columns that tell the stocks apart: a name before a code, and `Stock` before `Region`."""
    stocks = [
        i for i, column in enumerate(columns) if column.role == "stock" and any(one[i] for one in every)
    ]
    stocks.sort(
        key=lambda i: (not meaning.table.is_numeric(columns[i].index), names_stock(columns[i]), i),
        reverse=True,
    )
    species = [i for i in varying if columns[i].role == "species"]
    for chosen in [[i, *more] for i in stocks for more in ([], species)]:
        if len({tuple(one[i] for i in chosen) for one in every}) == len(every):
            return chosen
    return varying
