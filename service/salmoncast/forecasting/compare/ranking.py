"""Scores models on the same years, and says whether the record can tell the best apart."""

from collections.abc import Mapping, Sequence

import numpy as np
from pydantic import Field
from scipy import special

from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.forecast import Forecast
from salmoncast.domain.history import History
from salmoncast.domain.model import Model
from salmoncast.domain.series import Floats
from salmoncast.evaluation import scores
from salmoncast.evaluation.hindcast import hindcast
from salmoncast.evaluation.plan import Plan
from salmoncast.evaluation.result import ComparedModel, ModelHindcast, RankBy

Record = Mapping[int, Forecast]
"""A model's forecasts of past years."""

KEPT_SHARE = 0.6
"""A model is ranked if the common years stay at least this share of the longest record."""
FEW_YEARS = 8
SURE = 0.95
"""The best is told from another if a one-sided paired t test of their yearly errors is this sure."""


class _Replay(Model):
    """Gives forecasts that are already made, so that the hindcast scores them without a second fit."""

    name: str = "replay"
    record: dict[int, object] = Field(exclude=True)

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        made = self.record.get(year)
        if not isinstance(made, Forecast):
            raise InsufficientData(f"There is no forecast of {year}.")
        return made


def common_years(records: Sequence[Record]) -> tuple[list[int], list[int]]:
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


def score(records: Sequence[Record], history: History, plan: Plan) -> list[ModelHindcast]:
    """`history` is aimed, and `plan` names the years."""
    replays = [_Replay(target=history.target, record=dict(record)) for record in records]
    return hindcast(history, replays, plan, labels=["replay"] * len(replays)).models


def close_to_best(ranked: Sequence[ModelHindcast], rank_by: RankBy) -> list[bool]:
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


def verdict(models: Sequence[ComparedModel], years: Sequence[int]) -> str:
    """`models` are in order of rank."""
    ranked = [model for model in models if model.rank]
    if not ranked:
        return "No past year could be forecast, so the models are not ranked."
    best, *others = ranked
    span = f"{len(years)} years from {years[0]} to {years[-1]}" if len(years) > 1 else f"the year {years[0]}"
    if not others:
        return f"Only {best.label} could be scored, on {span}, so there is nothing to rank it against."
    close = [model for model in others if model.close_to_best]
    if not close:
        return f"On {span}, {best.label} did best, and by more than chance would explain."
    points = [float(f"{model.forecast.point:.3g}") for model in (best, *close)]
    return (
        f"On {span}, {best.label} did best, but it is too close to tell apart from "
        f"{', '.join(model.label for model in close)}: the differences are within chance. Their forecasts "
        f"run from {min(points):,.15g} to {max(points):,.15g}."
    )


def _losses(model: ModelHindcast, rank_by: RankBy) -> Floats:
    point, observed = np.array([(year.point, year.observed) for year in model.years]).T
    zero = scores.stand_in_for_zero(observed)
    if rank_by == "mae":
        return np.asarray(np.abs(point - observed))
    if rank_by == "mape":
        return np.asarray(np.abs(scores.ratios(point, observed, zero) - 1))
    return scores.log_errors(point, observed, zero)
