"""Guesses the meaning of each column, from its heading, its cells and the table's arithmetic."""

import re
from collections import Counter
from contextlib import suppress
from dataclasses import replace

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.measure import Measure
from salmoncast.domain.series import HARVEST, RETURNS, SPAWNERS
from salmoncast.tables.cells import letter
from salmoncast.tables.guess.ages.blocks import attach_errors, sort_blocks
from salmoncast.tables.guess.ages.long import find_repeats, find_row_ages
from salmoncast.tables.guess.ages.shares import settle_shares
from salmoncast.tables.guess.counts import add_sea_ages, find_counts, refuse_logarithms
from salmoncast.tables.guess.dated import name_dated_series
from salmoncast.tables.guess.forecastr import read_forecastr
from salmoncast.tables.guess.labels import find_labels, name_labels
from salmoncast.tables.guess.naming import name_series
from salmoncast.tables.guess.roles import check_roles
from salmoncast.tables.guess.sides import check_sides, drop_side_table
from salmoncast.tables.guess.years import settle_season_names, settle_years
from salmoncast.tables.meaning.model import Column, Meaning, Purpose
from salmoncast.tables.meaning.stocks import refuse_unfound
from salmoncast.tables.options import ReadOptions
from salmoncast.tables.shape.table import SheetTable
from salmoncast.tables.spelling.headings import TIME_ROLES, Sense, parse_wishes
from salmoncast.tables.spelling.titles import measure_in, species_in, unit_in
from salmoncast.tables.spelling.words import counts_named, key

_NAMES_KIND = re.compile("(?i)type|measure|metric")
_DATED_STEPS = (name_labels, name_dated_series, attach_errors, refuse_unfound, check_sides)
_YEARLY_STEPS = (
    read_forecastr,
    name_labels,
    add_sea_ages,
    sort_blocks,
    find_row_ages,
    find_counts,
    refuse_unfound,
    find_repeats,
    name_series,
    settle_shares,
    attach_errors,
    settle_years,
    settle_season_names,
    check_sides,
    refuse_logarithms,
)
_EXPORTS = ("series,date,value,se", "series,year,age,value,se")


def label_rows(table: SheetTable, options: ReadOptions, purpose: Purpose) -> Meaning:
    """First, for all stocks at once: the columns that say when, and whose, each row is."""
    _refuse_missing_columns(table, options)
    meaning = check_roles(drop_side_table(_by_headings(table, options, purpose)))
    if not meaning.having(*TIME_ROLES):
        raise InvalidInput(f"No column holds years or dates. The columns are {table.listed_headings}.")
    return find_labels(meaning)


def _by_headings(table: SheetTable, options: ReadOptions, purpose: Purpose) -> Meaning:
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
    meaning = Meaning(table, columns, options, purpose)
    if any(key(column.text) == "stockabundance" for column in columns):
        return replace(meaning, convention="forecastr")
    return replace(meaning, convention="export") if ",".join(c.text for c in columns) in _EXPORTS else meaning


def sketch_columns(table: SheetTable, options: ReadOptions, purpose: Purpose) -> Meaning:
    """Where the guess fails: every step that can be taken, and none that would ask."""
    meaning = _by_headings(table, options, purpose)
    for step in (drop_side_table, check_roles, find_labels):
        with suppress(InvalidInput):
            meaning = step(meaning)
    for step in _DATED_STEPS if meaning.is_dated else _YEARLY_STEPS:
        with suppress(InvalidInput):
            meaning = step(meaning)
    unsure = [c for c in meaning.having("value", "age_share") if c.mark and not c.age]
    slots = Counter((column.slot, column.part) for column in meaning.having("value"))
    unsure += [column for column in meaning.having("value") if slots[column.slot, column.part] > 1]
    return meaning.changed(column.ignored("") for column in unsure)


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
    # Under a bare `Number`, a column such as `Catch Type` shows that the fish were caught.
    if all(column.heading.sense == Sense("value") for column in columns):
        labels = (
            column.text for column in meaning.having("other", "sum_over") if _NAMES_KIND.search(column.text)
        )
        stated += [text for text in labels if counts_named(text) == {HARVEST}]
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
