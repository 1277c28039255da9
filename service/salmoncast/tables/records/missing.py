"""Numbers and dashes that stand for an unknown value."""

import re
from collections import Counter, defaultdict
from collections.abc import Collection, Sequence
from dataclasses import replace

from salmoncast.domain.series import HARVEST, RETURNS, SPAWNERS
from salmoncast.domain.wording.plurals import number_of
from salmoncast.tables.meaning.model import Meaning
from salmoncast.tables.notes import a_few
from salmoncast.tables.options import NO_CODES
from salmoncast.tables.records.record import CellRecord, CellRecords
from salmoncast.tables.spelling.numbers import is_dash, nines_in
from salmoncast.tables.spelling.titles import DASH, declared_codes, says_dash_is_zero
from salmoncast.tables.spelling.words import FISH

_PLAIN_NUMBER = re.compile(r"-?[0-9]+(?:\.[0-9]*)?(?:e[+-]?[0-9]+)?")
_NINES = frozenset(
    float(f"{'9' * whole}.{'9' * part}") for whole in range(1, 8) for part in range(min(5, 8 - whole))
)
FEWEST_OTHERS = 4
"""It takes so many other values to show that a positive number is out of place."""
FAR_OUT = {1: 5.0, 2: 3.0, 3: 2.0}
"""By how many nines a number has: how many times the largest like it, to be taken for a code."""
USUALLY_COUNTED = 4
"""An age with so many numbers for each dash is one that a surveyed year would not lack."""
FAR_OUT_FOR_FISH = 3.0
FAR_OUT_IF_REPEATED = 1.25
FAR_OUT_IF_PADDING = 1.1
"""For one that fills the first or last months of an index."""


def signs_for_unknown(meaning: Meaning) -> set[str]:
    """What the user, or the file's own notes, say stands for no value."""
    asked = {DASH if is_dash(sign) else sign.strip().lower() for sign in meaning.options.missing}
    if NO_CODES in asked or meaning.is_export:
        return asked - {NO_CODES}
    return asked | declared_codes([*meaning.table.titles, *meaning.table.footnotes])


def drop_codes(records: CellRecords) -> CellRecords:
    meaning = records.meaning
    declared = {float(sign) for sign in signs_for_unknown(meaning) if _PLAIN_NUMBER.fullmatch(sign)}
    guess = NO_CODES not in meaning.options.missing and not meaning.is_export
    groups = defaultdict(list)
    for record in records.records:
        if record.value is not None:
            groups[_kin(record)].append(record.value)
    codes = {
        kin: declared | (_codes_among(values, *kin[::2]) if guess else set())
        for kin, values in groups.items()
    }
    found = [
        r
        for r in (records.records if any(codes.values()) else ())
        if r.value is not None and r.value in codes[_kin(r)] and not is_dash(r.cell)
    ]
    if not found:
        return records
    return _as_unknown(records, found).warn(
        f"A missing-value code ({a_few(f'{record.value:g}' for record in found)}) was read as "
        f"unknown in {number_of(len(found), 'cell')}, from {found[0].address}. If it is a real value, set "
        f"`missing` to `{NO_CODES}`."
    )


def _kin(record: CellRecord) -> tuple[bool, object, bool]:
    """Values that should be alike; whether they count fish; and whether they are by date."""
    return record.series in FISH, (record.series, record.age, record.kind), record.date is not None


