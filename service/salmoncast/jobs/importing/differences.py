"""How a file differs from what is stored."""

from collections import defaultdict
from collections.abc import Mapping, Sequence

from salmoncast.domain.age import Age
from salmoncast.domain.series import Observation
from salmoncast.jobs.importing.schemas import MOST_ROWS_LISTED, Correction
from salmoncast.tables import Reading

Data = Mapping[str, Sequence[Observation]]


def merged(stored: Sequence[Observation], new: Sequence[Observation], replace: bool) -> list[Observation]:
    """The series as the store leaves it: a value that is sent again stays confirmed."""
    if not stored:
        return list(new)
    vouched = {(row.key, row.value) for row in stored if row.confirmed}
    kept = {} if replace else {row.key: row for row in stored}
    sent = {row.key: row._replace(confirmed=True) if (row.key, row.value) in vouched else row for row in new}
    return list((kept | sent).values())


def stale_rows(after: Data, reading: Reading) -> list[tuple[str, Observation]]:
    """Rows whose cell is blank, or whose line is gone from amid others. A file of one new year has none."""

    def line(row: Observation) -> Age | int | None:
        return row.year if row.date else row.age

    def when(row: Observation) -> int:
        return row.date.toordinal() if row.date else row.year

    stale = []
    for name in sorted(after):
        rows, blanks = reading.series.get(name, []), reading.blanks.get(name, frozenset())
        given, times = {row.key for row in rows}, defaultdict(list)
        for row in rows:
            times[line(row)].append(when(row))
        spans = {key: range(min(found), max(found)) for key, found in times.items()}
        stale += [
            (name, row)
            for row in after[name]
            if row.key not in given and (row.key in blanks or when(row) in spans.get(line(row), ()))
        ]
    return stale


def corrections(before: Data, after: Data) -> list[Correction]:
    found = []
    for name in sorted(before):
        values = {row.key: row.value for row in after[name]}
        found += [
            (name, row, values.get(row.key)) for row in before[name] if values.get(row.key) != row.value
        ]
    return [
        Correction.model_validate(row_fields(name, row) | {"new_value": value})
        for name, row, value in found[:MOST_ROWS_LISTED]
    ]


def row_fields(name: str, row: Observation) -> dict[str, object]:
    age = row.age and str(row.age)
    return {"series": name, "year": row.year, "date": row.date, "age": age, "value": row.value}
