"""Odds from a model's own record, and whether that record speaks against the odds that it gives itself."""

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Any, Self

import numpy as np
from pydantic import SerializationInfo, model_serializer
from scipy import special

from salmoncast.domain import progress
from salmoncast.domain.distribution import Leaning
from salmoncast.domain.history import History, Inputs, Origin
from salmoncast.domain.model import Model, Outcome
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.results.workings import Odds
from salmoncast.domain.series import Floats
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.domain.wording.words import Worded
from salmoncast.models.choice.ages import FEW_JOINT_YEARS
from salmoncast.models.choice.composite import FEWER_ERRORS, FromRecords, Maker, with_distribution
from salmoncast.models.choice.size import work_of
from salmoncast.models.choice.trials import Past, latest_runs, outcomes_of, unwrapped, with_past
from salmoncast.models.ensemble import Ensemble
from salmoncast.models.regression.averages import ASSUMED
from salmoncast.models.shared.small_counts import floor_of

RECORD_YEARS = 30
LARGEST_ERROR = 4.0
CENTRE_FADE, CENTRE_PRIOR_YEARS = 0.85, 1
"""The centre is a fading mean of the log errors, with this many made-up errors of zero."""
SCALE_FADE, SCALE_PRIOR_YEARS, USUAL_SCALE = 0.9, 2, 0.55
"""The scale is a fading mean distance from it, with this many made-up distances of the usual size."""
SPREAD, LEAN, TAIL = 1.165, 0.25, 1.12
"""The shape of an error over its scale, one for all models. These and the fades were fitted to real stocks,
and `benchmarks.skill_models --odds record` checks them."""
FEW_YEARS = 5
NOTABLE_BIAS = 0.1

CHECKED_YEARS, FEWEST_CHECKED = 20, 8
BY_CHANCE = 0.025
"""A record speaks against an interval if a sound one would leave as bad a record less often than this."""
LARGEST_SCORE = 2.5
MOST_CHECKING_WORK = 3500
"""A few seconds. A slower model's record is not checked unasked."""

SHORT_RECORD = Kind(
    "short_record",
    "Odds were asked for from the model's record, but it has few past forecasts.",
    "The model has only {years:of past forecast} on this stock, so its odds rest mostly on the size of error "
    "that is usual for salmon forecasts.",
)
RECENTRED = Kind(
    "odds_recentred",
    "The odds come from the model's record, which moves their centre away from its point.",
    "This model's past forecasts have run {side}, so the odds centre on {median:size}, not on its point of "
    "{point:size}.",
)
_USE_RECORD = " Set `odds` to `record` to allow for that.", " Odds from its own record would allow for that."
_NARROW = (
    "This model's intervals have been too narrow here: {outside} of the last {years} years fell outside "
    "their 80% interval."
)
_OFF_CENTRE = (
    "This model's intervals have been off centre here: {count} of the last {years} years came in {side} "
    "their median, and a usual year fell at percentile {usual:.0f} of its forecast, where 50 is expected."
)
TOO_NARROW = Kind(
    "interval_too_narrow",
    "The stock's own record shows the model's intervals to be too narrow.",
    *(_NARROW + advice for advice in _USE_RECORD),
)
OFF_CENTRE = Kind(
    "interval_off_centre",
    "The stock's own record shows the model's intervals to lie too high or too low.",
    *(_OFF_CENTRE + advice for advice in _USE_RECORD),
)
_OF_OWN_INTERVAL = frozenset(kind.code for kind in (ASSUMED, FEW_JOINT_YEARS, FEWER_ERRORS))


def with_odds(model: Model, odds: Odds) -> Model:
    return RecordOdds(name=model.name, target=model.target, model=model) if odds == "record" else model


