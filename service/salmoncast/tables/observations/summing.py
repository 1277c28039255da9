"""Leaves one record for each place: a repeated value counts once, and parts are added up."""

import math
from collections import defaultdict
from collections.abc import Collection, Iterable, Sequence
from dataclasses import replace

from salmoncast.domain.errors import InvalidInput
from salmoncast.tables.meaning.arithmetic import agree, mostly
from salmoncast.tables.notes import a_few
from salmoncast.tables.observations.shares import multiply_shares
from salmoncast.tables.records import CellRecord, CellRecords
from salmoncast.tables.spelling.words import FISH, is_total

PartLabels = tuple[str, ...]


def _by_place(records: Iterable[CellRecord]) -> list[list[CellRecord]]:
    places = defaultdict(list)
    for record in records:
        places[record.series, record.kind, record.year, record.date, record.age].append(record)
    return list(places.values())


def one_for_each_place(records: CellRecords) -> CellRecords:
    """Shares are multiplied out once a repeated total has been dropped, and before their parts are added."""
    places = _by_place(records.records)
    if len(places) == len(records.records) and not any(record.kind == "share" for record in records.records):
        return records
    records = _drop_repeats(records, [_once_each(found) for found in places])
    if not records.meaning.having("sum_over"):  # a total may itself be the sum of several columns
        return multiply_shares(_add_parts(records))
    return _add_parts(multiply_shares(records))


def _drop_repeats(records: CellRecords, places: Sequence[list[CellRecord]]) -> CellRecords:
    """A year's total may stand on each age's row, and its escapement on each fishery's."""
    same: dict[tuple[str, str], list[bool]] = defaultdict(list)
    for found in places if records.meaning.having("sum_over") else ():
        if len(values := [record.value for record in found if record.value]) > 1:
            same[found[0].series, found[0].kind].append(len(set(values)) == 1 and not found[0].age)
    repeated = {kind for kind, tests in same.items() if all(tests) and (len(same) > 1 or kind[0] not in FISH)}
    kept = []
    for found in places:
        if (found[0].series, found[0].kind) in repeated:
            found = [
                max(found, key=lambda record: (record.value is not None, bool(record.value)))._replace(
                    part=()
                )
            ]
        kept += found
    names = sorted({series for series, _ in repeated})
    notes = [f"Series {a_few(map(repr, names))} is the same on all of a year's rows, and was counted once."]
    return replace(records, records=tuple(kept)).warn(*(notes if names else []))


def _once_each(found: Sequence[CellRecord]) -> list[CellRecord]:
    parts: dict[PartLabels, CellRecord] = {}
    for record in found:
        first = parts.setdefault(record.part, record)
        if first.value is None:
            parts[record.part] = record
        elif record is not first and record.value is not None:
            may_repeat = record.column.repeats_by or record.kind in ("total", "brood_total")
            if record.column is not first.column and may_repeat:
                continue
            if not may_repeat or (record.value != first.value and record.kind == "value"):
                raise InvalidInput(
                    f"Series {record.series!r} has {record.observation.place} twice, in {first.row.place} "
                    f"and {record.row.place}. Remove one; or if a column tells stocks or parts apart, name "
                    "it with `columns`, as in `Site=stock` or `Sex=sum_over`."
                )
    return list(parts.values())


def _add_parts(records: CellRecords) -> CellRecords:
    by_series = defaultdict(list)
    for found in _by_place(records.records):
        by_series[found[0].series].append(found)
    kept: list[CellRecord] = []
    for series, places in by_series.items():
        if all(len(found) == 1 for found in places):
            kept += [found[0] for found in places]
        elif _can_be_added(records, series, places):
            sums, notes = _added(records, series, places)
            kept, records = kept + sums, records.warn(*notes)
        else:
            records = records.warn(
                f"Series {series!r} was left out: it differs between the rows of one year or date, and may "
                "not be a count that can be added up. If it is, name it with `columns`, or pick rows with "
                "`select`."
            )
    return replace(records, records=tuple(kept))


def _can_be_added(records: CellRecords, series: str, places: Sequence[Sequence[CellRecord]]) -> bool:
    first = places[0][0]
    if series in FISH or first.column.adds_up or first.column.also or first.column.part or first.age:
        return True
    values = (record.value or 0 for found in places for record in found)
    return first.date is not None and all(value == round(value) for value in values)


def _added(
    records: CellRecords, series: str, places: Sequence[Sequence[CellRecord]]
) -> tuple[list[CellRecord], list[str]]:
    by_rows = bool(records.meaning.having("sum_over"))
    totals = _total_parts(places) if by_rows else set()
    labels = {label for part in {record.part for found in places for record in found} for label in part}
    has_totals = by_rows and (bool(totals) or any(map(is_total, labels)))
    sums, unknown = [], []
    used: dict[PartLabels, None] = {}
    years: dict[int, set[PartLabels]] = defaultdict(set)
    for found in places:
        terms = _terms(found, totals) if has_totals else list(found)
        values = [record.value for record in terms if record.value is not None]
        errors = [record.se for record in terms if record.se is not None]
        used |= dict.fromkeys(record.part for record in terms if values)
        years[found[0].year] |= {record.part for record in terms}
        whole = len(values) == len(terms)
        unknown += [found[0].observation.place] if values and not whole else []
        se = math.hypot(*errors) if whole and len(errors) == len(terms) else None
        sums.append(terms[0]._replace(value=math.fsum(values) if whole else None, se=se, part=()))
    names = a_few((" / ".join(filter(None, part)) or "unlabelled" for part in used), 10)
    if len(used) == 1:
        return sums, [
            f"Series {series!r} was taken from the rows of {names}, which are the sum of the others."
        ]
    notes = [f"Series {series!r} is the sum of {names}."]
    notes[0] += " To read one of them alone, give it as `select`." if by_rows else ""
    if unknown:
        notes.append(f"A part of {series!r} is unknown for {a_few(unknown)}, so the sum is unknown too.")
    if short := sorted(
        year for year, parts in years.items() if len(parts) < len(used) and not parts & totals
    ):
        notes.append(f"In {a_few(short)}, some parts of {series!r} have no row, and were counted as no fish.")
    return sums, notes


def _total_parts(places: Sequence[Sequence[CellRecord]]) -> set[PartLabels]:
    """Those whose value is the sum of the others, whatever their label."""
    tests = defaultdict(list)
    for found in places:
        known = [record for record in found if record.value]
        if len(known) > 2:
            largest = max(known, key=lambda record: record.value or 0)
            rest = sum(record.value or 0 for record in known) - (largest.value or 0)
            for record in known:
                tests[record.part].append(record is largest and agree(largest.value or 0, rest, len(known)))
    return {part for part, results in tests.items() if mostly(results, at_least=3)}


def _terms(found: Sequence[CellRecord], totals: Collection[PartLabels]) -> list[CellRecord]:
    """The records to add: the most inclusive totals that the file gives, or else all the parts."""
    levels = defaultdict(list)
    for record in found:
        levels[tuple(record.part in totals or is_total(label) for label in record.part)].append(record)
    known = [level for level, records in levels.items() if all(r.value is not None for r in records)]
    return levels[max(known, key=sum) if known else min(levels, key=sum)]
