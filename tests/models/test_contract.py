"""What every registered model promises, whatever its method."""

import datetime as dt
import re

import numpy as np
import pytest
from pydantic import TypeAdapter

from salmoncast.domain.age import parse_age
from salmoncast.domain.errors import SalmoncastError
from salmoncast.domain.history import History, Origin
from salmoncast.domain.model import Model
from salmoncast.domain.results.result import Provenance
from salmoncast.domain.results.summary import summarise
from salmoncast.domain.series import Observation
from salmoncast.evaluation.origins import forecast_at, forecast_each
from salmoncast.models.registry import MODELS, AnyModel
from tests.models.stocks import (
    FIRST,
    SST,
    YEARS,
    relabelled,
    scaled_from,
    setting,
    steady,
    stock,
    with_gaps,
    with_rare_ages,
    without_ages_from,
    without_zeros,
)
from tests.support import run, said

OPTIONS = {
    "external": [{"series": "preseason"}],
    "index_regression": [{"target": "returns", "indicator": "indicator"}],
    "index_bayes": [{"target": "returns", "indicator": "indicator", "preseason": "preseason", "draws": 400}],
    "inseason": [{"series": "counter", "date": "07-10"}],
    "regression": [{"covariates": [SST]}],
    "per_age": [{"models": {"1.3": {"name": "sibling_power"}}, "otherwise": {"name": "naive"}}],
    "best_of": [{"candidates": [{"name": "naive"}, {"name": "sibling_power"}], "years": 5}],
    "ensemble": [{}, {"covariates": [SST]}, {"members": [{"name": "naive"}, {"name": "sibling_power"}]}],
    "sibling_linear": [{}, {"errors": "ar1", "intercept": False, "covariates": [SST]}],
    "sibling_bayes": [{"draws": 400}, {"draws": 100, "measurement_error": True}],
    "spawner_recruit": [{}, {"form": "ricker3", "by_age": "apportioned"}],
    "spawner_recruit_bayes": [{"draws": 400}],
}
CASES = [
    pytest.param(
        {"name": name, **options},
        id=f"{name}-{i}",
        marks=[pytest.mark.slow] if "measurement_error" in options else [],
    )
    for name in MODELS
    for i, options in enumerate(OPTIONS.get(name, [{}]))
]
ONE_PASS = [case for case in CASES if MODELS[case.values[0]["name"]].forecast_many is not Model.forecast_many]
EACH_ONCE = [case for case in CASES if case.id.endswith("-0")]
LAST = FIRST + YEARS - 1
MEASURED_BY_OTHERS = {"external", "index_regression", "index_bayes", "inseason"}
"""These forecast the year from another series that measures it, and only calibrate on the past."""


@pytest.fixture(params=CASES)
def model(request):
    return TypeAdapter(AnyModel).validate_python(request.param)


def result(forecast):
    return summarise(forecast, Provenance(version="0", model={}, seed=1), thresholds=[(None, 5e4)])


def assert_valid(forecast):
    summary = result(forecast)
    values = [quantile.value for quantile in summary.quantiles]
    assert values == sorted(values) and summary.median in values
    assert values[0] >= 0
    assert 0 <= summary.probabilities[0].above <= 1
    for estimate in (summary, *summary.ages):
        assert all(0 <= i.lower <= estimate.median <= i.upper for i in estimate.intervals)
    assert summary.point >= 0
    for age in summary.ages:
        assert age.median <= summary.median
        assert all(
            part.upper <= whole.upper for part, whole in zip(age.intervals, summary.intervals, strict=True)
        )
    if all(age.point >= 0 for age in summary.ages):
        assert all(age.point <= summary.point * (1 + 1e-9) for age in summary.ages)


def answer(model, data, year=LAST):
    """The forecast, which must be valid; or None for a refusal, which must be a sentence."""
    try:
        forecast = run(model, History.of(data), year)
    except SalmoncastError as refusal:
        assert len(str(refusal).split()) > 5
        return None
    assert_valid(forecast)
    assert not [text for text in result(forecast).notices if re.search(r"`|@|\w_\w", text.plain)]
    return forecast


def noise(model):
    """How far two forecasts from the same data may differ: nothing, except for a few hundred draws."""
    return 0.1 if hasattr(model, "draws") else 0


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


SPOILED = {
    "short": {"years": 3},
    "barely enough": {"years": 8},
    "constant": {"spoil": lambda counts, rng: np.full_like(counts, 1000)},
    "sparse": {"spoil": lambda counts, rng: counts * (rng.random((YEARS, 1)) < 0.25), "seed": 3},
    "cyclic": {
        "spoil": lambda counts, rng: counts * np.resize([1, 0.01, 0.002, 0.1], YEARS)[:, None],
        "seed": 4,
    },
    "all zero": {"spoil": lambda counts, rng: np.zeros_like(counts)},
    "zero-heavy": {"spoil": lambda counts, rng: counts * (rng.random(counts.shape) < 0.4)},
    "gappy": {"spoil": with_gaps},
}


