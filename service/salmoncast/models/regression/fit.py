"""From a regression's options and a history to the forecast of one age, or of a total."""

import math
from collections.abc import Iterator

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History
from salmoncast.domain.results.forecast import Fit, Parameter
from salmoncast.domain.series import Floats, Mask
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.fitting.least_squares import check_design
from salmoncast.fitting.linear.sample import Fitted, Sample
from salmoncast.models.regression.equation import equation_of
from salmoncast.models.regression.form import Form
from salmoncast.models.regression.on_covariates import cycle_in_errors
from salmoncast.models.regression.table import SPARE_YEARS, Table, counts_of
from salmoncast.models.regression.terms import measured
from salmoncast.models.shared.log_regression import drift_warnings
from salmoncast.models.shared.part import NEGATIVE_TOTAL, Part
from salmoncast.models.shared.recency import RECENT_YEARS
from salmoncast.models.shared.small_counts import log_shift
from salmoncast.models.shared.wording import (
    CYCLE_MISSED,
    TINY_COUNTS,
    count_extrapolation,
    covariate_extrapolation,
    response,
    subject,
)

LARGEST_LOG = 200.0
"""Keeps a wild fit finite."""

_NO_LOGARITHM = "{who} leaves {years:list} out of its fit, since a value of zero or less has no logarithm."
NO_LOGARITHM = Kind(
    "no_logarithm",
    "Years were left out of a regression, since a value under a logarithm was zero or less.",
    _NO_LOGARITHM + " To keep them, give `add`.",
    _NO_LOGARITHM + " Adding one before taking logarithms would keep them.",
)
STALE_FIT = Kind(
    "stale_fit",
    "A regression could use none of the latest years.",
    "{who} is fitted only up to {last}, and so ignores {years:of more recent year}.",
)
AS_THEY_ARE = TINY_COUNTS.variant(
    "{who} has tiny counts, as low as {least:size}, which are fitted as they are. On the log scale they can "
    "decide the whole fit."
)
CYCLE_IN_ERRORS = CYCLE_MISSED.variant("{who} has a {period}-year cycle that its terms miss.")
NEGATIVE = NEGATIVE_TOTAL.variant("{who} comes out negative ({point:,.0f}), so its forecast stops at zero.")


def prepared(
    form: Form, history: History, year: int, age: Age | None, counts: Floats, who: str
) -> tuple[Table, Mask, Sample]:
    """Raises every refusal that can be found without fitting."""
    terms = form.terms or ()
    table = Table.of_terms(form, terms, history, year, age, counts)
    used = table.usable()
    if used.sum() < len(terms) + SPARE_YEARS:
        raise InsufficientData(
            f"{who} needs at least {len(terms) + SPARE_YEARS} usable years to fit, and has {used.sum()}."
        )
    if not (terms or form.intercept or form.arima):
        raise InsufficientData(f"{who} has nothing to fit, with no terms and no intercept.")
    return table, used, table.sample(used, history.left_out)


def check_part(form: Form, history: History, year: int, age: Age | None) -> Part:
    """Stands in for the part, on the request path."""
    who = subject(history, age)
    sample = prepared(form, history, year, age, counts_of(history, year, age), who)[2]
    check_design(sample.design(form.intercept)[:-1], who)
    return Part(age, 0, StudentT(0, 0))


def distribution_of(form: Form, mean: float, sd: float, df: float, variance: float) -> StudentT:
    """Its median is the point. `mean` is the fit on the scale of the return, or of its logarithm."""
    if form.response == "count":
        return StudentT(mean, sd, df)
    if form.point == "median":
        return StudentT(mean, sd, df, True, form.add)
    point = StudentT(mean + variance / 2, sd, df, True, form.add)
    return StudentT(point.loc, sd, df, True, form.add, stated_mean=point.median)


def in_fish(form: Form, values: Floats) -> Floats:
    counts = values if form.response == "count" else np.exp(np.minimum(values, LARGEST_LOG)) - form.add
    return np.maximum(counts, 0)


def fit_part(
    form: Form,
    history: History,
    year: int,
    column: Age | None,
    age: Age | None = None,
    counts: Floats | None = None,
) -> Part:
    """A caller may give the `age` of a run that has none, and other `counts` to fit than the `column`'s."""
    who, age = subject(history, column), age or column
    counts = counts_of(history, year, column) if counts is None else counts
    table, used, sample = prepared(form, history, year, age, counts, who)
    fit = form.fit(sample, who)
    distribution = distribution_of(form, fit.mean + table.offset[-1], fit.sd, fit.df, fit.variance)

    rows = np.flatnonzero(used)[-len(fit.residuals) :]
    years, observed = table.years[rows], table.counts[rows]
    fitted = in_fish(form, table.y[rows] + table.offset[rows] - fit.residuals)
    names = [term.words(age) for term in form.terms or ()]
    what = response(history, column)
    equation = equation_of(form, fit, names, what, column, table, rows, fitted, distribution.median)
    equation.years_fitted = table.years[:-1][used].tolist()
    predictor, x = "return year", table.years.astype(float)
    for i, term in list(measured(form.terms or ()))[:1]:
        predictor, x = term.noun(age), term.raw(history, table.years, age) if term.log else table.x[:, i]
    plot = Fit(
        column, predictor, what, years, x[rows], observed, fitted, x[-1], distribution.log, fit.statistics
    )
    parameters = [Parameter(one.name, one.estimate, one.se, column) for one in equation.coefficients]
    part = Part(
        column,
        distribution.median,
        distribution,
        [*parameters, Parameter("sigma", math.sqrt(fit.variance), None, column)],
        plot,
        [*_warnings(form, fit, table, used, who), *_extrapolations(form, table, used, age, who)],
        (years, fit.residuals),
        int(used.sum()),
        equation=equation,
    )
    if not distribution.log:
        return part
    cycle = [CYCLE_IN_ERRORS(who=who, period=period)] if (period := cycle_in_errors(part)) > 1 else []
    return part._replace(doubts=[*drift_warnings(who, fit.residuals[years < year]), *cycle])


def _warnings(form: Form, fit: Fitted, table: Table, used: Mask, who: str) -> Iterator[Notice]:
    past, year = table.years[:-1], table.years[-1]
    known = table.wanted & ~np.isnan(table.y) & ~np.isnan(table.x[:-1]).any(axis=1)
    if (known & ~used).any():
        yield NO_LOGARITHM(who=who, years=tuple(past[known & ~used].tolist()))
    last = past[used][-1]
    if (ignored := int((table.wanted & (past > last) & (past < year)).sum())) >= RECENT_YEARS:
        yield STALE_FIT(who=who, last=int(last), years=ignored)
    if form.response == "count":
        if fit.mean < 0:
            yield NEGATIVE(who=who, point=fit.mean)
    elif log_shift(table.counts[used] + form.add):
        yield AS_THEY_ARE(who=who, least=float(table.counts[used].min()))


def _extrapolations(form: Form, table: Table, used: Mask, age: Age | None, who: str) -> Iterator[Notice]:
    for i, term in measured(form.terms or ()):
        values = np.exp(table.x[:, i]) - term.add if term.log else table.x[:, i]
        ends = float(values[-1]), float(values[:-1][used].min()), float(values[:-1][used].max())
        check = count_extrapolation if term.log and ends[1] >= 0 else covariate_extrapolation
        yield from check(who, term.noun(age), *ends)
