"""Run models over past years, then score and rank them."""

import gc
import math
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import Any

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import evaluate
from salmoncast.domain.forecast import Forecast
from salmoncast.domain.history import History
from salmoncast.domain.model import Model, Outcome
from salmoncast.domain.result import Provenance
from salmoncast.domain.series import Floats, Mask
from salmoncast.evaluation import scores
from salmoncast.evaluation.origins import forecast_each
from salmoncast.evaluation.plan import Plan, Schedule, schedule
from salmoncast.evaluation.result import HindcastResult, HindcastYear, SkippedYear

__all__ = ["Plan", "hindcast"]

FEW_YEARS = 8


@dataclass(frozen=True)
class _Truth:
    """What happened, by part (the total, then each age) and calendar year."""

    first_year: int
    parts: dict[Age | None, int]
    observed: Floats
    previous: Floats
    zero: Floats
    """What each part's zeros count as in a ratio."""
    ceiling: Floats
    """Where each part's CRPS stops."""

    @classmethod
    def of(cls, planned: Schedule) -> "_Truth":
        history, span = planned.history, np.arange(planned.years[0] - 1, planned.years[-1] + 1)
        table, record = (
            np.array([history.totals(years), *(history.run.at(years, age) for age in history.ages)])
            for years in (span, history.run.years)
        )
        ceiling = scores.CRPS_CEILING * np.fmax(np.fmax.reduce(record, axis=1), 1)
        parts = {age: i for i, age in enumerate((None, *history.ages))}
        return cls(
            planned.years[0], parts, table[:, 1:], table[:, :-1], scores.stand_in_for_zero(record), ceiling
        )


@dataclass(frozen=True)
class _Run:
    """One model on one window. `measures` holds the point, the CRPS and each interval's hit, as `_Truth`."""

    heading: dict[str, Any]
    measures: Floats


@contextmanager
def _seldom_collecting_garbage() -> Iterator[None]:
    """A hindcast makes many small objects that all stay. Searching them would double its time."""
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
    truth = _Truth.of(planned)
    cells = [(window, year) for window in plan.lengths for year in planned.years]
    cells = [(window, year) for window, year in cells if not window or year - window >= planned.first_year]
    origins = [plan.origin(year, window) for window, year in cells]
    done = 0

    def advance(count: int) -> None:
        nonlocal done
        done += count
        progress(done / max(len(models) * len(origins), 1))

    runs, engine = [], None
    for model, label in zip(models, labels or [model.label for model in models], strict=True):
        by_window: dict[int | None, dict[int, Outcome]] = {window: {} for window in plan.lengths}
        outcomes = forecast_each(model, planned.history, origins, plan.seed, advance)
        for (window, year), outcome in zip(cells, outcomes, strict=True):
            by_window[window][year] = outcome
            engine = engine or getattr(outcome, "engine", None)
        options = model.model_dump(mode="json")
        for window, results in by_window.items():
            rows, measures = _measure([r for r in results.values() if isinstance(r, Forecast)], truth, plan)
            heading = {"model": options, "label": label, "window": window, "years": rows}
            runs.append(_Run(heading | {"skipped": _skipped(planned, window, results)}, measures))
    return _compare(runs, truth, plan, Provenance.of({}, plan.seed, engine=engine, **source))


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


def _measure(forecasts: Sequence[Forecast], truth: _Truth, plan: Plan) -> tuple[list[HindcastYear], Floats]:
    levels = np.array(plan.levels, float)
    measures = np.full((2 + len(levels), *truth.observed.shape), np.nan)
    if not forecasts:
        return [], measures
    entries = [
        (truth.parts[age], forecast.year - truth.first_year, point, distribution)
        for forecast in forecasts
        for age, point, distribution in ((None, forecast.point, forecast.distribution), *forecast.ages)
    ]
    parts, columns, points, distributions = zip(*entries, strict=True)
    observed = truth.observed[parts, columns]
    p = np.concatenate([[0.5], (1 - levels) / 2, (1 + levels) / 2, scores.CRPS_GRID])
    quantiles, cdf = evaluate(distributions, p, observed)
    median, lower, upper, grid = np.split(quantiles, [1, 1 + len(levels), 1 + 2 * len(levels)], axis=1)
    inside = (lower <= observed[:, None]) & (observed[:, None] <= upper)
    crps = scores.crps(grid, observed, truth.ceiling[list(parts)])
    measures[:, parts, columns] = np.vstack([points, crps, inside.T]) + 0 * observed

    table = zip(
        points,
        median.ravel().tolist(),
        lower.tolist(),
        upper.tolist(),
        _nullable(observed),
        _nullable(100 * cdf + 0 * observed),
        strict=True,
    )
    estimates = (
        {
            "point": point,
            "median": middle,
            "intervals": [
                {"level": level, "lower": low, "upper": high}
                for level, low, high in zip(plan.levels, lows, highs, strict=True)
            ],
            "observed": actual,
            "percentile": percentile,
        }
        for point, middle, lows, highs, actual, percentile in table
    )
    names = {age: str(age) for age in truth.parts}
    rows = []
    for forecast in forecasts:
        fits = {fit.age: fit.statistics for fit in forecast.fits}
        row = next(estimates) | {"year": forecast.year, "warnings": forecast.warnings}
        row["ages"] = [
            next(estimates) | {"age": names[part.age], "fit": _finite(fits.get(part.age) or {})}
            for part in forecast.ages
        ]
        rows.append(HindcastYear.model_validate(row))
    return rows, measures


def _compare(runs: Sequence[_Run], truth: _Truth, plan: Plan, provenance: Provenance) -> HindcastResult:
    measures = np.stack([run.measures for run in runs], axis=1)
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
        standings = _nullable(scores.mean(misses))
    ranked = sorted(value for value in standings if value is not None)
    models = [
        {
            **run.heading,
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
    if len(runs) > 1 and len(years) < FEW_YEARS:
        warnings.append(f"The ranking rests on only {len(years)} years that all the models forecast.")
    if zeros:
        warnings.append(
            f"Nothing came in {zeros} of the {len(years)} common years. The ranking and the log error count "
            f"each as {truth.zero[0, 0]:.3g}. Percent errors cover only the other {len(years) - zeros} years."
        )
    if plan.scheme == "jackknife":
        warnings.append("A jackknife fits on later years too, so it can flatter a model.")
    heading = {"scheme": plan.scheme, "rank_by": plan.rank_by, "common_years": years, "warnings": warnings}
    return HindcastResult.model_validate(heading | {"models": models, "provenance": provenance})


def _scores(measures: Floats, truth: _Truth, active: Mask, plan: Plan) -> list[list[dict[str, Any]]]:
    """The fields of `Scores`, by run and part."""
    point, crps, *hits = measures
    observed, previous, zero = (row[: point.shape[1]] for row in (truth.observed, truth.previous, truth.zero))
    columns = scores.point_scores(point, observed, previous, zero) | {"crps": scores.mean(crps)}
    best = np.zeros((2, *point.shape[:2]))
    if active.any():
        best[:, active] = scores.years_best((point - observed)[active])
    columns |= {"years_best": best[0], "years_lowest_rvf": best[1]}
    table = _nullable(np.stack([*columns.values(), *map(scores.mean, hits)], axis=-1))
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


def _finite(statistics: Mapping[str, float]) -> Mapping[str, float | None]:
    if math.isfinite(sum(statistics.values())):
        return statistics
    return {name: value if math.isfinite(value) else None for name, value in statistics.items()}


def _nullable(values: Floats) -> list[Any]:
    cells: list[Any] = np.where(np.isfinite(values), values, np.array(None)).tolist()
    return cells
