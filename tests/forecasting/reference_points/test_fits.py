"""The numbers: against agencies' figures, least squares, a search of the curve, and simulated truth."""

import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx
from scipy import optimize

from salmoncast.forecasting.reference_points.ricker import Curves
from tests.forecasting.reference_points.stocks import (
    TRUTH,
    Truth,
    case,
    codes,
    fit,
    medians,
    simulated,
    without,
)
from tests.support import annual


@pytest.mark.parametrize("name", ["chilkat-sockeye", "chilkoot-sockeye", "coghill-sockeye", "fraser-pink"])
def test_an_agencys_published_points_hold(name):
    published, series = case(name)
    result = fit(series, published["stock"]["species"], **published["options"])
    found = {point: getattr(result.points, point).median for point in published["published"]}
    assert found == approx(published["published"], rel=published["tolerance"])
    assert result.supported and result.diagnostics["r_hat"] < 1.02


@pytest.mark.parametrize("c", [0.05, 1, 2.5, 6])
def test_the_points_are_those_that_a_search_of_the_curve_finds(c):
    def recruits(spawners):
        return spawners * np.exp(c - spawners / 1000)

    def best(function):
        return optimize.minimize_scalar(lambda s: -function(s), bounds=(0, 5000), method="bounded").x

    s_msy = best(lambda s: recruits(s) - s)
    searched = {
        "s_msy": s_msy,
        "u_msy": 1 - s_msy / recruits(s_msy),
        "s_max": best(recruits),
        "s_eq": optimize.brentq(lambda s: recruits(s) - s, 1, 9000),
        "s_gen": optimize.brentq(lambda s: recruits(s) - s_msy, 0, s_msy),
        "msy": recruits(s_msy) - s_msy,
    }
    points = Curves(np.array([c]), np.array([0.001])).points()
    assert {name: draws[0] for name, draws in points.items()} == approx(searched, rel=1e-4)


def test_a_curve_below_replacement_has_no_points_but_smax_and_is_always_overfished():
    curves = Curves(np.array([-0.3, 0.0]), np.array([0.001, 0.001]))
    assert {name for name, draws in curves.points().items() if draws.any()} == {"s_max"}
    assert curves.odds(0, 0.9) == curves.odds(500, 0.9) == (0, 1)


def test_a_profile_counts_the_draws_that_reach_their_own_best_yield_or_fall_short_of_spawners():
    # At 600 spawners, curves with an Smsy of 141, 563 and 2,815 are underfished, well fished and overfished.
    assert Curves(np.full(3, 1.4), np.array([0.004, 0.001, 0.0002])).odds(600, 0.9) == approx((1 / 3, 1 / 3))


@pytest.mark.parametrize("gaps", [(), range(1971, 2020, 3)], ids=["whole", "gaps"])
def test_the_brood_table_agrees_with_maximum_likelihood_across_gaps(gaps):
    series = simulated(years=150, truth=Truth(phi=-0.6))
    spawners, recruits = (
        np.array([row.value for row in series[name]]) for name in ("spawners", "true_recruits")
    )
    recruits[np.array(gaps, int) - 1970] = np.nan
    oracle = sm.tsa.ARIMA(np.log(recruits / spawners), spawners / 1e5, order=(1, 0, 0)).fit().params
    found = medians(fit({"spawners": series["spawners"], "recruits": annual(1970, recruits)}, draws=4000))
    assert [found["log_alpha"], -1e5 * found["beta"], found["phi"], found["sigma"] ** 2] == approx(
        oracle, abs=0.015
    )


def test_the_bias_correction_lifts_the_curve_by_half_the_stationary_variance():
    series = simulated(years=150)
    mean, median = (fit(series, bias_correction=choice, draws=1000) for choice in (True, False))
    found = medians(mean)
    lift = found["sigma"] ** 2 / (2 * (1 - found["phi"] ** 2))
    assert (mean.points.s_eq.median - median.points.s_eq.median) * found["beta"] == approx(lift, rel=0.1)


def holds(result, truth):
    """For each parameter, whether the result's first interval holds its true value."""
    bounds = {one.name: one.intervals[0] for one in result.parameters}
    return [bounds[name].lower <= value <= bounds[name].upper for name, value in truth._asdict().items()]


@pytest.mark.slow
def test_the_state_space_model_recovers_a_simulated_stock_and_its_missing_spawners():
    series, exact = simulated(years=50, cv=0.2), simulated(years=50)
    gone = [1980, 1981, 1995]
    series = without(without(without(series, "spawners", gone), "returns", [1990, 1991]), "harvest", [2000])
    result = fit(series, model="state_space", levels=[0.99], draws=1200)
    assert all(holds(result, TRUTH)) and "counts_filled_in" in codes(result)
    true_spawners, true_recruits = (
        {row.year: row.value for row in exact[name]} for name in ("spawners", "true_recruits")
    )
    errors = [np.log(one.recruits / true_recruits[one.year]) for one in result.broods if one.observed]
    assert abs(np.mean(errors)) < 0.05 and np.std(errors) < 0.15
    filled = {one.year: one.spawners for one in result.broods if not one.observed}
    assert {year: filled[year] for year in gone} == approx(
        {year: true_spawners[year] for year in gone}, rel=0.6
    )


@pytest.mark.slow
@pytest.mark.parametrize(("model", "cv", "stocks"), [("brood_table", 0, 40), ("state_space", 0.25, 16)])
def test_intervals_hold_the_truth_about_as_often_as_they_claim(model, cv, stocks):
    held = [
        holds(fit(simulated(seed, cv=cv), model=model, levels=[0.8], draws=600), TRUTH)
        for seed in range(stocks)
    ]
    assert np.mean(held) == approx(0.8, abs=0.12) and np.mean(held, axis=0).min() >= 0.55


@pytest.mark.slow
def test_counts_in_another_unit_give_the_same_points_in_that_unit():
    series = simulated()
    thousands = {
        name: [row._replace(value=row.value / 1024) for row in rows] for name, rows in series.items()
    }
    one, other = (fit(each, draws=2000).points for each in (series, thousands))
    assert 1024 * other.s_msy.median == approx(one.s_msy.median, rel=0.02)