def _codes_among(values: Sequence[float], fish: bool, dated: bool) -> set[float]:
    """A run of nines is a code if it lies far from the other values. -9.9 among January's frosts does not."""
    nines = Counter(value for value in values if abs(value) in _NINES)
    if not nines:
        return set()
    others = [value for value in values if value not in nines]
    counts = fish or (bool(others) and all(value == round(value) for value in others))
    codes = set()
    for value, times in nines.items():
        digits = min(nines_in(value), 3)
        like_it = max((abs(other) for other in others if (other < 0) == (value < 0)), default=0)
        far = FAR_OUT_IF_REPEATED if times > 1 and digits > 2 else FAR_OUT[digits]
        if dated and value < 0 and digits > 1 and value in (values[0], values[-1]):
            far = min(far, FAR_OUT_IF_PADDING if times > 1 else FAR_OUT[3])
        if value < 0:
            lone_nine = (
                digits == 1
                and (times < 3 or like_it > 0)
                and (dated or len(others) < FEWEST_OTHERS or like_it > 0)
            )
            is_code = fish or (abs(value) > far * like_it and not lone_nine)
        elif counts and value == round(value):
            far = FAR_OUT_IF_REPEATED if times > 1 else FAR_OUT_FOR_FISH
            is_code = digits > 2 and len(others) >= FEWEST_OTHERS and value > far * like_it
        else:
            is_code = (
                digits > 1 and (len(others) >= FEWEST_OTHERS or nines_in(value) > 3) and value > far * like_it
            )
        codes |= {value} if is_code else set()
    return codes


def settle_dashes(records: CellRecords) -> CellRecords:
    """An accountant's dash is a zero among other counts. For a whole year it is a count that was not made."""
    dashes = [record for record in records.records if record.value == 0 and is_dash(record.cell)]
    if not dashes:
        return records
    meaning = records.meaning
    if DASH in signs_for_unknown(meaning):
        unknown = dashes
    elif says_dash_is_zero([*meaning.table.titles, *meaning.table.footnotes]):
        unknown = []
    else:
        unknown = _unknown_dashes(records.records, dashes, meaning.is_wide)
    if unknown:
        records = _as_unknown(records, unknown).warn(
            f"A dash was read as unknown in {number_of(len(unknown), 'cell')}, from {unknown[0].address}. "
            "Where there were no fish, write 0."
        )
    if len(unknown) == len(dashes):
        return records
    zero = next(record for record in records.records if is_dash(record.cell) and record.value == 0)
    return records.warn(
        f"A dash was read as zero in {number_of(len(dashes) - len(unknown), 'cell')}, from {zero.address}. "
        "If it means unknown, set `missing` to `-`."
    )


def _unknown_dashes(
    records: Sequence[CellRecord], dashes: Sequence[CellRecord], wide: bool
) -> list[CellRecord]:
    numbers = [record for record in records if record.value is not None and not is_dash(record.cell)]
    years = {(record.series, record.kind, record.year) for record in numbers}
    rows = {(record.series, record.row.place) for record in numbers if record.age}
    writes_zeros = {record.series for record in numbers if record.value == 0}
    measured = {record.series for record in numbers if record.value != round(abs(record.value or 0))}
    has_run = any(record.series in (RETURNS, SPAWNERS) for record in numbers)

    counts, gaps = Counter(r.age for r in numbers), Counter(r.age for r in dashes)
    unsurveyed = {dash.year for dash in dashes if counts[dash.age] > USUALLY_COUNTED * gaps[dash.age]}

    def is_zero(dash: CellRecord) -> bool:
        year_is_counted = (dash.series, dash.kind, dash.year) in years
        if dash.date:
            return year_is_counted and dash.series not in writes_zeros and dash.series not in measured
        if dash.age and wide:
            row_is_counted = (dash.series, dash.row.place) in rows or (bool(dash.part) and year_is_counted)
            return row_is_counted and (year_is_counted or dash.year not in unsurveyed)
        if dash.series == HARVEST and has_run and dash.series not in writes_zeros:
            return True  # no fishery
        return year_is_counted and (dash.series in FISH or bool(dash.age))

    return [dash for dash in dashes if not is_zero(dash)]


def _as_unknown(records: CellRecords, found: Collection[CellRecord]) -> CellRecords:
    chosen = set(map(id, found))
    kept = (
        record._replace(value=None, se=None) if id(record) in chosen else record for record in records.records
    )
    return replace(records, records=tuple(kept))
