"""From the bytes of a file to checked observations."""

import csv

from salmoncast.domain.age import parse_age, sorted_ages
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import RETURNS, Observation, check_observations
from salmoncast.tables.options import ReadOptions
from salmoncast.tables.report import Reading, ReadReport, SeriesRead

_NO_HINTS = ReadOptions()


def read_table(content: bytes, filename: str = "", options: ReadOptions = _NO_HINTS) -> Reading:
    """Read a tidy CSV of year, age, returns and se."""
    try:
        rows = [
            Observation(
                int(row["year"]),
                float(row[RETURNS]),
                parse_age(row["age"]) if row.get("age") else None,
                float(row["se"]) if row.get("se") else None,
            )
            for row in csv.DictReader(content.decode("utf-8-sig").splitlines())
        ]
        years = min(row.year for row in rows), max(row.year for row in rows)
    except (KeyError, TypeError, ValueError, csv.Error):
        raise InvalidInput("The file is not a table of year, age, returns and se.") from None
    check_observations(RETURNS, rows)
    ages = [str(age) for age in sorted_ages({row.age for row in rows if row.age})]
    read = SeriesRead(
        name=RETURNS, count=len(rows), first_year=years[0], last_year=years[1], ages=ages, prelagged=False
    )
    report = ReadReport(
        format="csv",
        sheet=None,
        layout="long",
        year_type="return",
        stock=None,
        species=None,
        forecast_year=None,
        series=[read],
        columns=[],
        ignored=[],
        warnings=[],
    )
    return Reading({RETURNS: rows}, report)
