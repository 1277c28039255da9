"""Agencies' own forecasts, rebuilt from their data and a request."""

import json
from collections import defaultdict
from functools import cache

import pytest

from salmoncast.domain.age import parse_age
from salmoncast.domain.history import History
from salmoncast.domain.series import Observation
from salmoncast.evaluation.origins import forecast_at
from salmoncast.forecasting.aim import aim
from salmoncast.forecasting.options import ForecastOptions
from tests.support import SHARED_DATA, read_rows, shared_data

CASES = "agency-forecasts"


def checks():
    """Those of harvest rules are tested with the rules. Rankings of many likelihood fits are slow."""
    found = []
    for path in sorted((SHARED_DATA / CASES).glob("*/case.json")):
        case = json.loads(path.read_text(encoding="utf-8"))
        for i, check in enumerate(case["checks"] + case.get("unpublished", [])):
            text = json.dumps(check["request"])
            slow = "best_of" in text and ("auto" in text or ("drift" in text and "per_age" in text))
            if "rule_at" not in check["request"]:
                marks = [pytest.mark.slow] * slow
                found.append(pytest.param(path.parent.name, check, id=f"{path.parent.name}-{i}", marks=marks))
    return found or [pytest.param("", None, id="absent")]


@cache
def history_of(case):
    stock = json.loads(shared_data(CASES, case, "case.json").read_text(encoding="utf-8"))["stock"]
    series = defaultdict(list)
    for row in read_rows(shared_data(CASES, case, "series.csv")):
        age = parse_age(row["age"]) if row["age"] else None
        series[row["series"].lower()].append(Observation(int(row["year"]), float(row["value"]), age))
    return History.of(series, stock["species"], stock["measure"])


def forecast_of(case, request):
    options = ForecastOptions.model_validate(request)
    aimed = aim(options, options.year, history_of(case))
    aimed.check()
    return forecast_at(*aimed, options.seed)


def request_of(case, place):
    return json.loads(shared_data(CASES, case, "case.json").read_text(encoding="utf-8"))["checks"][place][
        "request"
    ]


@pytest.mark.parametrize(("case", "check"), checks())
def test_the_figure_is_reproduced(case, check):
    forecast = forecast_of(case, check and check["request"]) if check else history_of(case)
    expected = dict(check.get("published") or check["expected"])
    found = {"point": forecast.point}
    if level := expected.pop("level", None):
        found["lower"], found["upper"] = forecast.distribution.interval(level)
    assert found == pytest.approx(expected, rel=check["tolerance"])


def test_the_pink_salmon_fit_and_best_aicc_are_those_printed():
    (equation,) = forecast_of("seak-pink-2026", request_of("seak-pink-2026", 0)).workings.equations
    assert equation.adjusted_r_squared == pytest.approx(0.7621, abs=5e-5)
    (choice,) = forecast_of("seak-pink-2026", request_of("seak-pink-2026", 3)).workings.choices
    assert (choice.tried, choice.candidates[0].score) == (18, pytest.approx(21.466, abs=5e-4))


def test_the_late_chinook_errors_are_those_printed():
    workings = forecast_of("kenai-late-chinook-2024", request_of("kenai-late-chinook-2024", 4)).workings
    scores = {one.age: [round(candidate.score) for candidate in one.candidates] for one in workings.choices}
    assert scores == {"5": [2241, 2589], "6": [1723, 1955, 2679], "7": [213, 296]}
