"""Years, and seasons that span two. A cell that is neither raises ValueError."""

import re
from functools import lru_cache
from typing import Literal

from salmoncast.domain.series import FIRST_YEAR, LAST_YEAR
from salmoncast.tables.cells import Cell, as_text
from salmoncast.tables.limits import REMEMBERED
from salmoncast.tables.spelling.numbers import FOOTNOTE_MARK

_AFTER = rf"(?:{FOOTNOTE_MARK}|(?i: ?\(?(?:p|prelim\w*|provisional|est)\.?\)?)| ?\([0-9]\))?"
_YEAR = re.compile(rf"(?:[*\['~]|[BR]Y ?)?([0-9])[., ]?([0-9]{{3}})(?:[.,]0+)?\]?{_AFTER}")
_EXPONENT = re.compile(r"[12]\.[0-9]+[eE]\+?0*3")
_SPAN = re.compile(rf"([12][0-9]{{3}}) ?[-/_\u2013\u2014] ?([0-9]{{2}}|[0-9]{{4}}){_AFTER}")
MONTH_NAMES = "january february march april may june july august september october november december"
_MONTHS = [name[:3] for name in MONTH_NAMES.split()]
_MONTH = rf"(?:[0-9]{{1,2}} )?({'|'.join(_MONTHS)})[a-z]*\.?(?: [0-9]{{1,2}})?,?[ -]([12][0-9]{{3}})"
_MONTH_SPAN = re.compile(rf"(?i)\[?{_MONTH} ?(?:[-/\u2013\u2014]|to|through) ?{_MONTH}\]?{_AFTER}")
_IN_HEADING = re.compile(r"(?i)(?:x|y|yr|year|by|ry)[ _.]?(?=[0-9])")


def parse_year(cell: Cell) -> int:
    """It may have a thousands separator, and a footnote mark."""
    year = year_in(cell)
    if year is None:
        raise ValueError(f"is not a year from {FIRST_YEAR} to {LAST_YEAR}")
    return year


@lru_cache(maxsize=REMEMBERED)
def year_in(cell: Cell) -> int | None:
    text = as_text(cell)
    match = _YEAR.fullmatch(as_text(float(text)) if _EXPONENT.fullmatch(text) else text)
    year = int(match[1] + match[2]) if match else 0
    if not match and (months := _MONTH_SPAN.fullmatch(text)) and months[2] == months[4]:
        year = int(months[2])
    return year if FIRST_YEAR <= year <= LAST_YEAR else None


def season_in(cell: Cell) -> int | None:
    """The first year of `2011-12` or `2011/2012`."""
    span = _span(cell)
    return span[0] if span and span[1] == span[0] + 1 else None


def fuller_year(cell: Cell) -> Literal["start", "end"] | None:
    """Which year has more of a span such as `Dec 1969 - Aug 1970`; None if neither, or it has no months."""
    if not (months := _MONTH_SPAN.fullmatch(as_text(cell))):
        return None
    before, after = 12 - _MONTHS.index(months[1].lower()), _MONTHS.index(months[3].lower()) + 1
    return None if before == after else "start" if before > after else "end"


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


@lru_cache(maxsize=REMEMBERED)
def _span(cell: Cell) -> tuple[int, int] | None:
    if months := _MONTH_SPAN.fullmatch(as_text(cell)):
        return int(months[2]), int(months[4])
    match = _SPAN.fullmatch(as_text(cell))
    if not match:
        return None
    first, last = int(match[1]), int(match[2])
    return first, last if len(match[2]) == 4 else first + (last - first) % 100
