"""ForecastR's input format: a long table whose first row says which column holds the counts."""

from dataclasses import replace

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import RETURNS, SPAWNERS
from salmoncast.tables.cells import as_text, at
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.shape.table import Row
from salmoncast.tables.spelling.numbers import is_unknown
from salmoncast.tables.spelling.titles import measure_called
from salmoncast.tables.spelling.words import key, slug, words
from salmoncast.tables.spelling.years import parse_year


def read_forecastr(meaning: Meaning) -> Meaning:
    """Gives the columns their ForecastR meanings, and reads the measure and the year to forecast."""
    if not meaning.is_forecastr:
        return meaning
    named = {key(column.text): column for column in meaning.columns}
    kind = _first(meaning, named["stockabundance"])
    stated = as_text(at(kind.cells, named["stockabundance"].index)) if kind else ""
    given = next((column for column in meaning.holding(RETURNS) if column.given), None)
    values = given or named.get(f"average{key(stated)}")
    if values is None:
        raise InvalidInput(
            f"Stock_Abundance is {key(stated)!r}, but there is no column Average_{key(stated)} to hold the "
            "counts."
        )
    meaning = meaning.changed(
        _read(column, values, key(stated)) for column in meaning.columns if not column.given
    )
    year = named.get("forecastingyear")
    row = year and _first(meaning, year)
    return replace(
        meaning,
        measure=measure_called(words(values.text).removeprefix("average ")),
        forecast_year=meaning.table.parse(row, year.heading, parse_year) if year and row else None,
    )


def _read(column: Column, values: Column, abundance: str) -> Column:
    name = key(column.text)
    if column is values:
        return column.as_series(RETURNS)
    if name == f"cv{abundance}":
        return replace(column, role="cv", of=values.index)
    if words(column.text).startswith(("cov ", "pred ")):
        return replace(column.as_series(slug(column.text)), mark=None, prelagged=True)
    if name.startswith(("average", "cv")):
        return column.ignored("Stock_Abundance names another column")
    if "spawners" in name:
        return column.as_series(SPAWNERS)
    return column.ignored("") if name in ("stockabundance", "forecastingyear") else column


def _first(meaning: Meaning, column: Column) -> Row | None:
    return next((row for row in meaning.table.rows if not is_unknown(at(row.cells, column.index))), None)
