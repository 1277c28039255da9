"""Tells data from notes and summaries. A row that might be data is never dropped in silence."""

import re
from collections.abc import Sequence
from dataclasses import replace

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.wording.plurals import number_of
from salmoncast.tables.cells import Cell, Cells, Grid, as_text, at, filled, line_of
from salmoncast.tables.mapping import Area
from salmoncast.tables.notes import a_few
from salmoncast.tables.shape.header import Header, Wishes, header_at
from salmoncast.tables.shape.table import Frame, Heading, Row, SheetTable, sentence
from salmoncast.tables.spelling.dates import is_time, month_in
from salmoncast.tables.spelling.headings import AGE_ROLES, DAY_ROLES, YEAR_ROLES
from salmoncast.tables.spelling.numbers import is_error, is_number, is_unknown, lacks_value
from salmoncast.tables.spelling.years import is_period

BRIEF = 60
NEAR_ROWS = 10
"""So many rows above a header may state its year or month."""
_CODE = re.compile(r"-?9{2,}(?:\.[09]+)?|-9\.9+0*")
_FORECAST = re.compile("forecast|projected|predicted")
_LUMPED = re.compile(
    r"(?i)(?:pre|post|before|after|prior to|through|thru|up to)\b.*[0-9]|[<>]=? ?(?:[a-z]{3,} )?[0-9]"
)
_SUMMARY = re.compile(
    r"(?i)\b(?:(?:sub)?totals?|sum|means?|geomean|averages?|ave|avg|median|min\w*|max\w*|sd|st ?dev|cv|goals?"
    r"|percent\w*|forecast\w*|project(?:ed|ion)|predict\w*)\b|\b[0-9]+[- ](?:yr|year)"
)


def is_dated(cells: Cells, header: Header) -> bool:
    for heading in header.dating:
        role, cell = heading.sense.role, at(cells, heading.index)
        if cell == "" or (role in YEAR_ROLES and is_period(cell)):  # under `Year`, 2001-05 is five years
            continue
        if is_time(cell) or (role == "month" and month_in(cell)):
            return True
        if role in DAY_ROLES and is_number(cell) and len(filled(cells)) > 1 and not _are_formats(cells):
            return True
    return False


def _are_formats(cells: Cells) -> bool:
    """Under the header of a USGS file, a row such as `5s 20d 14n` gives the columns' widths."""
    return all(re.fullmatch("[0-9]+[sdn]", as_text(cell)) for cell in filled(cells))


def end_of_section(rows: Sequence[Cells], header: Header, wishes: Wishes) -> tuple[int, Header | None]:
    """Another table begins at another header, or where the years start again under a line of text."""
    own = header.lines
    times = {heading.index for heading in header.times}
    if all(is_dated(rows[i], header) or not filled(rows[i]) for i in range(header.end, len(rows))):
        return len(rows), None
    seen, after_data, interrupted = set(), header.end, False
    for number in range(header.end, len(rows)):
        cells = rows[number]
        if is_dated(cells, header):
            key = tuple(c for i, c in enumerate(cells) if i in times or not (is_number(c) or lacks_value(c)))
            if interrupted and key in seen and _starts_again(rows, number, after_data, header):
                again = number - len(own) >= after_data and tuple(rows[number - len(own) : number]) == own
                return after_data, replace(header, top=number - (len(own) if again else 0), end=number)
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


