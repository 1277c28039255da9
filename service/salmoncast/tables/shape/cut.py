"""Cuts from a grid the table that a mapping describes."""

import re
from dataclasses import replace
from typing import cast

from salmoncast.domain.errors import InvalidInput
from salmoncast.tables.cells import Cells, Grid, as_text, at, column_at, filled, letter, line_of
from salmoncast.tables.limits import MAX_COLUMNS
from salmoncast.tables.mapping import MappedColumn, Mapping
from salmoncast.tables.shape.header import Header
from salmoncast.tables.shape.rows import check_widths, end_of_section, is_dated, is_summary, read_rows
from salmoncast.tables.shape.table import Heading, Row, SheetTable
from salmoncast.tables.shape.upright import turned
from salmoncast.tables.spelling.dates import month_in
from salmoncast.tables.spelling.headings import (
    AGE_ROLES,
    DAY_ROLES,
    ROLES,
    TIME_ROLES,
    YEAR_ROLES,
    Role,
    Sense,
)
from salmoncast.tables.spelling.numbers import is_number
from salmoncast.tables.spelling.years import heads_a_year, year_in

_PLAIN_ROLES: dict[str, Role] = {"water_year": "year", "heading": "ignore", "forecast_year": "ignore"}
_NO_TIME = (
    "The mapping does not say when the values are from. Give a column the role `return_year`, `brood_year`, "
    "`year` or `date`, or set `year` for the whole table."
)


def role_of(one: MappedColumn | None) -> Role:
    """A mapping names each count, where inside they are all values of some series."""
    if one is None:
        return "other"
    return _PLAIN_ROLES.get(one.role) or (cast(Role, one.role) if one.role in ROLES else "value")


def header_texts(grid: Grid, top: int, height: int) -> dict[str, str]:
    """By column, across the whole sheet. The rows of a tall header are joined."""
    lines = grid.rows[top : top + height]
    width = min(max(map(len, lines), default=0), MAX_COLUMNS)
    texts = ((letter(i), line_of(tuple(at(line, i) for line in lines))) for i in range(width))
    return {name: text for name, text in texts if text}


def headings_of(grid: Grid, mapping: Mapping, table: SheetTable | None = None) -> dict[str, str]:
    """What a mapping knows its file by. Where the years run across, that is the rows' labels."""
    area, texts = mapping.area, header_texts(grid, mapping.area.top, mapping.header_rows)
    if not mapping.across:
        return texts
    years = area.top + mapping.header_rows
    lines = (table or _across(grid, mapping)).headings
    return {name: text for name, text in texts.items() if not heads_a_year(text.rpartition(" ")[2])} | {
        line.source: line.text for line in lines if line.source.isdigit() and int(line.source) > years
    }


def cut(grid: Grid, mapping: Mapping) -> SheetTable:
    if mapping.area.top + mapping.header_rows >= len(grid.rows):
        raise InvalidInput(
            f"The range {mapping.range} has no rows of data: the file ends at row {len(grid.rows)}."
        )
    table = _across(grid, mapping) if mapping.across else _down(grid, mapping)
    if not table.rows:
        raise InvalidInput(
            f"No row of the range {mapping.range} has a year or date where the mapping says. Check the "
            "range, and which column holds the years."
        )
    return _with_fixed(table, grid, mapping)


def _across(grid: Grid, mapping: Mapping) -> SheetTable:
    area, top = mapping.area, mapping.area.top + mapping.header_rows - 1
    labels = {column_at(one.column): one.role for one in mapping.columns if one.column}
    keys = [index for index, role in labels.items() if role == "heading"]
    if len(keys) > 1:
        raise InvalidInput("Only one column can have the role `heading`.")
    places = [i for i in area.columns if i not in labels and heads_a_year(at(grid.rows[top], i))]
    if not places:
        raise InvalidInput(f"The years are to run across, but row {top + 1} has none in the range {area}.")
    rows = grid.rows[: None if area.bottom is None else area.bottom + 1]
    groups = sorted(labels.keys() - keys)
    return turned(replace(grid, rows=rows), top, places, next(iter(keys), None), groups, {})


