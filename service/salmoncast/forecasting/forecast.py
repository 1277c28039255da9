"""From options and a history to a result. Nothing here knows where the data came from."""

from collections.abc import Callable, Mapping
from dataclasses import replace

from salmoncast.domain.distribution import Distribution
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.forecast import Forecast
from salmoncast.domain.history import History, Origin
from salmoncast.domain.management import Targets
from salmoncast.domain.result import ForecastResult, PastRun, Provenance
from salmoncast.domain.series import HARVEST
from salmoncast.domain.summary import past_runs, summarise
from salmoncast.evaluation.hindcast import hindcast
from salmoncast.evaluation.origins import forecast_at
from salmoncast.evaluation.plan import schedule
from salmoncast.evaluation.result import HindcastResult
from salmoncast.forecasting.options import ForecastOptions, HindcastOptions
from salmoncast.forecasting.regional.summing import forecast_total

MOST_HINDCAST_FORECASTS = 50_000
"""Models times windows times years."""
VERY_WIDE = 1000
Progress = Callable[[float], None]


def check_forecast(options: ForecastOptions, history: History) -> None:
    """Raise what can be refused without running the model."""
    aimed, origin = _aim(options, history)
    options.model.check(aimed.known_at(origin, options.model.inputs()), origin.year)


def check_hindcast(options: HindcastOptions, history: History) -> None:
    models, plan = options.methods, options.plan
    size = len(models) * len(plan.lengths) * len(schedule(history, models, plan).years)
    if size > MOST_HINDCAST_FORECASTS:
        raise InvalidInput(
            f"Models times windows times years comes to {size:,} forecasts, over the limit of "
            f"{MOST_HINDCAST_FORECASTS:,}. Split the request."
        )


def run_forecast(
    options: ForecastOptions, history: History, targets: Targets, **source: object
) -> tuple[ForecastResult, Distribution]:
    """`source` holds the fields of the provenance that say where the data came from."""
    aimed, origin = _aim(options, history)
    forecast = forecast_at(options.model, aimed, origin, options.seed)
    known = aimed.known_at(origin, options.model.inputs())
    notes = targets.mismatch([str(age) for age in known.ages])
    if targets.targets and options.model.target == HARVEST:
        notes.append("The stock's targets are compared with the harvest here, not with the run.")
    forecast = replace(forecast, warnings=[*forecast.warnings, *notes])
    return _summary(options, forecast, past_runs(known), targets, source), forecast.distribution


def run_total(
    options: ForecastOptions, histories: Mapping[str, History], progress: Progress, **source: object
) -> tuple[ForecastResult, Distribution]:
    aimed = {stock: _aim(options, history)[0] for stock, history in histories.items()}
    origin = options.origin(max(history.run.last_year for history in aimed.values()))
    done = 0

    def advance(stocks: int) -> None:
        nonlocal done
        done += stocks
        progress(done / len(aimed))

    forecast = forecast_total(options.model, aimed, origin, options.seed, advance)
    known = (history.known_at(origin, options.model.inputs()) for history in aimed.values())
    pasts = [{run.year: run.value for run in past_runs(history)} for history in known]
    years = sorted(set(pasts[0]).intersection(*pasts))
    past = [PastRun(year=year, value=sum(runs[year] for runs in pasts)) for year in years]
    return _summary(options, forecast, past, Targets(), source), forecast.distribution


def run_hindcast(
    options: HindcastOptions, history: History, progress: Progress, **source: object
) -> HindcastResult:
    check_hindcast(options, history)
    labels = [label for label, _ in options.labelled]
    return hindcast(history, options.methods, options.plan, progress, labels, **source)


def _aim(options: ForecastOptions, history: History) -> tuple[History, Origin]:
    aimed = history.aimed_at(options.model.target, options.ages)
    return aimed, options.origin(aimed.run.last_year)


def _summary(
    options: ForecastOptions,
    forecast: Forecast,
    past: list[PastRun],
    targets: Targets,
    source: Mapping[str, object],
) -> ForecastResult:
    lower, upper = forecast.distribution.interval(0.9)
    if forecast.distribution.mean > upper or upper > VERY_WIDE * lower > 0:
        note = "This forecast is so uncertain that its mean and SD say little. Go by the intervals."
        forecast = replace(forecast, warnings=[*forecast.warnings, note])
    named = [(target.name, target.threshold) for target in targets.targets]
    thresholds = [*((None, threshold) for threshold in options.thresholds), *named]
    provenance = Provenance.of(options.model.model_dump(mode="json"), options.seed, **source)
    return summarise(forecast, provenance, past, options.levels, options.quantiles, thresholds)
