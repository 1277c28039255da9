"""A regression of log counts, which most of the models here are."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.bounded import TIMES_THE_RECORD, AtMost, bounded_log_t, lognormal_moments
from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History
from salmoncast.domain.results.forecast import Fit, Parameter
from salmoncast.domain.series import Floats, Ints
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.domain.wording.words import figure
from salmoncast.fitting.least_squares import LeastSquares, least_squares
from salmoncast.models.shared.covariates import Covariate
from salmoncast.models.shared.part import Part
from salmoncast.models.shared.recency import RECENT_YEARS, check_fit_is_recent
from salmoncast.models.shared.small_counts import (
    floor_of,
    kept_above_none,
    log_shift,
    recent_level,
    shift_to,
    tempering,
)
from salmoncast.models.shared.wording import (
    count_extrapolation,
    covariate_extrapolation,
    response,
    shift_warnings,
    subject,
)

FAR_OFF = math.log(2)
"""A fit that has missed each recent year on the same side, by this much on average, earns a warning."""
FAR_ABOVE_MEDIAN = 2
UPPER_QUARTILE = 0.6745
"""Of the standard normal."""

SKEWED = Kind(
    "skewed",
    "The point is a mean that lies far above the median.",
    "{who} is so variable that its mean is over twice its median. Go by the median.",
)
_DRIFTED = (
    "{who} came in {side} this fit in each of its last {years} years, by a factor of {factor} on average. "
)
DRIFTED = Kind(
    "drifted",
    "The last five years all fell well to one side of the fit.",
    _DRIFTED + "If the stock has changed, set `first_year`.",
    _DRIFTED + "If the stock has changed, its early years should be left out.",
)


@dataclass(frozen=True)
class Design:
    """ln(count) = offset + terms @ coefficients. Each array ends with a row for the forecast year."""

    years: Ints
    terms: dict[str, Floats]
    predictor: str
    """What `x` is: the quantity to plot the fit against."""
    x: Floats
    offset: Floats | None = None
    counts: dict[str, Floats] = field(default_factory=dict)
    """The counts of fish that the terms and the offset were made from, by name."""
    covariates: dict[str, Floats] = field(default_factory=dict)
    """Further terms, as they stand."""
    shift: float = 0.0
    """What was added to the counts before their logs were taken."""
    spare_years: int = 0
    """The latest years, which this design can never fit."""

    def laid_out(self, counts: Floats) -> tuple[list[str], Floats, Floats, Ints]:
        """The coefficients' names, the matrix, the offset, and the rows in which everything is known."""
        terms = {"intercept": np.ones(len(self.years))} | self.terms | self.covariates
        matrix = np.column_stack(list(terms.values()))
        offset = np.zeros(len(matrix)) if self.offset is None else self.offset
        usable = np.flatnonzero(~np.isnan(counts + matrix[:-1].sum(axis=1) + offset[:-1]))
        return list(terms), matrix, offset, usable


def covariate_terms(
    covariates: Sequence[Covariate], history: History, years: Ints, age: Age | None
) -> dict[str, Floats]:
    """Their values by label, for `years` whose last is the forecast year."""
    for covariate in covariates:
        covariate.value_for(history, int(years[-1]), age)
    return {covariate.label: covariate.values(history, years, age) for covariate in covariates}


def parameters(names: Sequence[str], fit: LeastSquares, age: Age | None) -> list[Parameter]:
    estimates = zip(names, fit.coefficients.tolist(), fit.se.tolist(), strict=True)
    return [*(Parameter(*row, age) for row in estimates), Parameter("sigma", math.sqrt(fit.mse), None, age)]


