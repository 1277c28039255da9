"""A regression with ARIMA errors by exact Gaussian maximum likelihood: the plain path."""

import math

import numpy as np

from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.series import Floats
from salmoncast.fitting.least_squares import check_design, least_squares
from salmoncast.fitting.linear import arma, stepwise
from salmoncast.fitting.linear.climbing import NUDGE, around, climb, derivatives
from salmoncast.fitting.linear.sample import (
    Errors,
    Fitted,
    Sample,
    aicc,
    deviance,
    influence,
    least_squares_floor,
    scales,
)
from salmoncast.fitting.linear.whitening import Solved


def fit_arima(sample: Sample, errors: Errors, constant: bool, subject: str) -> Fitted:
    """With differenced errors, the `constant` is a steady trend."""
    peak = _Peak(sample, errors, constant)
    check_design(peak.design[:-1], subject, spare=1)
    if peak.spare < 1:
        raise InsufficientData(
            f"{subject} needs at least {len(sample.y) - peak.spare + 1} usable years to fit with these "
            f"ARIMA errors, and has {len(sample.y)}."
        )
    return peak.climbed().fitted()


def fit_auto_arima(sample: Sample, intercept: bool, period: int, subject: str) -> Fitted:
    residuals = least_squares(sample.design(True)[:-1], sample.y, subject).residuals
    exact = residuals @ residuals <= least_squares_floor(sample.y)
    differences = int(not exact and stepwise.needs_difference(residuals))
    peaks: dict[stepwise.Trial, _Peak] = {}
    search = stepwise.search(period, intercept)
    trial = next(search)
    try:
        while True:
            peaks[trial] = _Peak(sample, Errors(trial.order, differences, period), trial.constant)
            trial = search.send(peaks[trial].score())
    except StopIteration as chosen:
        best = peaks[chosen.value]
    if math.isinf(best.aicc):
        raise InsufficientData(
            f"{subject} has too few usable years ({len(sample.y)}) to choose its ARIMA errors by AICc."
        )
    return best.fitted()


class _Peak:
    """The likelihood of one order, with the slopes and the variance profiled out."""

    def __init__(self, sample: Sample, errors: Errors, constant: bool) -> None:
        self.y, design, self.level = arma.differenced(sample, errors.differences)
        design = design if constant else design[:, 1:]
        self.scales, self.floor = scales(design), least_squares_floor(sample.y)
        self.design, self.times, self.errors, self.constant = (
            design / self.scales,
            sample.times,
            errors,
            constant,
        )
        self.size = sum(errors.order)
        self.spare = len(self.y) - design.shape[1] - self.size
        self.partials, self.aicc = np.zeros(self.size), math.inf

    def climbed(self) -> "_Peak":
        if self._solve(self.partials[None]).squares[0] > self.floor:  # an exact fit has no errors to model
            self.partials = climb(lambda partials: self._deviances(self._solve(partials)), self.size)
        deviances = self._deviances(self._solve(self.partials[None]))
        self.aicc = float(aicc(deviances[0], len(self.y) - self.spare, len(self.y)))
        return self

    def score(self) -> float:
        """The AICc as the stepwise search sees it."""
        if math.isinf(aicc(0.0, len(self.y) - self.spare, len(self.y))):
            return math.inf
        try:
            check_design(self.design[:-1], "", spare=1)
        except InsufficientData:  # a term for the year, once differenced, repeats the trend
            return math.inf
        self.climbed()
        near = arma.near_unit_root(self.partials[None], self.errors.order, self.errors.period)[0]
        return math.inf if near else self.aicc

    def fitted(self) -> Fitted:
        points = around(self.partials) if self.size else self.partials[None]
        solved = self._solve(points)
        slopes, mean, residuals, unit_covariance = solved.first()
        squares = float(solved.squares[0])
        variance = squares / self.spare
        ar, ma, sar, sma = arma.coefficients(points, self.errors.order)
        estimates = np.column_stack([solved.coefficients, ar, -ma, sar, -sma])
        variances = np.append(np.diag(unit_covariance) * squares / len(self.y), np.zeros(self.size))
        if self.size:
            variances += self._added_variances(solved, estimates)
        units = np.append(self.scales, np.ones(self.size))
        return Fitted(
            self.level + mean,
            math.sqrt(variance) * (1 if arma.is_next_step(self.times) else float(solved.spreads[0, -1])),
            math.inf,
            variance,
            self.aicc,
            self.constant,
            estimates[0] / units,
            np.sqrt(variances) / units,
            residuals * solved.spreads[0, :-1],
            *influence(solved.white[0, :-1, : len(slopes)], residuals, variance),
            errors=self.errors,
        )

    def _added_variances(self, solved: Solved, estimates: Floats) -> Floats:
        """What doubt about the ARMA coefficients adds to each estimate, by the observed information."""
        curvature = derivatives(self._deviances(solved), self.size)[1]
        if np.linalg.eigvalsh(curvature)[0] <= NUDGE or np.abs(self.partials).max() >= arma.LARGEST_PARTIAL:
            return np.append(np.zeros(len(self.scales)), np.full(self.size, np.nan))
        up, down = estimates[1:].reshape(2, -1, estimates.shape[1])[:, : self.size]
        moves = (up - down) / (2 * NUDGE)
        return np.asarray(2 * (moves * np.linalg.solve(curvature, moves)).sum(axis=0))

    def _solve(self, partials: Floats) -> Solved:
        return Solved.of(arma.covariances(partials, self.errors, self.times), self.design, self.y)

    def _deviances(self, solved: Solved) -> Floats:
        return deviance(np.maximum(solved.squares, self.floor), len(self.y)) + solved.log_determinant
