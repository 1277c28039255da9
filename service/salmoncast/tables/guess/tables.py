"""Finds a file's tables, each with a header and a row for each year or date, and picks one."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace

from salmoncast.domain.errors import InvalidInput, SalmoncastError
from salmoncast.tables.cells import Cells, Grid, same
from salmoncast.tables.grid.book import Book
from salmoncast.tables.guess.across import find_across
from salmoncast.tables.guess.unnamed import find_unnamed
from salmoncast.tables.limits import LONGEST_NAME
from salmoncast.tables.notes import choose
from salmoncast.tables.options import ReadOptions
from salmoncast.tables.shape.header import SEARCHED_ROWS, Header, Wishes, find_header, find_loose_header
from salmoncast.tables.shape.rows import check_widths, end_of_section, read_rows
from salmoncast.tables.shape.table import SheetTable
from salmoncast.tables.spelling.headings import TIME_ROLES, parse_wishes

DENSE = 3
MOST_SECTIONS = 500
_NO_TABLE = (
    "No table was found. It needs a column of years or dates, under a heading such as `Year`, `Brood Year`, "
    "`Return Year` or `Date`, and columns of numbers beside it. If that column is not found, name it with "
    "`columns`, as in `Cohort=brood_year`, or send a `mapping`."
)


def find_tables(book: Book, options: ReadOptions) -> list[SheetTable]:
    """What is wrong with one sheet matters only if no other is chosen."""
    wishes = parse_wishes(options.columns)
    tables = _tables_of(book.splittings(), wishes) if book.is_text else []
    if book.is_text and options.sheet and len(tables) == 1:
        raise InvalidInput("sheet: a text file has no sheets.")
    chosen = book.sheet(options.sheet or options.select)
    for sheet in book.sheets:
        try:
            tables += _tables_of([sheet], wishes)
        except SalmoncastError as error:
            if chosen is None and len(book.sheets) > 1:
                names = [other.name or "" for other in book.sheets]
                raise choose(
                    f"Sheet {sheet.name!r}: {error} Or read another alone.", "sheet", names
                ) from None
            if chosen in (None, sheet):
                raise
    if not tables:
        raise InvalidInput(_NO_TABLE)
    return tables


def _tables_of(grids: Iterable[Grid], wishes: Wishes) -> list[SheetTable]:
    """`grids` are the ways to split one text, or a single sheet. A usual heading is the best evidence."""
    waiting = []
    for grid in grids:
        if tables := _under(find_header, grid, wishes):
            return tables
        if grid.delimiter == " " or (
            grid.delimiter == "," and not _is_dense(grid)
        ):  # commas may only group the thousands of aligned text
            waiting.append(grid)
        elif tables := _by_other_signs(grid, wishes):
            return tables
    return next((tables for grid in waiting if (tables := _by_other_signs(grid, wishes))), [])


def _is_dense(grid: Grid) -> bool:
    """Aligned text has a space for each number, so never far more commas than spaces."""
    rows = grid.rows[:SEARCHED_ROWS]
    return sum(map(len, rows)) > DENSE * (
        len(rows) + sum(str(cell).count(" ") for row in rows for cell in row)
    )


def _by_other_signs(grid: Grid, wishes: Wishes) -> list[SheetTable]:
    if tables := _under(find_loose_header, grid, wishes) or _under(find_unnamed, grid, wishes):
        return tables
    turned = find_across(grid, wishes)
    return [turned] if turned else []


def _under(
    find: Callable[[Sequence[Cells], Wishes], Header | None], grid: Grid, wishes: Wishes
) -> list[SheetTable]:
    header = find(grid.rows, wishes)
    return _named(list(_sections(grid, header, wishes))) if header and header.times else []


def _named(sections: Sequence[SheetTable]) -> list[SheetTable]:
    """Stacked tables go by the last line above each. They share the other titles, and all footnotes."""
    tables = [table for table in sections if table.rows]
    if len(tables) < 2:
        return tables
    shared = tables[0].titles[:-1]
    notes = tuple(line for table in tables for line in (*table.titles[:-1], *table.footnotes))
    named, taken = [], set()
    for number, table in enumerate(tables, 1):
        name = table.titles[-1][:LONGEST_NAME] if table.titles else ""
        name = name if name and name not in taken else f"{table.sheet or 'Table'} {number}"
        taken.add(name)
        named.append(replace(table, name=name, titles=(*shared, *table.titles[-1:]), footnotes=notes))
    return [replace(table, worked=True) if _is_worked(table, named[0]) else table for table in named]


def _is_worked(table: SheetTable, first: SheetTable) -> bool:
    """Below a table of counts, one of nothing but fractions was worked out from it."""

    def largest(one: SheetTable) -> float:
        values = (h.index for h in one.headings if h.sense.role not in TIME_ROLES)
        return max((abs(value or 0) for index in values for value in one.numbers(index)), default=0)

    return table.listed_headings == first.listed_headings and 0 < largest(table) <= 1 < largest(first)


def _sections(grid: Grid, header: Header, wishes: Wishes) -> Iterator[SheetTable]:
    """The table under the header, and any more that are stacked below it."""
    start = 0
    for _ in range(MOST_SECTIONS):
        stop, following = end_of_section(grid.rows, header, wishes)
        table = read_rows(grid, header, start, stop, strict=False)
        check_widths(grid, table, len(header.headings))
        yield table
        if following is None:
            return
        header, start = following, stop
    raise InvalidInput(f"The file has over {MOST_SECTIONS} tables, one below another. Split it.")


def on_sheet(tables: Sequence[SheetTable], sheet: str | None) -> list[SheetTable]:
    """Those of the named sheet. Without a name, a table that was only guessed at gives way to others."""
    if sheet is None:
        own = [table for table in tables if not table.worked]
        return [table for table in own if not table.guessed] or own
    found = [table for table in tables if same(table.name or "", sheet)]
    found = found or [table for table in tables if same(table.sheet or "", sheet)]
    found = [table for table in found if not table.worked] or found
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
            found, select = [table for table in named if not table.worked] or named, None
    if len(found) > 1:
        lead = f"No sheet is named {select!r}. " if select else ""
        where = "tables on several sheets" if found[0].sheet != found[-1].sheet else "several tables"
        raise choose(f"{lead}The file has {where}.", "sheet" if select else "select", _names(found))
    return found[0], select


def _names(tables: Sequence[SheetTable]) -> list[str]:
    return [table.name or "" for table in tables]
