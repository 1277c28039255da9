"""The total of several stocks, each forecast by its own method."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, NamedTuple

from salmoncast.domain.distribution import Distribution, sum_of
from salmoncast.domain.errors import InvalidInput, SalmoncastError
from salmoncast.domain.history import History, Origin
from salmoncast.domain.measure import Measure, measure_of
from salmoncast.domain.model import Model
from salmoncast.domain.results.forecast import Diagnostic, Forecast, StockForecast
from salmoncast.domain.results.result import PastRun, PastTotal, StockEstimate, Subtotal, TotalHindcast
from salmoncast.domain.results.summary import intervals, past_runs
from salmoncast.domain.wording.words import Worded, worded
from salmoncast.evaluation.measuring import Truth
from salmoncast.evaluation.origins import forecast_at
from salmoncast.evaluation.scoring import score
from salmoncast.forecasting.regional import cautions
from salmoncast.forecasting.regional.correlation import PRIOR_CORRELATION
from salmoncast.forecasting.regional.record import RECORD_YEARS, Tried, affordable_years, record_of, slow_fits
from salmoncast.forecasting.regional.sums import Sum, add_up, within

FORECASTS_DONE, RECORDS_DONE = 0.2, 0.9
"""The progress at the end of each stage."""
SCORED_LEVEL = 0.8


class StockPart(NamedTuple):
    """One stock of a total."""

    name: str
    history: History
    """Aimed at the model's target and the ages to add up, without any excluded years, and not yet cut."""
    model: Model
    first_year: int | None

    @property
    def measure(self) -> Measure:
        return measure_of(self.history.target, self.history.measure)

    def settled(self, year: int) -> "StockPart":
        """An in-season method without a date is tried in earlier years on the date of this one's count."""
        return self._replace(model=self.model.settled(self.history, year)[0])

    def known_in(self, year: int) -> History:
        return self.history.known_at(Origin(year, self.first_year), self.model.inputs())


class Total(NamedTuple):
    forecast: Forecast
    """Its point is the sum's median. The sum of the stocks' medians would be too low more often than not."""
    past: list[PastRun]
    """The years in which every stock has a count."""
    stocks: list[StockEstimate]
    subtotals: list[Subtotal]
    hindcast: TotalHindcast | None
    sum_of_points: float
    measure: Measure


def check_parts(parts: Mapping[str, StockPart], year: int) -> None:
    """Raise what can be refused without running a model."""
    if not parts:
        raise InvalidInput("A total needs at least one stock.")
    cautions.common_measure({stock: part.measure for stock, part in parts.items()})
    for stock, part in parts.items():
        with naming_stock(stock, part.name):
            part.model.check(part.known_in(year), year)


def total_of(
    parts: Mapping[str, StockPart],
    year: int,
    seed: int,
    levels: Sequence[float],
    progress: Callable[[float], None],
) -> Total:
    """Forecast the sum of `parts`, which are keyed by stock id.

    `progress` hears the share that is done, often enough that a job can be cancelled between fits.
    """
    check_parts(parts, year)
    parts = {Worded(stock, part.name): part.settled(year) for stock, part in parts.items()}
    forecasts = _forecasts(parts, year, seed, progress)
    costs = {stock: slow_fits(part.model, forecasts[stock]) for stock, part in parts.items()}
    slow_years = affordable_years(sum(costs.values()))
    lengths = {stock: slow_years if cost else RECORD_YEARS for stock, cost in costs.items()}
    records = _records(parts, lengths, year, seed, progress)

    def sum_over(stocks: Sequence[str]) -> Sum:
        ordered = sorted(stocks)  # the order of a request must not move the numbers
        distributions = [forecasts[stock].distribution for stock in ordered]
        return add_up(distributions, [records[s] for s in ordered], year, lambda: progress(RECORDS_DONE))

    whole = sum_over(list(parts))
    total, subtotals = whole.distribution, []
    for species, stocks in _by_species(parts).items():
        part = total if len(stocks) == len(parts) else within(sum_over(stocks).distribution, total)
        subtotals.append(Subtotal(species=species, stocks=stocks, **_estimate(part.median, part, levels)))
    sum_of_points = sum(forecast.point for forecast in forecasts.values())
    measures = {stock: part.measure for stock, part in parts.items()}
    forecast = Forecast(
        year,
        total.median,
        total,
        diagnostics=_diagnostics(whole, forecasts, sum_of_points),
        warnings=[
            *cautions.about_measures(measures),
            *cautions.about_species({stock: part.history.species for stock, part in parts.items()}),
            *cautions.about_headline(total, sum_of_points),
            *cautions.about_record(whole.correlation, lengths),
            *(
                cautions.OF_STOCK(stock=stock, notice=note)
                for stock, one in forecasts.items()
                for note in one.warnings
            ),
        ],
        stocks=[StockForecast(stock, one.point, one.distribution) for stock, one in forecasts.items()],
        engine=next((one.engine for one in forecasts.values() if one.engine), None),
    )
    progress(1.0)
    return Total(
        forecast,
        _past_totals(parts, year),
        [_stock_estimate(stock, part, forecasts[stock], levels) for stock, part in parts.items()],
        subtotals,
        _hindcast(whole.past, levels) if whole.past else None,
        sum_of_points,
        cautions.common_measure(measures),
    )


