"""The warnings that go with one year's forecast."""

import math
from collections.abc import Iterator, Mapping, Sequence

import numpy as np

from salmoncast.domain.age import Age, list_ages
from salmoncast.domain.history import History
from salmoncast.domain.results.forecast import AgeForecast, Forecast, Member
from salmoncast.domain.series import Ints
from salmoncast.domain.wording.notices import Kind, Notice, frame
from salmoncast.domain.wording.words import Worded, plain
from salmoncast.evaluation.cautions import FURTHEST_CHECKED, YEARS_AHEAD
from salmoncast.models.ensemble.blend import OTHER_UNIT
from salmoncast.models.ensemble.members import CYCLES, covariate_name, within_reach
from salmoncast.models.ensemble.record import EnsembleRecord
from salmoncast.models.ensemble.spread import SPARSE_SHARE
from salmoncast.models.ensemble.table import RECENT_YEARS
from salmoncast.models.shared.combination import DROPPED
from salmoncast.models.shared.covariates import Covariate
from salmoncast.models.shared.recency import LAPSED_AGE, UNAGED_YEARS
from salmoncast.models.shared.wording import EXTRAPOLATED, SHORT

# All of these are chosen.
FEW_ERRORS = 6
MAJOR_SHARE = 0.1
"""A dropped member earns a warning if its age is this share of the run, and it would have had this weight."""
MUCH_WEIGHT = 0.25
"""Members that extrapolate earn a warning if together they have this weight."""
MUCH_OVERREACH = 0.5
"""Or if they lie so far out that they widen the interval by over a tenth."""
FAR_APART = 5.0
"""The factor between two blended forecasts that earns a warning."""

NO_PREDICTOR = "its predictor is missing for this year"
WILD = "its forecast is wild"
NEGATIVE = "its forecast is negative"

OF_MEMBER = frame("Member `{member}`: {notice}", "In the member {member}: {notice}")
MEMBERS_DROPPED = DROPPED.variant("Dropped {members:list}{whose}: {why}.")
MEMBER_EXTRAPOLATED = EXTRAPOLATED.variant(
    "The forecast{whose} is extrapolated: this year's predictor of {member} lies far outside the years that "
    "were fitted. Check that it is right."
)
COVARIATE_HELD = EXTRAPOLATED.variant(
    "Covariate {covariate} is {value}, far outside the {low} to {high} that were fitted, so it counts as "
    "only {held}. Check that it is right."
)
FEW_PAST_ERRORS = SHORT.variant(
    "The interval rests mostly on other stocks: this one has only {errors} past errors."
)
FROM_TOTALS = UNAGED_YEARS.variant("Too few recent years have ages, so the run is forecast from its totals.")
SPLIT_BY_SHARES = UNAGED_YEARS.variant(
    "The total of {years:list} has no ages, so it is split by the ages' usual shares."
)
COVARIATE_UNUSED = Kind(
    "covariate_unused",
    "A covariate has too few years to be used.",
    "Covariate {covariate} has too few years beside the returns, so it is not used.",
)
NOT_BLENDED = Kind(
    "not_blended",
    "The other forecast is missing or in another unit, so ours stands alone.",
    "Series {series!r} has no forecast above zero for {year}, so this forecast is not blended.",
)
BLEND_IN_OTHER_UNIT = NOT_BLENDED.variant(
    "Series {series!r} gives {other:size} for {year}, over {factor:.0f} times away from our {own:size}, so "
    "this forecast is not blended. Check that the series is in the unit of the run."
)
BLEND_FAR_APART = Kind(
    "blend_far_apart",
    "The two blended forecasts differ by over five times.",
    "The two blended forecasts are far apart: {own:size} here and {other:size} in series {series!r}. Check "
    "that both are of the same ages and in the same unit.",
)
SPARSE = Kind(
    "sparse_run",
    "Many years have next to no fish.",
    "Many years have next to no fish, so the point says little. Go by the intervals and the odds.",
)
WIDENED = YEARS_AHEAD.variant(
    "The last count is {gap} years before the forecast, so the interval is widened.{unchecked}"
)


def for_year(
    record: EnsembleRecord,
    row: int,
    members: Sequence[Member],
    ages: Sequence[AgeForecast],
    used: Mapping[str, Forecast],
    past_errors: int,
) -> list[Notice]:
    """`used` holds the forecasts of the user's own members."""
    warnings = [*_dropped(record, row, members, ages)]
    warnings += [
        OF_MEMBER(member=name, notice=note) for name, forecast in used.items() for note in forecast.warnings
    ]
    if not record.outcomes:
        warnings += [*_extrapolated(record, row, ages), *_about_ages(record, row)]
    warnings += _about_the_blend(record, row)
    if past_errors < FEW_ERRORS:
        warnings.append(FEW_PAST_ERRORS(errors=past_errors))
    return [*warnings, *_about_the_counts(record, row)]


