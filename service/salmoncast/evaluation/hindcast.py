"""Run models over past years, then score and rank them."""

import gc
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from salmoncast.domain.forecast import Forecast
from salmoncast.domain.history import History
from salmoncast.domain.model import Model, Outcome
from salmoncast.domain.result import Provenance
from salmoncast.domain.series import Floats, Mask
from salmoncast.evaluation import scores
from salmoncast.evaluation.measuring import Truth, measure
from salmoncast.evaluation.origins import forecast_each
from salmoncast.evaluation.plan import Plan, Schedule, schedule
from salmoncast.evaluation.result import HindcastResult, SkippedYear
from salmoncast.evaluation.rows import YearRows, nullable

__all__ = ["Plan", "hindcast"]

FEW_YEARS = 8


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
    truth = Truth.of(planned)
    lengths = list(dict.fromkeys(plan.lengths))
    cells = [(window, year) for window in lengths for year in planned.years]
    cells = [(window, year) for window, year in cells if not window or year - window >= planned.first_year]
    origins = [plan.origin(year, window) for window, year in cells]
    done = 0

    def advance(count: int) -> None:
        nonlocal done
        done += count
        progress(done / max(len(models) * len(origins), 1))

    runs, tables, engine = [], [], None
    positions = np.array([lengths.index(window) for window, _ in cells], int)
    for model, label in zip(models, labels or [model.label for model in models], strict=True):
        outcomes = forecast_each(model, planned.history, origins, plan.seed, advance)
        forecasts = [outcome for outcome in outcomes if isinstance(outcome, Forecast)]
        windows = positions[[isinstance(outcome, Forecast) for outcome in outcomes]]
        estimates, table = measure(forecasts, windows, len(lengths), truth, plan.levels)
        tables.append(table)
        engine = engine or next((forecast.engine for forecast in forecasts if forecast.engine), None)
        by_window: dict[int | None, dict[int, Outcome]] = {window: {} for window in lengths}
        for (window, year), outcome in zip(cells, outcomes, strict=True):
            by_window[window][year] = outcome
        heading = {"model": model.model_dump(mode="json"), "label": label}
        firsts = np.searchsorted(windows, np.arange(len(lengths) + 1)).tolist()
        for i, (window, results) in enumerate(by_window.items()):
            years, skipped = YearRows(estimates, firsts[i], firsts[i + 1]), _skipped(planned, window, results)
            runs.append(heading | {"window": window, "years": years, "skipped": skipped})
    provenance = Provenance.of({}, plan.seed, engine=engine, **source)
    return _compare(runs, np.concatenate(tables, axis=1), truth, plan, provenance)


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


def _compare(
    runs: Sequence[dict[str, Any]], measures: Floats, truth: Truth, plan: Plan, provenance: Provenance
) -> HindcastResult:
    """A run is one model on one window, and `measures` has what `measure` found for each."""
    forecast = ~np.isnan(measures[0, :, 0])
    active = np.asarray(forecast.any(axis=1))
    common = forecast[active].all(axis=0) & active.any()
    own = _scores(measures, truth, active, plan)
    totals = np.where(common, measures[:, :, :1], np.nan)
    shared = _scores(totals, truth, active, plan)
    standings = [total[plan.rank_by] for (total,) in shared]
    zeros = int((truth.observed[0, common] == 0).sum())
    if zeros and plan.rank_by == "mape":
        misses = np.abs(scores.ratios(totals[0, :, 0], truth.observed[0], truth.zero[0]) - 1)
        standings = nullable(scores.mean(misses))
    ranked = sorted(value for value in standings if value is not None)
    models = [
        {
            **run,
            "rank": None if standing is None else ranked.index(standing) + 1,
            "scores": parts[0],
            "common_scores": total,
            "ages": [
                {"age": str(age), "scores": parts[i]} for age, i in truth.parts.items() if i and parts[i]["n"]
            ],
        }
        for run, parts, (total,), standing in zip(runs, own, shared, standings, strict=True)
    ]
    years = (truth.first_year + np.flatnonzero(common)).tolist()
    warnings = []
    if not active.all():
        warnings.append(f"{np.sum(~active)} of {len(runs)} models forecast no year; `skipped` says why.")
    if len(runs) > 1 and not years:
        warnings.append("There is no year that all the models forecast, so they are not ranked.")
    elif len(runs) > 1 and len(years) < FEW_YEARS:
        few = "1 year" if len(years) == 1 else f"{len(years)} years"
        warnings.append(f"The ranking rests on only {few} that all the models forecast.")
    if zeros:
        warnings.append(
            f"Nothing came in {zeros} of the {len(years)} common years. The ranking and the log error count "
            f"each as {truth.zero[0, 0]:.3g}. Percent errors cover only the other {len(years) - zeros} years."
        )
    if plan.scheme == "jackknife":
        warnings.append("A jackknife fits on later years too, so it can flatter a model.")
    heading = {"scheme": plan.scheme, "rank_by": plan.rank_by, "common_years": years, "warnings": warnings}
    return HindcastResult.model_validate(heading | {"models": models, "provenance": provenance})


def _scores(measures: Floats, truth: Truth, active: Mask, plan: Plan) -> list[list[dict[str, Any]]]:
    """The fields of `Scores`, by run and part."""
    point, crps, *hits = measures
    observed, previous, zero = (row[: point.shape[1]] for row in (truth.observed, truth.previous, truth.zero))
    columns = scores.point_scores(point, observed, previous, zero) | {"crps": scores.mean(crps)}
    best = np.zeros((2, *point.shape[:2]))
    if active.any():
        best[:, active] = scores.years_best((point - observed)[active])
    columns |= {"years_best": best[0], "years_lowest_rvf": best[1]}
    table = nullable(np.stack([*columns.values(), *map(scores.mean, hits)], axis=-1))
    return [
        [
            dict(zip(columns, row, strict=False))
            | {
                "coverage": [
                    {"level": a, "coverage": b} for a, b in zip(plan.levels, row[len(columns) :], strict=True)
                ]
            }
            for row in parts
        ]
        for parts in table
    ]
