"""Scores and ranks forecasts that are already made, for hindcasts, comparisons and totals alike."""

from collections.abc import Iterable, Iterator, Sequence
from typing import Any, NamedTuple

import numpy as np

from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.series import Floats, Mask
from salmoncast.evaluation import scores
from salmoncast.evaluation.measuring import Truth, measure
from salmoncast.evaluation.result import AgeScores, RankBy, Scores
from salmoncast.evaluation.rows import YearRows, nullable

MEASURED_TOGETHER = 2000
"""Forecasts are measured in batches of about this many, which is quick and keeps few in memory."""


class Scored(NamedTuple):
    """How one series of forecasts did."""

    rank: int | None
    scores: Scores
    common_scores: Scores
    ages: list[AgeScores]
    years: YearRows


class Standings(NamedTuple):
    scored: list[Scored]
    common_years: list[int]
    """Those forecast by every series that forecast any."""


def score(
    records: Iterable[Sequence[Forecast]],
    truth: Truth,
    levels: Sequence[float],
    rank_by: RankBy = "mean_abs_log_error",
) -> Standings:
    """Each record holds one method's forecasts of years that `truth` covers, in order."""
    years: list[YearRows] = []
    tables = []
    for batch in _batches(records):
        sizes = [len(record) for record in batch]
        forecasts = [forecast for record in batch for forecast in record]
        estimates, table = measure(forecasts, np.repeat(range(len(batch)), sizes), len(batch), truth, levels)
        ends = np.cumsum(sizes).tolist()
        years += [YearRows(estimates, end - size, end) for size, end in zip(sizes, ends, strict=True)]
        tables.append(table)
    measures = np.concatenate(tables, axis=1)
    forecast = ~np.isnan(measures[0, :, 0])
    active = np.asarray(forecast.any(axis=1))
    common = forecast[active].all(axis=0) & active.any()
    totals = np.where(common, measures[:, :, :1], np.nan)
    own, shared = _scores(measures, truth, active, levels), _scores(totals, truth, active, levels)
    standings = [total[rank_by] for (total,) in shared]
    if rank_by == "mape" and (truth.observed[0, common] == 0).any():
        misses = np.abs(scores.ratios(totals[0, :, 0], truth.observed[0], truth.zero[0]) - 1)
        standings = nullable(scores.mean(misses))
    ranked = sorted(value for value in standings if value is not None)
    scored = [
        Scored(
            None if standing is None else ranked.index(standing) + 1,
            Scores(**parts[0]),
            Scores(**total),
            [
                AgeScores(age=str(age), scores=parts[i])
                for age, i in truth.parts.items()
                if i and parts[i]["n"]
            ],
            rows,
        )
        for rows, parts, (total,), standing in zip(years, own, shared, standings, strict=True)
    ]
    return Standings(scored, (truth.first_year + np.flatnonzero(common)).tolist())


def _batches(records: Iterable[Sequence[Forecast]]) -> Iterator[list[Sequence[Forecast]]]:
    batch: list[Sequence[Forecast]] = []
    for record in records:
        batch.append(record)
        if sum(map(len, batch)) >= MEASURED_TOGETHER:
            yield batch
            batch = []
    if batch:
        yield batch


def _scores(measures: Floats, truth: Truth, active: Mask, levels: Sequence[float]) -> list[list[Any]]:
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
                    {"level": a, "coverage": b} for a, b in zip(levels, row[len(columns) :], strict=True)
                ]
            }
            for row in parts
        ]
        for parts in table
    ]
