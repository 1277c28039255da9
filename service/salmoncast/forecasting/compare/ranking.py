"""Scores models on the same years, and says whether the record can tell the best apart."""

from collections.abc import Mapping, Sequence

import numpy as np
from scipy import special

from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.series import Floats
from salmoncast.domain.wording.words import Worded, worded
from salmoncast.evaluation import scores
from salmoncast.evaluation.result import ComparedModel, RankBy
from salmoncast.evaluation.scoring import Scored

PastForecasts = Mapping[int, Forecast]
"""A model's forecasts of past years."""

KEPT_SHARE = 0.6
"""A model is ranked if the common years stay at least this share of the longest record."""
SURE = 0.95
"""The best is told from another if a one-sided paired t test of their yearly errors is this sure."""


def common_years(records: Sequence[PastForecasts]) -> tuple[list[int], list[int]]:
    """The models to rank, by position, and the years that they all forecast.

    Longer records come first, and one that would cost the others too many years is passed over.
    """
    longest_first = sorted((i for i, record in enumerate(records) if record), key=lambda i: -len(records[i]))
    if not longest_first:
        return [], []
    years, ranked = set(records[longest_first[0]]), []
    fewest = KEPT_SHARE * len(years)
    for i in longest_first:
        if len(shared := years & set(records[i])) >= fewest:
            years = shared
            ranked.append(i)
    return sorted(ranked), sorted(years)


def close_to_best(ranked: Sequence[Scored], rank_by: RankBy) -> list[bool]:
    """Which of these models, scored on the same years, are in the leading group.

    It ends at the first that the test tells from the best: an erratic model behind that one is no closer.
    """
    losses = [_losses(model, rank_by) for model in ranked]
    best = losses[min(range(len(ranked)), key=lambda i: ranked[i].rank or len(ranked))]
    close = []
    for loss in losses:
        excess, n = loss - best, len(best)
        margin = special.stdtrit(n - 1, SURE) * excess.std(ddof=1) / np.sqrt(n) if n > 1 else np.inf
        close.append(bool(excess.mean() <= margin))
    ranks = [model.rank or len(ranked) for model in ranked]
    first_apart = min((rank for rank, near in zip(ranks, close, strict=True) if not near), default=np.inf)
    return [rank < first_apart for rank in ranks]


def verdict(models: Sequence[ComparedModel], labels: Sequence[Worded], years: Sequence[int]) -> Worded:
    """`models` are in order of rank, and `labels` are theirs."""
    names = [Worded(label, f"the {label.plain}") for label in labels]
    ranked = [(model, name) for model, name in zip(models, names, strict=True) if model.rank]
    if not ranked:
        return Worded("No past year could be forecast, so the models are not ranked.")
    (leader, best), *others = ranked
    span = f"{len(years)} years from {years[0]} to {years[-1]}" if len(years) > 1 else f"the year {years[0]}"
    close = {name: model for model, name in others if model.close_to_best}
    points = [float(f"{model.forecast.point:.3g}") for model in (leader, *close.values())]
    if not others:
        text = "Only {best} could be scored, on {span}, so there is nothing to rank it against."
    elif not close:
        text = "On {span}, {best} did best, and by more than chance would explain."
    else:
        text = (
            "On {span}, {best} did best, but it is too close to tell apart from {close:list}: the "
            "differences are within chance. Their forecasts run from {low:,.15g} to {high:,.15g}."
        )
    return worded(text, span=span, best=best, close=close, low=min(points), high=max(points))


def _losses(model: Scored, rank_by: RankBy) -> Floats:
    point, observed = np.array([(year.point, year.observed) for year in model.years]).T
    zero = scores.stand_in_for_zero(observed)
    if rank_by == "mae":
        return np.asarray(np.abs(point - observed))
    if rank_by == "mape":
        return np.asarray(np.abs(scores.ratios(point, observed, zero) - 1))
    return scores.log_errors(point, observed, zero)
