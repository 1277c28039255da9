"""Gives a table's columns the meanings that a mapping lists."""

from collections import Counter
from dataclasses import replace

from salmoncast.domain.age import parse_age
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import RECRUITS, RETURNS
from salmoncast.tables.cells import at
from salmoncast.tables.mapping import COUNT_ROLES, MappedColumn, Mapping
from salmoncast.tables.meaning.model import Column, Meaning, Purpose
from salmoncast.tables.meaning.row_ages import read_row_ages
from salmoncast.tables.meaning.row_labels import read_row_labels
from salmoncast.tables.options import ReadOptions, SharedOptions, YearType
from salmoncast.tables.shape.cut import role_of
from salmoncast.tables.shape.table import Heading, SheetTable
from salmoncast.tables.spelling.numbers import is_unknown
from salmoncast.tables.spelling.words import FISH, slug
from salmoncast.tables.spelling.years import heads_a_year, parse_year

PER: dict[str | None, YearType] = {"brood_year": "brood", "return_year": "return"}


def bind(table: SheetTable, mapping: Mapping, purpose: Purpose) -> Meaning:
    """For all the table's stocks at once."""
    entries = {one.source: one for one in mapping.columns}
    sources = {heading.source for heading in table.headings}
    if lost := next(
        (one for one in mapping.used if one.source not in sources and one.role != "heading"), None
    ):
        raise InvalidInput(
            f"The mapping lists row {lost.row}, which has no numbers under the years, or only repeats the "
            "label of an earlier row."
        )
    labelled = any(one.role == "series" for one in mapping.columns)
    meaning = Meaning(
        table,
        tuple(_column(heading, entries.get(heading.source), labelled) for heading in table.headings),
        ReadOptions(**{name: getattr(mapping, name) for name in SharedOptions.model_fields}),
        purpose,
        convention=mapping.convention,
        measure=mapping.measure,
        water_years=any(one.role == "water_year" for one in mapping.columns),
    )
    return _with_errors(meaning, entries).warn(
        *(
            f"The role `{one.role}` names its own series, so {one.series!r} was not used. For a series of "
            "that name, use the role `value`."
            for one in mapping.columns
            if one.role in COUNT_ROLES and one.series not in (None, one.role)
        )
    )


def settle(meaning: Meaning, mapping: Mapping) -> Meaning:
    """For one stock's rows."""
    meaning = replace(
        meaning,
        stock=mapping.stock or meaning.stock,
        species=meaning.species or mapping.species,
        forecast_year=_forecast_year(meaning, mapping),
    )
    meaning = read_row_labels(meaning)
    if meaning.is_dated:
        _refuse_misdated(meaning)
    else:
        meaning = _by_year(meaning if meaning.row_ages else read_row_ages(meaning))
    return _with_parts(meaning)


def _column(heading: Heading, one: MappedColumn | None, labelled: bool) -> Column:
    if one is None:
        return Column(heading, "other" if heading.source else heading.sense.role)
    role, series = role_of(one), one.role if one.role in COUNT_ROLES else one.series
    if series is None and role in ("age_share", "total"):
        series = RETURNS
    elif series is None and role == "value" and not labelled:
        series = _default_name(heading, one)
    return Column(
        heading,
        role,
        series,
        age=parse_age(one.age) if one.age else None,
        part=one.part or "",
        also=one.keep_as or "",
        unit=None if one.unit == "percent" else one.unit,
        percent=one.unit == "percent",
        repeats_by=PER.get(one.per),
        prelagged=one.prelagged,
        year=one.year,
        month=one.month,
        adds_up=one.adds_up,
        labels=one.labels,
        why_ignored="the mapping says so" if one.role == "ignore" else "",
    )


def _default_name(heading: Heading, one: MappedColumn) -> str:
    if one.age or one.year or one.month:
        return RETURNS if one.age else "daily" if one.year else "monthly"
    name = slug(heading.text) or slug(heading.place)
    return f"{name}_{heading.index + 1}" if name in FISH else name


