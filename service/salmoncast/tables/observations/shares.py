"""Multiplies an age composition by its total."""

from collections import defaultdict
from dataclasses import replace

from salmoncast.domain.age import AgeRule
from salmoncast.domain.errors import InvalidInput
from salmoncast.tables.meaning.arithmetic import SHARE_TOLERANCE, is_whole, whole_of
from salmoncast.tables.notes import a_few
from salmoncast.tables.records import CellRecord, CellRecords

LEAST_COVERED = 0.85
"""Shares may leave out minor ages. Where they cover less of a year than this, its total is kept whole."""


def multiply_shares(records: CellRecords) -> CellRecords:
    shares = [record for record in records.records if record.kind == "share"]
    if not shares:
        return records
    series = shares[0].series
    totals = [r for r in records.records if r.series == series and r.kind != "share" and not r.age]
    groups = _shares_of(totals, shares, records.meaning.age_rule)
    sums = {total: sum(share.value or 0 for share in found) for total, found in groups.items()}
    whole = whole_of(sums.values())
    sampled = whole is None and _are_numbers_of_fish(shares)
    whole = whole or (None if sampled else 1 if max(sums.values(), default=0) < 2 else 100)
    counts, divided, uneven, short = [], set(), [], []
    for total, found in groups.items():
        if not sums[total] or total.value is None:
            continue
        if whole and not LEAST_COVERED <= sums[total] / whole < 1 + SHARE_TOLERANCE:
            uneven.append(total.year)
            continue
        divided.add(total)
        short += [total.year] if whole and sums[total] / whole < 1 - SHARE_TOLERANCE else []
        for share in found:
            value = share.value and round(share.value / (whole or sums[total]) * total.value, 6)
            counts.append(share._replace(kind="value", value=value, se=None))
    if not any(total.value for total in totals):
        raise InvalidInput(
            "The ages hold shares (an age composition), and no year has a total to multiply them by."
        )
    # A total of spawners that was not divided stays as it is; one that was is replaced by its ages.
    rest = [r for r in records.records if r.kind != "share" and r not in divided]
    records = replace(records, records=(*counts, *rest))
    if divided:
        example = next(count for count in counts if count.value or count is counts[-1])
        records = records.warn(
            f"The ages hold {'numbers of fish sampled' if sampled else 'shares'}. Each age's share was "
            f"multiplied by {totals[0].column.label}, which gives {example.value or 0:,.0f} fish for "
            f"{example.observation.place}."
        )
    if short:
        records = records.warn(
            f"The shares of {a_few(short)} fall a little short of a whole, so the ages of those years add "
            "up to less than their total."
        )
    if uneven:
        records = records.warn(
            f"The shares of {a_few(uneven)} do not add up to a whole, so they were left out."
        )
    placed = {id(share) for found in groups.values() for share in found}
    if lacking := [share.year for share in shares if share.value and id(share) not in placed]:
        records = records.warn(
            f"Some shares of {a_few(sorted(lacking))} have no total, so they were left out."
        )
    return records


def _shares_of(
    totals: list[CellRecord], shares: list[CellRecord], rule: AgeRule
) -> dict[CellRecord, list[CellRecord]]:
    """A total of the whole year serves for all its parts."""
    by_brood = any(total.kind == "brood_total" for total in totals)
    placed = {(total.year, total.part): total for total in totals if total.value is not None}
    groups = defaultdict(list)
    for share in shares:
        year = share.age.brood_year(share.year, rule) if by_brood and share.age else share.year
        if total := placed.get((year, share.part)) or placed.get((year, ())):
            groups[total].append(share)
    return groups


def _are_numbers_of_fish(shares: list[CellRecord]) -> bool:
    """Whole percentages of the main ages alone do not add up either, so the mapping says which they are."""
    percent = any(share.column.percent or str(share.cell).endswith("%") for share in shares)
    return is_whole([share.value for share in shares]) and not percent
