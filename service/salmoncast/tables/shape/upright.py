"""Turns a table whose years run across, so that later stages see a row for each year."""

from collections import Counter
from collections.abc import Sequence

from salmoncast.domain.errors import InvalidInput, TooLarge
from salmoncast.tables.cells import Cell, Cells, Grid, as_text, at, filled, letter, line_of
from salmoncast.tables.limits import MAX_CELLS, MAX_COLUMNS
from salmoncast.tables.mapping import Area
from salmoncast.tables.shape.header import Wishes, wished
from salmoncast.tables.shape.table import Frame, Heading, Row, SheetTable
from salmoncast.tables.spelling.headings import YEAR_ROLES, Sense, heading_age, sense_of
from salmoncast.tables.spelling.numbers import is_number, is_unknown
from salmoncast.tables.spelling.years import without_prefix

Group = tuple[str, ...]
Line = tuple[str, int]
"""A row's label, and how often its group has had that label before."""


def lines_below(
    grid: Grid, top: int, places: Sequence[int]
) -> tuple[list[tuple[int, Cells]], dict[int, Cells]]:
    """The rows under the years, and those of them that have numbers."""
    below = [
        (i, row)
        for i, row in enumerate(grid.rows)
        if i > top and any(cell != "" for cell in row) and row != grid.rows[top]
    ]
    return below, {
        i: row for i, row in below if any(is_number(as_text(at(row, p)).rstrip("%")) for p in places)
    }


def turned(
    grid: Grid, top: int, places: Sequence[int], key: int | None, groups: Sequence[int], wishes: Wishes
) -> SheetTable:
    """The labels in column `key` become headings. Those in `groups`, such as stocks, stay by the years."""
    header, (below, data) = grid.rows[top], lines_below(grid, top, places)
    labels = [*groups, *([] if key is None else [key])]
    _refuse_unheaded(header, places, labels, list(data.values()), top)
    lines, cells = _pivot(below, data, key, groups)
    if len(lines) > MAX_COLUMNS or len(cells) * len(places) * len(lines) > MAX_CELLS:
        raise TooLarge(f"With its years across, the table has over {MAX_COLUMNS:,} series. Split it.")
    named = [(letter(i), as_text(at(header, i)), "") for i in groups]
    named += [(str(top + 1), _year_heading(grid.rows[max(top - 1, 0) : top + 1]), "")]
    named += [(str(number + 1), text, title) for (text, _), (number, title) in lines.items()]
    headings = tuple(
        Heading(i, source, text, wished(i, [text], wishes) or sense_of(text), _titles(title, text), title)
        for i, (source, text, title) in enumerate(named)
    )
    years = [(p, f"column {letter(p)}", _year(header[p])) for p in places]
    rows = tuple(
        Row(place, (*group, year, *columns[p]))
        for group, own in cells.items()
        for columns in [_columns([own.get(line, ()) for line in lines], max(places) + 1)]
        for p, place, year in years
    )
    titles = tuple(line_of(row) for row in grid.rows[:top] if filled(row))
    notes = tuple(line_of(row) for i, row in below if i not in data)
    others = [i for i in range(places[0], len(header)) if i not in (*places, *labels) and header[i] != ""]
    frame = Frame(Area(min([*labels, *places]), top, max([*labels, *places])), 1, True, key)
    table = SheetTable(
        grid.name, grid.delimiter, headings, rows, frame, titles, notes, grid.name, guessed=True
    )
    return table.leave_out(
        *(f"Above or below the table: {line[:60]}" for line in titles + notes),
        *(f"Column {letter(i)} ({as_text(header[i])}): it is not one year's column." for i in others),
    )


def _refuse_unheaded(
    header: Cells, places: Sequence[int], labels: Sequence[int], data: Sequence[Cells], top: int
) -> None:
    """Numbers next to the years that have no heading are a year's, and must not be lost."""
    for index in range(max(1, places[0] - 1), places[-1]):
        if (
            is_unknown(header[index])
            and (index > places[0] or index in labels)
            and all(is_number(at(row, index)) for row in data)
            and not all(heading_age(as_text(at(row, index))) for row in data)
        ):
            raise InvalidInput(
                f"Row {top + 1}, column {letter(index)} has no year, but has numbers below it."
            )


def _columns(rows: Sequence[Cells], width: int) -> list[Cells]:
    return list(zip(*(row[:width] + ("",) * (width - len(row)) for row in rows), strict=True)) or [()] * width


def _year(cell: Cell) -> str:
    return without_prefix(as_text(cell))


def _titles(title: str, text: str) -> tuple[str, ...]:
    return tuple(part for part in (title, text) if part and not heading_age(part))


def _pivot(
    below: Sequence[tuple[int, Cells]], data: dict[int, Cells], key: int | None, groups: Sequence[int]
) -> tuple[dict[Line, tuple[int, str]], dict[Group, dict[Line, Cells]]]:
    """Each line's first row and section title, and by group the cells of each line."""
    lines: dict[Line, tuple[int, str]] = {}
    cells: dict[Group, dict[Line, Cells]] = {}
    seen: Counter[tuple[Group, str]] = Counter()
    group, title = ("",) * len(groups), ""
    for number, row in below:
        if number not in data:
            title = line_of(row) if len(filled(row)) == 1 else ""
            continue
        group = tuple(as_text(at(row, i)) or above for i, above in zip(groups, group, strict=True))
        text = "Value" if key is None else as_text(at(row, key))
        line = text, seen[group, text]
        seen[group, text] += 1
        lines.setdefault(line, (number, title))
        cells.setdefault(group, {})[line] = row
        title = ""
    return lines, cells


def _year_heading(rows: Sequence[Cells]) -> str:
    """As the corner, or the row above the years, has it."""
    texts = (as_text(cell) for row in rows for cell in filled(row))
    return next((text for text in texts if sense_of(text) in map(Sense, YEAR_ROLES[:2])), "Year")
