"""Made-up stocks, for the methods whose papers print no data. Their names say that they are simulated."""

import datetime as dt

import numpy as np

from salmoncast.domain.age import parse_age
from salmoncast.domain.series import HARVEST, RETURNS, SPAWNERS, Floats, Observation

FIRST_BROOD, FIRST_RETURN, LAST_YEAR = 1978, 1986, 2025
YEARS = np.arange(FIRST_BROOD, LAST_YEAR + 1)
Data = dict[str, list[Observation]]


def sea_temperature() -> Floats:
    """Anomalies for each of `YEARS`. Warm first years at sea favour every stock here."""
    return np.random.default_rng(1).normal(0, 1, len(YEARS)).round(2)


def annual(values: Floats, first: int = FIRST_BROOD) -> list[Observation]:
    return [
        Observation(year, value)
        for year, value in zip(YEARS.tolist(), values.tolist(), strict=True)
        if year >= first
    ]


def stock(seed: int, size: float, shares: dict[str, float], winters: int) -> Data:
    """A Ricker stock that is fished at about 55%, and goes to sea after `winters` in fresh water."""
    rng, sst = np.random.default_rng(seed), sea_temperature()
    ages = [parse_age(age) for age in shares]
    counts = np.zeros((len(YEARS) + 10, len(ages)))
    counts[: FIRST_RETURN - FIRST_BROOD] = size * np.array(list(shares.values()))
    spawners = np.zeros(len(YEARS))
    for t in range(len(YEARS)):
        spawners[t] = round(counts[t].sum() * rng.beta(18, 22))
        ocean = 0.25 * sst[min(t + winters + 1, len(YEARS) - 1)]
        brood = spawners[t] * np.exp(1.6 - 1.8 * spawners[t] / size + ocean + rng.normal(0, 0.3))
        for i, (age, share) in enumerate(zip(ages, shares.values(), strict=True)):
            counts[t + age.total, i] = round(brood * share * rng.lognormal(0, 0.2))
    first = FIRST_RETURN - FIRST_BROOD
    rows = enumerate(counts[first : len(YEARS)].tolist(), FIRST_RETURN)
    return {
        RETURNS: [
            Observation(year, count, age if len(ages) > 1 else None)
            for year, row in rows
            for age, count in zip(ages, row, strict=True)
        ],
        SPAWNERS: annual(spawners),
        HARVEST: annual(counts[: len(YEARS)].sum(axis=1).round() - spawners, FIRST_RETURN),
    }


def sockeye(seed: int, size: float) -> Data:
    """With daily counts at a weir, which run to 5 July in the year after the last return."""
    data, rng = stock(seed, size, {"1.1": 0.04, "1.2": 0.41, "1.3": 0.55}, 1), np.random.default_rng(seed)
    spawners = {row.year: row.value for row in data[SPAWNERS][-20:]} | {LAST_YEAR + 1: 0.55 * size}
    data["weir"] = []
    for year, total in spawners.items():
        passage = np.exp(-(((np.arange(45) - rng.normal(21, 2)) / 9) ** 2)) * rng.lognormal(0, 0.3, 45)
        for day, count in enumerate((total * passage / passage.sum()).round().tolist()):
            date = dt.date(year, 6, 12) + dt.timedelta(day)
            if date <= dt.date(LAST_YEAR + 1, 7, 5):
                data["weir"].append(Observation(year, count, date=date))
    return data


def chinook(seed: int, size: float) -> Data:
    """With an ocean recovery rate for each year and age."""
    data, rng = stock(seed, size, {"3": 0.15, "4": 0.55, "5": 0.3}, 0), np.random.default_rng(seed)
    return data | {"recovery_rate": [row._replace(value=round(rng.beta(4, 16), 3)) for row in data[RETURNS]]}