def _down(grid: Grid, mapping: Mapping) -> SheetTable:
    area, entries = mapping.area, {one.source: one for one in mapping.columns}
    end, texts = area.top + mapping.header_rows, header_texts(grid, area.top, mapping.header_rows)
    headings = tuple(
        Heading(
            index,
            name,
            texts.get(name, "") if mapping.header_rows else f"Column {name}",
            Sense(role_of(entries.get(name))),
        )
        for index, name in enumerate(map(letter, range(area.right + 1)))
    )
    # Words outside the range may be titles, or call a row a summary. Numbers there are no part of it.
    rows = [
        tuple("" if i not in area.columns and is_number(cell) else cell for i, cell in enumerate(row))
        if any(row[: area.left]) or any(row[area.right + 1 :])
        else row
        for row in grid.rows
    ]
    header = Header(area.top, end, headings, tuple(rows[area.top : end]))
    if not header.times:
        header, rows = _dated_by_mapping(header, rows, mapping)
    _refuse_data_as_header(header, mapping)
    stop = end_of_section(rows, header, {})[0] if area.bottom is None else min(area.bottom + 1, len(rows))
    start = next((i + 1 for i in reversed(range(area.top)) if is_dated(rows[i], header)), 0)
    table = read_rows(replace(grid, rows=rows), header, start, stop, strict=True)
    check_widths(grid, table, max(map(len, grid.rows[area.top : max(end, area.top + 1)])))
    if area.bottom is not None and stop < len(rows) and is_dated(rows[stop], header):
        table = table.warn(
            f"The table goes on below the range {area}, and from row {stop + 1} it was not read."
        )
    elsewhere = (row for row in (*rows[:start], *rows[stop:]) if not any(map(is_number, row[1:])))
    return replace(
        table, headings=headings, footnotes=(*table.footnotes, *filter(None, map(line_of, elsewhere)))
    )


def _dated_by_mapping(header: Header, rows: list[Cells], mapping: Mapping) -> tuple[Header, list[Cells]]:
    """With one year for the whole table and no column of days, each row of numbers is data."""
    if mapping.year is None:
        raise InvalidInput(_NO_TIME)
    width, by_age = len(header.headings), any(one.sense.role in AGE_ROLES for one in header.headings)
    marked = [
        (*(at(row, i) for i in range(width)), "2000")
        if number >= header.end and any(map(is_number, row)) and (by_age or not is_summary(row))
        else row
        for number, row in enumerate(rows)
    ]
    return replace(header, headings=(*header.headings, Heading(width, "", "", Sense("year")))), marked


def _refuse_data_as_header(header: Header, mapping: Mapping) -> None:
    values = [column_at(one.source) for one in mapping.used if role_of(one) == "value"]
    last = header.lines[-1] if header.lines else ()
    if is_dated(last, header) and any(is_number(at(last, index)) for index in values):
        raise InvalidInput(
            f"The mapping takes row {header.end} for the header, but that is a row of data: "
            f"{line_of(last)[:60]}. Move the range, or set `header_rows` to 0."
        )


def _with_fixed(table: SheetTable, grid: Grid, mapping: Mapping) -> SheetTable:
    """A year or month of the whole table becomes a column like any other."""
    roles = {role_of(one) for one in mapping.columns}
    fixed: list[tuple[Role, int]] = []
    if mapping.year is not None:
        if roles & set(YEAR_ROLES):
            raise InvalidInput("The mapping has a column of years, and also a `year` for the whole table.")
        fixed.append(
            ("year" if roles & set(DAY_ROLES) else "return_year", _stated(grid, mapping.year, "year"))
        )
    if mapping.month is not None:
        if roles & {"month", "date", "day_of_year"}:
            raise InvalidInput(
                "A `month` for the whole table goes with a column of the role `day`, and no other of dates."
            )
        fixed.append(("month", _stated(grid, mapping.month, "month")))
    if not fixed:
        if not roles & set(TIME_ROLES):
            raise InvalidInput(_NO_TIME)
        return table
    width, cells = len(table.headings), tuple(str(value) for _, value in fixed)
    return replace(
        table,
        headings=(*table.headings, *(Heading(width + i, "", "", Sense(r)) for i, (r, _) in enumerate(fixed))),
        rows=tuple(Row(row.place, (*(at(row.cells, i) for i in range(width)), *cells)) for row in table.rows),
    ).warn(f"Every row was given the {' and the '.join(f'{_kind(r)} {value}' for r, value in fixed)}.")


def _kind(role: Role) -> str:
    return role.removeprefix("return_")


def _stated(grid: Grid, given: int | str, kind: str) -> int:
    """A cell may hold more than the year or month, as `Counts for May 2021` does."""
    if isinstance(given, int):
        return given
    letters = given.rstrip("0123456789")
    row = int(given[len(letters) :]) - 1
    text = as_text(at(grid.rows[row], column_at(letters))) if row < len(grid.rows) else ""
    found = set(filled(tuple(_number_of(word, kind) or "" for word in re.findall(r"[0-9]+|[^\W\d_]+", text))))
    if len(found) != 1:
        raise InvalidInput(f"Cell {given} is to hold the table's {kind}, but it has {text[:40]!r}.")
    return int(as_text(found.pop()))


def _number_of(word: str, kind: str) -> int | None:
    if kind == "year":
        return year_in(word)
    return month_in(word) or (int(word) if word.isdecimal() and 1 <= int(word) <= 12 else None)