def _with_errors(meaning: Meaning, entries: dict[str, MappedColumn]) -> Meaning:
    values, changed = meaning.having("value", "total"), []
    for column in meaning.having("se", "cv"):
        named = entries[column.heading.source].of
        owners = [v for v in values if (v.heading.source == named if named else v.index < column.index)]
        if not owners:
            raise InvalidInput(
                f"The errors in {column.label} belong to no values that are read. Say whose they are with "
                "`of`, or leave them out."
            )
        changed.append(replace(column, of=owners[-1].index))
    return meaning.changed(changed)


def _forecast_year(meaning: Meaning, mapping: Mapping) -> int | None:
    sources = [one.source for one in mapping.columns if one.role == "forecast_year"]
    table = meaning.table
    stated = (
        table.parse(row, heading, parse_year)
        for heading in table.headings
        if heading.source in sources
        for row in table.rows
        if not is_unknown(at(row.cells, heading.index))
    )
    return next(stated, None)


def _refuse_misdated(meaning: Meaning) -> None:
    for column in meaning.having("value", "age_share", "total", "age", "freshwater_age", "ocean_age"):
        if column.age or column.role != "value":
            raise InvalidInput(
                f"A table by date has no ages, shares or totals, so {column.label} cannot be read as one."
            )
        if column.year and not heads_a_year(column.year):
            raise InvalidInput(
                f"The `year` of {column.label} is neither a year nor a season such as 2022-23."
            )


def _by_year(meaning: Meaning) -> Meaning:
    brood, run, bare = meaning.the("brood_year"), meaning.the("return_year"), meaning.the("year")
    if dated := next((column for column in meaning.having("value") if column.year), None):
        raise InvalidInput(
            f"The `year` of {dated.label} needs a column of days. Or let the years run across."
        )
    if bare and (brood or run):
        raise InvalidInput(f"Beside another column of years, {bare.label} needs a role that says which kind.")
    if meaning.is_wide and (bare or (brood and run)):
        raise InvalidInput(
            "With a column for each age, one column must have the role `brood_year` or `return_year`, and no "
            "other can hold years."
        )
    if ageless := [c for c in meaning.having("age_share") if not c.age and not meaning.row_ages]:
        raise InvalidInput(f"The shares in {ageless[0].label} need an `age`.")
    meaning = replace(meaning, year_type="return" if run else "brood" if brood else None)
    whole = [column for column in meaning.holding(RETURNS) if not column.age and not column.repeats_by]
    if any(c.age and c.series == RETURNS for c in meaning.having("value", "age_share")):
        # Totals that only check the ages may repeat each other. Those that are divided or read are added up.
        whole += meaning.having("total") if meaning.having("age_share") else []
        return meaning.changed(
            replace(column, role="total", part=column.label if len(whole) > 1 else "") for column in whole
        )
    return file_as_recruits(meaning)


def file_as_recruits(meaning: Meaning) -> Meaning:
    """What a row without ages says of a brood is not the run of that year."""
    if meaning.year_type != "brood":
        return meaning
    if meaning.is_wide or meaning.row_ages or meaning.having("series") or meaning.holding(RECRUITS):
        return meaning
    totals = meaning.holding(RETURNS)
    meaning = meaning.changed(column.as_series(RECRUITS) for column in totals)
    if meaning.species == "pink" or meaning.purpose == "broods":
        return meaning
    return meaning.warn(
        *(
            f"Totals by brood year cannot be placed in return years, so {column.label} became series "
            f"{RECRUITS!r}. If these are pink salmon, which all return at two, set `species`."
            for column in totals
        )
    )


def _with_parts(meaning: Meaning) -> Meaning:
    """Columns that fill the same places are added up, so each needs a name of its own."""
    values = meaning.having("value")
    times = Counter((column.slot, column.part) for column in values)
    return meaning.changed(
        replace(column, part=column.label) for column in values if times[column.slot, column.part] > 1
    )
