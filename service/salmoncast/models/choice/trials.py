"""What a model would have forecast in earlier years, from the years before each."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from salmoncast.domain import progress
from salmoncast.domain.distribution import Within
from salmoncast.domain.errors import SalmoncastError
from salmoncast.domain.history import History, Origin
from salmoncast.domain.model import Model, Outcome
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.series import COUNTS, Floats, Ints
from salmoncast.evaluation.origins import forecast_each

Runs = dict[int, float]
"""What came, by return year."""


class Past(NamedTuple):
    """The recent years that a model could forecast, oldest first."""

    years: Ints
    forecasts: list[Forecast]
    observed: Floats

    @classmethod
    def of(cls, runs: Runs, outcomes: Mapping[Origin, Outcome]) -> "Past":
        found = [one for year in runs if isinstance(one := outcomes[Origin(year)], Forecast)]
        years = [one.year for one in found]
        return cls(np.array(years, int), found, np.array([runs[year] for year in years], float))

    @property
    def points(self) -> Floats:
        return np.array([forecast.point for forecast in self.forecasts], float)

    @property
    def percentiles(self) -> Floats:
        """Where each run fell in its forecast. The midpoint, as a zero can land on a lump of probability."""
        pairs = zip((forecast.distribution for forecast in self.forecasts), self.observed, strict=True)
        return np.array([(one.below(run) + one.cdf(run)) / 2 for one, run in pairs], float)


def latest_runs(history: History, year: int, count: int) -> Runs:
    """The last `count` years before `year` that have a return, as they stood then."""
    run = history.run.as_known(history.run.years < year)
    totals = replace(history, series={history.target: run}).totals(run.years) if run.columns else np.zeros(0)
    runs = [pair for pair in zip(run.years.tolist(), totals.tolist(), strict=True) if not np.isnan(pair[1])]
    return dict(runs[max(len(runs) - count, 0) :])


def outcomes_of(
    model: Model, history: History, origins: Sequence[Origin], seed: int
) -> dict[Origin, Outcome]:
    """In one pass, where the model has one."""
    inputs = model.inputs()
    read = COUNTS | inputs.required | inputs.optional | {history.target}
    history = replace(history, series={name: one for name, one in history.series.items() if name in read})
    advance = progress.counter(len(origins))
    found: dict[Origin, Outcome] = {}
    for jackknife in (False, True):
        if own := [origin for origin in origins if origin.jackknife == jackknife]:
            found.update(
                zip(own, map(_unheld, forecast_each(model, history, own, seed, advance)), strict=True)
            )
    return found


def _unheld(outcome: Outcome) -> Outcome:
    """Ages are held within the total that is shown in the end, and not within this one."""
    if not isinstance(outcome, Forecast):
        return outcome
    ages = [
        age._replace(distribution=age.distribution.part) if isinstance(age.distribution, Within) else age
        for age in outcome.ages
    ]
    return replace(outcome, ages=ages)


def with_past(
    model: Model, history: History, origins: Sequence[Origin], years: int, seed: int
) -> list[tuple[Outcome, Past]]:
    """The model's forecast at each origin, and its record over as many as `years` before."""
    runs = [latest_runs(history, origin.year, years) for origin in origins]
    earlier, cheaper = sorted({Origin(year) for own in runs for year in own}), model.for_hindcast()
    if cheaper == model:
        now = before = outcomes_of(model, history, list(dict.fromkeys([*earlier, *origins])), seed)
    else:
        share = len(origins) / (len(origins) + len(earlier))
        with progress.stage(0, share):
            now = outcomes_of(model, history, origins, seed)
        with progress.stage(share, 1):
            before = outcomes_of(cheaper, history, earlier, seed)
    return [(now[origin], Past.of(own, before)) for origin, own in zip(origins, runs, strict=True)]


def unwrapped(outcome: Outcome) -> Forecast:
    if isinstance(outcome, SalmoncastError):
        raise outcome
    return outcome
