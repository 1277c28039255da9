"""The warnings that go with one year's forecast."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from salmoncast.domain.age import Age, list_ages
from salmoncast.domain.forecast import AgeForecast, Forecast, Member
from salmoncast.models.ensemble.blend import OTHER_UNIT
from salmoncast.models.ensemble.members import CYCLES
from salmoncast.models.ensemble.record import Record
from salmoncast.models.ensemble.spread import SPARSE_SHARE
from salmoncast.models.ensemble.table import RECENT_YEARS

# All of these are chosen.
FEW_ERRORS = 6
MAJOR_SHARE = 0.1
"""A dropped member earns a warning if its age is this share of the run, and it would have had this weight."""
MUCH_WEIGHT = 0.25
"""Members that extrapolate earn a warning if together they have this weight."""
FAR_APART = 5.0
"""The factor between two blended forecasts that earns a warning."""
FURTHEST_CHECKED = 5
"""The most years ahead at which the benchmark measures the intervals."""

NO_PREDICTOR = "its predictor is missing for this year"
WILD = "its forecast is wild"
NEGATIVE = "its forecast is negative"


def fish(count: float) -> str:
    return f"{count:,.0f}" if count >= 100 else f"{count:.3g}"


def for_year(
    record: Record,
    row: int,
    members: Sequence[Member],
    ages: Sequence[AgeForecast],
    used: Mapping[str, Forecast],
    past_errors: int,
) -> list[str]:
    """`used` holds the forecasts of the user's own members."""
    warnings = [*_dropped(record, row, members, ages)]
    warnings += [f"Member `{name}`: {text}" for name, forecast in used.items() for text in forecast.warnings]
    if not record.outcomes:
        warnings += [*_extrapolated(record, row, ages), *_about_ages(record, row)]
    warnings += _about_the_blend(record, row)
    if past_errors < FEW_ERRORS:
        warnings.append(
            f"The interval rests mostly on other stocks: this one has only {past_errors} past errors."
        )
    return [*warnings, *_about_the_counts(record, row)]


def _dropped(
    record: Record, row: int, members: Sequence[Member], ages: Sequence[AgeForecast]
) -> Iterator[str]:
    average = record.ages.average if ages and record.ages else record.totals
    major = _major(ages)
    dropped: dict[tuple[Age | None, str], list[str]] = {}
    for member in members:
        if member.dropped and member.age in major:
            column = record.table.ages.index(member.age) if member.age else 0
            if (
                record.outcomes
                or average.earned[row, column, average.names.index(member.name)] >= MAJOR_SHARE
            ):
                dropped.setdefault((member.age, member.dropped), []).append(f"`{member.name}`")
    for (age, why), names in dropped.items():
        yield f"Dropped {', '.join(names)}{f' for age {age}' if age else ''}: {why}."


def _extrapolated(record: Record, row: int, ages: Sequence[AgeForecast]) -> Iterator[str]:
    average = record.ages.average if ages and record.ages else record.totals
    for age in _major(ages):
        column = record.table.ages.index(age) if age else 0
        weights = average.weights[row, column] * (average.overreach[row, column] > 0)
        if weights.sum() >= MUCH_WEIGHT:
            yield (
                f"The forecast{f' of age {age}' if age else ''} is extrapolated: this year's predictor of "
                f"`{average.names[weights.argmax()]}` lies far outside the years that were fitted. Check "
                "that it is right."
            )


def _major(ages: Sequence[AgeForecast]) -> list[Age | None]:
    total = sum(part.point for part in ages)
    return [part.age for part in ages if part.point >= MAJOR_SHARE * total] if ages else [None]


def _about_ages(record: Record, row: int) -> Iterator[str]:
    table = record.table
    if not table.by_age[row]:
        if table.aged[:row].any():
            yield "Too few recent years have ages, so the run is forecast from its totals."
        return
    if retired := [table.ages[i] for i in np.flatnonzero(table.retired[row] & table.chosen)]:
        yield (
            f"The forecast leaves out age {list_ages(retired)}, which has not been recorded in the last "
            f"{RECENT_YEARS} years with ages."
        )
    recent = np.flatnonzero(table.counted[:row])[-RECENT_YEARS:]
    if unaged := table.years[recent[~table.aged[recent]]].tolist():
        listed = ", ".join(map(str, unaged))
        yield f"The total of {listed} has no ages, so it is split by the ages' usual shares."


def _about_the_blend(record: Record, row: int) -> Iterator[str]:
    if not record.blended:
        return
    series, year = record.blended.series, record.table.years[row]
    other, own = record.blended.other.item(row), record.own_points.item(row)
    if not other > 0:
        yield f"Series {series!r} has no forecast above zero for {year}, so this forecast is not blended."
    elif math.isnan(record.blended.other_weight[row]):
        yield (
            f"Series {series!r} gives {fish(other)} for {year}, over {OTHER_UNIT:.0f} times away from our "
            f"{fish(own)}, so this forecast is not blended. Check that the series is in the unit of the run."
        )
    elif max(other / own, own / other) > FAR_APART:
        yield (
            f"The two blended forecasts are far apart: {fish(own)} here and {fish(other)} in series "
            f"{series!r}. Check that both are of the same ages and in the same unit."
        )


def _about_the_counts(record: Record, row: int) -> Iterator[str]:
    table = record.table
    if record.totals.scale.blank_share[row, 0] >= SPARSE_SHARE and not _follows_a_cycle(record, row):
        yield "Many years have next to no fish, so the point says little. Go by the intervals and the odds."
    if table.years_ahead[row] > 1:
        gap = table.years[row] - table.years[np.flatnonzero(table.counted[:row])[-1]]
        unchecked = (
            f" It has been checked only to {FURTHEST_CHECKED} years." if gap > FURTHEST_CHECKED else ""
        )
        yield f"The last count is {gap} years before the forecast, so the interval is widened.{unchecked}"


def _follows_a_cycle(record: Record, row: int) -> bool:
    """As pink salmon do whose off years are stored as zeros."""
    weights = zip(record.totals.names, record.totals.weights[row, 0], strict=True)
    return any(name in CYCLES and weight > 0.5 for name, weight in weights)
