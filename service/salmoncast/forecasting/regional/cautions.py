"""What can be added up, and what a reader should know about a total."""

from collections.abc import Mapping

from salmoncast.domain.distribution import Distribution
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.measure import Measure, noun
from salmoncast.domain.wording.notices import Kind, Notice, frame
from salmoncast.domain.wording.words import joined, worded
from salmoncast.forecasting.regional.correlation import PRIOR_CORRELATION, PRIOR_YEARS, Correlation
from salmoncast.forecasting.regional.record import RECORD_YEARS
from salmoncast.forecasting.regional.sums import HIGHEST_MEAN

NARROWEST_FIRST: tuple[Measure, ...] = ("index", "escapement", "harvest", "terminal_run", "run")
"""A mixed total goes by its narrowest measure, so that no catch is taken from fish that have escaped."""
NOTICEABLE_GAP = 0.02
"""Between the total and the sum of its table, as a share of that sum."""
MOST_NAMED = 3

MIXED_MEASURES = Kind(
    "mixed_measures",
    "A total adds stocks that count different things, or indices.",
    "This total adds different measures: {groups}. It is called {counted}, the narrowest of them, but it is "
    "not purely that.",
)
INDICES = MIXED_MEASURES.variant(
    "This total adds indices, which makes sense only if they are all in the same unit."
)
MIXED_SPECIES = Kind(
    "mixed_species",
    "A total adds different species.",
    "This total adds different species: {groups}. Each has its own subtotal.",
)
_GAP = (
    "The total is {total:size}, while the stocks' own forecasts add up to {added:size}. The total is the "
    "size with even odds of being passed. "
)
ABOVE_THE_SUM = Kind(
    "total_differs_from_sum",
    "A total's median differs from the sum of its stocks' forecasts.",
    _GAP + "A run can beat its forecast by more than it can fall short, and among several stocks some "
    "usually do, so the middle of the total lies above the sum of the middles.",
)
BELOW_THE_SUM = ABOVE_THE_SUM.variant(
    _GAP
    + "Some of the stocks' forecasts are means, or lean low, so their sum lies above the middle of the total."
)
MEAN_HELD = Kind(
    "mean_held",
    "A total's mean is held at its 90th percentile.",
    "The total's upper tail is too long to average, so its mean is held at the 90th percentile. Go by the "
    "median and the intervals.",
)
SHORTENED_RECORD = Kind(
    "shortened_record",
    "A total's slow methods were tried on fewer past years.",
    "To bound the time, the stocks with slow methods ({stocks}) were forecast again for only the last "
    "{years} years, not {usual}. That shortens the hindcast.",
)
ASSUMED_CORRELATION = Kind(
    "assumed_correlation",
    "The stocks' records overlap too little to show how their errors go together.",
    "The stocks' past errors overlap in {years} years, so the total's interval rests on an assumed "
    "correlation of {prior}, which is typical within a region.",
)
PARTLY_ASSUMED = ASSUMED_CORRELATION.variant(
    "Some stocks' past errors overlap in {years} years, so their correlation comes mostly from the other "
    "pairs and from an assumed {prior}."
)
OF_STOCK = frame("{stock}: {notice}")


def common_measure(measures: Mapping[str, Measure]) -> Measure:
    """What the total of these stocks is said to count."""
    indices = [stock for stock, measure in measures.items() if measure == "index"]
    fish = [stock for stock in measures if stock not in indices]
    if indices and fish:
        raise InvalidInput(
            f"An index ({_some(indices)}) cannot be added to counts of fish ({_some(fish)}). "
            "Name the `stocks` of one kind, or correct the stocks' `measure`."
        )
    return min(measures.values(), key=NARROWEST_FIRST.index)


def about_measures(measures: Mapping[str, Measure]) -> list[Notice]:
    groups = _grouped({stock: noun(measure) for stock, measure in measures.items()})
    if len(groups) > 1:
        return [MIXED_MEASURES(groups=joined("; ", groups), counted=noun(common_measure(measures)))]
    return [INDICES()] if len(measures) > 1 and common_measure(measures) == "index" else []


def about_species(species: Mapping[str, str | None]) -> list[Notice]:
    if len(set(species.values()) - {None}) < 2:
        return []
    groups = _grouped({stock: name or "no stated species" for stock, name in species.items()})
    return [MIXED_SPECIES(groups=joined("; ", groups))]


def about_headline(total: Distribution, sum_of_points: float) -> list[Notice]:
    notes = []
    gap = total.median - sum_of_points
    if abs(gap) > NOTICEABLE_GAP * abs(sum_of_points):
        notes.append((ABOVE_THE_SUM if gap > 0 else BELOW_THE_SUM)(total=total.median, added=sum_of_points))
    if total.sd > total.mean >= total.quantile(HIGHEST_MEAN):
        notes.append(MEAN_HELD())
    return notes


def about_record(correlation: Correlation, lengths: Mapping[str, int]) -> list[Notice]:
    """`lengths` holds the years for which each stock was forecast again."""
    notes = []
    if slow := [stock for stock, years in lengths.items() if years < RECORD_YEARS]:
        notes.append(SHORTENED_RECORD(stocks=_some(slow), years=lengths[slow[0]], usual=RECORD_YEARS))
    if correlation.mean is None or correlation.fewest_years >= PRIOR_YEARS:
        return notes
    if correlation.years < PRIOR_YEARS:
        return [*notes, ASSUMED_CORRELATION(years=correlation.years, prior=PRIOR_CORRELATION)]
    return [*notes, PARTLY_ASSUMED(years=correlation.fewest_years, prior=PRIOR_CORRELATION)]


def _grouped(kinds: Mapping[str, str]) -> list[str]:
    """Such as "coho (taku, stikine)"."""
    return [
        worded(
            "{kind} ({stocks})", kind=kind, stocks=_some([stock for stock in kinds if kinds[stock] == kind])
        )
        for kind in sorted(set(kinds.values()))
    ]


def _some(stocks: list[str]) -> str:
    more = len(stocks) - MOST_NAMED
    return joined("", [joined(", ", stocks[:MOST_NAMED]), f" and {more} more" if more > 0 else ""])