def read_rows(grid: Grid, header: Header, start: int, stop: int, strict: bool) -> SheetTable:
    """A guess is not `strict`: it passes over a row that only the reading can judge."""
    dating = header.dating
    above = {i + 1: grid.rows[i] for i in range(start, header.top) if filled(grid.rows[i])}
    below = {i + 1: grid.rows[i] for i in range(header.end, stop) if not all(map(is_unknown, grid.rows[i]))}
    below, carried = _carry_down(below, header)
    dated = {number for number, cells in below.items() if is_dated(cells, header)}
    span = range(min(dated, default=0), max(dated, default=0))
    ignored = [f"Row {number}, above the table: {_brief(cells)}" for number, cells in above.items()]
    titles = [line_of(cells) for cells in above.values() if cells not in header.lines]
    table = SheetTable(
        grid.name,
        grid.delimiter,
        header.headings,
        (),
        _frame(grid, header),
        name=grid.name,
        guessed=header.guessed,
    )
    rows, footnotes, warnings, forecasts = [], [], [], []
    for number, cells in below.items():
        row, first = Row(f"row {number}", cells), as_text(cells[0] or filled(cells)[0])
        if first.startswith("#") and not is_error(first):
            ignored.append(f"Row {number}, a comment: {_brief(cells)}")
            footnotes.append(line_of(cells))
        elif number in dated:
            rows.append(row)
            if _FORECAST.search(repr(cells).lower()):
                forecasts.append(number)
        elif cells in header.lines:
            ignored.append(f"Row {number} repeats the header.")
        elif _is_note(cells, dating):
            ignored.append(f"Row {number}, a note or summary: {_brief(cells)}")
            if len(filled(cells)) == 1 or sum(map(is_number, cells[1:])) == 0:
                (footnotes if rows else titles).append(line_of(cells))
        elif is_lumped(when := as_text(at(cells, dating[0].index))):
            warnings.append(f"Row {number} lumps several days or years, and was left out: {_brief(cells)}")
        elif strict and (number in span or re.search("[0-9]", when)):
            raise InvalidInput(table.fault(row, dating[0], "is not a year or date, but the row has numbers"))
        else:
            warnings.append(
                f"Row {number} has numbers but no year or date, and was left out: {_brief(cells)}"
            )
    if 0 < len(forecasts) < len(rows) / 2:
        warnings.append(f"Row {a_few(forecasts)} speaks of a forecast. If that is no count, delete the row.")
    if carried:
        warnings.append(
            f"In {number_of(carried, 'row')} the year or month is blank, and that above was used."
        )
    table = replace(table, rows=tuple(rows), titles=tuple(titles), footnotes=tuple(footnotes))
    return table.leave_out(*ignored).warn(*warnings)


def _frame(grid: Grid, header: Header) -> Frame:
    headed = [heading.index for heading in header.headings if heading.text] or [0]
    area = Area(headed[0], header.top, headed[-1])
    return Frame(area, header.end - header.top, above=grid.rows[max(0, header.top - NEAR_ROWS) : header.top])


def is_lumped(when: str) -> bool:
    """As in `Pre 10-Jun` or `Before 1975`."""
    return bool(_LUMPED.match(when))


def is_summary(cells: Cells) -> bool:
    return bool(_SUMMARY.search(line_of(cells)))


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
    dating = header.dating
    has_days = dating[0].sense.role in DAY_ROLES
    wanted = [h.index for h in header.times if h.sense.role in (*YEAR_ROLES, "month")]
    ages = {heading.index for heading in header.headings if heading.sense.role in AGE_ROLES}
    if all(at(cells, index) != "" for index in wanted for cells in lines.values()):
        return lines, 0
    done, carried = {}, 0
    last: Cells = ()
    for number, cells in lines.items():
        blank = {index for index in wanted if at(cells, index) == "" != at(last, index)}
        if blank and any(map(is_number, cells)) and not is_summary(cells):
            labelled = len(blank) == len(wanted) and any(
                cell not in ("", at(last, i)) and (i in ages or (_is_word(cell) and _is_word(at(last, i))))
                for i, cell in enumerate(cells)
            )
            if is_dated(cells, header) if has_days else labelled:
                padded = cells + ("",) * (len(last) - len(cells))
                cells = tuple(last[i] if i in blank else cell for i, cell in enumerate(padded))
                carried += 1
        done[number] = cells
        last = cells if wanted and is_dated(cells, header) else last
    return done, carried


def _is_word(cell: Cell) -> bool:
    return isinstance(cell, str) and cell != "" and not is_number(cell)


def check_widths(grid: Grid, table: SheetTable, width: int) -> None:
    """A number that follows hard on the header's last column has been pushed there. Notes stand apart."""
    for row in table.rows if grid.delimiter and max(map(len, grid.rows)) > width else ():
        cells = grid.rows[int(row.place.removeprefix("row ")) - 1]
        if at(cells, width) != "" and any(map(is_number, cells[width:])):
            raise InvalidInput(
                f"{sentence(row.place)} has {len(cells)} fields, but the header has {width}. "
                "A number with a thousands separator needs quotation marks."
            )


def _brief(cells: Cells) -> str:
    return line_of(cells[:20])[:BRIEF]
