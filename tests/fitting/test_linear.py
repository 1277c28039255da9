"""Least squares, ARIMA errors and drift, against statsmodels; and the fast path against the plain one."""

import itertools
import warnings

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import optimize
from statsmodels.tsa.arima_process import arma_acovf, arma_generate_sample
from statsmodels.tsa.statespace.mlemodel import MLEModel
from statsmodels.tsa.stattools import kpss

from salmoncast.domain import progress
from salmoncast.domain.errors import InsufficientData
from salmoncast.fitting.linear import arma, stepwise
from salmoncast.fitting.linear.arima import fit_arima, fit_auto_arima
from salmoncast.fitting.linear.climbing import climb
from salmoncast.fitting.linear.drift import fit_drift
from salmoncast.fitting.linear.sample import Errors, Order, Sample, fit_least_squares
from salmoncast.fitting.linear.subsets import Search, forecast_subsets


def simulated(seed, rows=45, ar=(1, -0.6), ma=(1,), terms=2, wander=0.0, gaps=()):
    rng = np.random.default_rng(seed)
    x = rng.normal(size=(rows + 1, terms))
    errors = 0.3 * arma_generate_sample(ar, ma, rows + 1, distrvs=rng.standard_normal, burnin=50)
    y = 3 + x[:, :2] @ [0.8, -0.3] + errors + wander * rng.normal(size=rows + 1).cumsum()
    kept = np.setdiff1d(np.arange(rows + 1), gaps)
    return Sample(y[kept[:-1]], x[kept], kept)


def with_gaps_as_nan(sample):
    y, x = np.full(sample.times[-1], np.nan), np.zeros((sample.times[-1] + 1, sample.x.shape[1]))
    y[sample.times[:-1]], x[sample.times] = sample.y, sample.x
    return y, x


@pytest.mark.parametrize("intercept", [True, False])
def test_least_squares_and_its_influence_are_statsmodels(intercept):
    sample = simulated(1)
    fit, design = fit_least_squares(sample, intercept, "It"), sample.design(intercept)
    theirs = sm.OLS(sample.y, design[:-1]).fit()
    ahead, influence = theirs.get_prediction(design[-1:]), theirs.get_influence()
    assert (fit.mean, fit.sd, fit.df) == pytest.approx(
        (ahead.predicted_mean[0], ahead.se_obs[0], theirs.df_resid)
    )
    assert fit.statistics["adjusted_r_squared"] == pytest.approx(theirs.rsquared_adj)
    assert fit.aicc == pytest.approx(sm.tools.eval_measures.aicc(theirs.llf, 45, design.shape[1] + 1))
    assert fit.leverage == pytest.approx(influence.hat_matrix_diag)
    assert fit.standardised == pytest.approx(influence.resid_studentized_internal)


@pytest.mark.parametrize("order", [Order(3, 2), Order(1, 0, 0, 1), Order(0, 1, 2, 0), Order()])
def test_autocovariances_are_statsmodels(order):
    partials = np.random.default_rng(2).uniform(-0.9, 0.9, (3, sum(order)))
    ar, ma = arma.polynomials(partials, order, 4)
    theirs = [arma_acovf(*pair, nobs=50) for pair in zip(ar, ma, strict=True)]
    assert arma.autocovariances(ar, ma, 50) == pytest.approx(np.array(theirs), abs=1e-9)


@pytest.mark.parametrize(
    ("order", "d", "gaps"),
    [
        (Order(1), 0, ()),
        (Order(0, 1), 0, (10, 11)),
        (Order(2, 1), 0, ()),
        (Order(1, 0, 1, 0), 0, (20,)),
        (Order(0, 1), 1, (7, 30, 31)),
        (Order(), 1, ()),
        (Order(1), 0, (44,)),
    ],
)
def test_arima_errors_are_sarimax(order, d, gaps):
    ar, ma = ((1, -0.9, 0.6), (1, 0.5)) if order.ar == 2 else ((1, -0.6 * (1 - d)), (1,))
    sample = simulated(3, wander=0.3 * d, gaps=gaps, ar=ar, ma=ma)
    fit = fit_arima(sample, Errors(order, d, 2), not d, "It")
    y, x = with_gaps_as_nan(sample)
    x = x if d else sm.add_constant(x)
    seasonal = (order.sar, 0, order.sma, 2) if order.sar else (0, 0, 0, 0)
    model = sm.tsa.SARIMAX(y, x[:-1], (order.ar, d, order.ma), seasonal, use_exact_diffuse=True)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        theirs = model.fit(disp=False, method="bfgs", maxiter=300, gtol=1e-7, cov_type="approx")
    rows, count = len(sample.y) - d, len(fit.coefficients)
    ahead = theirs.get_forecast(exog=x[-1:])
    assert fit.coefficients == pytest.approx(theirs.params[:-1], abs=2e-3)
    assert fit.se == pytest.approx(theirs.bse[:-1], rel=0.01)
    assert fit.mean == pytest.approx(ahead.predicted_mean[0], abs=1e-3)
    assert fit.sd == pytest.approx(ahead.se_mean[0] * np.sqrt(rows / (rows - count)), rel=2e-3)
    assert fit.aicc == pytest.approx(
        sm.tools.eval_measures.aicc(theirs.llf_obs[d:].sum(), rows, count + 1), abs=1e-3
    )


