"""Splits a table by stock, and picks one stock or one part of it."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.wording.plurals import number_of
from salmoncast.tables.cells import as_text, same
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.notes import a_few, choose
from salmoncast.tables.spelling.headings import names_stock
from salmoncast.tables.spelling.numbers import is_unknown
from salmoncast.tables.spelling.titles import species_called

JOINER = " / "
Names = tuple[str, ...]


def only_stock(stocks: dict[str, Meaning]) -> Meaning:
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
        stated = [text for column, text in zip(columns, one, strict=True) if column.role == "species"]
        stock = replace(
            meaning,
            table=replace(meaning.table, rows=tuple(rows)),
            stock=(name := JOINER.join(filter(None, (one[i] for i in naming))) or None),
            named_by_rows=name,
            species=species_called(" ".join(stated)),
            wanted=unfound,
        )
        if len(every) > 1:
            stock = stock.leave_out(f"The rows of {number_of(len(every) - 1, 'other stock')}.")
        if part:
            stock = stock.warn(f"Only the rows of {a_few(part)} were read, as `select` asks.")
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
        known = {
            cell: spellings.setdefault(as_text(cell).casefold(), as_text(cell))
            for cell in meaning.table.distinct(column.index)
            if not is_unknown(cell)
        }
        name = ""
        down.append([name := known.get(cell, name) for cell in meaning.table.cells(column.index)])
    return list(zip(*down, strict=True)) if down else [()] * len(meaning.table.rows)


def _selected(
    meaning: Meaning, columns: Sequence[Column], names: Sequence[Names], select: str | None
) -> tuple[list[int], Names, Names]:
    """The rows that `select` keeps, those of its names that are no stock's, and those found nowhere."""
    kept = list(range(len(names)))
    if not select:
        return kept, (), ()
    varying = [i for i in range(len(columns)) if len({one[i] for one in set(names)}) > 1]
    exact = {one for one in set(names) if varying and same(JOINER.join(one[i] for i in varying), select)}
    if exact:
        return [position for position in kept if names[position] in exact], (), ()
    texts = [
        c
        for c in meaning.having("sum_over", "other", "ignore")
        if c.role == "sum_over" or meaning.table.is_text(c.index)
    ]
    others = [meaning.table.texts(column.index) for column in texts]
    known = {name.casefold() for found in (*set(names), *map(set, others)) for name in found}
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
        key=lambda i: (not meaning.table.is_numeric(columns[i].index), names_stock(columns[i].text), i),
        reverse=True,
    )
    species = [i for i in varying if columns[i].role == "species"]
    for chosen in [[i, *more] for i in stocks for more in ([], species)]:
        if len({tuple(one[i] for i in chosen) for one in every}) == len(every):
            return chosen
    return varying
