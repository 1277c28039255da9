"""Tables by year: long (an age column), wide (a column for each age), or without ages."""

import re
from collections import defaultdict
from dataclasses import dataclass
from operator import attrgetter

from salmoncast.domain.age import Age, parse_age
from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.domain.series import COUNTS, NAME_PATTERN, RETURNS, SPAWNERS, Observation
from salmoncast.tables.blocks import attach_errors, sort_blocks
from salmoncast.tables.checks import Stated, compare_totals, drop_impossible_zeros
from salmoncast.tables.headings import Column, age_in, key, settle_ages, slug
from salmoncast.tables.numbers import is_number, is_unknown, parse_year
from salmoncast.tables.options import YearType
from salmoncast.tables.report import Layout
from salmoncast.tables.sheet import Cell, as_text
from salmoncast.tables.table import Row, Table

RECRUITS = "recruits"
"""Totals by brood year. Without ages they cannot be placed in return years."""
_BY_BROOD = re.compile("rec|brood")


@dataclass(frozen=True)
class _When:
    brood: int | None
    run: int | None

    @property
    def own(self) -> int:
        """The year of a value without an age."""
        return self.run or self.brood or 0

    def of_age(self, age: Age) -> int:
        return self.run or (self.brood or 0) + age.total


def read_annual(table: Table, forecast_year: int | None) -> tuple[Layout, YearType | None]:
    sort_blocks(table)
    layout: Layout = "annual"
    if any(column.age for column in table.having("value")):
        layout = "wide"
    elif table.having("age", "ocean_age", "freshwater_age", "series"):
        layout = "long"
    _name_series(table, layout)
    attach_errors(table.columns)
    year_type = _year_type(table, layout)
    years = {"brood": table.the("brood_year"), "return": table.the("return_year")}
    if year := table.the("year"):
        years[year_type or "return"] = years[year_type or "return"] or year
    whens = [_When(*(_year(table, row, column) for column in years.values())) for row in table.rows]
    stated = (_read_long if layout == "long" else _read_wide)(table, whens, year_type)
    if not table.having("series"):  # an export must come back exactly as it went
        drop_impossible_zeros(table, year_type == "brood", forecast_year)
    compare_totals(table, stated)
    return layout, year_type


def series_named(table: Table, row: Row, column: Column) -> str:
    """The series that a row of a long table says it belongs to."""
    text = as_text(row.cell(column))
    name = text.lower() if re.fullmatch(NAME_PATTERN, text) else slug(text)
    if not name:
        raise table.bad_cell(row, column, "is not a series name")
    return name


def _name_series(table: Table, layout: Layout) -> None:
    aged = layout == "wide" or bool(table.having("age", "ocean_age"))
    others = [column for column in table.having("other") if table.numeric(column) and slug(column.heading)]
    if coded := [
        column for column in others if re.fullmatch(r"(?i)(age|r|x)?[ _.]*[0-9][0-9_.+-]*", column.heading)
    ]:
        raise InvalidInput(
            f"The heading of {coded[0].label} is not an age that can be read. Write `1.3`, `4` or "
            "`5(2)`, or use `columns`."
        )
    if not aged or (layout == "long" and len(others) == 1 and not table.having("value", "total")):
        for column in others:
            column.role, column.series = "value", None if aged else slug(column.heading)
    elif others:  # one could be an age under a name such as `Jacks`
        table.warnings.append(
            f"The numbers in {', '.join(column.label for column in others[:10])} were left out, since the "
            "heading means nothing here. If they are fish of some age, say which with `columns`."
        )
    for column in table.having("value", "total"):
        if layout == "wide" and not column.age and column.series in (None, RETURNS):
            column.role = "total"
        elif layout != "wide" and column.series is None:
            column.role, column.series = "value", RETURNS
    values = [column for column in table.having("value") if not column.age]
    if name := table.options.series:
        renamed = [column for column in table.having("value") if column.age] or values
        if len({column.series for column in renamed}) > 1:
            raise InvalidInput(
                "series: the file holds several series. Name each one's column with `columns`."
            )
        for column in renamed:
            column.series = name
    for i, column in enumerate(values):
        if twin := next((other for other in values[:i] if other.series == column.series), None):
            loser = next(
                (one for one, winner in ((twin, column), (column, twin)) if winner.given and not one.given),
                None,
            )
            if loser is None:
                raise InvalidInput(
                    f"Both {twin.label} and {column.label} could be series {column.series!r}. Choose with "
                    f"`columns`, as in `{column.heading}={column.series}`."
                )
            loser.ignore(f"`columns` gives series {column.series!r} another column")


def _year_type(table: Table, layout: Layout) -> YearType | None:
    asked = table.options.year_type
    stated: list[YearType] = [
        kind for kind in ("return", "brood") if table.the("brood_year" if kind == "brood" else "return_year")
    ]
    if stated:
        if asked and asked not in stated:
            raise InvalidInput(
                f"year_type is `{asked}`, but the file's years are headed as {stated[0]} years. Use "
                "`columns` to overrule it."
            )
        if layout == "wide" and len(stated) > 1:
            raise InvalidInput(
                "A row of ages cannot have both one brood year and one return year. Leave one out "
                "with `columns`."
            )
        return stated[0]
    returns = [column for column in table.having("value") if column.series == RETURNS]
    heading = key(returns[0].heading) if returns else ""
    # In a table of spawners and their "return", the word usually means a brood's.
    paired = heading in ("return", "totalreturn", "r") and any(c.series == SPAWNERS for c in table.columns)
    if not asked and (layout == "wide" or paired or _BY_BROOD.search(heading)):
        raise Ambiguous(
            "The file has a column headed only `Year`, which could hold brood years or return years. "
            "Set `year_type` to `brood` or `return`.",
            "year_type",
            ["brood", "return"],
        )
    return asked or ("return" if returns else None)


