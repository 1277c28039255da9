"""What can be seen only once a table's returns have all been read."""

import datetime as dt
from collections import defaultdict
from collections.abc import Sequence
from typing import NamedTuple

from salmoncast.domain.series import RETURNS, Observation
from salmoncast.tables.table import Row, Table

TOLERANCE = 0.005
"""A stated total may differ from its ages by this share, and by a fish for each age's rounding."""


class Stated(NamedTuple):
    """A total that the file gives beside the ages."""

    source: str
    row: Row
    observation: Observation
    by_brood: bool


def drop_impossible_zeros(table: Table, by_brood: bool, forecast_year: int | None) -> None:
    """A brood table's last rows reach into years that have not come, where a zero only fills the cell."""
    found = table.found.get(RETURNS, {})
    with_fish = {row.year for _, row in found.values() if row.value > 0}
    if not with_fish:
        return
    last = max(with_fish)
    first_impossible = (
        last + 1 if by_brood else max(last + 1, forecast_year or dt.datetime.now(dt.UTC).year + 1)
    )
    early = [key for key, (_, row) in found.items() if row.year >= first_impossible]
    for key in early:
        del found[key]
    if early:
        table.warnings.append(
            f"{len(early)} zeros are for fish that would return in {first_impossible} or later, after "
            "the last "
            "count. They were read as unknown."
        )
    if empty := sorted({row.year for _, row in found.values() if row.year > min(with_fish)} - with_fish):
        table.warnings.append(
            f"The return of {_list(empty)} is zero. If it is unknown instead, leave those cells blank."
        )


def compare_totals(table: Table, totals: Sequence[Stated]) -> None:
    """Warn where a total disagrees with its ages. One for a return year without ages is kept as the run."""
    counts = defaultdict(list)
    for _, one in table.found.get(RETURNS, {}).values():
        if one.age:
            counts[False, one.year].append(one.value)
            counts[True, one.age.brood_year(one.year)].append(one.value)
    wrong, homeless = defaultdict(list), []
    for source, row, total, by_brood in totals:
        ages = counts.get((by_brood, total.year))
        if ages and abs(sum(ages) - total.value) > TOLERANCE * total.value + len(ages):
            wrong[source].append((total.year, total.value, sum(ages)))
        elif not ages and total.value > 0:
            if by_brood:
                homeless.append(total.year)
            else:
                table.add(RETURNS, row, total, repeats=True)
    for source, rows in wrong.items():
        year, value, summed = max(rows, key=lambda row: abs(row[1] - row[2]))
        table.warnings.append(
            f"The total in {source} disagrees with its ages in {_list([row[0] for row in rows])}; most "
            f"in {year}, "
            f"with {value:,.0f} against {summed:,.0f}. The ages were used."
        )
    if homeless:
        table.warnings.append(f"The totals of broods {_list(homeless)} have no ages, so they were left out.")


def _list(years: Sequence[int]) -> str:
    return ", ".join(map(str, years[:6])) + (f" and {len(years) - 6} more years" if len(years) > 6 else "")
