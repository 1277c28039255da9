"""How a file differs from what is stored."""

import datetime as dt
import heapq
from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from typing import NamedTuple, cast

from salmoncast.domain.age import USUAL_AGE_RULE, Age
from salmoncast.domain.series import Observation
from salmoncast.jobs.importing.schemas import MOST_ROWS_LISTED, Addition, Correction
from salmoncast.store.stock.series import Key
from salmoncast.tables import Reading, ReadReport

Data = Mapping[str, Sequence[Observation]]


class Difference(NamedTuple):
    """At one place of a series. One of the two rows may be missing."""

    series: str
    old: Observation | None
    new: Observation | None
    by_hand: bool

    @property
    def row(self) -> Observation:
        return cast(Observation, self.old or self.new)

    @property
    def changes_value(self) -> bool:
        return self.new is None or self.new.value != self.row.value

    @property
    def changes_error(self) -> bool:
        return self.row.se is not None and (self.new is None or self.new.se != self.row.se)


class Differences(NamedTuple):
    added: list[Difference]
    changed: list[Difference]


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


def compare(before: Data, after: Data, by_hand: Mapping[str, Collection[Key]]) -> Differences:
    found = Differences([], [])
    for name in sorted(after):
        old, new = ({row.key: row for row in data.get(name, ())} for data in (before, after))
        typed = by_hand.get(name, ())
        found.added.extend(Difference(name, None, new[key], key in typed) for key in new if key not in old)
        found.changed.extend(
            Difference(name, row, other, key in typed)
            for key, row in old.items()
            if (other := new.get(key)) is None or (other.value, other.se) != (row.value, row.se)
        )
    return found


def additions(added: Sequence[Difference], report: ReadReport, most: int) -> list[Addition]:
    """If not all can be listed: those that were blanked by hand, and then the latest."""
    rule, by_brood = report.mapping.age_rule or USUAL_AGE_RULE, report.year_type == "brood"

    def file_year(row: Observation) -> int:
        return row.age.brood_year(row.year, rule) if row.age and by_brood else row.year

    def when(one: Difference) -> tuple[int, dt.date]:
        return file_year(one.row), one.row.date or dt.date.min

    shown = heapq.nlargest(most, added, key=lambda one: (one.by_hand, when(one)))
    return [
        Addition.model_validate(
            row_fields(one.series, one.row)
            | {"file_year": file_year(one.row), "blanked_by_hand": one.by_hand}
        )
        for one in sorted(shown, key=lambda one: (one.series, when(one), _youngest_first(one.row.age)))
    ]


def _youngest_first(age: Age | None) -> tuple[int, int]:
    return (age.total, age.freshwater or 0) if age else (0, 0)


def corrections(changed: Sequence[Difference]) -> list[Correction]:
    """Those that undo somebody's work come first, so that a long list never hides them."""
    return [
        Correction.model_validate(
            row_fields(one.series, one.row)
            | {
                "new_value": one.new and one.new.value,
                "new_se": one.new and one.new.se,
                "by_hand": one.by_hand,
            }
        )
        for one in sorted(changed, key=lambda one: not one.by_hand)[:MOST_ROWS_LISTED]
    ]


def row_fields(name: str, row: Observation) -> dict[str, object]:
    age = row.age and str(row.age)
    return {"series": name, "year": row.year, "date": row.date, "age": age, "value": row.value, "se": row.se}