def test_the_climb_stops_at_the_nearest_peak_and_not_the_highest():
    def surface(points):
        return np.minimum((points[:, 0] - 0.5) ** 2, 50 * (points[:, 0] - 0.95) ** 2 - 0.3)

    assert climb(surface, 1) == pytest.approx([0.5], abs=1e-5)


def test_the_test_for_a_difference_is_kpss():
    series = np.array([simulated(seed, wander=0.15).y for seed in range(30)])
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        theirs = [kpss(one, nlags=1)[0] > 0.463 for one in series]
    assert 5 < sum(theirs) < 25
    assert stepwise.needs_difference(series - series.mean(axis=1, keepdims=True)).tolist() == theirs


def searched(scores, period=1, intercept=True):
    search, tried = stepwise.search(period, intercept), []
    try:
        tried.append(next(search))
        while True:
            tried.append(search.send(scores.get((*tried[-1].order, tried[-1].constant), 100)))
    except StopIteration as chosen:
        return (*chosen.value.order, chosen.value.constant), tried


def test_the_search_steps_and_so_can_miss_the_lowest_aicc():
    assert searched({(1, 0, 0, 0, True): 5, (0, 2, 0, 0, True): 1})[0] == (1, 0, 0, 0, True)


def test_the_search_takes_the_first_step_that_helps_and_not_the_best():
    scores = {(1, 0, 0, 0, True): 5, (2, 0, 0, 0, True): 4, (1, 1, 0, 0, True): 4.5, (1, 0, 0, 0, False): 1}
    assert searched(scores)[0] == (2, 0, 0, 0, True)


def test_the_switch_for_the_constant_starts_on_even_if_the_start_without_it_wins():
    assert searched({(0, 0, 0, 0, False): 5, (1, 0, 0, 0, False): 1})[0] == (0, 0, 0, 0, False)


def test_without_an_intercept_no_trial_has_a_constant():
    assert not any(trial.constant for trial in searched({}, 2, intercept=False)[1])


def test_the_search_finds_what_was_simulated():
    assert fit_auto_arima(simulated(5, 120, (1, -0.7)), True, 1, "It").errors == Errors(Order(1), 0, 1)
    assert fit_auto_arima(simulated(5, 60, (1,), wander=1), True, 1, "It").errors.differences == 1


class Walks(MLEModel):
    def __init__(self, y, design, moving):
        size = design.shape[1]
        super().__init__(y, k_states=size, initialization="diffuse")
        self["design"], self["transition"], self["selection"] = design.T[None], np.eye(size), np.eye(size)
        self.moving = moving

    def update(self, params, **kwargs):
        steps = np.zeros(self.k_states)
        steps[self.moving] = params[1:]
        self["obs_cov"], self["state_cov"] = params[:1, None], np.diag(steps)


