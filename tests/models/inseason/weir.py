"""A weir that counts a normal curve peaking on July 5, and the fishery below it."""

import datetime as dt
from collections import Counter

import numpy as np
from scipy import stats

from salmoncast.domain.history import History
from salmoncast.domain.series import Observation
from salmoncast.models.inseason import Inseason
from tests.models.inseason.rivers import PRIOR
from tests.support import run

YEAR, SEASONS, SPREAD, SATURDAY = 2025, 16, 7, 5


def day(month, number, year=YEAR):
    return dt.date(year, month, number)


def passage(size=60_000, seed=3):
    """Each season's fish by date, from June 1 to August 8. This year's run is `size`, on time."""
    rng, fish = np.random.default_rng(seed), {}
    for year in range(YEAR - SEASONS, YEAR + 1):
        total, late = (size, 0) if year == YEAR else (rng.lognormal(np.log(55_000), 0.35), rng.normal(0, 2))
        shares = np.diff(stats.norm.cdf(np.arange(-34, 36) - 0.5, late, SPREAD))
        fish |= {day(6, 1, year) + dt.timedelta(i): round(total * share) for i, share in enumerate(shares)}
    return fish


def fished(fish, this_year, travel=0, seed=4):
    """The count and the catch, where about 53% is usually caught. A day without a catch has no row."""
    rng = np.random.default_rng(seed)
    rates = {year: rng.uniform(0.48, 0.58) for year in range(YEAR - SEASONS, YEAR)} | {YEAR: this_year}
    caught = {date: round(n * rates[date.year]) for date, n in fish.items()}
    count = {date: n - caught[date] for date, n in fish.items()}
    return count, {date - dt.timedelta(travel): n for date, n in caught.items() if n}


def weekly(daily, ends_on=SATURDAY, dated=0, years=None):
    """Summed to one day of the week, in these years or all. `dated` moves each sum's date."""
    sums = Counter()
    for date, n in daily.items():
        summed = years is None or date.year in years
        sums[date + dt.timedelta(((ends_on - date.weekday()) % 7 + dated) * summed)] += n
    return dict(sums)


def until(daily, last):
    return {date: n for date, n in daily.items() if date <= last}


def runs_of(fish):
    runs = Counter()
    for date, n in fish.items():
        runs[date.year] += n
    return dict(runs)


def stock(fish, measure="run", confirmed=(), **daily):
    """`fish` makes up the earlier runs."""
    returns = [Observation(year, total) for year, total in runs_of(fish).items() if year < YEAR]
    rows = {
        name: [Observation(date.year, n, date=date, confirmed=date in confirmed) for date, n in days.items()]
        for name, days in daily.items()
    }
    return History.of({"returns": returns, **rows}, measure=measure)


def updated(history, **options):
    """As a job does it: the date and the year come from the data."""
    model, year = Inseason(series="weir", prior=PRIOR, **options).settled(history, None)
    return run(model, history, year)


def codes(forecast):
    return [notice.code for notice in forecast.warnings]


def store(api, stock_id, fish, region=None, **daily):
    """The same stock on a server. Gives its path."""
    path = f"/v1/stocks/{stock_id}"
    api.put(path, json={"name": "Weir Creek", "species": "sockeye", "region": region}).raise_for_status()
    rows = {name: [{"date": str(d), "value": n} for d, n in days.items()] for name, days in daily.items()}
    rows["returns"] = [{"year": year, "value": n} for year, n in runs_of(fish).items() if year < YEAR]
    for name, observations in rows.items():
        api.put(f"{path}/series/{name}", json={"observations": observations}).raise_for_status()
    return path
