"""Finds the total that an age composition divides. Its own sum, and the size of its sample, are not one."""

from dataclasses import replace

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import COUNTS, HARVEST, RETURNS, SPAWNERS
from salmoncast.tables.meaning.arithmetic import Numbers, adds_up, is_whole, row_sums, typical_ratio, whole_of
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.spelling.headings import YEAR_ROLES, is_sample_size
from salmoncast.tables.spelling.words import key

SAMPLED_SHARE = 0.2
"""Ages that make up less of their total than this are the fish that were sampled, or are in another unit."""


def settle_shares(meaning: Meaning) -> Meaning:
    if meaning.is_forecastr or meaning.having("series") or not (meaning.is_wide or meaning.row_ages):
        return meaning
    meaning = _samples_as_shares(meaning)
    if not meaning.having("age_share"):
        sizes = [
            c
            for c in meaning.having("total", "other")
            if _is_sample(c) and (c.role == "other" or not _matches(meaning, c))
        ]
        return meaning.changed(column.ignored("it is the size of a sample") for column in sizes)
    return _find_total(meaning)


def _is_sample(column: Column) -> bool:
    return not column.given and not column.mark and is_sample_size(column.text)


def _by_age(meaning: Meaning) -> list[Column]:
    """The columns that count fish by age."""
    values = meaning.having("value")
    return [c for c in values if c.mark] if meaning.is_wide else [c for c in values if not c.repeats_by]


def _yearly_sums(meaning: Meaning, columns: list[Column]) -> Numbers:
    """For each row, the sum of its year's ages."""
    sums = row_sums([meaning.numbers(column) for column in columns])
    if meaning.is_wide:
        return sums
    yearly: list[float | None] = [None] * len(sums)
    repeated = {c.repeats_by for c in meaning.having("total")}
    years = meaning.having("brood_year") if repeated == {"brood"} else meaning.having("return_year", "year")
    for rows in meaning.rows_by(years or meaning.having(*YEAR_ROLES)):
        total = sum(sums[i] or 0 for i in rows if meaning.row_ages[i])
        for i in rows:
            yearly[i] = total
    return yearly


def _matches(meaning: Meaning, total: Column) -> bool:
    counts = _by_age(meaning)
    return bool(counts) and adds_up(meaning.numbers(total), [_yearly_sums(meaning, counts)])


def _samples_as_shares(meaning: Meaning) -> Meaning:
    """Numbers of scales read are a composition too."""
    counts = [column for column in _by_age(meaning) if column.series == RETURNS]
    shares = meaning.having("age_share")
    if meaning.is_long:
        sizes = [c for c in meaning.having("other") if _is_sample(c) and not c.repeats_by]
        if not counts and not shares and sizes and not _by_age(meaning):
            return meaning.changed([sizes[0].as_role("age_share")])
        if counts and shares:
            kept = shares[1:] if _is_sample(counts[0]) and not _adds_to_a_total(meaning) else shares
            sample = [] if kept is shares else [counts[0].ignored("it is the size of a sample")]
            meaning = meaning.changed([*sample, *(c.ignored("it holds shares, not counts") for c in kept)])
            counts = [] if sample else counts
    if not counts or any(column.given for column in counts):
        return meaning
    runs = [column for column in meaning.having("total") if not _is_sample(column)]
    sums = _yearly_sums(meaning, counts)
    sampled = any(
        _is_sample(c) and key(c.text) != "n" and _matches(meaning, c)
        for c in meaning.having("total", "other")
    )
    small = bool(runs) and all(
        (typical_ratio(sums, meaning.numbers(run)) or 1) < SAMPLED_SHARE for run in runs
    )
    matched = any(_is_sample(c) and _matches(meaning, c) for c in meaning.having("total"))
    if sampled or (small and (matched or _is_sample(counts[0]))):
        return meaning.changed(column.as_role("age_share") for column in counts)
    if small and not any(column.unit for column in (*counts, *runs)) and not any(run.given for run in runs):
        meaning.ask(
            f"The ages add up to a small part of {runs[0].label}. They may be a sample, whose shares divide "
            "that total, or the total may be of something else.",
            (counts[0], "age_share"),
            (runs[0], "ignore"),
        )
    return meaning


def _adds_to_a_total(meaning: Meaning) -> bool:
    return any(_matches(meaning, total) and not _is_sample(total) for total in meaning.having("total"))


def _find_total(meaning: Meaning) -> Meaning:
    shares = meaning.having("age_share")
    if meaning.is_long:
        meaning = meaning.changed(column.ignored("it is a second column of shares") for column in shares[1:])
        shares = shares[:1]
    sizes = [
        c
        for c in meaning.having("total", "value", "other")
        if _is_sample(c) and meaning.table.is_numeric(c.index)
    ]
    sums = [
        c
        for c in meaning.having("total")
        if not c.given and (whole_of(meaning.numbers(c)) or _is_sum(meaning, c, shares))
    ]
    meaning = meaning.changed(column.ignored("it is the sum of the shares") for column in sums)
    meaning = meaning.changed(column.ignored("it is the size of a sample") for column in sizes)
    if len(runs := meaning.having("total")) > 1:
        named = [c for c in runs if c.given] or [c for c in runs if c.series] or runs
        if len(named) > 1:
            meaning.ask("Which total do the shares divide?", *((column, "total") for column in named))
        meaning = meaning.changed(
            c.ignored(f"the shares divide {named[0].label}") for c in runs if c not in named
        )
    if runs:
        return meaning.changed(replace(column, series=RETURNS) for column in shares)
    counts = {c.series for c in meaning.having("value") if c.series in COUNTS and c not in _by_age(meaning)}
    by_brood = bool(meaning.having("brood_year")) or meaning.options.year_type == "brood"
    if len(counts) == 1 and not by_brood and not _by_age(meaning):
        return meaning.changed(replace(column, series=next(iter(counts))) for column in shares)
    if {SPAWNERS, HARVEST} & {column.series for column in meaning.having("value")}:
        return meaning.changed(
            column.ignored("it holds shares, and the file has no run for them to divide") for column in shares
        )
    fault = "The ages hold shares (an age composition), and the file has no run size to multiply them by."
    others = [
        c for c in meaning.having("value", "other") if c.text and not c.given and _may_count(meaning, c)
    ]
    if candidates := [*others, *sizes]:
        meaning.ask(
            f"{fault} Add a column of total runs. If one of its columns is the run and no sample size, or "
            "is the escapement or the catch, say so.",
            *((column, "total") for column in candidates),
            *((column, series) for series in (SPAWNERS, HARVEST) for column in others),
        )
    if meaning.having("value"):
        return meaning.changed(column.ignored("it holds shares, not counts") for column in shares)
    raise InvalidInput(f"{fault} Add a column of total runs, headed `Total run`.")


def _is_sum(meaning: Meaning, total: Column, shares: list[Column]) -> bool:
    return adds_up(meaning.numbers(total), [_yearly_sums(meaning, shares)])


def _may_count(meaning: Meaning, column: Column) -> bool:
    known = [value for value in meaning.numbers(column) if value is not None]
    return bool(known) and min(known) >= 0 and (is_whole(known) or max(known) > 100)