@pytest.mark.parametrize("kind", SPOILED)
def test_answers_validly_or_refuses_clearly(model, kind):
    data = stock(**SPOILED[kind])
    year = FIRST + min(SPOILED[kind].get("years", YEARS), YEARS - 1)
    if forecast := answer(model, data, year):
        # Where the returns are spoiled, the series that measure them still show the stock's true size.
        sized = stock() if model.name in MEASURED_BY_OTHERS else data
        history = History.of(sized)
        record = max(np.nansum(history.run.values, axis=1).max(), 1)
        assert max(forecast.point, forecast.distribution.mean) <= 3 * record
        assert max(forecast.distribution.sd, forecast.distribution.quantile(0.975)) <= 30 * record


@pytest.mark.parametrize("model", EACH_ONCE, indirect=True)
def test_a_constant_run_is_forecast_as_itself(model):
    size = 5000
    forecast = answer(model, steady(size))
    if forecast is None:  # a fit with no error, or no slope, leaves these nothing to work with
        assert hasattr(model, "draws") or model.name in MEASURED_BY_OTHERS
    else:
        assert forecast.point == pytest.approx(size, rel=0.01)
        lower, upper = forecast.distribution.interval(0.5)
        assert lower * (1 - 1e-9) <= forecast.distribution.mean <= upper * (1 + 1e-9)


@pytest.mark.parametrize("cells", [(-2, 0), 20], ids=["the latest sibling", "a whole year"])
@pytest.mark.parametrize("model", EACH_ONCE, indirect=True)
def test_one_fish_in_place_of_none_changes_little_and_lowers_nothing(model, cells):
    none, one = (answer(model, stock(setting(cells, fish))) for fish in (0, 1))
    before, after = ((f.point, f.distribution.quantile(0.9)) for f in (none, one))
    assert after == pytest.approx(before, rel=0.01 + 2 * noise(model))
    assert one.point >= none.point * (1 - 1e-4 - noise(model))


@pytest.mark.parametrize("model", EACH_ONCE, indirect=True)
def test_one_empty_year_does_not_throw_open_the_interval(model):
    usual, spoiled = (answer(model, data) for data in (stock(), stock(setting(20, 0))))
    assert spoiled.distribution.quantile(0.9) < 1.5 * usual.distribution.quantile(0.9)


@pytest.mark.parametrize("model", EACH_ONCE, indirect=True)
def test_recent_years_without_ages_are_followed_or_refused(model):
    data = without_ages_from(scaled_from(stock(), LAST - 15, 0.1), LAST - 15)
    if forecast := answer(model, data):
        recent = History.of(data).totals(np.arange(LAST - 15, LAST))
        warned = any("`first_year`" in warning for warning in said(forecast))
        assert recent.min() / 2 < forecast.point < recent.max() or (model.name == "regression" and warned)


@pytest.mark.parametrize("model", EACH_ONCE, indirect=True)
def test_an_age_that_has_not_been_recorded_for_years_is_not_added(model):
    def spoil(counts, rng):
        counts[:10, 2] *= 30
        counts[10:, 2] = np.nan
        return counts

    forecast = answer(model, stock(spoil))
    if forecast and model.name not in MEASURED_BY_OTHERS:
        assert forecast.point < np.nansum(History.of(stock(spoil)).run.values[10:], axis=1).max()
        assert any("1.4" in warning for warning in said(forecast))


def assert_moves_little(model, data, changed, share):
    before, after = (answer(model, one) for one in (data, changed))
    sizes = ((one.point, *one.distribution.interval(0.5)) for one in (before, after))
    assert next(sizes) == pytest.approx(next(sizes), rel=share + 2 * noise(model))


SLOW_TO_FIT = {"inverse_variance", "arima", "ets", "index_bayes", "sibling_bayes", "spawner_recruit_bayes"}
SEEDED = [
    pytest.param(
        case.values[0],
        seed,
        id=f"{case.id}-{seed}",
        marks=[pytest.mark.slow] if seed > 1 or case.values[0]["name"] in SLOW_TO_FIT else [],
    )
    for case in EACH_ONCE
    for seed in (1, 2)
]


@pytest.mark.parametrize(("model", "seed"), SEEDED, indirect=["model"])
def test_leaving_out_rows_of_zero_changes_little(model, seed):
    data = with_rare_ages(seed)
    assert_moves_little(model, data, without_zeros(data), 0.01)


