"""Writes the reader's report from what the stages found."""

from collections.abc import Sequence

from salmoncast.domain.age import sorted_ages
from salmoncast.domain.measure import Measure
from salmoncast.domain.series import RECRUITS, RETURNS, Observation
from salmoncast.tables.crosschecks import no_counts
from salmoncast.tables.mapping import Mapping
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.observations import Observed
from salmoncast.tables.report import (
    ColumnRead,
    Format,
    Layout,
    MappingSource,
    Reading,
    ReadReport,
    SeriesRead,
)
from salmoncast.tables.shape.table import sentence
from salmoncast.tables.spelling.numbers import is_unknown
from salmoncast.tables.spelling.words import slug

MOST_NOTES = 100


def reading_of(
    observed: Observed, meaning: Meaning, file_format: Format, mapping: Mapping, source: MappingSource
) -> Reading:
    prelagged = {column.series for column in meaning.columns if column.prelagged}
    titles = {slug(c.text): c.text for c in meaning.having("value") if slug(c.text) in (c.series, c.also)}
    report = ReadReport(
        format=file_format,
        sheet=meaning.table.sheet,
        layout=_layout(meaning),
        year_type=meaning.year_type,
        stock=meaning.stock,
        species=meaning.species,
        measure=_measure(observed, meaning) if RETURNS in observed.series or source == "guessed" else None,
        forecast_year=meaning.forecast_year,
        series=[
            summary(name, rows, name in prelagged, titles.get(name))
            for name, rows in sorted(observed.series.items())
        ],
        columns=[
            ColumnRead(heading=column.text, read_as=_read_as(meaning, column))
            for column in meaning.columns
            if column.role not in ("ignore", "other") and column.heading.source
        ],
        ignored=_at_most(observed.ignored),
        warnings=_at_most(observed.warnings),
        mapping=mapping,
        mapping_source=source,
    )
    series = {name: list(rows) for name, rows in observed.series.items()}
    return Reading(
        series,
        report,
        dict(observed.blanks),
        observed.derived,
        lacks_counts=next(no_counts(observed, meaning), None),
    )


def summary(name: str, rows: Sequence[Observation], prelagged: bool, title: str | None) -> SeriesRead:
    years, ages = [row.year for row in rows], sorted_ages({row.age for row in rows if row.age})
    return SeriesRead(
        name=name,
        title=title,
        count=len(rows),
        first_year=min(years),
        last_year=max(years),
        ages=list(map(str, ages)),
        prelagged=prelagged,
    )


def _measure(observed: Observed, meaning: Meaning) -> Measure | None:
    return meaning.measure or ("run" if observed.derived and RECRUITS not in observed.series else None)


def _layout(meaning: Meaning) -> Layout:
    if meaning.is_forecastr:
        return "forecastr"
    if meaning.is_dated:
        across = all(column.year or column.month for column in meaning.having("value"))
        return "daily_wide" if across else "daily"
    return "wide" if meaning.is_wide else "long" if meaning.is_long else "annual"


def unread_columns(meaning: Meaning, unknown: str = "the mapping does not list it") -> list[str]:
    reasons = [
        (c, unknown if c.role == "other" else c.why_ignored) for c in meaning.having("ignore", "other")
    ]
    return [
        f"{sentence(column.label)}: {why}."
        for column, why in reasons
        if why and not all(map(is_unknown, meaning.table.cells(column.index)))
    ]


def _read_as(meaning: Meaning, column: Column) -> str:
    if column.of is not None:
        return f"{column.role} of {_read_as(meaning, meaning.columns[column.of])}"
    if column.role == "value":
        return f"{column.series}, age {column.age}" if column.age else column.series or "value"
    if column.role == "age_share":
        return f"share of {column.series}" + (f", age {column.age}" if column.age else "")
    if column.role == "total":
        return "total, divided by the shares" if meaning.having("age_share") else "total, to check the ages"
    return column.role


def _at_most(made: Sequence[str]) -> list[str]:
    """Each once, since the guess and the reading may both make the same note."""
    notes = list(dict.fromkeys(made))
    return (
        notes if len(notes) <= MOST_NOTES else [*notes[:MOST_NOTES], f"And {len(notes) - MOST_NOTES:,} more."]
    )
