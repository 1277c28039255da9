"""The agencies' cases, and stocks simulated forwards by brood from a known Ricker curve."""

import json
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from salmoncast.domain.age import parse_age
from salmoncast.domain.fishery.management import Targets
from salmoncast.domain.history import History
from salmoncast.domain.series import Observation
from salmoncast.forecasting.reference_points import ReferencePointOptions, run_reference_points
from tests.support import annual, by_age, read_rows, shared_data

FIRST_YEAR = 1970
SETTLING_YEARS = 20


class Truth(NamedTuple):
    log_alpha: float = 1.5
    beta: float = 1e-5
    sigma: float = 0.45
    phi: float = 0.4


TRUTH = Truth()


def simulated(
    seed=1, years=45, truth=TRUTH, maturity=((4, 0.25), (5, 0.55), (6, 0.2)), cv=0.0, rates=(2, 2.5)
):
    """Series by name. With a `cv`, spawners and harvest have that error, and only 100 fish are aged."""
    rng, (ages, shares) = np.random.default_rng(seed), map(np.array, zip(*maturity, strict=True))
    span = years + SETTLING_YEARS
    runs = np.zeros((span + ages.max(), len(ages)))
    for column, age in enumerate(ages):
        runs[:age, column] = shares[column] / truth.beta
    rate, recruits, error = rng.beta(*rates, span), np.zeros(span), 0.0
    for year in range(span):
        parents = runs[year].sum() * (1 - rate[year])
        error = truth.phi * error + rng.normal(0, truth.sigma)
        recruits[year] = parents * np.exp(truth.log_alpha - truth.beta * parents + error)
        runs[year + ages, np.arange(len(ages))] = recruits[year] * rng.dirichlet(30 * shares)
    runs, rate = runs[SETTLING_YEARS:span], rate[SETTLING_YEARS:]
    slips = np.exp(rng.normal(0, np.sqrt(np.log1p(cv**2)), (2, years)))
    spawners, harvest = runs.sum(axis=1) * np.array([1 - rate, rate]) * slips
    if cv:
        aged = np.array([rng.multinomial(100, run / run.sum()) for run in runs]) / 100
        runs = aged * (spawners + harvest)[:, None]

    def counted(values):
        return [row._replace(se=cv * row.value) for row in annual(FIRST_YEAR, values)]

    return {
        "spawners": counted(spawners),
        "harvest": counted(harvest),
        "returns": by_age(FIRST_YEAR, dict(zip(map(str, ages), runs.T, strict=True))),
        "true_recruits": annual(FIRST_YEAR, recruits[SETTLING_YEARS:]),
    }


def case(name):
    """An agency's case, and its series by name."""
    folder, series = shared_data("reference-points", name), defaultdict(list)
    for row in read_rows(folder / "series.csv"):
        age, se = row["age"] and parse_age(row["age"]), row["se"] and float(row["se"])
        series[row["series"]].append(
            Observation(int(row["year"]), float(row["value"]), age or None, se or None)
        )
    return json.loads((folder / "case.json").read_text()), dict(series)


def without(series, name, years, age=None):
    kept = [row for row in series[name] if row.year not in years or (age and str(row.age) != age)]
    return series | {name: kept}


def fit(series, species=None, measure="run", targets=None, **options):
    history = History.of(series, species, measure)
    return run_reference_points(ReferencePointOptions(**options), history, Targets(**targets or {}))


def codes(result):
    return [notice.code for notice in result.notices]


def medians(result):
    return {one.name: one.median for one in result.parameters}
