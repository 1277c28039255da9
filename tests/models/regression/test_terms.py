"""A regression with terms, against statsmodels on columns that are lined up here by hand."""

import numpy as np
import pytest
import statsmodels.api as sm
from scipy import stats

from salmoncast.domain.errors import InsufficientData, InvalidInput
from salmoncast.domain.history import History
from salmoncast.domain.wording.validation import validated
from salmoncast.models.baseline.naive import Naive
from salmoncast.models.regression.model import Regression
from salmoncast.models.regression.return_rate import ReturnRate
from salmoncast.models.spawner_recruit.curves import SpawnerRecruit
from tests.models.stocks import FIRST, SST, YEARS, setting, steady, stock
from tests.support import annual, run

YEAR = FIRST + YEARS
SIBLING = {"of": "sibling", "log": True}
LAST_YEARS_SST = {"of": "series", **SST}


def lookup(data):
    values = {(name, str(row.age), row.year): row.value for name, rows in data.items() for row in rows}
    return lambda name, year, age=None: values.get((name, str(age), year), np.nan)


def forecast(options, data=None, ages=("1.4",), **how):
    return run(validated(Regression, options), History.of(data or stock()), YEAR, ages and list(ages), **how)


def codes(made):
    return [notice.code for notice in made.warnings]


def ols(response, row, years=range(FIRST, YEAR)):
    with np.errstate(divide="ignore"):
        table = np.array([[response(t), 1, *row(t)] for t in years])
    table = table[np.isfinite(table).all(axis=1)]
    fit = sm.OLS(table[:, 0], table[:, 1:]).fit()
    return fit, fit.get_prediction([[1, *row(YEAR)]]).summary_frame(alpha=0.2).iloc[0]


TERMS = {
    "sibling": (SIBLING | {"add": 50}, lambda v, t: np.log(v("returns", t - 1, "1.3") + 50)),
    "younger": ({"of": "younger_ages"}, lambda v, t: v("returns", t - 1, "1.3") + v("returns", t - 2, "1.2")),
    "spawners": ({"of": "spawners", "offset": -1}, lambda v, t: v("spawners", t - 7)),
    "series": (LAST_YEARS_SST | {"timing": "brood_year", "offset": 2}, lambda v, t: v("sst", t - 4)),
    "step": (LAST_YEARS_SST | {"at_least": 0.2}, lambda v, t: float(v("sst", t - 1) >= 0.2)),
    "odd": ({"of": "odd_year"}, lambda v, t: t % 2),
    "year": ({"of": "year"}, lambda v, t: t),
    "since": ({"of": "since", "year": 2000}, lambda v, t: t >= 2000),
    "product": (
        {"of": "product", "terms": [SIBLING, LAST_YEARS_SST]},
        lambda v, t: np.log(v("returns", t - 1, "1.3")) * v("sst", t - 1),
    ),
}


@pytest.mark.parametrize("kind", TERMS)
def test_each_term_and_all_that_is_reported_of_it(kind):
    term, column = TERMS[kind]
    v, made = lookup(stock()), forecast({"terms": [term]})
    fit, ahead = ols(lambda t: np.log(v("returns", t, "1.4")), lambda t: [column(v, t)])
    expected = np.exp([ahead["mean"], ahead.obs_ci_lower, ahead.obs_ci_upper])
    assert [made.point, *made.distribution.interval(0.8)] == pytest.approx(expected, rel=1e-6)
    (equation,) = made.workings.equations
    figures = [(one.estimate, one.se, one.p_value) for one in equation.coefficients]
    assert np.array(figures) == pytest.approx(np.column_stack([fit.params, fit.bse, fit.pvalues]), rel=1e-5)
    assert equation.adjusted_r_squared == pytest.approx(fit.rsquared_adj)
    assert len(equation.years_fitted) == fit.nobs
    assert [one.cooks_distance for one in equation.years] == pytest.approx(
        fit.get_influence().cooks_distance[0]
    )


def test_the_mean_moves_the_point_and_both_bounds_by_half_the_variance():
    median, mean = (forecast({"terms": [SIBLING], "point": point}) for point in ("median", "mean"))
    factor = np.exp(median.workings.equations[0].sigma ** 2 / 2)
    before, after = (np.array([one.point, *one.distribution.interval(0.9)]) for one in (median, mean))
    assert after == pytest.approx(before * factor)
    assert (mean.point_statistic, mean.distribution.mean) == ("mean", pytest.approx(mean.point))


