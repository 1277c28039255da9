"""A regression of log counts, which most of the models here are."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import StudentT
from salmoncast.domain.forecast import Fit, Parameter
from salmoncast.domain.history import History
from salmoncast.domain.series import Floats, Ints
from salmoncast.fitting.least_squares import LeastSquares, least_squares
from salmoncast.models.shared.by_age import Part, log_shift, response, shift_warnings, subject
from salmoncast.models.shared.covariates import Covariate


@dataclass(frozen=True)
class Design:
    """ln(count) = offset + terms @ coefficients. Each array ends with a row for the forecast year."""

    years: Ints
    terms: dict[str, Floats]
    predictor: str
    """What `x` is: the quantity to plot the fit against."""
    x: Floats
    offset: Floats | None = None

    @property
    def matrix(self) -> Floats:
        return np.column_stack([np.ones(len(self.years)), *self.terms.values()])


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
    matrix = design.matrix
    offset = np.zeros(len(matrix)) if design.offset is None else design.offset
    usable = np.flatnonzero(~np.isnan(counts + matrix[:-1].sum(axis=1) + offset[:-1]))
    counts = counts[usable]
    shift = log_shift(counts)
    logs = np.log(counts + shift)
    y = logs - offset[usable]
    fit = least_squares(matrix[usable], y, subject(age))
    location, variance = fit.predict(matrix[-1])
    location += offset[-1]
    mean = max(math.exp(location + fit.mse / 2) - shift, 0) if point_is_mean else None
    distribution = StudentT(location, math.sqrt(variance), fit.df, True, shift, mean)
    years = design.years[usable]
    plot = Fit(
        age,
        design.predictor,
        response(history, age),
        years,
        design.x[usable],
        counts,
        np.maximum(np.exp(logs - fit.residuals) - shift, 0),
        float(design.x[-1]),
        True,
        fit.statistics(y),
    )
    return Part(
        age,
        distribution.median if mean is None else mean,
        distribution,
        parameters(["intercept", *design.terms], fit, age),
        plot,
        shift_warnings(age, shift),
        (years, fit.residuals),
    )
