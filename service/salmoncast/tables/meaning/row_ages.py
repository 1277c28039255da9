"""Tables with a row for each age: what each row's age is."""

from dataclasses import replace

from salmoncast.domain.age import Age, parse_age
from salmoncast.domain.errors import InvalidInput
from salmoncast.tables.cells import Cell, as_text
from salmoncast.tables.meaning.arithmetic import mostly
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.meaning.notation import european, freshwater_age, ocean_note, settle
from salmoncast.tables.notes import a_few
from salmoncast.tables.spelling.ages import AgeMark
from salmoncast.tables.spelling.headings import AGE_ROLES, YEAR_ROLES, heading_age
from salmoncast.tables.spelling.numbers import is_unknown
from salmoncast.tables.spelling.words import is_total
from salmoncast.tables.spelling.years import year_in


def read_row_ages(meaning: Meaning, at_sea: bool = False) -> Meaning:
    """`at_sea` says that a title calls plain numbers ocean ages."""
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
        return _with_half(_whole_ages(meaning, whole, at_sea), whole, freshwater or ocean)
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
        cell: table.parse(first_rows[cell], column.heading, mark) for cell in table.distinct(column.index)
    }
    return [marks[cell] for cell in table.cells(column.index)]


def _winters(meaning: Meaning, column: Column) -> list[int | None]:
    marks = _parsed(meaning, column, "is not a number of winters")
    for row, mark in zip(meaning.table.rows, marks, strict=True):
        if mark and (mark.second or mark.kind == "joined"):
            raise InvalidInput(meaning.table.fault(row, column.heading, "is not a number of winters"))
    return [mark and mark.first for mark in marks]


def _whole_ages(meaning: Meaning, column: Column, at_sea: bool) -> Meaning:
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
    if at_sea and options.age_notation != "total" and min((m.first for m in found), default=9) <= 2:
        plain = all(mark.kind in ("single", "ocean") for mark in found)
        options = options.model_copy(update={"age_notation": "ocean"}) if plain else options
    ages, warnings = settle(found, meaning.species, options)
    row_ages = tuple(mark and ages[mark] for mark in marks)
    return replace(meaning, row_ages=row_ages, options=options).warn(*warnings)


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
    needed = meaning.groups_by([*labels, half]) > meaning.groups_by(labels)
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
    spans = [span and span + (meaning.age_rule == "sum") for span in spans]
    if all(ocean is None or (span and span > ocean) for ocean, span in zip(winters, spans, strict=True)):
        pairs = zip(winters, spans, strict=True)
        ages = [None if ocean is None else european((span or 0) - ocean - 1, ocean) for ocean, span in pairs]
        note = (
            "Each freshwater age is the return year less the brood year, the ocean age and the winter as an "
            "egg."
        )
    else:
        found = a_few(sorted({ocean for ocean in winters if ocean is not None}))
        freshwater = freshwater_age(meaning.species, meaning.options, found)
        ages = [None if ocean is None else european(freshwater, ocean) for ocean in winters]
        note = ocean_note(freshwater, meaning.species, meaning.options)
    return replace(meaning, row_ages=tuple(ages)).warn(note)
