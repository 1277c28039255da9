"""Turns a table whose years run across, so that later stages see a row for each year."""

from collections import Counter
from collections.abc import Sequence
from itertools import pairwise

from salmoncast.domain.errors import InvalidInput, TooLarge
from salmoncast.tables.cells import Cell, Cells, Grid, as_text, at, filled, letter, line_of
from salmoncast.tables.limits import MAX_CELLS, MAX_COLUMNS
from salmoncast.tables.shape.header import SEARCHED_ROWS, Wishes, wished
from salmoncast.tables.shape.table import Heading, Row, SheetTable
from salmoncast.tables.spelling.headings import AGE_ROLES, YEAR_ROLES, Role, Sense, heading_age, sense_of
from salmoncast.tables.spelling.numbers import is_number, is_unknown
from salmoncast.tables.spelling.words import counts_named
from salmoncast.tables.spelling.years import heads_a_year, season_in, without_prefix, year_in

LONGEST_STEP = 5
"""Between the years of neighbouring columns."""
Group = tuple[str, ...]
Line = tuple[str, int]
"""A row's label, and how often its group has had that label before."""


def turn_upright(grid: Grid, wishes: Wishes) -> SheetTable | None:
    """Ages and series become columns. Any other labels, such as stocks, stay beside the years."""
    top = next((i for i, row in enumerate(grid.rows[:SEARCHED_ROWS]) if _year_places(row)), None)
    if top is None:
        return None
    header, places = grid.rows[top], _year_places(grid.rows[top])
    below = [(i, row) for i, row in enumerate(grid.rows) if i > top and filled(row) and row != header]
    data = {i: row for i, row in below if any(is_number(as_text(at(row, p)).rstrip("%")) for p in places)}
    beside = [i for i in range(places[-1] + 1, len(header)) if _labels_rows(i, header, data, wishes)]
    labels = [i for i in (*range(places[0]), *beside) if any(at(row, i) != "" for row in data.values())]
    if not labels:
        return None
    _refuse_unheaded(header, places, list(data.values()), top)
    key = _key_column(header, labels, list(data.values()), wishes)
    groups = [i for i in labels if i != key]
    lines, cells = _pivot(below, data, key, groups)
    if len(lines) > MAX_COLUMNS or len(cells) * len(places) * len(lines) > MAX_CELLS:
        raise TooLarge(f"With its years across, the table has over {MAX_COLUMNS:,} series. Split it.")
    named = [(f"column {letter(i)}", as_text(at(header, i)), "") for i in groups]
    named += [(f"row {top + 1}", _year_heading(grid.rows[max(top - 1, 0) : top + 1]), "")]
    named += [(f"row {number + 1}", text, title) for (text, _), (number, title) in lines.items()]
    headings = tuple(
        Heading(i, place, text, wished(i, [text], wishes) or sense_of(text), _titles(title, text), title)
        for i, (place, text, title) in enumerate(named)
    )
    rows = tuple(
        Row(
            f"column {letter(p)}", (*group, _year(header[p]), *(at(found.get(line, ()), p) for line in lines))
        )
        for group, found in cells.items()
        for p in places
    )
    titles = tuple(line_of(row) for row in grid.rows[:top] if filled(row))
    notes = tuple(line_of(row) for i, row in below if i not in data)
    others = [i for i in range(places[0], len(header)) if i not in (*places, *labels) and header[i] != ""]
    return SheetTable(
        grid.name, grid.delimiter, headings, rows, titles, notes, grid.name, guessed=True
    ).leave_out(
        *(f"Above or below the table: {line[:60]}" for line in titles + notes),
        *(f"Column {letter(i)} ({as_text(header[i])}): it is not one year's column." for i in others),
    )


def _role(index: int, heading: Cell, wishes: Wishes) -> Role:
    text = as_text(heading)
    return (wished(index, [text], wishes) or sense_of(text)).role


def _labels_rows(index: int, header: Cells, data: dict[int, Cells], wishes: Wishes) -> bool:
    """To the right of the years, a column may as well hold totals or notes, so its heading must say."""
    role = _role(index, header[index], wishes)
    has_numbers = any(is_number(at(row, index)) for row in data.values())
    return role in AGE_ROLES or (role in ("stock", "species", "sum_over") and not has_numbers)


def _refuse_unheaded(header: Cells, places: Sequence[int], data: Sequence[Cells], top: int) -> None:
    """Numbers next to the years that have no heading are a year's, and must not be lost."""
    for index in range(max(1, places[0] - 1), places[-1]):
        if (
            is_unknown(header[index])
            and all(is_number(at(row, index)) for row in data)
            and not all(heading_age(as_text(at(row, index))) for row in data)
        ):
            raise InvalidInput(
                f"Row {top + 1}, column {letter(index)} has no year, but has numbers below it."
            )


def _year(cell: Cell) -> str:
    return without_prefix(as_text(cell))


def _titles(title: str, text: str) -> tuple[str, ...]:
    return tuple(part for part in (title, text) if part and not heading_age(part))


def _year_places(row: Cells) -> list[int]:
    """The columns of a row that is mostly years, in order."""
    places = [i for i, cell in enumerate(row[:MAX_COLUMNS]) if cell != "" and heads_a_year(cell)]
    if len(places) < 2 or len(places) <= len(filled(row[places[0] :])) / 2:
        return []
    years = [year_in(_year(row[i])) or season_in(_year(row[i])) or 0 for i in places]
    steps = sorted(after - before for before, after in pairwise(years))
    in_order = steps[0] > 0 or steps[-1] < 0
    return places if in_order and abs(steps[len(steps) // 2]) <= LONGEST_STEP else []


def _key_column(header: Cells, labels: Sequence[int], data: Sequence[Cells], wishes: Wishes) -> int | None:
    """The column whose labels are ages or series. Stocks are not."""

    def share_named(index: int) -> float:
        texts = [as_text(at(row, index)) for row in data]
        return sum(bool(heading_age(text) or counts_named(text)) for text in texts) / len(texts)

    def role(index: int) -> str:
        return _role(index, at(header, index), wishes)

    if any(role(index) in ("ocean_age", "freshwater_age") for index in labels):
        return None
    open_to_it = [i for i in labels if role(i) not in ("stock", "species", "sum_over", "ignore")]
    if len(labels) == 1:
        return next(iter(open_to_it), None)
    best = max(
        open_to_it, key=lambda i: (role(i) == "age", share_named(i), role(i) == "series"), default=None
    )
    return best if best is not None and (share_named(best) or role(best) == "series") else None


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