def about_covariate(
    covariate: Covariate, history: History, years: Ints, forecast: Forecast
) -> Iterator[Notice]:
    """`years` end with the forecast's."""
    ages = [member.age for member in forecast.members if covariate_name(covariate) in member.name]
    if not ages:
        yield COVARIATE_UNUSED(covariate=covariate.label)
    for age in dict.fromkeys(ages):
        values = covariate.values(history, years, age)
        held = within_reach(values)
        if abs(values[-1] - held[-1]) > 0:
            low, high = (f"{end(held[:-1]):,.6g}" for end in (np.nanmin, np.nanmax))
            value, used = f"{values[-1]:,.6g}", f"{held[-1]:,.6g}"
            yield COVARIATE_HELD(covariate=covariate.label, value=value, low=low, high=high, held=used)
            return


def _dropped(
    record: EnsembleRecord, row: int, members: Sequence[Member], ages: Sequence[AgeForecast]
) -> Iterator[Notice]:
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
                dropped.setdefault((member.age, member.dropped), []).append(_quoted(member.name))
    for (age, why), names in dropped.items():
        yield MEMBERS_DROPPED(members=tuple(names), age=age, whose=f" for age {age}" if age else "", why=why)


def _extrapolated(record: EnsembleRecord, row: int, ages: Sequence[AgeForecast]) -> Iterator[Notice]:
    average = record.ages.average if ages and record.ages else record.totals
    for age in _major(ages):
        column = record.table.ages.index(age) if age else 0
        weights = average.weights[row, column] * (average.overreach[row, column] > 0)
        widening = average.weights[row, column] @ average.overreach[row, column]
        if weights.sum() >= MUCH_WEIGHT or widening >= MUCH_OVERREACH:
            member = _quoted(average.names[weights.argmax()])
            yield MEMBER_EXTRAPOLATED(age=age, whose=f" of age {age}" if age else "", member=member)


def _quoted(name: str) -> Worded:
    return Worded(f"`{name}`", f"“{plain(name)}”")


def _major(ages: Sequence[AgeForecast]) -> list[Age | None]:
    total = sum(part.point for part in ages)
    return [part.age for part in ages if part.point >= MAJOR_SHARE * total] if ages else [None]


def _about_ages(record: EnsembleRecord, row: int) -> Iterator[Notice]:
    table = record.table
    if not table.by_age[row]:
        if table.aged[:row].any():
            yield FROM_TOTALS()
        return
    if retired := [table.ages[i] for i in np.flatnonzero(table.retired[row] & table.chosen)]:
        yield LAPSED_AGE(ages=list_ages(retired), years=RECENT_YEARS)
    recent = np.flatnonzero(table.counted[:row])[-RECENT_YEARS:]
    if unaged := table.years[recent[~table.aged[recent]]].tolist():
        yield SPLIT_BY_SHARES(years=tuple(unaged))


def _about_the_blend(record: EnsembleRecord, row: int) -> Iterator[Notice]:
    if not record.blended:
        return
    series, year = record.blended.outside.series, record.table.years[row]
    other, own = record.blended.other.item(row), record.own_points.item(row)
    yield from record.blended.outside.warnings(row)
    if not other > 0:
        yield NOT_BLENDED(series=series, year=year)
    elif math.isnan(record.blended.other_weight[row]):
        yield BLEND_IN_OTHER_UNIT(series=series, other=other, year=year, factor=OTHER_UNIT, own=own)
    elif max(other / own, own / other) > FAR_APART:
        yield BLEND_FAR_APART(own=own, other=other, series=series)


def _about_the_counts(record: EnsembleRecord, row: int) -> Iterator[Notice]:
    table = record.table
    if record.totals.scale.blank_share[row, 0] >= SPARSE_SHARE and not _follows_a_cycle(record, row):
        yield SPARSE()
    if table.years_ahead[row] > 1:
        gap = table.years[row] - table.years[np.flatnonzero(table.counted[:row])[-1]]
        unchecked = (
            f" It has been checked only to {FURTHEST_CHECKED} years." if gap > FURTHEST_CHECKED else ""
        )
        yield WIDENED(gap=gap, unchecked=unchecked)


def _follows_a_cycle(record: EnsembleRecord, row: int) -> bool:
    """As pink salmon do whose off years are stored as zeros."""
    weights = zip(record.totals.names, record.totals.weights[row, 0], strict=True)
    return any(name in CYCLES and weight > 0.5 for name, weight in weights)
