"""Stage 3: a table to the meaning of each column, from its heading, its cells and the table's arithmetic."""

import re
from dataclasses import replace
from typing import Literal

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.measure import Measure
from salmoncast.domain.series import HARVEST, RETURNS, SPAWNERS
from salmoncast.tables.cells import letter
from salmoncast.tables.meaning.ages.blocks import attach_errors, sort_blocks
from salmoncast.tables.meaning.ages.long import find_repeats, read_row_ages
from salmoncast.tables.meaning.ages.shares import settle_shares
from salmoncast.tables.meaning.choice import refuse_unfound
from salmoncast.tables.meaning.counts import find_counts
from salmoncast.tables.meaning.dated import name_dated_series
from salmoncast.tables.meaning.forecastr import read_forecastr
from salmoncast.tables.meaning.labels import find_labels
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.meaning.naming import name_series
from salmoncast.tables.meaning.roles import check_roles
from salmoncast.tables.meaning.years import settle_years
from salmoncast.tables.options import ReadOptions
from salmoncast.tables.shape import SheetTable
from salmoncast.tables.spelling.headings import TIME_ROLES, parse_wishes
from salmoncast.tables.spelling.titles import measure_in, species_in, unit_in

__all__ = ["Column", "Meaning", "label_rows", "read_columns"]

_NAMES_KIND = re.compile("(?i)type|measure|metric")
_DATED_STEPS = (name_dated_series, attach_errors, refuse_unfound)
_YEARLY_STEPS = (
    read_forecastr,
    sort_blocks,
    read_row_ages,
    find_counts,
    refuse_unfound,
    find_repeats,
    name_series,
    settle_shares,
    attach_errors,
    settle_years,
)


def label_rows(table: SheetTable, options: ReadOptions, purpose: Literal["stock", "covariate"]) -> Meaning:
    """First, for all stocks at once: the columns that say when, and whose, each row is."""
    _refuse_missing_columns(table, options)
    columns = tuple(
        Column(
            h,
            h.sense.role,
            h.sense.series,
            h.sense.mark,
            unit=unit_in(" ".join((*h.titles, h.text))),
            why_ignored=h.sense.why_ignored,
        )
        for h in table.headings
    )
    meaning = check_roles(Meaning(table, columns, options, purpose).after(table))
    if not meaning.having(*TIME_ROLES):
        raise InvalidInput(f"No column holds years or dates. The columns are {table.listed_headings}.")
    return find_labels(meaning)


def read_columns(meaning: Meaning) -> Meaning:
    """Then, for one stock's rows: what the numbers are."""
    table = meaning.table
    titled = species_in([*table.titles, table.name or "", meaning.stock or ""])
    meaning = replace(meaning, species=meaning.species or meaning.options.species or titled)
    for step in _DATED_STEPS if meaning.is_dated else _YEARLY_STEPS:
        meaning = step(meaning)
    return replace(meaning, measure=meaning.measure or _stated_measure(meaning))


def _stated_measure(meaning: Meaning) -> Measure | None:
    """The headings speak first. A title that names a column of its own does not speak of the returns."""
    columns = [*meaning.holding(RETURNS), *meaning.having("total")]
    if headed := measure_in(text for column in columns for text in (*column.heading.titles, column.text)):
        return headed
    kinds = [set(meaning.table.texts(c.index)) for c in meaning.having("other") if _NAMES_KIND.search(c.text)]
    stated = [text for texts in kinds if len(texts) == 1 for text in texts]
    titled = measure_in([*meaning.table.titles, meaning.table.sheet or "", *stated])
    beside = meaning.holding(SPAWNERS) or meaning.holding(HARVEST)
    return None if beside and titled in ("escapement", "harvest", "index") else titled


def _refuse_missing_columns(table: SheetTable, options: ReadOptions) -> None:
    given = [heading for heading in table.headings if heading.sense.given]
    for name in parse_wishes(options.columns):
        if not any(name == f"#{letter(h.index).lower()}" or name in h.text.lower() for h in given):
            raise InvalidInput(
                f"columns: the file has no column {name!r}. Its columns are {table.listed_headings}."
            )
