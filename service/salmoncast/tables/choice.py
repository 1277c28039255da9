"""Picks one sheet, and one stock, from a file that holds several."""

from collections.abc import Sequence
from typing import get_args

from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.domain.series import Species
from salmoncast.tables.headings import Column
from salmoncast.tables.numbers import is_unknown
from salmoncast.tables.sheet import as_text
from salmoncast.tables.table import Row, Table

_SPECIES: dict[str, Species] = {name: name for name in get_args(Species)}
_SPECIES |= {"king": "chinook", "red": "sockeye", "silver": "coho"}


def choose_table(tables: Sequence[Table], select: str | None, sheet: str | None) -> tuple[Table, str | None]:
    """The sheet to read, and `select` if it is still to be used for a stock."""
    names = [table.sheet.name or "" for table in tables]
    for wanted, rest in ((sheet, select), (None if sheet else select, None)):
        for name, table in zip(names, tables, strict=True):
            if wanted and _same(name, wanted):
                return table, rest
    if sheet:
        raise _choose(f"No sheet with a table is named {sheet!r}.", "sheet", [name for name in names if name])
    if len(tables) > 1:
        lead = f"No sheet is named {select!r}. " if select else ""
        raise _choose(f"{lead}The file has tables on several sheets.", "sheet" if select else "select", names)
    return tables[0], select


def choose_stock(table: Table, select: str | None) -> tuple[str | None, Species | None]:
    """Keep one stock's rows, and give its name and species. A name may stand in its first row alone."""
    columns = table.having("stock", "species")
    groups: dict[tuple[str, ...], list[Row]] = {}
    spellings: dict[str, str] = {}
    names = [""] * len(columns)
    for row in table.rows:
        for i, column in enumerate(columns):
            if not is_unknown(cell := row.cell(column)):
                names[i] = spellings.setdefault(as_text(cell).casefold(), as_text(cell))
        groups.setdefault(tuple(names), []).append(row)
    varying = [i for i in range(len(columns)) if len({names[i] for names in groups}) > 1]
    labels = {
        names: " / ".join(names[i] for i in varying) or _stock(columns, names) or "" for names in groups
    }
    chosen = list(groups)
    if select:
        chosen = [n for n in groups if _same(labels[n], select)] or [
            n for n in groups if any(_same(x, select) for x in n)
        ]
        if not chosen and not any(labels.values()):
            raise InvalidInput(
                f"select: the file has no sheet or stock named {select!r}, and needs no `select`."
            )
        if not chosen:
            raise _choose(f"The file has no stock {select!r}.", "select", list(labels.values()))
    if len(chosen) > 1:
        raise _choose("The file holds several stocks.", "select", [labels[names] for names in chosen])
    if len(groups) > 1:
        table.ignored.append(f"The rows of {len(groups) - 1} other stocks.")
    table.rows = groups[chosen[0]]
    stated = " ".join(
        name for column, name in zip(columns, chosen[0], strict=True) if column.role == "species"
    )
    return labels[chosen[0]] or None, next(
        (_SPECIES[word] for word in stated.lower().split() if word in _SPECIES), None
    )


def _stock(columns: Sequence[Column], names: Sequence[str]) -> str | None:
    stocks = [name for column, name in zip(columns, names, strict=True) if column.role == "stock" and name]
    return stocks[-1] if stocks else None


def _same(name: str, wanted: str) -> bool:
    return name.casefold() == " ".join(wanted.split()).casefold()


def _choose(lead: str, parameter: str, choices: Sequence[str]) -> Ambiguous:
    listed = "; ".join(choices[:40]) + (" and more" if len(choices) > 40 else "")
    return Ambiguous(f"{lead} Set `{parameter}` to one of: {listed}.", parameter, choices[:1000])
