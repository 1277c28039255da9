"""Gives every column of numbers in a yearly table its series, or leaves it out."""

import re
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import HARVEST, RECRUITS, RETURNS, SPAWNERS
from salmoncast.tables.guess.counts import is_recruits, own_name
from salmoncast.tables.guess.sides import leave_unread
from salmoncast.tables.meaning.arithmetic import adds_up
from salmoncast.tables.meaning.model import Column, Meaning
from salmoncast.tables.notes import a_few
from salmoncast.tables.spelling.headings import Sense, is_sample_size
from salmoncast.tables.spelling.words import FISH, key, slug, tokens

_CODED = re.compile(r"(?i)(age|r|x)?[ _.]*[0-9][0-9_.+-]*")


def name_series(meaning: Meaning) -> Meaning:
    if meaning.purpose == "covariate" and not meaning.having("series") and not meaning.is_wide:
        plain = [column for column in meaning.having("value", "total") if not column.given]
        meaning = meaning.changed(replace(column, role="other", series=None) for column in plain)
    for step in (_name_others, _name_plain_values, _settle_twins, _rename, _warn_of_unheaded):
        meaning = step(meaning)
    return meaning


def _name_others(meaning: Meaning) -> Meaning:
    others = [c for c in meaning.having("other") if meaning.table.is_numeric(c.index) and slug(c.text)]
    coded = [column for column in others if _CODED.fullmatch(column.text) and not column.heading.sense.mark]
    if coded and (meaning.is_wide or len(coded) > 1 or not meaning.having("value", "total")):
        raise InvalidInput(
            f"The heading of {coded[0].label} is not an age that can be read. Write `1.3`, `4` or `5(2)`, or "
            "use `columns`."
        )
    if coded:
        meaning, others = (
            leave_unread(meaning, coded, "the heading is no name"),
            [c for c in others if c not in coded],
        )
    by_age = [
        column for column in meaning.having("value", "age_share") if column.mark and column.role == "value"
    ]
    if not by_age and not any(meaning.row_ages) and not meaning.having("series"):
        return meaning.changed(column.as_series(own_name(column)) for column in others)
    varying = [column for column in others if not column.repeats_by and not is_sample_size(column.text)]
    counts = [column for column in meaning.having("value", "total") if not column.repeats_by]
    if meaning.is_long and not counts and not meaning.having("age_share") and varying:
        totals = [c for c in meaning.having("total") if c.repeats_by]
        if len(varying) > 1:
            meaning.ask(
                "Which column counts the fish of each age?", *((column, "value") for column in varying)
            )
        note = [f"The fish of each age were taken from {varying[0].label}."] if totals else []
        meaning, others = (
            meaning.changed([varying[0].as_series(None)]).warn(*note),
            [c for c in others if c is not varying[0]],
        )
    if not others:
        return meaning
    return meaning.warn(  # one could be an age under a name such as `Jacks`
        f"The numbers in {a_few((column.label for column in others), 10)} were left out, since the heading "
        "means nothing here. If they are fish of some age, say which with `columns`."
    )


def _warn_of_unheaded(meaning: Meaning) -> Meaning:
    """The first column is passed over, since R and pandas number the rows there."""
    lost = [
        column
        for column in meaning.having("other")
        if column.index > 0 and not slug(column.text) and meaning.table.is_numeric(column.index)
    ]
    if not lost:
        return meaning
    return meaning.warn(
        f"The numbers in {a_few((column.label for column in lost), 10)} were left out, for want of a "
        "heading. If they are needed, add one, or say what they are with `columns`."
    )


