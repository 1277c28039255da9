"""Zeros that only fill the cells of fish that have not returned yet, or have not been entered."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from salmoncast.domain.age import Age
from salmoncast.domain.series import RETURNS
from salmoncast.tables.notes import counted, listed
from salmoncast.tables.records import Record, Records
from salmoncast.tables.spelling.words import RECRUITS

FEWEST_BROODS = 3
"""It takes so many earlier broods to show that an age is never absent."""
MAIN_AGE_SHARE = 0.05


def drop_padding(records: Records) -> Records:
    if records.meaning.is_export:
        return records
    for find in (_not_yet_due, _not_yet_entered, _unfinished_recruits):
        padding, note = find(records)
        if padding:
            chosen = set(map(id, padding))
            kept = (r._replace(value=None, se=None) if id(r) in chosen else r for r in records.records)
            records = replace(records, records=tuple(kept)).warn(note)
    return records


def _counts(records: Records, series: str) -> list[Record]:
    return [r for r in records.records if r.series == series and r.kind == "value" and r.value is not None]


def _not_yet_due(records: Records) -> tuple[list[Record], str]:
    """A brood table's last rows reach into years that have not come."""
    meaning, counts = records.meaning, _counts(records, RETURNS)
    after_last = max((record.year for record in counts if record.value), default=10_000) + 1
    coming = meaning.forecast_year or dt.datetime.now(dt.UTC).year + 1
    first = after_last if meaning.year_type == "brood" else max(after_last, coming)
    early = [record for record in counts if record.year >= first]
    return early, (
        f"{len(early)} zeros are for fish that would return in {first} or later, after the last count. They "
        "were read as unknown."
    )


def _not_yet_entered(records: Records) -> tuple[list[Record], str]:
    """The last broods of a table are zero even at an age that no earlier brood lacks."""
    if records.meaning.year_type != "brood":
        return [], ""
    counts = [record for record in _counts(records, RETURNS) if record.age]
    oldest_with_fish: dict[int, int] = {}
    by_age: dict[Age | None, list[Record]] = defaultdict(list)
    for record in sorted(counts, key=lambda record: record.year):
        by_age[record.age].append(record)
        if record.value and record.age:
            oldest_with_fish[_brood(record)] = record.age.total
    last = max(oldest_with_fish, default=10_000)
    whole = sum(record.value or 0 for record in counts)
    doubtful = [zero for found in by_age.values() for zero in _zeros_at_end(found, whole)]
    padding = [
        zero for zero in doubtful if zero.age and zero.age.total > oldest_with_fish.get(_brood(zero), 0)
    ]
    first_years = {_brood(zero): zero.year for zero in sorted(padding, key=lambda zero: -zero.year)}
    padding = [
        record
        for record in counts
        if not record.value
        and (
            record.year >= first_years.get(_brood(record), 10_000) or (first_years and _brood(record) > last)
        )
    ]
    return padding, (
        f"Broods {listed(sorted(map(_brood, padding)))} end in zeros, even at ages that every earlier brood "
        f"has. They were taken as not filled in yet, and {counted(len(padding), 'zero')} were read as "
        "unknown."
    )


def _brood(record: Record) -> int:
    return record.age.brood_year(record.year) if record.age else record.year


def _zeros_at_end(column: Sequence[Record], whole: float) -> Sequence[Record]:
    """Those of a main age, if it has no others."""
    with_fish = [i for i, record in enumerate(column) if record.value]
    unbroken = len(with_fish) >= FEWEST_BROODS and with_fish[-1] - with_fish[0] + 1 == len(with_fish)
    is_main = sum(record.value or 0 for record in column) > MAIN_AGE_SHARE * whole
    return column[with_fish[-1] + 1 :] if unbroken and is_main else []


def _unfinished_recruits(records: Records) -> tuple[list[Record], str]:
    counts = _counts(records, RECRUITS)
    last = max((record.year for record in counts if record.value), default=10_000)
    zeros = [record for record in counts if record.year > last]
    return (
        zeros,
        f"The recruits of the last broods, {listed(r.year for r in zeros)}, are zero, and were read as "
        "unknown.",
    )
