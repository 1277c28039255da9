"""Makes observations of a query's answer, and refuses what could be read in two ways."""

import datetime as dt
from collections import defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal
from typing import Any
from zoneinfo import ZoneInfo

from salmoncast.domain.age import Age, parse_age
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import Observation
from salmoncast.store.stock.series import Kind
from salmoncast.sync.config import SeriesQuery
from salmoncast.sync.source import Answer

Owner = tuple[Kind, str]
_COLUMNS = {"stock", "year", "date", "age", "value", "se"}
_OLDEST_JACK = Age(3)
"""Beside European ages, a number up to this may be a jack such as 1.0 that has lost its zero."""


def observations(query: SeriesQuery, answer: Answer, zone: ZoneInfo | None) -> dict[Owner, list[Observation]]:
    """Stocks go by the source's names. A row whose value is null is unknown, and gives no observation."""
    about = f"The query for series {query.name!r}"
    if extra := sorted(set(answer.columns) - _COLUMNS):
        raise InvalidInput(
            f"{about}: column {extra[0]!r} is unknown. Name columns {', '.join(sorted(_COLUMNS))} with AS."
        )
    if twice := [name for name in answer.columns if answer.columns.count(name) > 1]:
        raise InvalidInput(f"{about} has two columns named {twice[0]!r}. Keep one.")
    found: dict[Owner, list[Observation]] = defaultdict(list)
    for number, row in enumerate(answer.rows, 1):
        try:
            if "value" not in row or (row.get("year") is None and row.get("date") is None):
                raise InvalidInput("it needs a `value` column, and a `year` or `date` that is not null.")
            owner = _owner(query, row)
            if row["value"] is not None:
                found[owner].append(_observation(row, zone))
        except (InvalidInput, ValueError, TypeError, ArithmeticError) as error:
            raise InvalidInput(f"{about}, row {number}: {error}") from None
    if not found:
        raise InvalidInput(f"{about} gave no values, so nothing was stored.")
    if any(isinstance(row.get("age"), float | Decimal) for row in answer.rows):
        for (_, name), rows in found.items():
            _refuse_lost_zeros(f"{about}, stock {name!r}", rows)
    return found


def _owner(query: SeriesQuery, row: Mapping[str, Any]) -> Owner:
    if query.shared + (query.stock is not None) + (row.get("stock") is not None) != 1:
        raise InvalidInput("say whose it is in exactly one way: a `stock` column, `stock` or `shared`.")
    if query.shared:
        return "covariate", query.name
    return "stock", query.stock or str(row["stock"]).strip()


def _observation(row: Mapping[str, Any], zone: ZoneInfo | None) -> Observation:
    date = _day(row["date"], zone) if row.get("date") else None
    year = Decimal(date.year if date else row["year"])
    if year % 1:
        raise InvalidInput(f"{year} is not a year.")
    age = None if row.get("age") in (None, "") else parse_age(_age_text(row["age"]))
    se = None if row.get("se") is None else float(row["se"])
    return Observation(int(year), float(row["value"]), age, se, date)


def _day(given: object, zone: ZoneInfo | None) -> dt.date:
    """A moment falls on different days in different places, and a database shows it in a zone of its own."""
    time = dt.datetime.fromisoformat(str(given).strip())
    if time.tzinfo is None:
        return time.date()
    if zone:
        return time.astimezone(zone).date()
    if isinstance(given, str) and time.utcoffset():  # text keeps the local offset that it was written with
        return time.date()
    raise InvalidInput(
        f"`date` is the moment {time}, whose day depends on the time zone. Under [source], say where the "
        'fish are counted, as in time_zone = "America/Juneau".'
    )


def _age_text(age: object) -> str:
    """In a numeric column, 4.0 is total age 4 and 1.30 is 1.3."""
    return f"{float(age):.6g}" if isinstance(age, float | Decimal) else str(age)


def _refuse_lost_zeros(about: str, rows: Sequence[Observation]) -> None:
    ages = {row.age for row in rows if row.age}
    whole = [age for age in ages if age.freshwater is None and age.total <= _OLDEST_JACK.total]
    if whole and any(age.freshwater is not None for age in ages):
        age = min(whole)
        raise InvalidInput(
            f"{about}: the age {age} is a number, so it may be European {age}.0 or total age {age}. "
            "Give `age` as text, as with CAST(age AS CHAR(3))."
        )
