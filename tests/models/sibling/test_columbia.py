"""Hyun, Ellis and Roger (2006) print no data, so statsmodels and simulation stand in."""

import numpy as np
import pytest
import statsmodels.api as sm
from pydantic import ValidationError
from pytest import approx

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.history import History
from salmoncast.evaluation.hindcast import Plan, hindcast
from salmoncast.models.shared.covariates import Covariate
from salmoncast.models.sibling.linear import ColumbiaModels, SiblingLinear
from tests.support import annual, by_age, coverage, estimates, run

SST = Covariate(series="sst", timing="first_ocean_year", freshwater_age=0)
MODELS = ColumbiaModels(recovery_rate="rate", covariates=[SST]).expand()


def simulate(seed, n=40, rho=0.0):
    """Row t of the design explains age 4 in year 1900 + t, which went to sea three years earlier."""
    rng = np.random.default_rng(seed)
    jacks, rate, sst = rng.lognormal(8, 0.4, n), rng.uniform(0.1, 0.4, n), rng.normal(0, 1, n)
    errors = rng.normal(0, 1500, n)
    for t in range(1, n):
        errors[t] += rho * errors[t - 1]
    design = np.column_stack([np.ones(n), jacks, jacks * rate, sst])
    adults = design @ [9000, 5, -4, 800] + errors
    data = {
        "returns": by_age(1899, {"3": jacks}) + by_age(1900, {"4": adults}),
        "rate": by_age(1899, {"3": rate}),
        "sst": annual(1897, sst),
    }
    return History.of(data), design, adults


@pytest.mark.parametrize("name", MODELS)
def test_each_model_matches_statsmodels(name):
    model, (history, design, y) = MODELS[name], simulate(1, rho=0.4)
    x = design[:, [model.intercept, True, bool(model.recovery_rate), bool(model.covariates)]]
    fit, row, carried = sm.OLS(y[:-1], x[:-1]).fit(), x[-1], 0
    if model.errors == "ar1":
        rho = sm.OLS(fit.resid[1:], fit.resid[:-1]).fit().params[0]
        fit = sm.OLS(y[1:-1] - rho * y[:-2], x[1:-1] - rho * x[:-2]).fit()
        row, carried = x[-1] - rho * x[-2], rho * y[-2]
    theirs = fit.get_prediction([row]).summary_frame(alpha=0.1).iloc[0]
    forecast = run(model, history, 1939, ["4"])
    assert forecast.point == approx(theirs["mean"] + carried)
    assert forecast.distribution.interval(0.9) == approx(
        (theirs.obs_ci_lower + carried, theirs.obs_ci_upper + carried)
    )
    statistics = forecast.fits[0].statistics
    assert (statistics["r_squared"], statistics["f_p_value"]) == approx((fit.rsquared, fit.f_pvalue))


def test_parameters_are_recovered():
    forecast = run(MODELS["M8"], simulate(2, n=290, rho=0.5)[0], ages=["4"], year=2189)
    for name, true in (("slope", 5), ("recovery_rate", -4), (SST.label, 800), ("rho", 0.5)):
        assert estimates(forecast, name) == approx([true], rel=0.1)


@pytest.mark.parametrize(("name", "rho"), [("M7", 0), ("M8", 0.5)])
def test_intervals_cover_at_their_nominal_rate(name, rho):
    stocks = (simulate(seed, rho=rho) for seed in range(500))
    pairs = [(run(MODELS[name], history, 1939, ["4"]), y[-1]) for history, _, y in stocks]
    assert coverage(pairs, 0.9) == approx(0.9, abs=0.035)


def test_the_total_is_normal_with_summed_variances():
    forecast = run(SiblingLinear(), simulate(1)[0], 1939)
    sd = np.hypot(*(age.distribution.sd for age in forecast.ages))
    assert forecast.distribution.interval(0.9)[1] == approx(forecast.point + 1.644854 * sd)


def test_a_window_fits_on_its_own_years_alone():
    history = simulate(1)[0]
    result = hindcast(history, list(MODELS.values()), Plan("window", [10, 15], [1935], ["4"]))
    assert [model.window for model in result.models] == [10, 15] * 16
    assert result.models[1].years[0].point == approx(run(MODELS["M1"], history, 1935, ["4"], 1920).point)


def test_a_timing_that_needs_the_future_is_refused():
    with pytest.raises(ValidationError, match="future"):
        Covariate(series="sst", timing="return_year")
    late = SiblingLinear(covariates=[Covariate(series="sst", timing="brood_year", offset=4)])
    with pytest.raises(InvalidInput, match="future"):
        run(late, simulate(1)[0], 1930, ["4"])
