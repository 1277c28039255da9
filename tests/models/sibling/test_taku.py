"""Bernard and Jones (2014)."""

import numpy as np
import pytest
from pytest import approx

from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History
from salmoncast.evaluation.hindcast import Plan, hindcast
from salmoncast.models.sibling.bayes import SiblingBayes
from salmoncast.models.sibling.linear import SiblingLinear
from salmoncast.models.sibling.power import SiblingPower
from tests.support import PUBLISHED, by_age, estimates, read_rows, run, said, taku

AGES = ["1.3", "1.4"]
POWER = SiblingPower(predictor="pooled", common_years=True)


def test_the_linear_model_gives_the_published_lines_and_forecast():
    forecast = run(SiblingLinear(), taku(), ages=AGES)
    assert estimates(forecast, "intercept") == approx([10_173, -9_336], abs=1)
    assert estimates(forecast, "slope") == approx([1.788, 0.800], abs=5e-4)
    assert forecast.point == approx(24_040, abs=1)


def test_the_power_model_gives_the_published_curves_and_forecast():
    forecast = run(POWER, taku(), ages=AGES)
    assert estimates(forecast, "intercept") == approx([4.322, -2.912], abs=5e-4)
    assert estimates(forecast, "slope") == approx([0.638, 1.161], abs=5e-4)
    assert forecast.point == approx(24_468, abs=1)


@pytest.mark.parametrize(
    ("method", "model", "mpe", "mape"), [("linear", SiblingLinear(), 13.2, 35.1), ("power", POWER, 7.3, 32.9)]
)
def test_the_jackknife_tables_row_by_row(method, model, mpe, mape):
    table = [row for row in read_rows(PUBLISHED / "taku_jackknife.csv") if row["method"] == method]
    (ours,) = hindcast(taku(), [model], Plan("jackknife", ages=AGES)).models
    assert [row.year for row in ours.years] == [int(row["year"]) for row in table]
    for row, printed in zip(ours.years, table, strict=True):
        wanted = [float(printed[name]) for name in ("forecast_1.3", "forecast_1.4", "forecast", "observed")]
        assert [*(age.point for age in row.ages), row.point, row.observed] == approx(wanted, abs=3)
    assert (ours.scores.mpe, ours.scores.mape) == approx((mpe, mape), abs=0.05)


def test_a_negative_age_stays_in_the_point_with_a_warning():
    forecast = run(SiblingLinear(), taku(), 2008, AGES, jackknife=True)
    assert forecast.ages[1].point < 0
    assert forecast.point == approx(sum(age.point for age in forecast.ages))
    assert "negative" in said(forecast)[0]


def test_a_negative_total_stops_at_zero_and_a_short_series_is_warned_of():
    returns = by_age(2000, {"3": [100, 200, 300, 400, 500, 10]}) + by_age(
        2001, {"4": [100, 1200, 2050, 3100, 4000]}
    )
    forecast = run(SiblingLinear(), History.of({"returns": returns}), ages=["4"])
    assert (forecast.point, forecast.ages[0].point) == approx((0, -723), abs=0.5)
    assert "stops at zero" in said(forecast)[-2]
    assert "short" in said(forecast)[-1]


def test_the_posterior_of_a_cyclic_stock_is_the_sum_of_its_ages():
    rng = np.random.default_rng(2)
    broods = np.resize([2e6, 2e5, 3e3, 1e3], 42) * rng.lognormal(0, 0.6, 42)
    counts = {
        str(age): share * broods[5 - age :][:39] * rng.lognormal(0, 0.7, 39)
        for age, share in ((3, 0.01), (4, 0.9), (5, 0.09))
    }
    counts["3"][counts["3"] < 15] = 0
    history = History.of({"returns": by_age(1980, counts)})
    forecast = run(SiblingBayes(draws=2000), history, ages=["4", "5"])
    assert forecast.point == approx(sum(age.point for age in forecast.ages), rel=0.05)
    assert max(age.point for age in forecast.ages) <= forecast.point


@pytest.mark.parametrize(
    ("first_year", "moments", "interval", "odds"),
    [
        (1995, (25_980, 9_341, 24_440), (13_830, 43_330), (0.172, 0.456, 0.233)),
        (2003, (22_090, 6_207, 21_270), (13_560, 33_390), (0.045, 0.26, 0.337)),
    ],
)
def test_both_rows_of_the_posterior_table(first_year, moments, interval, odds):
    forecast = run(SiblingBayes(draws=100_000), taku(), ages=AGES, first_year=first_year)
    total = forecast.distribution
    assert (total.mean, total.median) == approx(moments[::2], rel=0.006)
    assert total.sd == approx(moments[1], rel=0.02)
    assert total.interval(0.9) == approx(interval, rel=0.012)
    assert (1 - total.cdf(33_900), 1 - total.cdf(25_400), total.cdf(19_000)) == approx(odds, abs=0.007)
    assert not said(forecast)


@pytest.mark.slow
def test_measurement_error_recovers_a_slope_that_the_plain_model_flattens():
    rng, n, cv = np.random.default_rng(3), 120, 0.45
    young = rng.lognormal(9, 0.6, n)
    old = np.append(np.nan, np.exp(1 + np.log(young[:-1]) + rng.normal(0, 0.3, n - 1)))
    noise = rng.lognormal(0, np.sqrt(np.log1p(cv**2)), (2, n))
    rows = by_age(1860, {"1.2": young * noise[0], "1.3": old * noise[1]})
    history = History.of({"returns": [row._replace(se=row.value * cv) for row in rows]})
    plain, latent = (
        run(SiblingBayes(measurement_error=on, draws=600), history, ages=["1.3"]) for on in (False, True)
    )
    assert estimates(plain, "slope")[0] < 0.8
    assert estimates(latent, "slope")[0] == approx(1, abs=0.15)


def test_measurement_error_names_a_count_without_its_se():
    history = History.of({"returns": by_age(2000, {"3": [5, 9, 4, 8, 6, 7], "4": [20, 22, 35, 18, 30, 27]})})
    with pytest.raises(InsufficientData, match="age 3 in 2000"):
        run(SiblingBayes(measurement_error=True), history)


def test_the_intercept_bounds_widen_with_a_warning_where_they_bind():
    rng = np.random.default_rng(1)
    young = rng.lognormal(5, 0.5, 30)
    old = np.append(np.nan, np.exp(14 + 0.5 * np.log(young[:-1]) + rng.normal(0, 0.1, 29)))
    forecast = run(
        SiblingBayes(draws=4000), History.of({"returns": by_age(1990, {"3": young, "4": old})}), ages=["4"]
    )
    assert estimates(forecast, "intercept")[0] == approx(14, abs=0.5)
    assert "widened" in said(forecast)[0]
