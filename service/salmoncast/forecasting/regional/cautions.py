"""What can be added up, and what a reader should know about a total."""

from collections.abc import Mapping

from salmoncast.domain.distribution import Distribution
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.measure import Measure, noun
from salmoncast.forecasting.regional.correlation import PRIOR_CORRELATION, PRIOR_YEARS, Correlation
from salmoncast.forecasting.regional.record import RECORD_YEARS
from salmoncast.forecasting.regional.sums import HIGHEST_MEAN

NARROWEST_FIRST: tuple[Measure, ...] = ("index", "escapement", "harvest", "terminal_run", "run")
"""A mixed total goes by its narrowest measure, so that no catch is taken from fish that have escaped."""
NOTICEABLE_GAP = 0.02
"""Between the total and the sum of its table, as a share of that sum."""
MOST_NAMED = 3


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


def about_measures(measures: Mapping[str, Measure]) -> list[str]:
    groups = _grouped({stock: noun(measure) for stock, measure in measures.items()})
    if len(groups) > 1:
        return [
            f"This total adds different measures: {'; '.join(groups)}. It is called "
            f"{noun(common_measure(measures))}, the narrowest of them, but it is not purely that."
        ]
    if len(measures) > 1 and common_measure(measures) == "index":
        return ["This total adds indices, which makes sense only if they are all in the same unit."]
    return []


def about_species(species: Mapping[str, str | None]) -> list[str]:
    if len(set(species.values()) - {None}) < 2:
        return []
    groups = _grouped({stock: name or "no stated species" for stock, name in species.items()})
    return [f"This total adds different species: {'; '.join(groups)}. Each has its own subtotal."]


def about_headline(total: Distribution, sum_of_points: float) -> list[str]:
    notes = []
    gap = total.median - sum_of_points
    if abs(gap) > NOTICEABLE_GAP * abs(sum_of_points):
        reason = (
            "A run can beat its forecast by more than it can fall short, and among several stocks some "
            "usually do, so the middle of the total lies above the sum of the middles."
            if gap > 0
            else "Some of the stocks' forecasts are means, or lean low, so their sum lies above the middle "
            "of the total."
        )
        notes.append(
            f"The total is {_size(total.median)}, while the stocks' own forecasts add up to "
            f"{_size(sum_of_points)}. The total is the size with even odds of being passed. {reason}"
        )
    if total.sd > total.mean >= total.quantile(HIGHEST_MEAN):
        notes.append(
            "The total's upper tail is too long to average, so its mean is held at the 90th percentile. "
            "Go by the median and the intervals."
        )
    return notes


def about_record(correlation: Correlation, lengths: Mapping[str, int]) -> list[str]:
    """`lengths` holds the years for which each stock was forecast again."""
    notes = []
    if slow := [stock for stock, years in lengths.items() if years < RECORD_YEARS]:
        notes.append(
            f"To bound the time, the stocks with slow methods ({_some(slow)}) were forecast again for only "
            f"the last {lengths[slow[0]]} years, not {RECORD_YEARS}. That shortens the hindcast."
        )
    if correlation.mean is None or correlation.fewest_years >= PRIOR_YEARS:
        return notes
    if correlation.years < PRIOR_YEARS:
        notes.append(
            f"The stocks' past errors overlap in {correlation.years} years, so the total's interval rests "
            f"on an assumed correlation of {PRIOR_CORRELATION}, which is typical within a region."
        )
    else:
        notes.append(
            f"Some stocks' past errors overlap in {correlation.fewest_years} years, so their correlation "
            f"comes mostly from the other pairs and from an assumed {PRIOR_CORRELATION}."
        )
    return notes


def _grouped(kinds: Mapping[str, str]) -> list[str]:
    """Such as "coho (taku, stikine)"."""
    return [
        f"{kind} ({_some([stock for stock in kinds if kinds[stock] == kind])})"
        for kind in sorted(set(kinds.values()))
    ]


def _some(stocks: list[str]) -> str:
    more = len(stocks) - MOST_NAMED
    return ", ".join(stocks[:MOST_NAMED]) + (f" and {more} more" if more > 0 else "")


def _size(value: float) -> str:
    """Indices are small numbers, and need their decimals."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"
