"""Dates, as people write them. A cell that is none raises ValueError."""

import datetime as dt
import re
from collections.abc import Iterable
from contextlib import suppress
from functools import lru_cache
from typing import NamedTuple

from salmoncast.domain.errors import Ambiguous
from salmoncast.domain.series import FIRST_YEAR, LAST_YEAR
from salmoncast.tables.cells import Cell, as_text
from salmoncast.tables.limits import REMEMBERED
from salmoncast.tables.options import DateOrder
from salmoncast.tables.spelling.numbers import is_number
from salmoncast.tables.spelling.years import MONTH_NAMES, season_in, year_in

MONTHS = {name[:size]: i for i, name in enumerate(MONTH_NAMES.split(), 1) for size in (3, 4, 9)}
_INITIALS = "djfmamjjasondj"
RUNNING_MONTHS = {_INITIALS[i - 1 : i - 1 + size]: i for i in range(1, 13) for size in (2, 3)}
"""The overlapping seasons of climate indices. NOAA files DJ and DJF under January."""
_ISO = re.compile("(?:19|20)[0-9]{2}-[0-9]{2}-[0-9]{2}")
_USUAL = re.compile("([0-9]{1,2})[/.-]([0-9]{1,2})[/.-]((?:19|20)[0-9]{2})")
"""With `_ISO`, nearly every date of a large file, so they are tried first."""
_DAY, _MONTH = "(?:0?[1-9]|1[0-9]|2[0-8])", "(?:0?[1-9]|1[0-2])"
_SURE_DAY = re.compile(
    f"(?:19|20)[0-9]{{2}}-{_MONTH}-{_DAY}|(?:{_MONTH}[/.-]{_DAY}|{_DAY}[/.-]{_MONTH})[/.-](?:19|20)[0-9]{{2}}"
)
_TIME = re.compile(r"[ t][0-9]{1,2}:[0-9]{2}.*")
_NOISE = re.compile(r"^(?:mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=[0-9])(?:st|nd|rd|th)\b")
_SERIAL = re.compile(r"[1-7][0-9]{4}(\.[0-9]+)?")
_EXCEL_EPOCH = dt.date(1899, 12, 30)


class Day(NamedTuple):
    year: int | None
    month: int
    day: int

    def in_year(self, year: int) -> dt.date:
        try:
            return dt.date(year, self.month, self.day)
        except ValueError:
            raise ValueError(f"is no day of {year}") from None


def parse_day(cell: Cell, order: DateOrder) -> Day:
    """A month without a day, as in `2020-06`, `202006` or `Jun 2020`, is dated on its first."""
    if isinstance(cell, dt.date):
        return Day(cell.year, cell.month, cell.day)
    text = as_text(cell)
    if _ISO.fullmatch(text):
        with suppress(ValueError):
            return parse_day(dt.date.fromisoformat(text), order)
    if (usual := _USUAL.fullmatch(text)) and order != "ymd":
        first, second, full_year = map(int, usual.groups())
        try:
            date = dt.date(full_year, first, second) if order == "mdy" else dt.date(full_year, second, first)
            return Day(full_year, date.month, date.day)
        except ValueError:
            raise ValueError("is not a date") from None
    if _SERIAL.fullmatch(text):
        return parse_day(_EXCEL_EPOCH + dt.timedelta(int(text[:5])), order)
    if ordinal := re.fullmatch(r"((?:19|20)[0-9]{2})([0-3][0-9]{2})", text):
        return parse_day(nth_day(int(ordinal[1]), int(ordinal[2])), order)
    packed = re.fullmatch("([0-9]{4})([0-9]{2})([0-9]{2})?", text)
    parts = [part for part in packed.groups() if part] if packed else _parts(text)
    named = [part for part in parts if part in MONTHS]
    numbers = [part for part in parts if re.fullmatch("[0-9]{1,4}", part)]
    if len(named) > 1 or len(named + numbers) != len(parts) or len(parts) not in (2, 3):
        raise ValueError("is not a date")
    year = None
    if len(numbers[0]) == 4 or (order == "ymd" and len(parts) == 3):
        year, order = numbers.pop(0), "mdy"
    elif len(parts) == 3 or len(numbers[-1]) == 4:
        year = numbers.pop()
    values = [int(number) for number in numbers]
    if named:
        values.insert(0, MONTHS[named[0]])
    elif order == "dmy":
        values.reverse()
    day = Day(_full_year(year), values[0], values[1] if len(values) > 1 else 1)
    if day.year is not None and not FIRST_YEAR <= day.year <= LAST_YEAR:
        raise ValueError(f"is not a date from {FIRST_YEAR} to {LAST_YEAR}")
    try:
        day.in_year(day.year or 2000)
    except ValueError:
        raise ValueError("is not a date") from None
    return day


def nth_day(year: int, number: int) -> dt.date:
    date = dt.date(year, 1, 1) + dt.timedelta(number - 1)
    if date.year != year:
        raise ValueError(f"is no day of {year}")
    return date


def month_in(cell: Cell) -> int | None:
    text = as_text(cell).lower().rstrip(".")
    return MONTHS.get(text) or RUNNING_MONTHS.get(text)


def is_day(cell: Cell) -> bool:
    """An age is none, although `6.2`, `5_2` and `5(2)` could be read as one."""
    text = as_text(cell)
    if _SURE_DAY.fullmatch(text):
        return True
    if not text or (len(text) < 5 and (is_number(cell) or "(" in text or "_" in text)):
        return False
    return bool(_SERIAL.fullmatch(text)) or any(_read(cell, order) for order in ("mdy", "dmy", "ymd"))


@lru_cache(maxsize=REMEMBERED)
def is_time(cell: Cell) -> bool:
    """A year, a season, a month or a date."""
    return bool(is_day(cell) or year_in(cell) or season_in(cell) or as_text(cell).lower() in MONTHS)


def date_order(cells: Iterable[Cell]) -> DateOrder:
    """Whether day or month comes first, from the dates that can be read only one way."""
    texts = sorted({cell for cell in cells if isinstance(cell, str) and not cell[:4].isdigit()})
    read = [(text, _read(text, "mdy"), _read(text, "dmy")) for text in texts]
    doubtful = [text for text, one, other in read if one and other and one != other]
    month_first, day_first = sum(bool(one) for _, one, _ in read), sum(bool(other) for *_, other in read)
    if month_first == day_first and doubtful:
        raise Ambiguous(
            f"A date such as {doubtful[0]} could have its day or its month first. Set `date_order` to "
            "`dmy` or `mdy`.",
            "date_order",
            ["dmy", "mdy"],
        )
    return "dmy" if day_first > month_first else "mdy"


def _read(cell: Cell, order: DateOrder) -> Day | None:
    try:
        return parse_day(cell, order)
    except ValueError:
        return None


def _parts(text: str) -> list[str]:
    return re.findall(r"[0-9]+|[^\W\d_]+", _NOISE.sub("", _TIME.sub("", text.lower())))


def _full_year(text: str | None) -> int | None:
    """Two digits mean the latest such year that is not ahead of the next one."""
    if text is None or len(text) > 2:
        return None if text is None else int(text)
    latest = dt.datetime.now(dt.UTC).year + 1
    return latest - (latest - int(text)) % 100
