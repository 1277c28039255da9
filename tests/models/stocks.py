"""An invented stock that every model can forecast, and ways to spoil it."""

import datetime as dt

import numpy as np

from salmoncast.domain.age import parse_age
from salmoncast.domain.series import Observation
from tests.support import annual, by_age

FIRST, YEARS = 1985, 32
AGES = "1.2", "1.3", "1.4"
SST = {"series": "sst", "timing": "return_year", "offset": -1}
B = np.array(
    [5200, 6100, 4300, 7400, 8800, 6900, 5100, 4700, 6300, 9100, 7700, 5600, 4900, 6600, 7200, 5800.0]
)
"""A plain run, from 2008."""
A = by_age(2008, {"3": 0.3 * B, "4": 0.4 * B, "5": 0.3 * B})


def stock(spoil=lambda counts, rng: counts, years=YEARS, seed=7):
    """A stock with every kind of series; `spoil` changes its table of returns by age."""
    rng = np.random.default_rng(seed)
    spawners = rng.lognormal(10, 0.4, YEARS + 6)
    broods = spawners * np.exp(1.2 - 1e-5 * spawners + rng.normal(0, 0.4, YEARS + 6))
    counts = np.column_stack([broods[2 - i : 2 - i + YEARS] * p for i, p in enumerate((0.2, 0.5, 0.3))])
    counts *= rng.lognormal(0, 0.2, counts.shape)
    totals = counts.sum(axis=1)
    counts = spoil(counts, rng)[:years]
    returns = by_age(FIRST, dict(zip(AGES, counts.T, strict=True)))
    shape = np.exp(-(((np.arange(30) - 12) / 6) ** 2))
    counter = [
        Observation(FIRST + i, float(value), date=dt.date(FIRST + i, 7, 1 + day))
        for i, total in enumerate(totals)
        for day, value in enumerate(0.8 * total * shape / shape.sum() * rng.lognormal(0, 0.3, 30))
    ]
    return {
        "returns": [row._replace(se=0.1 * row.value) for row in returns],
        "spawners": annual(FIRST - 6, spawners),
        "harvest": annual(FIRST, 0.4 * totals),
        "sst": annual(FIRST - 6, rng.normal(0, 1, YEARS + 6)),
        "preseason": annual(FIRST, totals * rng.lognormal(0, 0.2, YEARS)),
        "indicator": annual(FIRST, totals / 900 * rng.lognormal(0, 0.2, YEARS)),
        "counter": counter,
    }


def with_gaps(counts, rng):
    counts[rng.random(counts.shape) < 0.15] = np.nan
    counts[10:13] = np.nan
    return counts


def setting(cells, value):
    """A spoiler that puts `value` in some cells of the table of returns."""

    def spoil(counts, rng):
        counts[cells] = value
        return counts

    return spoil


def scaled_from(data, first_year, factor):
    """The same stock with its returns, and all that measures them, scaled from this year on."""
    steady = {"spawners", "sst"}
    return {
        name: [
            row._replace(value=row.value * factor, se=row.se and row.se * factor)
            if row.year >= first_year and name not in steady
            else row
            for row in rows
        ]
        for name, rows in data.items()
    }


def without_ages_from(data, first_year):
    aged = [row for row in data["returns"] if row.year < first_year]
    years = range(first_year, max(row.year for row in data["returns"]) + 1)
    totals = [sum(row.value for row in data["returns"] if row.year == year) for year in years]
    return data | {"returns": aged + annual(first_year, totals)}


def with_rare_ages(seed):
    """The stock with two more ages, which have no fish in about half of the years."""
    data, rng = stock(seed=seed), np.random.default_rng(seed)
    rare = rng.lognormal(6, 1, (2, YEARS)) * (rng.random((2, YEARS)) < 0.5)
    return data | {"returns": data["returns"] + by_age(FIRST, dict(zip(("1.1", "2.3"), rare, strict=True)))}


def without_zeros(data):
    return data | {"returns": [row for row in data["returns"] if row.value]}


def relabelled(data, old, new, first_year):
    old, new = parse_age(old), parse_age(new)
    rows = [
        row._replace(age=new) if row.age == old and row.year >= first_year else row for row in data["returns"]
    ]
    return data | {"returns": rows}


def steady(size):
    """The same run and spawners in every year, and everything that measures the run exact."""
    data = stock(lambda counts, rng: np.tile([0.2 * size, 0.5 * size, 0.3 * size], (YEARS, 1)))
    daily = [row._replace(value=0.8 * size / 30) for row in data["counter"]]
    level = {"spawners": 0.6 * size, "harvest": 0.4 * size, "preseason": size, "indicator": size / 900}
    flat = {name: [row._replace(value=value) for row in data[name]] for name, value in level.items()}
    return data | flat | {"counter": daily}
