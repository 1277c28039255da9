"""Stage 2: a grid to its tables, each with a header and a row for each year or date."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace

from salmoncast.tables.cells import Cells, Grid
from salmoncast.tables.shape.header import Header, Wishes, find_header, find_loose_header
from salmoncast.tables.shape.rows import read_sections
from salmoncast.tables.shape.table import SheetTable
from salmoncast.tables.shape.unnamed import find_unnamed
from salmoncast.tables.shape.upright import turn_upright

__all__ = ["SheetTable", "tables_of"]
LONGEST_NAME = 100


def tables_of(grids: Iterable[Grid], wishes: Wishes) -> list[SheetTable]:
    """`grids` are the ways to split one text, or a single sheet. A usual heading is the best evidence."""
    waiting = []
    for grid in grids:
        if tables := _under(find_header, grid, wishes):
            return tables
        if grid.delimiter in (",", " "):  # commas may only group the thousands of aligned text
            waiting.append(grid)
        elif tables := _by_other_signs(grid, wishes):
            return tables
    return next((tables for grid in waiting if (tables := _by_other_signs(grid, wishes))), [])


def _by_other_signs(grid: Grid, wishes: Wishes) -> list[SheetTable]:
    if tables := _under(find_loose_header, grid, wishes) or _under(find_unnamed, grid, wishes):
        return tables
    turned = turn_upright(grid, wishes)
    return [turned] if turned else []


def _under(
    find: Callable[[Sequence[Cells], Wishes], Header | None], grid: Grid, wishes: Wishes
) -> list[SheetTable]:
    header = find(grid.rows, wishes)
    return _named(list(read_sections(grid, header, wishes))) if header and header.times else []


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
    return named