def test_returns_per_spawner_with_an_addition_and_broods_left_out():
    v = lookup(stock())
    options = {"response": "log_per_spawner", "add": 100, "first_brood": 1985, "exclude_broods": [1990]}
    made = forecast({"terms": [{"of": "spawners"}], **options})
    years = [t for t in range(1991, YEAR) if t != 1996]
    _, ahead = ols(
        lambda t: np.log((v("returns", t, "1.4") + 100) / v("spawners", t - 6)),
        lambda t: [v("spawners", t - 6)],
        years,
    )
    assert made.point == pytest.approx(np.exp(ahead["mean"]) * v("spawners", YEAR - 6) - 100)
    assert made.workings.equations[0].years_fitted == years


def test_it_fits_the_total_unless_something_needs_an_age():
    ages = ["1.3", "1.4"]
    on_total = forecast({"terms": [LAST_YEARS_SST]}, ages=ages)
    assert [one.age for one in on_total.workings.equations] == [None]
    assert on_total.point == pytest.approx(forecast({"covariates": [SST]}, ages=ages).point)
    by_age = forecast({"terms": [SIBLING]}, ages=ages)
    assert by_age.point == pytest.approx(
        sum(forecast({"terms": [SIBLING]}, ages=[age]).point for age in ages)
    )


def test_a_zero_drops_its_years_with_a_warning_and_one_fish_is_fitted_as_it_is():
    made = forecast({"terms": [SIBLING]}, stock(setting((10, 1), 0)))
    assert FIRST + 11 not in made.workings.equations[0].years_fitted
    assert f"leaves {FIRST + 11} out" in str(made.warnings[0])
    data = stock(setting((10, 2), 1))
    v, made = lookup(data), forecast({"terms": []}, data)
    assert made.point == pytest.approx(stats.gmean([v("returns", t, "1.4") for t in range(FIRST, YEAR)]))
    assert "tiny_counts" in codes(made)


def test_a_year_with_no_count_is_a_gap_and_any_other_is_closed_up():
    model, lost = Regression(terms=(), arima=(1, 0, 0)), YEAR - 3
    logs = np.log(History.of(stock()).run.values[:, 2])
    gap = run(model, History.of(stock(setting((-3, 2), np.nan))), YEAR, ["1.4"])
    closed = [
        run(model, History.of(stock(setting((-3, 2), 0))), YEAR, ["1.4"]),
        run(model, History.of(stock()).without_years([lost]), YEAR, ["1.4"]),
        run(model.model_copy(update={"exclude_broods": (lost - 6,)}), History.of(stock()), YEAR, ["1.4"]),
    ]

    def sarimax(y):
        return np.exp(sm.tsa.SARIMAX(y, np.ones(len(y)), (1, 0, 0)).fit(disp=False).forecast(exog=[1])[0])

    assert gap.point == pytest.approx(
        sarimax(np.where(np.arange(YEARS) == YEARS - 3, np.nan, logs)), rel=2e-4
    )
    assert [one.point for one in closed] == pytest.approx([sarimax(np.delete(logs, -3))] * 3, rel=2e-4)
    assert gap.point != pytest.approx(closed[0].point, rel=1e-3)


def test_a_latest_year_that_is_left_out_is_closed_up_and_one_with_no_count_widens_the_interval():
    model, whole = Regression(terms=(), arima=(0, 1, 0)), History.of(stock())
    left_out, unknown = (
        run(model, whole.without_years([YEAR - 1]), YEAR),
        run(model, History.of(stock(years=31)), YEAR),
    )
    assert left_out.point == pytest.approx(unknown.point)
    assert unknown.distribution.scale == pytest.approx(left_out.distribution.scale * np.sqrt(2))


@pytest.mark.parametrize("options", [{}, {"arima": "auto"}, {"arima": [1, 1, 1]}, {"drift": ["intercept"]}])
def test_a_constant_run_is_forecast_as_itself_and_a_jackknife_is_blind_to_its_year(options):
    assert forecast({"terms": [], **options}, steady(5000), None).point == pytest.approx(5000)
    model = validated(Regression, {"terms": [SIBLING], **options})
    one, other = (
        run(model, History.of(stock(setting(20, n))), FIRST + 20, ["1.4"], jackknife=True) for n in (9, 9e5)
    )
    assert one.point == other.point
    assert max(one.workings.equations[0].years_fitted) == YEAR - 1


def test_the_equation_is_in_words():
    returns = annual(2000, np.exp(2 - 0.5 * (np.arange(2000, 2012) % 2) + np.tile([0.1, 0.1, -0.1, -0.1], 3)))
    made = run(validated(Regression, {"terms": [{"of": "odd_year"}]}), History.of({"returns": returns}))
    assert (
        made.workings.equations[0].text
        == "ln(run) = 2 \N{MINUS SIGN} 0.5 \N{MULTIPLICATION SIGN} [odd year] + error"
    )