def _year(table: Table, row: Row, column: Column | None) -> int | None:
    return None if column is None or is_unknown(row.cell(column)) else table.parse(row, column, parse_year)


def _read_wide(table: Table, whens: list[_When], year_type: YearType | None) -> list[Stated]:
    columns, stated = table.having("value", "total"), []
    ages = settle_ages([column.age for column in columns if column.age])
    for column in columns:
        column.age = column.age and str(ages[column.age])
        if (
            year_type == "brood"
            and column.role == "total"
            and "run" in key(column.heading)
            and not column.given
        ):
            column.ignore("a run is the total of a return year, not of a brood")
        elif year_type == "brood" and column.role == "value" and column.series == RETURNS and not column.age:
            column.series = RECRUITS
            table.warnings.append(
                f"Totals by brood year cannot be placed in return years, so {column.label} became "
                f"series {RECRUITS!r}."
            )
    for row, when in zip(table.rows, whens, strict=True):
        for column in columns:
            series, age = column.series or RETURNS, parse_age(column.age) if column.age else None
            fish = series in COUNTS or series == RECRUITS or bool(age)
            # A brood's total is never stored, so a word or a formula's error in its place does no harm.
            unread = column.role == "total" and year_type == "brood" and not is_number(row.cell(column))
            if (
                column.role != "ignore"
                and not unread
                and (measured := table.measure(row, column, series, fish))
            ):
                observation = Observation(
                    when.of_age(age) if age else when.own, measured[0], age, measured[1]
                )
                if column.role == "total":
                    stated.append(Stated(column.label, row, observation, year_type == "brood"))
                else:
                    table.add(series, row, observation)
    return stated


def _read_long(table: Table, whens: list[_When], year_type: YearType | None) -> list[Stated]:
    ages, names, stated = _row_ages(table), table.the("series"), []
    clashes = [
        row
        for row, w, a in zip(table.rows, whens, ages, strict=True)
        if a and w.brood and w.run and w.run - w.brood != a.total
    ]
    if clashes:
        table.warnings.append(
            f"In {len(clashes)} rows, from row {clashes[0].number}, brood year plus age is not the "
            "return year. The return year was used."
        )
    for column in table.having("value"):
        cells = []
        for row, when, age in zip(table.rows, whens, ages, strict=True):
            series = series_named(table, row, names) if names else column.series or RETURNS
            if measured := table.measure(row, column, series, series in COUNTS):
                cells.append((series, row, when, age, *measured))
        # Beside the counts, a column may repeat one value on each of a brood's, or a year's, rows.
        side = (
            not names and column.series != RETURNS and not column.prelagged and len(table.having("value")) > 1
        )
        for year_of in (attrgetter("brood"), attrgetter("run")) if side else ():
            values = defaultdict(set)
            for _, _, when, _, value, _ in cells:
                values[year_of(when)].add(value)
            if None not in values and all(len(found) == 1 for found in values.values()):
                for series, row, when, _, value, se in cells:
                    table.add(series, row, Observation(year_of(when) or 0, value, None, se), repeats=True)
                cells = []
                break
        aged = {(series, when.run) for series, _, when, age, _, _ in cells if age}
        for series, row, when, age, value, se in cells:
            observation = Observation(when.of_age(age) if age else when.own, value, age, se)
            if (
                age is None
                and series == RETURNS
                and not names
                and (when.run is None or (series, when.run) in aged)
            ):
                stated.append(Stated("the Total rows", row, observation, when.run is None))
            elif age or names or (series, when.run) not in aged:
                table.add(series, row, observation)
    return stated


def _row_ages(table: Table) -> list[Age | None]:
    """None for a row that holds a total."""
    whole, freshwater, ocean = table.the("age"), table.the("freshwater_age"), table.the("ocean_age")
    if freshwater and ocean:
        if whole:
            whole.ignore("freshwater and ocean age say more")
        return [
            parse_age(f"{table.parse(row, freshwater, _winters)}.{table.parse(row, ocean, _winters)}")
            for row in table.rows
        ]
    if whole is None:
        if half := freshwater or ocean:
            raise InvalidInput(f"The file has {half.label}, but an age needs both freshwater and ocean age.")
        return [None] * len(table.rows)
    texts = [table.parse(row, whole, _age_text) for row in table.rows]
    known = sorted({text for text in texts if text})
    ages = {text: parse_age(text) for text in known} if table.having("series") else settle_ages(known)
    return [ages.get(text or "") for text in texts]


def _winters(cell: Cell) -> int:
    if not re.fullmatch(r"[0-9]([.,]0+)?", as_text(cell)):
        raise ValueError("is not a number of winters")
    return int(as_text(cell)[0])


def _age_text(cell: Cell) -> str | None:
    text = as_text(cell)
    if is_unknown(cell) or key(text) in ("total", "all", "allages"):
        return None
    try:
        text = age_in(text) or text
        parse_age(text)
    except InvalidInput:
        raise ValueError("is not an age such as 1.3, 4 or 5(2)") from None
    return text
