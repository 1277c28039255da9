"""Tells data from notes and summaries. A row that might be data is never dropped in silence."""

import re
from collections.abc import Iterator, Sequence
from dataclasses import replace

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.plurals import number_of
from salmoncast.tables.cells import Cell, Cells, Grid, as_text, at, filled, line_of
from salmoncast.tables.notes import listed
from salmoncast.tables.shape.header import Header, Wishes, header_at
from salmoncast.tables.shape.table import Heading, Row, SheetTable, sentence
from salmoncast.tables.spelling.dates import is_time
from salmoncast.tables.spelling.headings import AGE_ROLES, DAY_ROLES, YEAR_ROLES
from salmoncast.tables.spelling.numbers import is_error, is_number, is_unknown, lacks_value
from salmoncast.tables.spelling.years import is_period

MOST_SECTIONS = 500
BRIEF = 60
_CODE = re.compile(r"-?9{2,}(?:\.[09]+)?|-9\.9+0*")
_FORECAST = re.compile("(?i)forecast|projected|predicted")
_SUMMARY = re.compile(
    r"(?i)\b(?:(?:sub)?totals?|sum|means?|geomean|averages?|ave|avg|median|min\w*|max\w*|sd|st ?dev|cv|goals?"
    r"|percent\w*|forecast\w*|project(?:ed|ion)|predict\w*)\b|\b[0-9]+[- ](?:yr|year)"
)


def read_sections(grid: Grid, header: Header, wishes: Wishes) -> Iterator[SheetTable]:
    """The table under the header, and any more that are stacked below it."""
    start = 0
    for _ in range(MOST_SECTIONS):
        stop, following = _end_of_section(grid.rows, header, wishes)
        yield _read_rows(grid, header, start, stop)
        if following is None:
            return
        header, start = following, stop
    raise InvalidInput(f"The file has over {MOST_SECTIONS} tables, one below another. Split it.")


def _dating(header: Header) -> list[Heading]:
    """The columns of which a row of data must fill one."""
    days = [heading for heading in header.times if heading.sense.role in DAY_ROLES]
    return days or header.times


def _is_dated(cells: Cells, dating: Sequence[Heading]) -> bool:
    return any(
        (
            heading.sense.role in DAY_ROLES
            and is_number(cell)
            and len(filled(cells)) > 1
            and not _are_formats(cells)
        )
        or is_time(cell)
        for heading in dating
        if (cell := at(cells, heading.index)) != "" and _may_date(heading, cell)
    )


def _are_formats(cells: Cells) -> bool:
    """Under the header of a USGS file, a row such as `5s 20d 14n` gives the columns' widths."""
    return all(re.fullmatch("[0-9]+[sdn]", as_text(cell)) for cell in filled(cells))


def _may_date(heading: Heading, cell: Cell) -> bool:
    """Under `Year`, `2001-05` is five years and not a month."""
    return heading.sense.role not in YEAR_ROLES or not is_period(cell)


def _end_of_section(rows: Sequence[Cells], header: Header, wishes: Wishes) -> tuple[int, Header | None]:
    """Another table begins at another header, or where the years start again under a line of text."""
    dating, own = _dating(header), header.lines
    times = {heading.index for heading in header.times}
    if all(not filled(rows[i]) or _is_dated(rows[i], dating) for i in range(header.end, len(rows))):
        return len(rows), None
    seen, after_data, interrupted = set(), header.end, False
    for number in range(header.end, len(rows)):
        cells = rows[number]
        if _is_dated(cells, dating):
            key = tuple(c for i, c in enumerate(cells) if i in times or not (is_number(c) or lacks_value(c)))
            if interrupted and key in seen and _starts_again(rows, number, after_data, header):
                return after_data, replace(header, top=number, end=number)
            seen.add(key)
            after_data, interrupted = number + 1, False
        elif seen and filled(cells):
            other = None if cells in own else header_at(rows, number, wishes)
            if other and [h.text for h in other.headings] != [h.text for h in header.headings]:
                return after_data, other
            interrupted = interrupted or cells in own or len(filled(cells)) == 1
    return len(rows), None


def _starts_again(rows: Sequence[Cells], number: int, after_data: int, header: Header) -> bool:
    """In a long table a year comes again on its next age's row, and that is no new start."""
    return any(at(rows[number], h.index) != at(rows[after_data - 1], h.index) for h in header.times)


