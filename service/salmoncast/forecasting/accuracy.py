"""How a forecast's method has done on its own stock in recent years."""

import time
from typing import NamedTuple

import numpy as np

from salmoncast.domain.errors import SalmoncastError
from salmoncast.domain.history import History
from salmoncast.evaluation.hindcast import hindcast
from salmoncast.evaluation.plan import Plan
from salmoncast.evaluation.result import ModelHindcast
from salmoncast.forecasting.aim import Aim, aim
from salmoncast.forecasting.options import ForecastOptions
from salmoncast.models.baseline.naive import Naive

ACCURACY_YEARS = 10
MOST_SECONDS = 30
"""Somebody is waiting for the memo."""


class Accuracy(NamedTuple):
    own: ModelHindcast
    naive: ModelHindcast
    """The mean of the last five years. Each one's `common_scores` are on the same years."""


def past_accuracy(options: ForecastOptions, history: History) -> Accuracy | None:
    """None where no past year can be forecast, or it would take too long."""
    deadline = time.monotonic() + MOST_SECONDS

    def keep_time(share: float) -> None:
        if share < 1 and time.monotonic() > deadline:
            raise TimeoutError

    try:
        aimed = aim(options, options.year, history)
        model = aimed.model.for_hindcast()
        years = recent_years(aimed, ACCURACY_YEARS)
        plan = Plan(years=years, ages=options.ages, first_year=options.first_year, seed=options.seed)
        naive = Naive(target=model.target, cycle=2 if history.species == "pink" else 1)
        own, plain = hindcast(aimed.known, [model, naive], plan, keep_time).models
    except (SalmoncastError, TimeoutError):
        return None
    return Accuracy(own, plain) if own.years else None


def recent_years(aimed: Aim, count: int) -> list[int]:
    """The last years before the forecast's whose totals are whole. The first has nothing to go on."""
    known = aimed.known
    years = known.run.years[1:]
    return list(years[~np.isnan(known.totals(years))][-count:].tolist())