@pytest.mark.parametrize(
    ("options", "data", "ages", "cause"),
    [
        ({"terms": [SIBLING]}, stock(setting((-1, 1), np.nan)), ["1.4"], "age 1.3 return a year earlier"),
        ({"terms": [SIBLING]}, stock(setting((-1, 1), 0)), ["1.4"], "no logarithm"),
        ({"terms": [SIBLING]}, None, None, "1.2 has no younger sibling"),
        (
            {"terms": [LAST_YEARS_SST]},
            stock() | {"sst": stock()["sst"][:-1]},
            None,
            f"no value for {YEAR - 1}",
        ),
        ({"terms": [SIBLING], "first_brood": YEAR - 9}, None, ["1.4"], "at least 4 usable years"),
        ({"terms": [{"of": "since", "year": YEAR}]}, None, None, "constant"),
    ],
)
def test_what_cannot_be_forecast_is_refused_with_the_cause(options, data, ages, cause):
    with pytest.raises(InsufficientData, match=cause):
        forecast(options, data, ages)


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({}, "Give `terms`"),
        ({"covariates": [SST], "arima": "auto"}, "`arima` is an option of a regression with `terms`"),
        ({"covariates": [SST], "terms": []}, "not both"),
        ({"terms": [], "arima": "auto", "drift": ["intercept"]}, "not both"),
        ({"terms": [], "arima": [1, 0]}, r"^arima: Give `auto`, or an order"),
        ({"terms": [{"log": True}]}, "needs `of`"),
        ({"terms": [], "period": 2}, "`auto`"),
        ({"terms": [], "arima": [1, 2, 0]}, "one difference"),
        ({"terms": [], "response": "count", "point": "mean"}, "log responses"),
        ({"terms": [SIBLING, SIBLING]}, "twice"),
        ({"terms": [{"of": "sibling", "add": 1}]}, "with `log`"),
        ({"terms": [LAST_YEARS_SST | {"offset": 0}]}, "future"),
    ],
)
def test_options_that_contradict_one_another_are_refused(options, cause):
    with pytest.raises(InvalidInput, match=cause):
        validated(Regression, options)


@pytest.mark.parametrize(
    ("statistic", "of"), [("mean", np.mean), ("median", np.median), ("geometric_mean", stats.gmean)]
)
def test_averages_take_the_last_counts_and_rates_as_they_are(statistic, of):
    def spoil(counts, rng):
        counts[-2, 2], counts[-4, 2] = np.nan, 1
        return counts

    data = stock(spoil)
    v, history, years = lookup(data), History.of(data), [YEAR - back for back in (1, 3, 4, 5, 6)]
    naive = run(Naive(statistic=statistic), history, YEAR, ["1.4"])
    assert naive.point == naive.ages[0].point == pytest.approx(of([v("returns", t, "1.4") for t in years]))
    rate = of([v("returns", t, "1.4") / v("spawners", t - 6) for t in years])
    made = run(ReturnRate(statistic=statistic, years=5), history, YEAR, ["1.4"])
    assert made.point == pytest.approx(rate * v("spawners", YEAR - 6))
    assert ("tiny_counts" in codes(made)) == (statistic == "geometric_mean")


def test_an_average_of_two_years_says_that_its_interval_is_assumed():
    made = run(Naive(statistic="median"), History.of({"returns": annual(2000, [100, 300])}))
    assert made.point == 200
    assert "assumed_spread" in codes(made)


@pytest.mark.parametrize("point", ["median", "mean"])
def test_a_ricker_curve_with_a_point_is_the_plain_regression_even_where_it_bends_upward(point):
    spawners = np.random.default_rng(1).uniform(100, 1000, 30)
    returns = spawners * np.exp(0.001 * spawners + np.random.default_rng(2).normal(0, 0.2, 30))
    history = History.of({"spawners": annual(1990, spawners), "returns": annual(1992, returns[:-1])}, "pink")
    fit = sm.OLS(np.log(returns / spawners)[:-1], sm.add_constant(spawners[:-1])).fit()
    made = run(SpawnerRecruit(point=point), history)
    expected = fit.predict([[1, spawners[-1]]])[0] + fit.scale / 2 * (point == "mean")
    assert made.point == pytest.approx(spawners[-1] * np.exp(expected))
    assert {one.name: one.estimate for one in made.parameters}["beta"] == pytest.approx(-fit.params[1])
    assert "no_crowding" in codes(made)
