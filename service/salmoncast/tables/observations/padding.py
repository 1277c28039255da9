"""Zeros that only fill the cells of fish that have not returned yet, or have not been entered."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from functools import partial

from salmoncast.domain.age import AgeRule
from salmoncast.domain.series import LAST_YEAR, RECRUITS, RETURNS
from salmoncast.domain.wording.plurals import number_of
from salmoncast.tables.notes import a_few
from salmoncast.tables.records import CellRecord, CellRecords

NEVER = LAST_YEAR + 100
"""Later than any year."""
FEWEST_BROODS = 3
"""It takes so many earlier broods to show that an age is never absent."""
MAIN_AGE_SHARE = 0.05


def drop_padding(records: CellRecords) -> CellRecords:
    if records.meaning.is_export or not any(record.value == 0 for record in records.records):
        return records
    for find in (_not_yet_due, _not_yet_entered, _before_counting, _unfinished_recruits):
        padding, note = find(records)
        if padding:
            chosen = set(map(id, padding))
            kept = (r._replace(value=None, se=None) if id(r) in chosen else r for r in records.records)
            records = replace(records, records=tuple(kept)).warn(note)
    return records


def _counts(records: CellRecords, series: str) -> list[CellRecord]:
    return [r for r in records.records if r.series == series and r.kind == "value" and r.value is not None]


def _not_yet_due(records: CellRecords) -> tuple[list[CellRecord], str]:
    """A brood table's last rows reach into years that have not come."""
    meaning, counts = records.meaning, _counts(records, RETURNS)
    after_last = max((record.year for record in counts if record.value), default=NEVER) + 1
    coming = meaning.forecast_year or dt.datetime.now(dt.UTC).year + 1
    first = after_last if meaning.year_type == "brood" else max(after_last, coming)
    early = [record for record in counts if record.year >= first]
    return early, (
        f"{len(early)} zeros are for fish that would return in {first} or later, after the last count. They "
        "were read as unknown."
    )


def _not_yet_entered(records: CellRecords) -> tuple[list[CellRecord], str]:
    """The last broods of a table end in zeros, even at an age that no earlier brood lacks."""
    counts = [
        record for record in _counts(records, RETURNS) if record.age and records.meaning.year_type == "brood"
    ]
    brood = partial(_brood, rule=records.meaning.age_rule)
    last_with_fish = {brood(r): r.year for r in sorted(counts, key=lambda record: record.year) if r.value}
    whole = sum(record.value or 0 for record in counts)
    trailing = (zero for column in _by_age(counts) for zero in _zeros_at_end(column, whole))
    unfinished = {brood(zero) for zero in trailing if zero.year > last_with_fish.get(brood(zero), 0)}
    first = min(unfinished, default=NEVER)
    zeros = [r for r in counts if brood(r) >= first and r.year > last_with_fish.get(brood(r), 0)]
    return zeros, (
        f"From {first} on, broods end in zeros even at ages that every earlier brood has. They were taken as "
        f"not filled in yet, which makes {number_of(len(zeros), 'cell')} unknown."
    )


def _before_counting(records: CellRecords) -> tuple[list[CellRecord], str]:
    """A brood table's first rows reach back before the first count, where even its main ages are zero."""
    counts = [
        record for record in _counts(records, RETURNS) if record.age and records.meaning.year_type == "brood"
    ]
    first = min((record.year for record in counts if record.value), default=0)
    whole = sum(record.value or 0 for record in counts)
    leading = (zero for column in _by_age(counts) for zero in _zeros_at_end(column[::-1], whole))
    last = max((zero.year for zero in leading if zero.year < first), default=0)
    zeros = [record for record in counts if record.year <= last]
    return zeros, f"The zeros for {last} and earlier, before any fish was counted, were read as unknown."


def _by_age(counts: Sequence[CellRecord]) -> list[list[CellRecord]]:
    """Each age's counts, by year."""
    columns = defaultdict(list)
    for record in sorted(counts, key=lambda record: record.year):
        columns[record.age].append(record)
    return list(columns.values())


def _brood(record: CellRecord, rule: AgeRule) -> int:
    return record.age.brood_year(record.year, rule) if record.age else record.year


def _zeros_at_end(column: Sequence[CellRecord], whole: float) -> Sequence[CellRecord]:
    """Those of a main age, if it has no others."""
    with_fish = [i for i, record in enumerate(column) if record.value]
    unbroken = len(with_fish) >= FEWEST_BROODS and with_fish[-1] - with_fish[0] + 1 == len(with_fish)
    is_main = sum(record.value or 0 for record in column) > MAIN_AGE_SHARE * whole
    return column[with_fish[-1] + 1 :] if unbroken and is_main else []


def _unfinished_recruits(records: CellRecords) -> tuple[list[CellRecord], str]:
    counts = _counts(records, RECRUITS)
    last = max((record.year for record in counts if record.value), default=NEVER)
    zeros = [record for record in counts if record.year > last]
    return (
        zeros,
        f"The recruits of the last broods, {a_few(r.year for r in zeros)}, are zero, and were read as "
        "unknown.",
    )
