"""Tables in which a label says what each row's value is: a series, or an age of the returns."""

import re
from dataclasses import replace

from salmoncast.domain.age import Age, parse_age
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import NAME_PATTERN, RETURNS
from salmoncast.tables.meaning.model import Meaning
from salmoncast.tables.notes import a_few
from salmoncast.tables.spelling.headings import AGE_ROLES, sense_of, spelt_age
from salmoncast.tables.spelling.words import slug

IGNORE = "ignore"
_AGE = re.compile(r"[0-9]\.[0-9]|[0-9]{1,2}(\([0-9]\))?")


def plain_name(label: str) -> str:
    return label.lower() if re.fullmatch(NAME_PATTERN, label) else slug(label)


def read_row_labels(meaning: Meaning) -> Meaning:
    column = meaning.the("series")
    if column is None:
        return meaning
    table, given = meaning.table, {label.casefold(): meant for label, meant in column.labels.items()}
    meant: dict[str, tuple[str, Age | None] | None] = {}
    for row, text in zip(table.rows, table.texts(column.index), strict=True):
        if text not in meant:
            try:
                meant[text] = _meant(meaning, text, given.get(text.casefold()))
            except ValueError as error:
                raise InvalidInput(table.fault(row, column.heading, str(error))) from None
    kept = [
        (row, one)
        for row, text in zip(table.rows, table.texts(column.index), strict=True)
        if (one := meant[text])
    ]
    ages, skipped = tuple(age for _, (_, age) in kept), [text for text, one in meant.items() if not one]
    return replace(
        meaning,
        table=replace(table, rows=tuple(row for row, _ in kept)),
        row_series=tuple(series for _, (series, _) in kept),
        row_ages=ages if any(ages) else (),
    ).leave_out(*([f"The rows of {a_few(skipped)}."] if skipped else []))


def _meant(meaning: Meaning, label: str, given: str | None) -> tuple[str, Age | None] | None:
    """A label that the mapping does not list is a series: the count that it plainly names, or its own."""
    if given is None:
        if not meaning.is_export and spelt_age(label) and not meaning.is_dated:
            raise ValueError(
                "is an age. Say which in the column's `labels`, or give the column the role `age`"
            )
        counts = meaning.purpose != "covariate" and not meaning.is_export and not meaning.is_dated
        given = (counts and sense_of(label).series) or plain_name(label)
    elif given == IGNORE != plain_name(label):
        return None
    elif _AGE.fullmatch(given) and not meaning.having(*AGE_ROLES) and not meaning.is_dated:
        return RETURNS, parse_age(given)
    if not re.fullmatch(NAME_PATTERN, given):
        raise ValueError("is not a series name")
    return given.lower(), None
