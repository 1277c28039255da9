"""Data and shorthands that tests of every layer share."""

import csv
import os
from pathlib import Path

import numpy as np
import pytest

import salmoncast
from salmoncast.domain.age import parse_age
from salmoncast.domain.history import History, Origin
from salmoncast.domain.series import Observation
from salmoncast.evaluation.origins import forecast_at

ROOT = Path(__file__).parents[1]
EXAMPLES = Path(salmoncast.__file__).parent / "examples" / "data"
PUBLISHED = ROOT / "tests" / "published"
SHARED_DATA = ROOT.parent / "shared" / "data"


def unavailable(reason):
    """Skip a test whose server, tool or data is missing; in CI, fail it."""
    if os.environ.get("CI_REQUIRE_ALL"):
        pytest.fail(f"CI must run this test: {reason}")
    pytest.skip(reason)


def shared_data(*parts):
    path = SHARED_DATA.joinpath(*parts)
    if not path.exists():
        unavailable(f"needs ../shared/data/{'/'.join(parts)}")
    return path


def read_rows(path):
    with path.open(encoding="utf-8") as file:
        return list(csv.DictReader(file))


def annual(first_year, values, age=None):
    """Observations for consecutive years; NaN and None leave a gap."""
    return [
        Observation(first_year + i, float(value), parse_age(age) if age else None)
        for i, value in enumerate(values)
        if value is not None and not np.isnan(value)
    ]


def by_age(first_year, columns):
    return [row for age, values in columns.items() for row in annual(first_year, values, age)]


def taku():
    rows = [
        Observation(int(row["year"]), float(row["returns"]), parse_age(row["age"]), float(row["se"]))
        for row in read_rows(EXAMPLES / "taku_returns.csv")
    ]
    return History.of({"returns": rows}, "chinook")


def troll():
    rows = read_rows(EXAMPLES / "seak_troll_index.csv")
    names = ("abundance_index", "preseason_index", "pts")
    return History.of({n: [Observation(int(r["year"]), float(r[n])) for r in rows if r[n]] for n in names})


def run(model, history, year=None, ages=None, first_year=None, jackknife=False, seed=1):
    """One forecast, made as a job makes it."""
    aimed = history.aimed_at(model.target, ages)
    return forecast_at(model, aimed, Origin(year or aimed.run.last_year + 1, first_year, jackknife), seed)


def said(forecast):
    """A model's warnings, as the API words them."""
    return [str(notice) for notice in forecast.warnings]


def estimates(forecast, name):
    """One parameter's estimates, youngest age first."""
    return [parameter.estimate for parameter in forecast.parameters if parameter.name == name]


def coverage(pairs, level=0.8):
    """The share of (forecast, observed) pairs whose interval holds what was observed."""
    bounds = [(*forecast.distribution.interval(level), observed) for forecast, observed in pairs]
    return np.mean([lower <= observed <= upper for lower, upper, observed in bounds])


def refusal(response, status):
    """The detail of a problem that has this status."""
    assert (response.status_code, response.headers["content-type"]) == (status, "application/problem+json"), (
        response.text
    )
    return response.json()["detail"]


def finished(api, request, kind="forecasts"):
    """The job, which must have succeeded."""
    response = api.post(f"/v1/{kind}?wait=120", json=request)
    assert (response.status_code, response.json()["status"]) == (201, "succeeded"), response.text
    return response.json()


def id_of(path):
    return path.rpartition("/")[2]
