"""Columns beside a table that are no part of it. They are left unread, and do not stop the rest."""

from collections.abc import Sequence

from salmoncast.tables.cells import as_text
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.notes import a_few
from salmoncast.tables.spelling.headings import TIME_ROLES
from salmoncast.tables.spelling.numbers import is_number, lacks_value
from salmoncast.tables.spelling.titles import declared_codes
from salmoncast.tables.spelling.words import FISH


def leave_unread(meaning: Meaning, columns: Sequence[Column], why: str) -> Meaning:
    errors = [column for column in meaning.having("se", "cv") if column.of in [one.index for one in columns]]
    return meaning.changed(column.ignored(why) for column in (*columns, *errors)).warn(
        f"The numbers in {a_few((column.label for column in columns), 10)} were left out, since {why}. "
        "If they are needed, say what they are with `columns` or a `mapping`."
    )


def drop_side_table(meaning: Meaning) -> Meaning:
    """After an empty column, years of its own begin another table."""
    first = next(iter(meaning.having(*TIME_ROLES)), None)
    for gap, column in zip(meaning.columns, meaning.columns[1:], strict=False):
        if (
            first
            and column.index > first.index + 2
            and column.role == first.role
            and not gap.text
            and not any(meaning.table.cells(gap.index))
            and not any(one.given for one in meaning.columns[column.index :])
            and meaning.keys([column]) != meaning.keys([first])
        ):
            return meaning.changed(one.ignored("") for one in meaning.columns[column.index :]).warn(
                f"Another table begins at {column.label}, and was not read. A `mapping` can give its range."
            )
    return meaning


def check_sides(meaning: Meaning) -> Meaning:
    """Beside counts of fish, a column such as `Temperature` may have words among its numbers."""
    values = meaning.having("value")
    if (
        meaning.purpose == "covariate"
        or meaning.is_export
        or meaning.having("series")
        or meaning.options.series
    ):
        return meaning
    codes = declared_codes([*meaning.table.titles, *meaning.table.footnotes])
    codes |= {sign.strip().lower() for sign in meaning.options.missing}
    counts = [c for c in values if (c.series or "").removeprefix("daily_") in FISH]
    for column in values if counts else ():
        if column in counts or column.given or column.prelagged:
            continue
        odd = (c for c in meaning.table.distinct(column.index) if not (is_number(c) or lacks_value(c)))
        text = next((as_text(cell) for cell in odd if as_text(cell).lower() not in codes), None)
        if text:
            meaning = leave_unread(meaning, [column], f"{text[:40]!r} among them is not a number")
    return meaning
