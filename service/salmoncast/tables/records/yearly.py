"""Places the cells of a table by year: with a row for each age, a column for each, or no ages."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from salmoncast.domain.age import Age, AgeRule
from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.domain.series import RECRUITS, RETURNS
from salmoncast.domain.wording.plurals import number_of
from salmoncast.tables.cells import at
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.records.labels import row_parts, row_series
from salmoncast.tables.records.record import CellRecord, CellRecords
from salmoncast.tables.shape.table import Row
from salmoncast.tables.spelling.numbers import is_unknown
from salmoncast.tables.spelling.years import parse_year, season_in, year_in


class _When(NamedTuple):
    brood: int | None
    run: int | None

    def of(self, age: Age | None, rule: AgeRule) -> int:
        return self.run or (self.brood or 0) + (age.years_from_brood(rule) if age else 0)


def place_yearly(meaning: Meaning) -> CellRecords:
    bare = meaning.the("year")
    brood = meaning.the("brood_year") or (bare if meaning.year_type == "brood" else None)
    run = meaning.the("return_year") or (bare if meaning.year_type != "brood" else None)
    whens = list(map(_When, _years(meaning, brood), _years(meaning, run)))
    records = CellRecords(meaning, tuple(_records(meaning, whens))).after(meaning)
    ages = meaning.row_ages or [None] * len(whens)
    clashes = [
        row
        for row, when, age in zip(meaning.table.rows, whens, ages, strict=True)
        if age and when.brood and when.run and when.run - when.brood != age.years_from_brood(meaning.age_rule)
    ]
    if not clashes:
        return records
    return records.warn(
        f"In {number_of(len(clashes), 'row')}, from {clashes[0].place}, brood year plus age is not the "
        "return year. The return year was used."
    )


def _years(meaning: Meaning, column: Column | None) -> list[int | None]:
    rows = meaning.table.rows
    if column is None:
        return [None] * len(rows)
    cells = meaning.table.cells(column.index)
    return [year_in(cell) or _year(meaning, row, column) for row, cell in zip(rows, cells, strict=True)]


def _year(meaning: Meaning, row: Row, column: Column) -> int | None:
    if is_unknown(cell := at(row.cells, column.index)):
        return None
    if (first := season_in(cell)) is None:
        return meaning.table.parse(row, column.heading, parse_year)
    if meaning.options.season_year is None:
        raise Ambiguous(
            f"The season {cell} crosses New Year, and could be filed under either year. Set `season_year` to "
            "`start` or `end`.",
            "season_year",
            ["start", "end"],
        )
    return first + (meaning.options.season_year == "end")


def _records(meaning: Meaning, whens: Sequence[_When]) -> Iterator[CellRecord]:
    columns = meaning.having("value", "total", "age_share")
    ages = meaning.row_ages or [None] * len(whens)
    rule = meaning.age_rule
    has_total_rows = any(ages) and not meaning.is_export
    rows = zip(meaning.table.rows, whens, ages, row_series(meaning), row_parts(meaning), strict=True)
    for row, when, row_age, named, parts in rows:
        for column in columns:
            age = None if column.repeats_by else column.age or row_age
            by_brood = column.repeats_by == "brood" or when.run is None
            if by_brood and when.brood is None:
                _refuse_homeless(meaning, row, column)
                continue
            series = named or column.series or RETURNS
            if named == RETURNS and by_brood and not has_total_rows and not age:
                series = RECRUITS
            year = (when.brood or 0) if by_brood and not age else when.of(age, rule)
            record = CellRecord(
                row, column, series, year, age, part=(*parts, column.part) if column.part else parts
            )
            in_total_row = (
                has_total_rows and not row_age and not column.repeats_by and named in (None, RETURNS)
            )
            if column.role == "age_share":
                yield from [record._replace(kind="share")] if age else []
            elif column.role == "total" or in_total_row:
                yield record._replace(kind="brood_total" if by_brood else "total")
            else:
                yield record
            if column.also not in ("", series) and not has_total_rows and column.role == "value":
                yield record._replace(series=column.also, part=parts, kind="value")


def _refuse_homeless(meaning: Meaning, row: Row, column: Column) -> None:
    if not is_unknown(at(row.cells, column.index)):
        raise InvalidInput(meaning.table.fault(row, column.heading, "has no year in its row"))
