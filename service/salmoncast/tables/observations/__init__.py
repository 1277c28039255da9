"""Records to observations, multiplied out, summed, and filed by return year."""

from collections import defaultdict

from salmoncast.domain.errors import TooLarge
from salmoncast.tables.limits import MAX_SERIES
from salmoncast.tables.observations.padding import drop_padding
from salmoncast.tables.observations.runs import Observed, add_catch_to_escapement, add_pink_run
from salmoncast.tables.observations.summing import one_for_each_place
from salmoncast.tables.observations.totals import use_totals
from salmoncast.tables.records import CellRecords

__all__ = ["Observed", "observations_of"]


def observations_of(records: CellRecords) -> Observed:
    if len({record.series for record in records.records if record.value is not None}) > MAX_SERIES:
        raise TooLarge(f"The file holds over {MAX_SERIES} series. Split it.")
    for step in (one_for_each_place, drop_padding, use_totals):
        records = step(records)
    observed, meaning = _filed(records), records.meaning
    if meaning.is_export or meaning.is_forecastr or meaning.purpose == "covariate":
        return observed
    if meaning.species == "pink":
        observed = add_pink_run(observed)
    # A brood table's catch may be of the parents' year or of the brood, so it is not added to anything.
    by_brood = meaning.year_type == "brood" and not (meaning.is_wide or any(meaning.row_ages))
    return observed if by_brood else add_catch_to_escapement(observed)


def _filed(records: CellRecords) -> Observed:
    series, blanks = defaultdict(list), defaultdict(set)
    for record in records.records:
        if record.value is None:
            blanks[record.series].add(record.key)
        else:
            series[record.series].append(record.observation)
    return Observed(
        {name: tuple(rows) for name, rows in series.items()},
        {name: frozenset(keys) for name, keys in blanks.items()},
    ).after(records)
