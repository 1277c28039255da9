"""Tables with a row for each age: what the age is, and which columns only repeat a year's value."""

from dataclasses import replace

from salmoncast.domain.age import Age, parse_age
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import RETURNS
from salmoncast.tables.cells import Cell, as_text
from salmoncast.tables.meaning.ages.notation import european, freshwater_age, ocean_note, settle
from salmoncast.tables.meaning.arithmetic import mostly, whole_of
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.notes import listed
from salmoncast.tables.options import YearType
from salmoncast.tables.spelling.ages import AgeMark
from salmoncast.tables.spelling.headings import AGE_ROLES, YEAR_ROLES, heading_age, is_share
from salmoncast.tables.spelling.numbers import is_unknown
from salmoncast.tables.spelling.titles import speaks_of_ocean_age
from salmoncast.tables.spelling.words import NEUTRAL, is_total, tokens
from salmoncast.tables.spelling.years import year_in

_YEARLY = frozenset({"year", "yr", "yearly", "season", "brood", "ages", "grand"})
FEWEST_REPEATS = 3
"""Years that must show a pattern, where no heading speaks for it."""


def read_row_ages(meaning: Meaning) -> Meaning:
    if meaning.is_wide:
        return meaning.changed(
            c.ignored("the ages stand in the headings") for c in meaning.having(*AGE_ROLES)
        )
    whole, freshwater, ocean = map(meaning.the, AGE_ROLES)
    if freshwater and ocean:
        halves = zip(_winters(meaning, freshwater), _winters(meaning, ocean), strict=True)
        ages = [None if f is None or o is None else european(f, o) for f, o in halves]
        meaning = meaning.changed([whole.ignored("freshwater and ocean age say more")] if whole else [])
        return replace(meaning, row_ages=tuple(ages))
    if whole:
        return _with_half(_whole_ages(meaning, whole), whole, freshwater or ocean)
    if ocean:
        return _ocean_ages(meaning, ocean)
    if freshwater:
        raise InvalidInput(
            f"The file has {freshwater.label}, but an age needs both freshwater and ocean age."
        )
    return meaning


def _parsed(meaning: Meaning, column: Column, fault: str) -> list[AgeMark | None]:
    """None for a row of totals."""

    def mark(cell: Cell) -> AgeMark | None:
        text = as_text(cell)
        if is_unknown(cell) or is_total(text):
            return None
        if found := (
            AgeMark("single", 0) if text in ("0", "0.0") and column.role != "age" else heading_age(text)
        ):
            return found
        raise ValueError(fault)

    table = meaning.table
    first_rows = dict(zip(reversed(table.cells(column.index)), reversed(table.rows), strict=True))
    marks = {
        cell: table.parse(first_rows[cell], column.heading, mark)
        for cell in dict.fromkeys(table.cells(column.index))
    }
    return [marks[cell] for cell in table.cells(column.index)]


def _winters(meaning: Meaning, column: Column) -> list[int | None]:
    marks = _parsed(meaning, column, "is not a number of winters")
    for row, mark in zip(meaning.table.rows, marks, strict=True):
        if mark and (mark.second or mark.kind == "joined"):
            raise InvalidInput(meaning.table.fault(row, column.heading, "is not a number of winters"))
    return [mark and mark.first for mark in marks]


def _whole_ages(meaning: Meaning, column: Column) -> Meaning:
    marks = _parsed(meaning, column, "is not an age such as 1.3, 4 or 5(2)")
    if meaning.is_export:
        texts = meaning.table.texts(column.index)
        return replace(
            meaning, row_ages=tuple(mark and parse_age(text) for mark, text in zip(marks, texts, strict=True))
        )
    options, found = meaning.options, {mark for mark in marks if mark}
    spans = [(mark.first, span) for mark, span in zip(marks, _spans(meaning), strict=True) if mark and span]
    if not options.age_notation and mostly(first == span for first, span in spans):
        paired = all(mark.kind in ("joined", "dotted") and mark.second for mark in found)
        options = options.model_copy(update={"age_notation": "gilbert_rich" if paired else "total"})
    at_sea = any(map(speaks_of_ocean_age, (column.text, *meaning.table.titles[-2:]))) and not meaning.having(
        "ocean_age"
    )
    ages, warnings = settle(
        found, meaning.species, options, at_sea and min((m.first for m in found), default=9) <= 2
    )
    return replace(meaning, row_ages=tuple(mark and ages[mark] for mark in marks)).warn(*warnings)


def _spans(meaning: Meaning) -> list[int | None]:
    """Each row's total age, where it has both a brood year and a return year."""
    brood, run = meaning.the("brood_year"), meaning.the("return_year") or meaning.the("year")
    if not brood or not run:
        return [None] * len(meaning.table.rows)
    years = zip(*(map(year_in, meaning.table.cells(column.index)) for column in (brood, run)), strict=True)
    return [last - first if first and last else None for first, last in years]