def log_regression(
    history: History, age: Age | None, counts: Floats, design: Design, point_is_mean: bool = False
) -> Part:
    """Fit on the years where everything is known. `counts` has no row for the forecast year."""
    who, year = subject(history, age), int(design.years[-1])
    names, matrix, offset, usable = design.laid_out(counts)
    counts, years = counts[usable], design.years[usable]
    floor = floor_of(counts)
    shift = float(shift_to(floor, counts))
    logs = np.log(counts + shift)
    y = logs - offset[usable]
    fit = least_squares(matrix[usable], y, who)
    check_fit_is_recent(history, age, years, year, design.spare_years)

    location, variance = fit.predict(matrix[-1])
    location += offset[-1]
    if shift:
        location = float(kept_above_none(location, shift, recent_level(counts[years < year])))
    record, kept = float(counts.max()), float(tempering(fit.residuals, counts, floor)) if shift else 1.0
    distribution = bounded_log_t(location, math.sqrt(kept * variance), fit.df, shift, record)
    point = distribution.median
    if point_is_mean:
        point, _ = lognormal_moments(location, math.sqrt(kept * fit.mse), shift, distribution.ceiling)
        distribution.moments = point, distribution.sd
    growth = max((x[-1] / (x[usable].max() or 1) for x in design.counts.values()), default=1.0)
    check_within_reason(who, distribution, record, growth)

    warnings = list(shift_warnings(who, shift, design.shift))
    doubts = list(drift_warnings(who, fit.residuals[years < year]))
    if point > FAR_ABOVE_MEDIAN * distribution.median > 0:
        doubts.append(SKEWED(who=who))
    for name, x in design.counts.items():
        warnings += count_extrapolation(who, name, x[-1], x[usable].min(), x[usable].max())
    for name, x in design.covariates.items():
        warnings += covariate_extrapolation(who, name, x[-1], x[usable].min(), x[usable].max())
    fitted = np.maximum(np.exp(logs - fit.residuals) - shift, 0)
    axes = design.predictor, response(history, age)
    plot = Fit(age, *axes, years, design.x[usable], counts, fitted, design.x[-1], True, fit.statistics(y))
    estimates = parameters(names, fit, age)
    return Part(
        age, point, distribution, estimates, plot, warnings, (years, fit.residuals), len(years), doubts
    )


def coefficient(history: History, age: Age | None, counts: Floats, design: Design, name: str) -> float:
    """One coefficient of the same regression, for a model that bounds it."""
    names, matrix, offset, usable = design.laid_out(counts)
    y = np.log(counts[usable] + log_shift(counts[usable])) - offset[usable]
    return float(least_squares(matrix[usable], y, subject(history, age)).coefficients[names.index(name)])


def within_reason(forecast: AtMost, record: float, growth: float) -> bool:
    """Whether the median is of the order of the `record`, and three quarters lie under the ceiling.

    `growth` is the predictor over the largest one fitted, and the median may grow as much.
    """
    logs = forecast.inner
    assert isinstance(logs, StudentT)
    too_wide = logs.loc + UPPER_QUARTILE * logs.scale > math.log(max(forecast.ceiling, 1) + logs.shift)
    return not too_wide and forecast.median <= TIMES_THE_RECORD * max(record, 1) * max(growth, 1)


def check_within_reason(who: str, forecast: AtMost, record: float, growth: float) -> None:
    if not within_reason(forecast, record, growth):
        lower, upper = map(figure, forecast.interval(0.5))
        raise InsufficientData(
            f"{who} would be extrapolated beyond reason, with even odds of {lower} to {upper} against a "
            f"record of {figure(record)}. Check the values that it rests on, or use another model."
        )


def drift_warnings(who: str, residuals: Floats) -> tuple[Notice, ...]:
    """A warning if the stock has moved away from a fit that weighs old years as much as new ones."""
    recent = residuals[-RECENT_YEARS:].tolist()
    miss = sum(recent) / RECENT_YEARS
    if len(recent) < RECENT_YEARS or abs(miss) < FAR_OFF or min(recent) * max(recent) <= 0:
        return ()
    side = "above" if miss > 0 else "below"
    return (DRIFTED(who=who, side=side, years=RECENT_YEARS, factor=round(math.exp(abs(miss)), 1)),)
