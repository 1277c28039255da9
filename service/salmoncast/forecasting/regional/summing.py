"""The total of several stocks, whose forecasts tend to miss together."""

import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import NamedTuple

import numpy as np
from scipy import special

from salmoncast.domain.distribution import KNOTS, SCORES, Distribution, Tabulated, sum_of
from salmoncast.domain.errors import InvalidInput, SalmoncastError
from salmoncast.domain.forecast import Diagnostic, Forecast, StockForecast
from salmoncast.domain.history import History, Origin
from salmoncast.domain.model import Model
from salmoncast.domain.series import Floats
from salmoncast.evaluation.origins import forecast_at, forecast_each

ERROR_YEARS = 25
"""How far back each stock's errors are taken. Each year costs a refit."""
PRIOR_CORRELATION = 0.45
"""Between the errors of two stocks of one region, as measured on the skill benchmark."""
PRIOR_YEARS = 5
"""The weight of `PRIOR_CORRELATION` in the group's mean correlation, in years."""
GROUP_YEARS = 15
"""The weight of the group's mean in one pair's correlation, in years."""
LARGEST_SCORE = 3.0
"""Keeps one wild miss from setting a correlation by itself."""
SPREAD_PRIOR_YEARS = 5
"""The weight of the sum's own spread against the record of past totals, in years."""
SPREAD_FADE = 0.95


class Tried(NamedTuple):
    distribution: Distribution
    observed: float


class Correlation(NamedTuple):
    matrix: Floats
    years: int
    """Years in which at least two of the stocks have an error."""
    fewest_years: int
    """The years shared by the pair that shares fewest."""


def forecast_total(
    model: Model,
    histories: Mapping[str, History],
    origin: Origin,
    seed: int,
    advance: Callable[[int], None] = lambda done: None,
) -> Forecast:
    """Forecast the sum of stocks whose `histories` are aimed at the model's target, and not yet cut.

    `advance` hears 1 as each stock is finished, and 0 between its fits so that a job can be cancelled.
    """
    if not histories:
        raise InvalidInput("A total needs at least one stock.")
    forecasts = {}
    for stock, history in histories.items():
        with naming_stock(stock):
            forecasts[stock] = forecast_at(model, history, origin, seed)
        advance(0)
    # With one stock there is nothing to correlate.
    years = range(origin.year - ERROR_YEARS * (len(histories) > 1), origin.year)
    past = [Origin(year, origin.first_year) for year in years]
    records = []
    for history in histories.values():
        known = history.known_at(origin, model.inputs())
        records.append(_record(model, known, past, seed, lambda done: advance(0)))
        advance(1)
    return _add_up(forecasts, list(zip(*records, strict=True)))


def _add_up(forecasts: Mapping[str, Forecast], past: Sequence[Sequence[Tried | None]]) -> Forecast:
    """The sum of one year's `forecasts`. `past` has a row for each earlier year, a column for each stock.

    The point is the sum's median. Runs are skewed, so the sum of the stocks' medians would be too low
    more often than not.
    """
    scores = [[_error_score(*tried) if tried else np.nan for tried in year] for year in past]
    correlation = _error_correlation(np.array(scores).reshape(len(past), len(forecasts)))
    parts = [forecast.distribution for forecast in forecasts.values()]
    spread = _spread(past, correlation.matrix)
    total = sum_of(parts, correlation.matrix)
    if past:
        total = Tabulated.from_cdf(total.at_scores(spread * SCORES), KNOTS)
    lower, upper = sum_of(parts).interval(0.8)
    pairs = correlation.matrix[np.triu_indices(len(parts), 1)]
    diagnostics: dict[str, Diagnostic] = {
        "mean_correlation": float(pairs.mean()) if len(pairs) else None,
        "prior_correlation": PRIOR_CORRELATION,
        "correlation_years": correlation.years,
        "spread_factor": spread,
        "sum_of_points": sum(forecast.point for forecast in forecasts.values()),
        "independent_lower_80": lower,
        "independent_upper_80": upper,
    }
    warnings = [f"{stock}: {text}" for stock, forecast in forecasts.items() for text in forecast.warnings]
    if len(pairs) and correlation.fewest_years < PRIOR_YEARS:
        warnings.append(_thin_record(correlation))
    return Forecast(
        year=next(iter(forecasts.values())).year,
        point=total.median,
        distribution=total,
        diagnostics=diagnostics,
        warnings=warnings,
        stocks=[StockForecast(stock, part.point, part.distribution) for stock, part in forecasts.items()],
        engine=next((forecast.engine for forecast in forecasts.values() if forecast.engine), None),
    )