def _name_plain_values(meaning: Meaning) -> Meaning:
    """`Count`, `Value` and `Total` are the run, unless they cannot be."""
    changed = []
    for column in meaning.having("value", "total"):
        if column.mark or column.series not in (None, RETURNS) or column.repeats_by:
            continue
        if meaning.is_wide:
            changed.append(column.as_role("total"))
        elif column.series is None and not meaning.having("series"):
            negative = any(value and value < 0 for value in meaning.numbers(column))
            is_index = (
                negative
                and not column.given
                and not meaning.row_ages
                and key(column.text) in ("value", "estimate")
            )
            changed.append(column.as_series(own_name(column) if is_index else RETURNS))
        else:
            changed.append(column.as_role("value"))
    return meaning.changed(changed)


def _rename(meaning: Meaning) -> Meaning:
    name = meaning.options.series
    if not name:
        return meaning
    values = meaning.having("value")
    renamed = (
        [column for column in values if column.mark]
        or [column for column in values if column.given]
        or values
    )
    if len({column.series for column in renamed}) > 1:
        meaning.ask(
            f"series: the file holds several series. Which is {name!r}?", *((c, name) for c in renamed)
        )
    return meaning.changed(column.as_series(name) for column in renamed)


def _settle_twins(meaning: Meaning) -> Meaning:
    by_series = defaultdict(list)
    for column in meaning.having("value"):
        if not column.mark and not column.part:
            by_series[column.series].append(column)
    for series, twins in by_series.items():
        if len(twins) > 1:
            meaning = _settle(meaning, series or "value", twins)
    return meaning


def _settle(meaning: Meaning, series: str, twins: Sequence[Column]) -> Meaning:
    """Several columns could be one series."""
    given = [column for column in twins if column.given]
    if len(given) == 1:
        why = f"`columns` gives series {series!r} another column"
        return meaning.changed(column.ignored(why) for column in twins if not column.given)
    if len(given) > 1:
        raise InvalidInput(
            f"columns: both {given[0].label} and {given[1].label} are given series {series!r}."
        )
    recruits = [column for column in twins if _counts_broods(meaning, column, twins)]
    if series == RETURNS and len(recruits) == 1 and not meaning.row_ages:
        rest = [column for column in twins if column not in recruits]
        meaning = meaning.changed([recruits[0].as_series(RECRUITS)])
        return _settle(meaning, series, rest) if len(rest) > 1 else meaning
    ranks = [_rank(meaning, column) for column in twins]
    if ranks.count(max(ranks)) > 1 and any(meaning.numbers(c) != meaning.numbers(twins[0]) for c in twins):
        if series not in FISH and len(twins) < len(meaning.having("value")):
            return leave_unread(meaning, twins, f"they would all be series {series!r}")
        meaning.ask(
            f"Both {twins[0].label} and {twins[1].label} could be series {series!r}.",
            *((c, series) for c in twins),
        )
    best = twins[ranks.index(max(ranks))]
    others = [column for column in twins if column is not best]
    return meaning.changed(column.ignored(f"{best.label} holds series {series!r}") for column in others).warn(
        f"Series {series!r} was taken from {best.label}, and not from {a_few(c.label for c in others)}."
    )


def _counts_broods(meaning: Meaning, column: Column, twins: Sequence[Column]) -> bool:
    """Beside a `Run`, `Recruits` are a brood's. So is `Return`, where the years are broods."""
    runs = [other for other in twins if "run" in key(other.text) and other is not column]
    by_brood = bool(meaning.having("brood_year")) or meaning.options.year_type == "brood"
    return bool(runs) and (is_recruits(column) or (by_brood and "return" in key(column.text)))


def _rank(meaning: Meaning, column: Column) -> tuple[bool, bool, bool, bool]:
    """Escapement plus catch is the run. Failing that, the heading that says most."""
    parts = [meaning.numbers(c) for c in (*meaning.holding(SPAWNERS), *meaning.holding(HARVEST))]
    named = column.heading.sense not in (Sense("total"), Sense("value"))
    is_sum = column.series == RETURNS and len(parts) > 1 and adds_up(meaning.numbers(column), parts)
    return is_sum, not is_sample_size(column.text), named, "total" in tokens(column.text)
