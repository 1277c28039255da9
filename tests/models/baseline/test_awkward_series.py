"""The models of totals, on cycles, sparse runs and gaps."""

import subprocess
import sys

import numpy as np
import pytest
from pytest import approx

from salmoncast.domain.history import History
from salmoncast.models.baseline.naive import Naive
from salmoncast.models.baseline.time_series import Arima, Ets
from salmoncast.models.regression.model import Regression
from salmoncast.models.sibling.linear import SiblingLinear
from tests.support import annual, by_age, run, said

OF_TOTALS = pytest.mark.parametrize("model", [Naive(), Ets(), Arima()], ids=lambda model: model.name)


def totals(values):
    return History.of({"returns": annual(1900, values)})


@pytest.mark.parametrize("model", [Ets(), Arima(), Naive(cycle=4)], ids=lambda model: model.name)
@pytest.mark.parametrize("cycle", [[1e6, 1e4, 1e4, 1e4] * 8, [1e6, 1e4] * 10, [3e3, 5e5, 4e4, 2e3] * 6])
def test_a_cycle_is_forecast_on_its_own_line(model, cycle):
    noisy = cycle * np.random.default_rng(1).lognormal(0, 0.05, len(cycle))
    assert run(model, totals(noisy)).point == approx(cycle[0], rel=0.1)


def test_a_regression_keeps_to_the_line_of_a_cycle_that_its_covariate_misses():
    sst, noise = np.random.default_rng(1).normal(0, 1, (2, 25))
    runs = np.resize([1e6, 1e4], 25) * np.exp(0.3 * sst + 0.02 * noise)
    history = History.of({"returns": annual(1900, runs[:-1]), "sst": annual(1899, sst)})
    model = Regression(covariates=[{"series": "sst", "timing": "return_year", "offset": -1}])
    line = np.polyfit(sst[:-1:2], np.log(runs[:-1:2]), 1)
    assert run(model, history).point == approx(np.exp(np.polyval(line, sst[-1])))


def test_a_plain_mean_across_a_cycle_names_the_option_to_set():
    assert "Set `cycle` to 4" in said(run(Naive(), totals([1e6, 1e4, 1e4, 1e4] * 8)))[0]


def test_an_age_without_a_sibling_keeps_to_its_cycle_line():
    history = History.of({"returns": by_age(1900, {"4": [1e6, 1e4, 1e4, 1e4] * 8})})
    assert run(SiblingLinear(), history).point == 1e6


@OF_TOTALS
@pytest.mark.parametrize("off_year", [None, 0, 3])
def test_a_stock_of_one_line_is_forecast_from_that_line(model, off_year):
    line = np.random.default_rng(2).lognormal(np.log(1e6), 0.05, 12)
    forecast = run(model, totals([value for count in line for value in (count, off_year)]), 1924)
    assert forecast.point == approx(1e6, rel=0.05)
    assert forecast.distribution.interval(0.8) == approx((0.93e6, 1.07e6), rel=0.07)


@OF_TOTALS
@pytest.mark.parametrize("unit", [1, 1000])
def test_the_mean_of_a_sparse_run_is_of_the_order_of_the_data(model, unit):
    sparse = unit * np.array([0, 0, 12, 0, 0, 0, 40, 0, 0, 3, 0, 0, 0, 25, 0, 0, 0, 0, 9, 0])
    assert sparse.mean() / 3 < run(model, totals(sparse)).distribution.mean < 3 * sparse.mean()


def test_naive_has_the_mean_median_and_coverage_of_lognormal_data():
    runs = np.random.default_rng(3).lognormal(8, 1, (400, 41))
    forecasts = [run(Naive(years=10), totals(values[:-1])).distribution for values in runs]
    assert np.mean([one.mean for one in forecasts]) == approx(np.exp(8.5), rel=0.05)
    assert np.median([one.median for one in forecasts]) == approx(np.exp(8), rel=0.08)
    percentiles = np.array([one.cdf(value) for one, value in zip(forecasts, runs[:, -1], strict=True)])
    assert np.mean(np.abs(percentiles - 0.5) < 0.4) == approx(0.8, abs=0.04)


def test_naive_widens_as_a_random_walk_does():
    walks = np.exp(10 + np.random.default_rng(4).normal(0, 0.1, (40, 60)).cumsum(axis=1))

    def width(values, year):
        lower, upper = run(Naive(years=1), totals(values), year).distribution.interval(0.8)
        return np.log(upper / lower)

    assert np.mean([width(walk, 1963) / width(walk, 1960) for walk in walks]) == approx(2, rel=0.1)


def test_smoothing_finds_the_best_fit_after_one_wild_year():
    values = [2000, 2500] * 6 + [20000]
    assert run(Ets(), totals(values)).point == approx(np.exp(np.log(values).mean()), rel=0.001)


def test_a_differenced_model_with_an_early_gap_shows_only_real_predictions():
    values = [2000, None, 2500, 2200, 2900, 1800, 2100, 2600, 3000, 2400, 2000, 2700, 2300]
    (fit,) = run(Arima(order=(0, 2, 1)), totals(values)).fits
    assert fit.years[0] == 1903
    assert fit.fitted.max() < 2 * fit.observed.max()


def test_statsmodels_prints_no_warnings_even_when_it_is_first_imported():
    program = (
        "import numpy as np; from salmoncast.fitting.time_series import fit_arima; "
        "fit_arima(np.log([2000, 2500] * 6 + [20000]), [(5, 1, 5)])"
    )
    assert subprocess.run([sys.executable, "-c", program], capture_output=True, check=True).stderr == b""


def test_naive_reaches_down_after_a_collapse_but_not_after_one_empty_year():
    usual = np.random.default_rng(1).lognormal(np.log(50_000), 0.3, 20)
    collapsed, recovered = (
        run(Naive(), totals([*usual, *latest])).distribution for latest in ([0, 0, 0], [0, *usual[:6]])
    )
    assert collapsed.quantile(0.05) < 1000
    assert 20_000 < recovered.quantile(0.1) < recovered.quantile(0.9) < 100_000
