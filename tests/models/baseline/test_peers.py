"""The models that other tools have."""

import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx

import salmoncast
from salmoncast.domain.history import History
from salmoncast.models.baseline.naive import Naive
from salmoncast.models.baseline.time_series import Arima, Ets
from salmoncast.models.regression.model import Regression
from salmoncast.models.regression.return_rate import ReturnRate
from salmoncast.models.sibling.dynamic import SiblingDynamic
from salmoncast.models.sibling.power import SiblingPower
from tests.support import annual, by_age, estimates, run, shared_data, taku


def test_forecastrs_egegik_figures():
    file = shared_data("field-files", "ForecastR_Egegik_2025.csv")
    assert salmoncast.forecast(file, model={"name": "naive", "years": 4}).point == approx(11_238_906, abs=0.5)
    assert salmoncast.forecast(file, model={"name": "sibling_linear", "intercept": False}).point == approx(
        6_161_341, rel=0.001
    )


def test_naive_can_follow_a_cycle_line():
    history = History.of({"returns": annual(2000, [10, 100, 12, 140, 14, 120, 11, 160, 13])})
    assert run(Naive(years=2, cycle=2), history).point == 140


def test_the_return_rate_is_the_geometric_mean_of_past_rates():
    history = History.of(
        {"returns": by_age(2004, {"4": [20, 80, 20, 80]}), "spawners": annual(2000, [10, 10, 10, 10, 50])}
    )
    assert run(ReturnRate(), history).point == approx(4 * 50)


def test_regression_matches_statsmodels():
    x, noise = np.random.default_rng(1).normal(0, 1, (2, 20))
    y = np.exp(10 + x + 0.3 * noise)
    history = History.of({"returns": annual(2001, y[:-1]), "cpue": annual(2000, x)})
    forecast = run(
        Regression(covariates=[{"series": "cpue", "timing": "return_year", "offset": -1}]), history
    )
    theirs = sm.OLS(np.log(y[:-1]), sm.add_constant(x[:-1])).fit().get_prediction([[1, x[-1]]])
    assert forecast.distribution.interval(0.8) == approx(np.exp(theirs.conf_int(obs=True, alpha=0.2)[0]))


def test_the_dynamic_model_without_drift_is_the_power_model():
    fixed, power = (
        run(m, taku(), ages=["1.3"])
        for m in (SiblingDynamic(intercept_drift=0, slope_drift=0), SiblingPower())
    )
    assert fixed.distribution.interval(0.8) == approx(power.distribution.interval(0.8), rel=1e-4)


def test_the_dynamic_model_follows_a_drifting_ratio():
    young = np.random.default_rng(1).lognormal(8, 0.5, 41)
    old = young * np.geomspace(8, 2, 41) * np.random.default_rng(2).lognormal(0, 0.05, 41)
    history = History.of({"returns": by_age(1980, {"3": young}) + by_age(1981, {"4": old[:-1]})})
    assert run(SiblingDynamic(), history, ages=["4"]).point == approx(2 * young[-1], rel=0.08)
    assert run(SiblingPower(), history, ages=["4"]).point > 3 * young[-1]


@pytest.mark.parametrize(
    ("model", "name", "true"), [(Arima(order=(1, 0, 0)), "ar.L1", 0.7), (Ets(), "smoothing_level", 0.4)]
)
def test_time_series_models_recover_their_parameter(model, name, true):
    found = []
    for seed in range(8):
        logs, level = [], 0.0
        for shock in np.random.default_rng(seed).normal(0, 0.2, 200):
            logs.append(level + shock)
            level = true * logs[-1] if name == "ar.L1" else level + true * shock
        forecast = run(model, History.of({"returns": annual(1820, np.exp(10 + np.array(logs)))}))
        found.append((*estimates(forecast, name), np.log(forecast.point) - 10 - level))
    assert np.mean(found, axis=0) == approx([true, 0], abs=0.05)


def test_zeros_do_not_blow_up_a_forecast_on_the_log_scale():
    young, old = np.random.default_rng(1).lognormal((9, 14), 0.4, (30, 2)).T
    young[::4] = old[1::5] = 0
    forecast = run(SiblingPower(), History.of({"returns": by_age(1990, {"3": young, "4": old})}), ages=["4"])
    assert forecast.distribution.mean == approx(old.mean(), rel=0.25)
