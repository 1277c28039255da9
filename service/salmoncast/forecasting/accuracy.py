"""How a forecast's method has done on its own stock in recent years."""

import math
import time

import numpy as np

from salmoncast.domain.errors import SalmoncastError
from salmoncast.domain.history import History
from salmoncast.domain.results.records import Record
from salmoncast.evaluation.hindcast import hindcast
from salmoncast.evaluation.plan import Plan
from salmoncast.evaluation.result import ModelHindcast
from salmoncast.forecasting.aim import Aim, aim
from salmoncast.forecasting.options import ForecastOptions
from salmoncast.models.baseline.naive import Naive

ACCURACY_YEARS = 10
MOST_SECONDS = 30
"""For a memo that is made on the spot, with somebody waiting. A server's jobs have their own limit."""


class Accuracy(Record):
    """The two records, or else the reason that there are none."""

    own: ModelHindcast | None = None
    naive: ModelHindcast | None = None
    """The mean of the last five years. Each one's `common_scores` are on the same years."""
    unknown: str | None = None


def past_accuracy(
    options: ForecastOptions, history: History, most_seconds: float | None = MOST_SECONDS
) -> Accuracy:
    deadline = time.monotonic() + (most_seconds or math.inf)

    def keep_time(share: float) -> None:
        if share < 1 and time.monotonic() > deadline:
            raise TimeoutError

    try:
        aimed = aim(options, options.year, history)
        model = aimed.model.for_hindcast()
        years = recent_years(aimed, ACCURACY_YEARS)
        if not years:
            return Accuracy(unknown="The record is too short.")
        plan = Plan(years=years, ages=options.ages, first_year=options.first_year, seed=options.seed)
        naive = Naive(target=model.target, cycle=2 if history.species == "pink" else 1)
        own, plain = hindcast(aimed.known, [model, naive], plan, keep_time).models
    except TimeoutError:
        return Accuracy(unknown=f"The fits would take over {most_seconds} seconds.")
    except SalmoncastError as error:
        return Accuracy(unknown=str(error))
    if not own.years:
        return Accuracy(unknown=f"For {own.skipped[-1].year}: {own.skipped[-1].reason}")
    return Accuracy(own=own, naive=plain)


def recent_years(aimed: Aim, count: int) -> list[int]:
    """The last years before the forecast's whose totals are whole. The first has nothing to go on."""
    known = aimed.known
    years = known.run.years[1:]
    return list(years[~np.isnan(known.totals(years))][-count:].tolist())