def _read_rows(grid: Grid, header: Header, start: int, stop: int) -> SheetTable:
    dating = _dating(header)
    above = {i + 1: grid.rows[i] for i in range(start, header.top) if filled(grid.rows[i])}
    below = {i + 1: grid.rows[i] for i in range(header.end, stop) if not all(map(is_unknown, grid.rows[i]))}
    below, carried = _carry_down(below, header)
    dated = {number for number, cells in below.items() if _is_dated(cells, dating)}
    span = range(min(dated, default=0), max(dated, default=0))
    ignored = [f"Row {number}, above the table: {_brief(cells)}" for number, cells in above.items()]
    titles = [line_of(cells) for cells in above.values() if cells not in header.lines]
    table = SheetTable(grid.name, grid.delimiter, header.headings, (), name=grid.name, guessed=header.guessed)
    rows, footnotes, warnings, forecasts = [], [], [], []
    for number, cells in below.items():
        row, first = Row(f"row {number}", cells), as_text(filled(cells)[0])
        if first.startswith("#") and not is_error(first):
            ignored.append(f"Row {number}, a comment: {_brief(cells)}")
            footnotes.append(line_of(cells))
        elif number in dated:
            _check_width(row, header, grid.delimiter)
            rows.append(row)
            forecasts += [number] if any(isinstance(c, str) and _FORECAST.search(c) for c in cells) else []
        elif cells in header.lines:
            ignored.append(f"Row {number} repeats the header.")
        elif _is_note(cells, dating):
            ignored.append(f"Row {number}, a note or summary: {_brief(cells)}")
            if len(filled(cells)) == 1 or sum(map(is_number, cells[1:])) == 0:
                (footnotes if rows else titles).append(line_of(cells))
        elif number in span or re.search("[0-9]", as_text(at(cells, dating[0].index))):
            raise InvalidInput(table.fault(row, dating[0], "is not a year or date, but the row has numbers"))
        else:
            warnings.append(
                f"Row {number} has numbers but no year or date, and was left out: {_brief(cells)}"
            )
    if 0 < len(forecasts) < len(rows) / 2:
        warnings.append(f"Row {listed(forecasts)} speaks of a forecast. If that is no count, delete the row.")
    if carried:
        warnings.append(
            f"In {number_of(carried, 'row')} the year or month is blank, and that above was used."
        )
    table = replace(table, rows=tuple(rows), titles=tuple(titles), footnotes=tuple(footnotes))
    return table.leave_out(*ignored).warn(*warnings)


def _is_note(cells: Cells, dating: Sequence[Heading]) -> bool:
    """Words alone, a summary, or a missing-value code with its meaning."""
    words = " ".join(cell for cell in cells if isinstance(cell, str) and not is_number(cell))
    first, *rest = filled(cells)
    return (
        not any(map(is_number, cells))
        or bool(_SUMMARY.search(words))
        or _are_formats(cells)
        or any(is_period(at(cells, heading.index)) for heading in dating)
        or (bool(_CODE.fullmatch(as_text(first))) and not any(map(is_number, rest)))
    )


def _carry_down(lines: dict[int, Cells], header: Header) -> tuple[dict[int, Cells], int]:
    """A year written once for several rows, as merged cells leave it. Such rows have a label of their own."""
    dating = _dating(header)
    has_days = dating[0].sense.role in DAY_ROLES
    wanted = [h.index for h in header.times if h.sense.role in (*YEAR_ROLES, "month")]
    ages = {heading.index for heading in header.headings if heading.sense.role in AGE_ROLES}
    done, carried = {}, 0
    last: Cells = ()
    for number, cells in lines.items():
        blank = {index for index in wanted if at(cells, index) == "" != at(last, index)}
        if blank and any(map(is_number, cells)) and not _SUMMARY.search(line_of(cells)):
            labelled = len(blank) == len(wanted) and any(
                cell not in ("", at(last, i)) and (i in ages or (_is_word(cell) and _is_word(at(last, i))))
                for i, cell in enumerate(cells)
            )
            if _is_dated(cells, dating) if has_days else labelled:
                padded = cells + ("",) * (len(last) - len(cells))
                cells = tuple(last[i] if i in blank else cell for i, cell in enumerate(padded))
                carried += 1
        done[number] = cells
        last = cells if wanted and _is_dated(cells, dating) else last
    return done, carried


def _is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and cell != "" and not is_number(cell)


def _check_width(row: Row, header: Header, delimiter: str | None) -> None:
    if delimiter and any(map(is_number, row.cells[len(header.headings) :])):
        raise InvalidInput(
            f"{sentence(row.place)} has {len(row.cells)} fields, but the header has {len(header.headings)}. "
            "A number with a thousands separator needs quotation marks."
        )


def _brief(cells: Cells) -> str:
    return line_of(cells[:20])[:BRIEF]
