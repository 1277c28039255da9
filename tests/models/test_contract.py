"""What every registered model promises, whatever its method."""

import datetime as dt

import numpy as np
import pytest
from pydantic import TypeAdapter

from salmoncast.domain.errors import SalmoncastError
from salmoncast.domain.history import History, Origin
from salmoncast.domain.result import Provenance
from salmoncast.domain.series import Observation
from salmoncast.domain.summary import summarise
from salmoncast.evaluation.origins import forecast_at, forecast_each
from salmoncast.models.registry import MODELS, AnyModel
from tests.support import annual, by_age, run

FIRST, YEARS = 1985, 32
SST = {"series": "sst", "timing": "return_year", "offset": -1}
OPTIONS = {
    "external": [{"series": "preseason"}],
    "index_regression": [{"target": "returns", "indicator": "indicator"}],
    "index_bayes": [{"target": "returns", "indicator": "indicator", "preseason": "preseason", "draws": 400}],
    "inseason": [{"series": "counter", "date": "07-10"}],
    "regression": [{"covariates": [SST]}],
    "ensemble": [{}, {"covariates": [SST]}, {"members": [{"name": "naive"}, {"name": "sibling_power"}]}],
    "sibling_linear": [{}, {"errors": "ar1", "intercept": False, "covariates": [SST]}],
    "sibling_bayes": [{"draws": 400}, {"draws": 400, "measurement_error": True}],
    "spawner_recruit": [{}, {"form": "ricker3", "by_age": "apportioned"}],
    "spawner_recruit_bayes": [{"draws": 400}],
}
CASES = [
    pytest.param({"name": name, **options}, id=f"{name}-{i}")
    for name in MODELS
    for i, options in enumerate(OPTIONS.get(name, [{}]))
]
ONE_PASS = [case for case in CASES if "forecast_many" in vars(MODELS[case.values[0]["name"]])]


@pytest.fixture(params=CASES)
def model(request):
    return TypeAdapter(AnyModel).validate_python(request.param)


def stock(spoil=lambda counts, rng: counts, years=YEARS):
    """A stock with every kind of series; `spoil` changes its table of returns by age."""
    rng = np.random.default_rng(7)
    spawners = rng.lognormal(10, 0.4, YEARS + 6)
    broods = spawners * np.exp(1.2 - 1e-5 * spawners + rng.normal(0, 0.4, YEARS + 6))
    counts = np.column_stack([broods[2 - i : 2 - i + YEARS] * p for i, p in enumerate((0.2, 0.5, 0.3))])
    counts *= rng.lognormal(0, 0.2, counts.shape)
    totals = counts.sum(axis=1)
    counts = spoil(counts, rng)[:years]
    returns = by_age(FIRST, dict(zip(("1.2", "1.3", "1.4"), counts.T, strict=True)))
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


def result(forecast):
    return summarise(forecast, Provenance(version="0", model={}, seed=1), thresholds=[(None, 5e4)])


def assert_valid(forecast):
    summary = result(forecast)
    values = [quantile.value for quantile in summary.quantiles]
    assert values == sorted(values)
    assert values[0] >= 0
    assert 0 <= summary.probabilities[0].above <= 1
    for estimate in (summary, *summary.ages):
        assert all(0 <= i.lower <= estimate.median <= i.upper for i in estimate.intervals)


def test_gives_ordered_non_negative_quantiles_of_a_plausible_size(model):
    history = History.of(stock())
    forecast = run(model, history, 2012)
    assert_valid(forecast)
    lower, upper = forecast.distribution.interval(0.8)
    assert lower < upper
    assert 1 / 3 < forecast.point / history.totals(np.array([2012]))[0] < 3


def test_repeats_itself(model):
    assert result(run(model, History.of(stock()), 2012)) == result(run(model, History.of(stock()), 2012))


def test_cannot_see_the_future(model):
    def later(name, row):
        if name == "counter":
            return row.date > dt.date(2012, 7, 10)
        return row.year >= 2012 + (name in ("preseason", "indicator"))

    changed = {
        name: [row._replace(value=row.value * 7 + 1) if later(name, row) else row for row in rows]
        for name, rows in stock().items()
    }
    assert result(run(model, History.of(changed), 2012)) == result(run(model, History.of(stock()), 2012))


def test_a_jackknife_cannot_see_the_year_left_out(model):
    changed = {
        name: [row._replace(value=row.value * 7) if row.year == 2005 else row for row in rows]
        for name, rows in stock().items()
        if name in ("returns", "spawners", "harvest")
    }
    first, second = (run(model, History.of(d), 2005, jackknife=True) for d in (stock(), stock() | changed))
    assert result(first) == result(second)


def with_gaps(counts, rng):
    counts[rng.random(counts.shape) < 0.15] = np.nan
    counts[10:13] = np.nan
    return counts


SPOILED = {
    "short": {"years": 3},
    "barely enough": {"years": 8},
    "constant": {"spoil": lambda counts, rng: np.full_like(counts, 1000)},
    "all zero": {"spoil": lambda counts, rng: np.zeros_like(counts)},
    "zero-heavy": {"spoil": lambda counts, rng: counts * (rng.random(counts.shape) < 0.4)},
    "gappy": {"spoil": with_gaps},
}


@pytest.mark.parametrize("kind", SPOILED)
def test_answers_validly_or_refuses_clearly(model, kind):
    data = stock(**SPOILED[kind])
    year = FIRST + min(SPOILED[kind].get("years", YEARS), YEARS - 1)
    try:
        forecast = run(model, History.of(data), year)
    except SalmoncastError as refusal:
        assert len(str(refusal).split()) > 5
    else:
        assert_valid(forecast)
        assert forecast.point <= 20 * max(max(row.value for row in data["returns"]), 1e5)


def test_the_quick_check_passes_what_can_be_forecast_and_refuses_one_year_of_data(model):
    def check(years):
        history = History.of(stock(years=years)).aimed_at(model.target)
        model.check(history.known_at(Origin(FIRST + years), model.inputs()), FIRST + years)

    check(25)
    with pytest.raises(SalmoncastError):
        check(1)


@pytest.mark.parametrize("spoil", [lambda counts, rng: counts, with_gaps], ids=["whole", "gappy"])
@pytest.mark.parametrize("model", ONE_PASS, indirect=True)
def test_one_pass_equals_the_plain_path(model, spoil):
    history = History.of(stock(spoil)).aimed_at(model.target)
    origins = [Origin(1987), Origin(1999), Origin(2008), Origin(2012, 1998), Origin(2014)]
    for origin, outcome in zip(origins, forecast_each(model, history, origins, 1), strict=True):
        try:
            plain = forecast_at(model, history, origin, 1)
        except SalmoncastError as refusal:
            assert str(outcome) == str(refusal)
            continue
        assert outcome.point == pytest.approx(plain.point, rel=1e-7)
        assert outcome.distribution.table() == pytest.approx(plain.distribution.table(), rel=1e-6)
        assert [age.point for age in outcome.ages] == pytest.approx([a.point for a in plain.ages], rel=1e-7)