def _spread(past: Sequence[Sequence[Tried | None]], correlation: Floats) -> float:
    """How much to widen or narrow the sum, going by where past totals fell in their own forecasts."""
    squares = weights = float(SPREAD_PRIOR_YEARS)
    for back, year in enumerate(reversed(past)):
        if len(tried := [one for one in year if one]) == len(year):
            total = sum_of([one.distribution for one in tried], correlation)
            squares += SPREAD_FADE**back * _error_score(total, sum(one.observed for one in tried)) ** 2
            weights += SPREAD_FADE**back
    return math.sqrt(squares / weights)


def _error_score(distribution: Distribution, observed: float) -> float:
    """Where `observed` fell in the forecast, as a standard normal score."""
    # The midpoint, because a run of zero can land on a lump of probability.
    percentile = (distribution.below(observed) + distribution.cdf(observed)) / 2
    return float(np.clip(special.ndtri(percentile), -LARGEST_SCORE, LARGEST_SCORE))


def _error_correlation(scores: Floats) -> Correlation:
    """Shrink each pair's correlation toward the group's mean, and that toward `PRIOR_CORRELATION`.

    Scores are not centred: a bias that two stocks share makes them miss together too. NaN is unknown.
    """
    known = np.isfinite(scores)
    present, filled = known.astype(float), np.where(known, scores, 0.0)
    squares = (filled**2).T @ present
    scale = np.sqrt(squares * squares.T)
    shared = np.where(scale > 0, present.T @ present, 0)
    sample = np.divide(filled.T @ filled, scale, out=np.zeros_like(scale), where=scale > 0)

    pairs = np.triu_indices(scores.shape[1], 1)
    years = int((known.sum(axis=1) > 1).sum())
    group = PRIOR_CORRELATION
    if shared[pairs].any():
        measured = np.average(sample[pairs], weights=shared[pairs])
        weight = shared[pairs].mean()
        group = (weight * measured + PRIOR_YEARS * PRIOR_CORRELATION) / (weight + PRIOR_YEARS)
    matrix = (shared * sample + GROUP_YEARS * group) / (shared + GROUP_YEARS)
    np.fill_diagonal(matrix, 1)
    return Correlation(_positive_semidefinite(matrix), years, int(shared[pairs].min(initial=len(scores))))


def _positive_semidefinite(matrix: Floats) -> Floats:
    """Pairs measured in different years can contradict each other."""
    eigenvalues, vectors = np.linalg.eigh(matrix)
    repaired = (vectors * np.maximum(eigenvalues, 0)) @ vectors.T
    scale = np.sqrt(np.diag(repaired))
    return np.asarray(repaired / np.outer(scale, scale))


def _record(
    model: Model, history: History, origins: Sequence[Origin], seed: int, advance: Callable[[int], None]
) -> list[Tried | None]:
    """One for each origin; None where the run is unknown or could not have been forecast."""
    observed = history.totals(np.array([origin.year for origin in origins], int)).tolist()
    known = {origin: run for origin, run in zip(origins, observed, strict=True) if not math.isnan(run)}
    outcomes = dict(zip(known, forecast_each(model, history, list(known), seed, advance), strict=True))
    return [
        Tried(outcome.distribution, known[origin])
        if isinstance(outcome := outcomes.get(origin), Forecast)
        else None
        for origin in origins
    ]


def _thin_record(correlation: Correlation) -> str:
    if correlation.years < PRIOR_YEARS:
        return (
            f"The stocks' past errors overlap in {correlation.years} years, so the total's interval rests "
            f"on an assumed correlation of {PRIOR_CORRELATION}, which is typical within a region."
        )
    return (
        f"Some stocks' past errors overlap in {correlation.fewest_years} years, so their correlation "
        f"comes mostly from the other pairs and from an assumed {PRIOR_CORRELATION}."
    )


@contextmanager
def naming_stock(stock: str) -> Iterator[None]:
    """Put the stock's id in an error's message, and keep its type."""
    try:
        yield
    except SalmoncastError as error:
        error.args = (f"Stock {stock!r} cannot be forecast, so neither can the total. {error}",)
        raise
