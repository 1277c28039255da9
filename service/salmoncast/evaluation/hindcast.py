"""Run models over past years, then score and rank them."""

import gc
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from salmoncast.domain.history import History
from salmoncast.domain.model import Model, Outcome
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.results.result import Provenance
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.evaluation.measuring import Truth
from salmoncast.evaluation.origins import forecast_each
from salmoncast.evaluation.plan import Plan, Schedule, schedule
from salmoncast.evaluation.result import HindcastResult, ModelHindcast, SkippedYear
from salmoncast.evaluation.scoring import Standings, score

__all__ = ["Plan", "hindcast"]

FEW_YEARS = 8

IDLE_MODELS = Kind(
    "idle_models",
    "Some models of a hindcast forecast no year.",
    "{idle} of {models} models forecast no year; `skipped` says why.",
    "{idle} of {models} models forecast no year. The years that were skipped say why.",
)
NOT_RANKED = Kind(
    "not_ranked",
    "A model has no rank, for want of years that it shares with the others.",
    "There is no year that all the models forecast, so they are not ranked.",
)
FEW_COMMON_YEARS = Kind(
    "few_common_years",
    "A ranking rests on fewer than eight years.",
    "The ranking rests on only {years:of year} that all the models forecast.",
)
ZERO_YEARS = Kind(
    "zero_years",
    "No fish came in some of the years that were scored, so percent errors pass over them.",
    "Nothing came in {zeros} of the {years} common years. The ranking and the log error count each as "
    "{stand_in:.3g}. Percent errors cover only the other {others} years.",
)
JACKKNIFE = Kind(
    "jackknife",
    "The scores come from fits that saw later years.",
    "A jackknife fits on later years too, so it can flatter a model.",
)


@contextmanager
def _seldom_collecting_garbage() -> Iterator[None]:
    """A hindcast makes many small objects, none in a cycle. Searching them would double its time."""
    thresholds = gc.get_threshold()
    gc.set_threshold(1_000_000)
    try:
        yield
    finally:
        gc.set_threshold(*thresholds)


@_seldom_collecting_garbage()
def hindcast(
    history: History,
    models: Sequence[Model],
    plan: Plan,
    progress: Callable[[float], None] = lambda share: None,
    labels: Sequence[str] | None = None,
    **source: object,
) -> HindcastResult:
    """`source` holds the fields of the provenance that say where the data came from."""
    planned = schedule(history, models, plan)
    truth = Truth.of(planned.history, planned.years)
    lengths = list(dict.fromkeys(plan.lengths))
    cells = [(window, year) for window in lengths for year in planned.years]
    cells = [(window, year) for window, year in cells if not window or year - window >= planned.first_year]
    origins = [plan.origin(year, window) for window, year in cells]
    done = 0.0

    def advance(count: float) -> None:
        nonlocal done
        done += count
        progress(done / max(len(models) * len(origins), 1))

    headings: list[dict[str, Any]] = []
    engines: set[str | None] = set()

    def records() -> Iterator[list[Forecast]]:
        """One for each model on each window. They are made as they are scored, so few are held at once."""
        for model, label in zip(models, labels or [model.label for model in models], strict=True):
            outcomes = forecast_each(model, planned.history, origins, plan.seed, advance)
            by_window: dict[int | None, dict[int, Outcome]] = {window: {} for window in lengths}
            for (window, year), outcome in zip(cells, outcomes, strict=True):
                by_window[window][year] = outcome
            named = {"model": model.model_dump(mode="json"), "label": label}
            for window, results in by_window.items():
                headings.append(named | {"window": window, "skipped": _skipped(planned, window, results)})
                forecasts = [outcome for outcome in results.values() if isinstance(outcome, Forecast)]
                engines.update(forecast.engine for forecast in forecasts)
                yield forecasts

    standings = score(records(), truth, plan.levels, plan.rank_by)
    return HindcastResult(
        scheme=plan.scheme,
        rank_by=plan.rank_by,
        common_years=standings.common_years,
        models=[
            ModelHindcast(**heading, **scored._asdict())
            for heading, scored in zip(headings, standings.scored, strict=True)
        ],
        warnings=[],
        provenance=Provenance.of({}, plan.seed, engine=next(filter(None, engines), None), **source),
    ).warn(*_cautions(standings, truth, plan))


def _skipped(planned: Schedule, window: int | None, results: dict[int, Outcome]) -> list[SkippedYear]:
    reasons = dict(planned.unscored)
    for year in planned.years:
        if year not in results:
            reasons[year] = (
                f"A window of {window} years would start before the data, in {planned.first_year}."
            )
        elif not isinstance(results[year], Forecast):
            reasons[year] = str(results[year])
    return [SkippedYear(year=year, reason=reason) for year, reason in sorted(reasons.items())]


def _cautions(standings: Standings, truth: Truth, plan: Plan) -> Iterator[Notice]:
    scored, years = standings
    if idle := sum(not one.scores.n for one in scored):
        yield IDLE_MODELS(idle=idle, models=len(scored))
    if len(scored) > 1 and len(years) < FEW_YEARS:
        yield FEW_COMMON_YEARS(years=len(years)) if years else NOT_RANKED()
    if zeros := int((truth.observed[0, np.array(years, int) - truth.first_year] == 0).sum()):
        stand_in = float(truth.zero[0, 0])
        yield ZERO_YEARS(zeros=zeros, years=len(years), stand_in=stand_in, others=len(years) - zeros)
    if plan.scheme == "jackknife":
        yield JACKKNIFE()
