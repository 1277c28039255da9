"""Years, and seasons that span two. A cell that is neither raises ValueError."""

import re

from salmoncast.domain.series import FIRST_YEAR, LAST_YEAR
from salmoncast.tables.cells import Cell, as_text
from salmoncast.tables.spelling.numbers import FOOTNOTE_MARK

_AFTER = rf"(?:{FOOTNOTE_MARK}|(?i: ?\(?(?:p|prelim\w*|provisional|est)\.?\)?)| ?\([0-9]\))?"
_YEAR = re.compile(rf"(?:[*\['~]|[BR]Y ?)?([0-9])[., ]?([0-9]{{3}})(?:[.,]0+)?\]?{_AFTER}")
_EXPONENT = re.compile(r"[12]\.[0-9]+[eE]\+?0*3")
_SPAN = re.compile(rf"([12][0-9]{{3}}) ?[-/_\u2013\u2014] ?([0-9]{{2}}|[0-9]{{4}}){_AFTER}")
_IN_HEADING = re.compile(r"(?i)(?:x|y|yr|year|by|ry)[ _.]?(?=[0-9])")


def parse_year(cell: Cell) -> int:
    """It may have a thousands separator, and a footnote mark."""
    year = year_in(cell)
    if year is None:
        raise ValueError(f"is not a year from {FIRST_YEAR} to {LAST_YEAR}")
    return year


def year_in(cell: Cell) -> int | None:
    text = as_text(cell)
    match = _YEAR.fullmatch(as_text(float(text)) if _EXPONENT.fullmatch(text) else text)
    year = int(match[1] + match[2]) if match else 0
    return year if FIRST_YEAR <= year <= LAST_YEAR else None


def season_in(cell: Cell) -> int | None:
    """The first year of `2011-12` or `2011/2012`."""
    span = _span(cell)
    return span[0] if span and span[1] == span[0] + 1 else None


def is_period(cell: Cell) -> bool:
    """Several years, such as the `1971-75` of a row of averages."""
    span = _span(cell)
    return bool(span and span[1] > span[0] + 1)


def without_prefix(heading: str) -> str:
    """R puts an X before a heading that is a year, and people put `Yr`."""
    prefix = _IN_HEADING.match(heading)
    return heading[prefix.end() :] if prefix else heading


def heads_a_year(cell: Cell) -> bool:
    text = without_prefix(as_text(cell))
    return bool(year_in(text) or season_in(text))


def _span(cell: Cell) -> tuple[int, int] | None:
    match = _SPAN.fullmatch(as_text(cell))
    if not match:
        return None
    first, last = int(match[1]), int(match[2])
    return first, last if len(match[2]) == 4 else first + (last - first) % 100
