"""Made-up rivers for the in-season tests."""

import datetime as dt

import numpy as np

from salmoncast.domain.history import History
from salmoncast.domain.series import Observation
from salmoncast.models.inseason import Inseason
from tests.support import annual, run

PRIOR = {"name": "naive", "years": 10}
FIRST, LAST = 2005, 2024


def river(seed=1, change=lambda date, value: value, opens=(0, 7, 1), days=40, timing_sd=0.05):
    """A history of fully counted runs, and the last one's size.

    Counting `opens` on (years after the return year, month, day). `change` gives None to drop a day.
    """
    rng, rows = np.random.default_rng(seed), []
    runs, offset = [], opens[0]
    for year, size in enumerate(rng.lognormal(12, 0.5, LAST - FIRST + 1), FIRST):
        passage = np.exp(-(((np.arange(days) / days - rng.normal(0.5, timing_sd)) / 0.2) ** 2))
        passage *= rng.lognormal(0, 0.3, days)
        counts = np.floor(size * passage / passage.sum())
        runs.append(counts.sum())
        for day, count in enumerate(counts):
            date = dt.date(year + offset, *opens[1:]) + dt.timedelta(day)
            if (value := change(date, count)) is not None:
                rows.append(Observation(date.year, value, date=date))
    return History.of({"returns": annual(FIRST, runs), "weir": rows}), runs[-1]


def forecast(history, date, year=LAST, **options):
    return run(Inseason(series="weir", date=date, prior=PRIOR, **options), history, year)