@contextmanager
def naming_stock(stock: str, name: str | None = None) -> Iterator[None]:
    """Put the stock in an error's message, by its `name` for a person, and keep its type."""
    try:
        yield
    except SalmoncastError as error:
        said = worded(
            "Stock {stock!r} cannot be forecast, so neither can the total. {error}",
            "{name} cannot be forecast, so neither can the total. {error}",
            stock=stock,
            name=name or stock,
            error=error,
        )
        error.args = (said,)
        raise


def _forecasts(
    parts: Mapping[str, StockPart], year: int, seed: int, progress: Callable[[float], None]
) -> dict[str, Forecast]:
    forecasts = {}
    for stock, part in parts.items():
        with naming_stock(stock, part.name):
            forecasts[stock] = forecast_at(part.model, part.history, Origin(year, part.first_year), seed)
        progress(FORECASTS_DONE * len(forecasts) / len(parts))
    return forecasts


def _records(
    parts: Mapping[str, StockPart],
    lengths: Mapping[str, int],
    year: int,
    seed: int,
    progress: Callable[[float], None],
) -> dict[str, dict[int, Tried]]:
    records: dict[str, dict[int, Tried]] = {}

    def advance(fits: float) -> None:
        progress(FORECASTS_DONE + (RECORDS_DONE - FORECASTS_DONE) * len(records) / len(parts))

    for stock, part in parts.items():
        origins = [Origin(earlier, part.first_year) for earlier in range(year - lengths[stock], year)]
        records[stock] = record_of(part.model, part.known_in(year), origins, seed, advance)
    return records


def _by_species(parts: Mapping[str, StockPart]) -> dict[str | None, list[str]]:
    """In alphabetical order, then the stocks without one. Empty where no stock has a species."""
    groups: dict[str | None, list[str]] = {}
    for stock, part in parts.items():
        groups.setdefault(part.history.species, []).append(stock)
    if set(groups) == {None}:
        return {}
    return dict(sorted(groups.items(), key=lambda group: (group[0] is None, group[0])))


def _diagnostics(
    whole: Sum, forecasts: Mapping[str, Forecast], sum_of_points: float
) -> dict[str, Diagnostic]:
    lower, upper = sum_of([forecasts[stock].distribution for stock in sorted(forecasts)]).interval(0.8)
    return {
        "mean_correlation": whole.correlation.mean,
        "prior_correlation": PRIOR_CORRELATION,
        "correlation_years": whole.correlation.years,
        "spread_factor": whole.spread,
        "sum_of_points": sum_of_points,
        "independent_lower_80": lower,
        "independent_upper_80": upper,
    }


def _past_totals(parts: Mapping[str, StockPart], year: int) -> list[PastRun]:
    pasts = [{run.year: run for run in past_runs(part.known_in(year))} for part in parts.values()]
    totals = []
    for earlier in sorted(set(pasts[0]).intersection(*pasts)):
        runs = [past[earlier] for past in pasts]
        line = runs[0].line if all(run.line for run in runs) else None
        totals.append(PastRun(year=earlier, value=sum(run.value for run in runs), line=line))
    return totals


def _stock_estimate(
    stock: str, part: StockPart, forecast: Forecast, levels: Sequence[float]
) -> StockEstimate:
    ages = part.history.chosen_ages
    return StockEstimate(
        stock=stock,
        name=part.name,
        species=part.history.species,
        model=part.model.label,
        model_title=part.model.full_title,
        ages=None if ages is None else [str(age) for age in ages],
        measure=part.measure,
        **_estimate(forecast.point, forecast.distribution, levels),
    )


def _hindcast(past: Mapping[int, Tried], levels: Sequence[float]) -> TotalHindcast:
    years = [
        PastTotal(
            year=year,
            observed=then.observed,
            **_estimate(then.distribution.median, then.distribution, levels),
        )
        for year, then in past.items()
    ]
    forecasts = [Forecast(year, then.distribution.median, then.distribution) for year, then in past.items()]
    truth = Truth.of_totals({year: then.observed for year, then in past.items()})
    scores = score([forecasts], truth, [SCORED_LEVEL]).scored[0].scores
    return TotalHindcast(
        years=years,
        mpe=scores.mpe,
        mape=scores.mape,
        mean_abs_log_error=scores.mean_abs_log_error,
        coverage_80=scores.coverage[0].coverage,
    )


def _estimate(point: float, distribution: Distribution, levels: Sequence[float]) -> dict[str, Any]:
    return {"point": point, "median": distribution.median, "intervals": intervals(distribution, levels)}