class RecordOdds(FromRecords):
    """A model's point, with a distribution from its past errors. An in-season model's prior gets them.

    No request names this. It is stored and shown as the model inside it, beside the request's `odds`.
    """

    model: Model

    @model_serializer
    def _as_the_model(self, info: SerializationInfo) -> dict[str, Any]:
        return self.model.model_dump(mode=info.mode, exclude_defaults=info.exclude_defaults)

    @property
    def named(self) -> Worded:
        return self.model.named

    @property
    def label(self) -> Worded:
        return self.model.label

    @property
    def full_title(self) -> str:
        return self.model.full_title

    def with_children(self, change: Callable[[Model], Model]) -> Self:
        return self.model_copy(update={"model": change(self.model)})

    def inputs(self) -> Inputs:
        return self.model.inputs()

    def settled(self, history: History, year: int | None) -> tuple[Self, int | None]:
        model, year = self.model.settled(history, year)
        return self.model_copy(update={"model": model}), year

    def check(self, history: History, year: int) -> None:
        self.model.check(history, year)

    def work(self, years: int, ages: int) -> float:
        return work_of(self.model, years + RECORD_YEARS, ages)

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        if in_season := self._in_season:
            return in_season.forecast(history, year, rng)
        return super().forecast(history, year, rng)

    def forecast_many(
        self, history: History, origins: Sequence[Origin], rng: np.random.Generator
    ) -> Sequence[Outcome] | None:
        if in_season := self._in_season:
            return in_season.forecast_many(history, origins, rng)
        return super().forecast_many(history, origins, rng)

    def maker(self, history: History, origins: Sequence[Origin], seed: int) -> Maker:
        tried = with_past(self.model, history, origins, RECORD_YEARS, seed)
        return lambda i, known: _from_record(unwrapped(tried[i][0]), tried[i][1], known)

    @property
    def _in_season(self) -> Model | None:
        if not self.model.inputs().to_date:
            return None
        return self.model.with_children(lambda prior: with_odds(prior, "record"))


def centre_and_scale(errors: Floats) -> tuple[float, float]:
    """Of log errors, oldest first."""
    errors, back = np.clip(errors, -LARGEST_ERROR, LARGEST_ERROR), np.arange(len(errors))[::-1]
    centre = CENTRE_FADE**back @ errors / (np.sum(CENTRE_FADE**back) + CENTRE_PRIOR_YEARS)
    distance = SCALE_FADE**back @ np.abs(errors - centre) + SCALE_PRIOR_YEARS * USUAL_SCALE
    return float(centre), float(distance / (np.sum(SCALE_FADE**back) + SCALE_PRIOR_YEARS))


def _from_record(forecast: Forecast, past: Past, known: History) -> Forecast:
    # A ratio needs something on both sides, so no fish count as a run that is tiny for the stock.
    tiny = float(floor_of(known.totals(known.run.years)))
    points, runs = (np.where(counts > 0, counts, tiny) for counts in (past.points, past.observed))
    centre, scale = centre_and_scale(np.log(runs / points))
    distribution = Leaning((forecast.point or tiny) * math.exp(centre), SPREAD * scale, LEAN, TAIL)
    notes = [SHORT_RECORD(years=len(runs))] if len(runs) < FEW_YEARS else []
    if abs(centre) > NOTABLE_BIAS:
        notes.append(
            RECENTRED(side="low" if centre > 0 else "high", median=distribution.median, point=forecast.point)
        )
    kept = [notice for notice in forecast.warnings if notice.code not in _OF_OWN_INTERVAL]
    return replace(with_distribution(forecast, distribution), warnings=[*kept, *notes])


def record_against(model: Model, known: History, year: int, seed: int) -> list[Notice]:
    """What the stock's own record says against the model's intervals.

    The default model is passed over, since its intervals already come from that record.
    """
    if isinstance(model, RecordOdds | Ensemble) or model.inputs().to_date:
        return []
    runs, cheaper = latest_runs(known, year, CHECKED_YEARS), model.for_hindcast()
    if len(runs) < FEWEST_CHECKED or work_of(cheaper, len(runs), len(known.ages) or 1) > MOST_CHECKING_WORK:
        return []
    with progress.stage(1, 1):  # the forecast itself is done
        outcomes = outcomes_of(cheaper, known, [Origin(one) for one in runs], seed)
    percentiles = Past.of(runs, outcomes).percentiles
    if (years := len(percentiles)) < FEWEST_CHECKED:
        return []
    scores = np.clip(special.ndtri(percentiles), -LARGEST_SCORE, LARGEST_SCORE)
    lean = scores.mean() * math.sqrt(years) / max(scores.std(ddof=1), np.finfo(float).eps)
    one_side = int((np.sign(scores) == np.sign(lean)).sum())
    outside = int((np.abs(percentiles - 0.5) > 0.4).sum())
    notices = []
    if special.bdtrc(outside - 1, years, 0.2) < BY_CHANCE:
        notices.append(TOO_NARROW(outside=outside, years=years))
    if 2 * special.stdtr(years - 1, -abs(lean)) < BY_CHANCE:
        side, usual = "above" if lean > 0 else "below", 100 * float(special.ndtr(scores.mean()))
        notices.append(OFF_CENTRE(count=one_side, years=years, side=side, usual=usual))
    return notices