def _with_half(meaning: Meaning, whole: Column, half: Column | None) -> Meaning:
    """A total age needs its freshwater or ocean half where, without it, rows would come twice."""
    if half is None:
        return meaning
    labels = [whole, *meaning.having(*YEAR_ROLES, "series", "sum_over")]
    needed = len(meaning.rows_by([*labels, half])) > len(meaning.rows_by(labels))
    if not needed or any(age and age.freshwater is not None for age in meaning.row_ages):
        return meaning.changed([half.ignored(f"{whole.label} says enough")])
    ages = []
    for row, age, winters in zip(meaning.table.rows, meaning.row_ages, _winters(meaning, half), strict=True):
        if age and (winters is None or winters >= age.total):
            raise InvalidInput(
                meaning.table.fault(row, half.heading, f"does not fit a total age of {age.total}")
            )
        ages.append(
            age
            and Age(age.total, winters if half.role == "freshwater_age" else age.total - (winters or 0) - 1)
        )
    example = next(filter(None, ages), None)
    if example is None:
        raise InvalidInput(
            f"There is no age in {whole.label}. Fill it in, or set it to `ignore` with `columns`."
        )
    return replace(meaning, row_ages=tuple(ages)).warn(
        f"Each age joins {whole.label} and {half.label}, which counts winters after emergence: a total age "
        f"of {example.total} with {example.freshwater} in fresh water is {example}."
    )


def _ocean_ages(meaning: Meaning, column: Column) -> Meaning:
    winters, spans = _winters(meaning, column), _spans(meaning)
    if all(ocean is None or (span and span > ocean) for ocean, span in zip(winters, spans, strict=True)):
        pairs = zip(winters, spans, strict=True)
        ages = [None if ocean is None else european((span or 0) - ocean - 1, ocean) for ocean, span in pairs]
        note = (
            "Each freshwater age is the return year less the brood year, the ocean age and the winter as an "
            "egg."
        )
    else:
        found = listed(sorted({ocean for ocean in winters if ocean is not None}))
        freshwater = freshwater_age(meaning.species, meaning.options, found)
        ages = [None if ocean is None else european(freshwater, ocean) for ocean in winters]
        note = ocean_note(freshwater, meaning.species, meaning.options)
    return replace(meaning, row_ages=tuple(ages)).warn(note)


def find_repeats(meaning: Meaning) -> Meaning:
    """Marks the shares, and the columns that repeat one value on each of a brood's or a year's rows."""
    if not any(meaning.row_ages) or meaning.having("series"):
        return meaning
    shares = [c for c in meaning.columns if c.role == "age_share" or _holds_shares(meaning, c)]
    free = [
        column
        for column in meaning.having("value", "total", "other")
        if column not in shares and not column.prelagged and meaning.table.is_numeric(column.index)
    ]
    changed = [column.as_role("age_share") for column in shares]
    for column in free:
        is_run = column.series in (None, RETURNS) and column.role != "other"
        alone = len(free) == 1 and not shares
        if alone and "total" not in tokens(column.text):
            continue  # with no other column, equal ages are likelier than ages that say nothing
        if not (is_run and meaning.is_forecastr) and (by := _repeats_by(meaning, column, alone, is_run)):
            is_sum = (
                column.role == "other"
                and NEUTRAL.issuperset(set(tokens(column.text)) - _YEARLY)
                and "total" in tokens(column.text)
            )
            changed.append(replace(column, role="total" if is_run or is_sum else column.role, repeats_by=by))
    return meaning.changed(changed)


def _year_columns(meaning: Meaning) -> dict[YearType, Column]:
    """A bare `Year` may be either kind."""
    brood, run, year = meaning.the("brood_year"), meaning.the("return_year"), meaning.the("year")
    columns: dict[YearType, Column | None] = {"brood": brood, "return": run}
    if not brood and not run:
        columns["return"] = year
    return {kind: column for kind, column in columns.items() if column}


def _holds_shares(meaning: Meaning, column: Column) -> bool:
    """Whether it sums to one over a year's ages, or over those of each part of a year."""
    if column.given or column.prelagged or not (column.role in ("value", "other") or is_share(column.text)):
        return False
    numbers, ages = meaning.numbers(column), meaning.row_ages
    for year in _year_columns(meaning).values():
        for parts in ([], meaning.having("sum_over")):
            sums = [sum(numbers[i] or 0 for i in rows if ages[i]) for rows in meaning.rows_by([year, *parts])]
            if whole_of(sums, at_least=1 if is_share(column.text) else FEWEST_REPEATS):
                return True
    return False


def _repeats_by(meaning: Meaning, column: Column, alone: bool, is_run: bool) -> YearType | None:
    """Beside other columns, it is enough that no year has two values. Alone, the repeats must be seen."""
    numbers = meaning.numbers(column)
    for kind, year in _year_columns(meaning).items():
        years = meaning.table.cells(year.index)
        if any(number is not None and is_unknown(cell) for number, cell in zip(numbers, years, strict=True)):
            continue
        groups = meaning.rows_by([year, *meaning.having("sum_over")])
        values = [[number for i in rows if (number := numbers[i]) is not None] for rows in groups]
        several = [found for found in values if len(found) > 1]
        seen = [len(set(found)) == 1 for found in several if any(found)]
        on_first_row = not several and any(
            found and len(rows) > 1 for found, rows in zip(values, groups, strict=True)
        )
        if alone and len(seen) < FEWEST_REPEATS:
            continue
        if (mostly(seen) or on_first_row) if is_run else all(seen):
            return kind
    return None