@pytest.mark.parametrize(("moving", "gaps"), [([0], ()), ([1, 2], (12,)), ([0, 1, 2], (12, 44))])
def test_drift_is_a_diffuse_kalman_filter_at_its_most_likely_variances(moving, gaps):
    sample = simulated(4, ar=(1,), wander=0.2, gaps=gaps)
    slope = 0.2 * np.random.default_rng(1).normal(size=len(sample.y)).cumsum()
    sample = sample._replace(y=sample.y + slope * sample.x[:-1, 0])
    fit = fit_drift(sample, True, moving, "It")
    y, x = with_gaps_as_nan(sample)
    model = Walks(np.append(y, np.nan), sm.add_constant(x), moving)
    ours = np.array([fit.variance, *(sd**2 for sd in fit.drift_sd.values())])
    start = np.full(len(ours), 0.2)
    best = optimize.minimize(lambda sds: -model.loglike(sds**2), start, method="Nelder-Mead")
    assert model.loglike(ours) > -best.fun - 1e-5
    assert np.sqrt(ours) == pytest.approx(np.abs(best.x), abs=2e-3)
    filtered = model.filter(ours, return_ssm=True)
    assert fit.mean == pytest.approx(filtered.forecasts[0, -1])
    assert fit.sd**2 == pytest.approx(filtered.forecasts_error_cov[0, 0, -1])
    assert fit.coefficients == pytest.approx(filtered.filtered_state[:, -1])
    assert fit.se**2 == pytest.approx(np.diag(filtered.filtered_state_cov[..., -1]))


def test_a_drift_that_is_not_there_is_zero_and_gives_least_squares():
    sample = simulated(6, ar=(1, 0.5))
    fit = fit_drift(sample, True, [0], "It")
    assert fit.drift_sd == {0: 0}
    assert fit.mean == pytest.approx(fit_least_squares(sample, True, "It").mean)


def plainly(sample, intercept, errors):
    try:
        if isinstance(errors, Search):
            fit = fit_auto_arima(sample, intercept, errors.period, "It")
        elif errors:
            fit = fit_arima(sample, errors, intercept and not errors.differences, "It")
        else:
            fit = fit_least_squares(sample, intercept, "It")
    except InsufficientData:
        return [np.nan] * 5
    return fit.mean, fit.sd, fit.df, fit.variance, fit.aicc


def both_paths(whole, ends, subsets, intercept, errors):
    samples = [Sample(whole.y[:end], whole.x[: end + 1], whole.times[: end + 1]) for end in ends]
    plain = [[plainly(one.columns(list(subset)), intercept, errors) for subset in subsets] for one in samples]
    return np.array(forecast_subsets(samples, subsets, intercept, errors)), np.moveaxis(plain, 2, 0)


@pytest.mark.parametrize("intercept", [True, False])
def test_the_fast_path_is_least_squares_and_refuses_the_same_subsets(intercept):
    whole = simulated(7, terms=5)
    whole.x[:, 4] = 2 * whole.x[:, 0]
    whole.x[:, 3] = whole.times + 1980
    subsets = [one for size in (1, 2, 3, 4) for one in itertools.combinations(range(5), size)]
    fast, plain = both_paths(whole, [5, 30, 45], subsets, intercept, None)
    assert 0 < np.isnan(plain[0]).mean() < 0.5
    assert fast == pytest.approx(plain, rel=1e-6, nan_ok=True)


@pytest.mark.parametrize(
    ("errors", "intercept", "wander"),
    [
        (Search(2), True, 0),
        (Search(1), True, 0.4),
        (Search(1), False, 0),
        (Errors(Order(1, 1), 0, 1), True, 0),
        (Errors(Order(0, 1), 1, 1), True, 0.2),
    ],
)
def test_the_fast_path_agrees_with_the_plain_one_on_arima_errors(errors, intercept, wander):
    whole = simulated(8, terms=3, wander=wander, gaps=(15, 39))
    fast, plain = both_paths(whole, [38, 43], [(), (0,), (0, 1), (1, 2), (0, 1, 2)], intercept, errors)
    mean, sd, _, _, aicc = plain
    assert (np.abs(fast[0] - mean) < 0.02 * sd).all()
    assert fast[1] == pytest.approx(sd, rel=0.005)
    assert fast[4] == pytest.approx(aicc, abs=0.05)


def test_a_samples_forecast_does_not_depend_on_the_later_ones_that_share_its_work():
    whole = simulated(9, terms=3)
    early = Sample(whole.y[:30], whole.x[:31], whole.times[:31])
    subsets, shares = [(0,), (0, 1), (1, 2)], []
    with progress.listening(shares.append):
        together = forecast_subsets([early, whole], subsets, True, Search(2))
    alone = forecast_subsets([early], subsets, True, Search(2))
    assert together.mean[0] == pytest.approx(alone.mean[0], rel=1e-7)
    assert shares[-1] == 1
