"""Stated totals check the ages, and stand in for them in a year that has none."""

from collections import defaultdict
from dataclasses import replace

from salmoncast.domain.series import COUNTS, RECRUITS, RETURNS
from salmoncast.tables.meaning.arithmetic import TOLERANCE
from salmoncast.tables.notes import a_few
from salmoncast.tables.records import CellRecord, CellRecords


def use_totals(records: CellRecords) -> CellRecords:
    if all(record.kind == "value" for record in records.records):
        return records
    counts = defaultdict(list)
    for record in records.records:
        if record.age and record.value is not None:
            counts[record.series, "total", record.year].append(record.value)
            counts[
                record.series, "brood_total", record.age.brood_year(record.year, records.meaning.age_rule)
            ].append(record.value)
    aged = {series for series, _, _ in counts}
    kept: list[CellRecord] = []
    wrong, homeless = defaultdict(list), []
    for record in records.records:
        ages = counts.get((record.series, record.kind, record.year))
        if record.kind == "value":
            kept.append(record)
        elif ages and record.value is not None:
            if record.series in COUNTS and abs(sum(ages) - record.value) > TOLERANCE * record.value + len(
                ages
            ):
                source = record.column.label if record.column.role == "total" else "the rows that name no age"
                wrong[source].append((record.year, record.value, sum(ages)))
        elif ages or (record.value == 0 and record.column.role == "total"):
            continue
        elif record.kind == "total" or record.series != RETURNS:
            kept.append(record._replace(kind="value"))
        elif RETURNS not in aged:
            kept.append(record._replace(kind="value", series=RECRUITS))
        elif record.value:
            homeless.append(record.year)
    notes = [_disagreement(source, rows) for source, rows in wrong.items()]
    if homeless:
        notes.append(f"The totals of broods {a_few(homeless)} have no ages, so they were left out.")
    return replace(records, records=tuple(kept)).warn(*notes)


def _disagreement(source: str, rows: list[tuple[int, float, float]]) -> str:
    year, value, summed = max(rows, key=lambda row: abs(row[1] - row[2]))
    most = f"; most in {year}" if len(rows) > 1 else ""
    return (
        f"The total in {source} disagrees with its ages in {a_few(row[0] for row in rows)}{most}, "
        f"with {value:,.0f} against {summed:,.0f}. The ages were used."
    )