@pytest.mark.parametrize("age", ["1.1", "1.5"])
@pytest.mark.parametrize(("model", "seed"), SEEDED, indirect=["model"])
def test_a_few_stray_fish_of_a_new_age_change_little(model, age, seed):
    data, rng = stock(seed=seed), np.random.default_rng(seed)
    stray = Observation(int(rng.integers(LAST - 8, LAST)), float(rng.integers(1, 500)), parse_age(age))
    assert_moves_little(model, data, data | {"returns": [*data["returns"], stray]}, 0.02)


@pytest.mark.parametrize(("model", "seed"), SEEDED, indirect=["model"])
def test_relabelling_an_age_changes_little(model, seed):
    data, since = stock(seed=seed), int(np.random.default_rng(seed).integers(LAST - 6, LAST))
    assert_moves_little(model, data, relabelled(data, "1.3", "2.2", since), 0.001)


def test_the_quick_check_passes_what_can_be_forecast_and_refuses_one_year_of_data(model):
    def check(years):
        history = History.of(stock(years=years)).aimed_at(model.target)
        model.check(history.known_at(Origin(FIRST + years), model.inputs()), FIRST + years)

    check(25)
    with pytest.raises(SalmoncastError):
        check(1)


SHARED_START = [Origin(1987), Origin(1999), Origin(2008), Origin(2014)]
MIXED_STARTS = [*SHARED_START, Origin(2012, 1998)]


def compare_paths(model, history, origins, monkeypatch):
    """Assert that a hindcast's forecasts are the plain path's. Return how many it made in one pass."""
    alone, forecast = set(), type(model).forecast

    def note_origin(self, one, year, rng):
        if self is model:
            alone.add(year)
        return forecast(self, one, year, rng)

    with monkeypatch.context() as patch:
        patch.setattr(type(model), "forecast", note_origin)
        outcomes = forecast_each(model, history, origins, 1)
    in_one_pass = 0
    for origin, outcome in zip(origins, outcomes, strict=True):
        try:
            plain = forecast_at(model, history, origin, 1)
        except SalmoncastError as refusal:
            assert str(outcome) == str(refusal)
            continue
        assert outcome.point == pytest.approx(plain.point, rel=1e-7)
        assert outcome.distribution.table() == pytest.approx(plain.distribution.table(), rel=1e-6)
        assert [age.point for age in outcome.ages] == pytest.approx([a.point for a in plain.ages], rel=1e-7)
        assert said(outcome) == said(plain)
        in_one_pass += origin.year not in alone
    return in_one_pass


def one_pass_history(model, spoil=lambda counts, rng: counts):
    ages = ["1.3"] if model.name == "inverse_variance" else None  # whose plain path is slow
    return History.of(stock(spoil)).aimed_at(model.target, ages)


# sibling_ratio inherits the method, and always declines it.
@pytest.mark.parametrize("model", [c for c in ONE_PASS if c.id != "sibling_ratio-0"], indirect=True)
def test_one_pass_runs_and_equals_the_plain_path(model, monkeypatch):
    assert compare_paths(model, one_pass_history(model), SHARED_START, monkeypatch) >= 3


@pytest.mark.parametrize(
    ("spoil", "origins"),
    [
        pytest.param(lambda counts, rng: counts, MIXED_STARTS, id="two starts"),
        pytest.param(with_gaps, MIXED_STARTS, id="gappy"),
        pytest.param(setting(([5, 20], [0, 1]), 0), SHARED_START, id="zeros"),
    ],
)
@pytest.mark.parametrize("model", ONE_PASS, indirect=True)
def test_a_hindcast_of_a_ragged_record_equals_the_plain_path(model, spoil, origins, monkeypatch):
    compare_paths(model, one_pass_history(model, spoil), origins, monkeypatch)


@pytest.mark.parametrize(
    "model", [c for c in ONE_PASS if c.id in ("ensemble-0", "sibling_power-0", "naive-0")], indirect=True
)
def test_a_hindcast_does_not_read_absent_rows_by_later_years(model, monkeypatch):
    data = without_zeros(with_rare_ages(1))
    data["returns"].append(Observation(2005, 300.0, parse_age("1.5")))
    origins = [Origin(year) for year in (1991, 1993, 1999, 2005, 2006, 2014)]
    compare_paths(model, History.of(data).aimed_at("returns"), origins, monkeypatch)
    cut = data | {"returns": [row for row in data["returns"] if row.year < 1993]}
    assert result(run(model, History.of(cut), 1993)) == result(run(model, History.of(data), 1993))


def test_each_fitted_age_keeps_its_residuals(model):
    forecast = run(model, History.of(stock()), 2012)
    if forecast.ages and model.name != "inverse_variance":  # which averages its members' points alone
        years, errors = forecast.ages[1].residuals
        assert len(years) == len(errors) > 10 and years.max() < 2012 and np.isfinite(errors).all()


def test_has_a_title_of_its_own(model):
    assert [kind.title for kind in (Model, *MODELS.values())].count(model.title) == 1
