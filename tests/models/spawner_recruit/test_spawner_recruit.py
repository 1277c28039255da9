"""Adkison (2002), and the other forms of the spawner-recruit curve."""

import datetime as dt
from collections import Counter

import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx

from salmoncast.domain.history import History
from salmoncast.domain.series import Observation
from salmoncast.models.shared.covariates import Covariate
from salmoncast.models.spawner_recruit.bayes import SpawnerRecruitBayes
from salmoncast.models.spawner_recruit.curves import SpawnerRecruit
from tests.support import annual, by_age, coverage, estimates, read_rows, run, said, shared_data

SST = Covariate(series="sst", timing="first_ocean_year")


def pink(seed, n=40, count_error=0.0):
    """The last brood's return is in the data, so forecast year 1900 + n + 1."""
    rng = np.random.default_rng(seed)
    spawners, sst = rng.lognormal(13.5, 0.5, n), rng.normal(8, 1, n)
    recruits = spawners * np.exp(1.5 - 1e-6 * spawners + 0.3 * (sst - 8) + rng.normal(0, 0.4, n))
    counted = spawners * rng.lognormal(0, count_error, n)
    data = {"spawners": annual(1900, counted), "returns": annual(1902, recruits), "sst": annual(1901, sst)}
    return History.of(data | {"harvest": annual(1902, 0.4 * recruits)}, "pink"), spawners, sst, recruits


@pytest.mark.parametrize("form", ["ricker", "ricker3", "power", "larkin"])
def test_each_form_matches_statsmodels(form):
    history, s, sst, r = pink(1)
    lags = [np.append([np.nan] * lag, s[:-lag]) for lag in (1, 2, 3)]
    terms = {"ricker": [s], "ricker3": [np.log(s), s], "power": [np.log(s)], "larkin": [s, *lags]}[form]
    x, offset = sm.add_constant(np.column_stack([*terms, sst])), np.log(s) * (form in ("ricker", "larkin"))
    fit = sm.OLS((np.log(r) - offset)[:-1], x[:-1], missing="drop").fit()
    theirs = np.exp(fit.get_prediction([x[-1]]).summary_frame(alpha=0.2).iloc[0] + offset[-1])
    forecast = run(SpawnerRecruit(form=form, covariates=[SST]), history, 1941)
    assert forecast.distribution.interval(0.8) == approx((theirs.obs_ci_lower, theirs.obs_ci_upper))
    assert forecast.point == approx(theirs["mean"] * np.exp(fit.scale / 2 * (form == "ricker")))


@pytest.mark.parametrize(("subregions", "rate"), [("nse", 0.44), ("sse", 0.51)])
def test_the_2002_southeast_alaska_harvest(subregions, rate):
    """The series is revised from time to time, so the paper's equations are worked here on the file."""
    spawners, caught = Counter(), Counter()
    for row in read_rows(shared_data("benchmark", "pink_seak.csv")):
        if row["subregion"].startswith(subregions) and int(row["year"]) < 2002:
            spawners[int(row["year"])] += 2.5 * float(row["escapement_index"])
            caught[int(row["year"])] += float(row["harvest"])
    series = {"spawners": spawners, "harvest": caught, "returns": spawners + caught}
    history = History.of(
        {name: [Observation(*row) for row in rows.items()] for name, rows in series.items()}, "pink"
    )
    forecast = run(SpawnerRecruit(target="harvest", harvest_rate=rate), history, 2002)
    s, r = np.array([(spawners[year], series["returns"][year + 2]) for year in range(1960, 2000)]).T
    fit = sm.OLS(np.log(r / s), sm.add_constant(s)).fit()
    mean = spawners[2000] * np.exp(fit.params @ [1, spawners[2000]] + fit.scale / 2)
    assert estimates(forecast, "sigma")[0] ** 2 == approx(fit.scale)
    assert forecast.point == approx(rate * mean)


@pytest.mark.parametrize("form", ["ricker", "ricker3", "larkin"])
def test_beta_is_held_at_zero_where_returns_would_grow_exponentially(form):
    rng = np.random.default_rng(5)
    spawners = np.append(rng.uniform(1e5, 8e5, 24), 3.5e6)
    recruits = (spawners * np.exp(0.2 + 2e-6 * spawners + rng.normal(0, 0.1, 25)))[:-1]
    history = History.of({"spawners": annual(1900, spawners), "returns": annual(1902, recruits)}, "pink")
    forecast = run(SpawnerRecruit(form=form), history, 1926)
    assert estimates(forecast, "beta") == [0]
    assert any("beta is held at zero" in warning for warning in said(forecast))
    if form == "ricker":
        assert forecast.distribution.median == approx(3.5e6 * np.exp(np.log(recruits / spawners[:-1]).mean()))


def test_harvest_defaults_to_the_last_five_years_rate():
    history = pink(1)[0]
    harvest, whole = (run(SpawnerRecruit(target=target), history, 1941) for target in ("harvest", "returns"))
    assert harvest.distribution.table() == approx(0.4 * whole.distribution.table())


def aged(seed):
    rng = np.random.default_rng(seed)
    spawners = rng.lognormal(13, 0.5, 40)
    broods, share = spawners * np.exp(1.5 - 1e-6 * spawners + rng.normal(0, 0.4, 40)), rng.beta(12, 28, 40)
    returns = by_age(1904, {"4": broods * share}) + by_age(1905, {"5": broods * (1 - share)})
    return History.of({"spawners": annual(1900, spawners), "returns": returns})


@pytest.mark.parametrize("by_age", ["direct", "apportioned"])
def test_intervals_by_age_cover_at_their_nominal_rate(by_age):
    model, stocks = SpawnerRecruit(form="ricker3", by_age=by_age), map(aged, range(300))
    pairs = [(run(model, history, 1943), history.totals(np.array([1943]))[0]) for history in stocks]
    assert coverage(pairs) == approx(0.8, abs=0.05)


def test_stan_recovers_the_parameters_and_agrees_with_least_squares():
    history = pink(2, n=200)[0]
    bayes = run(SpawnerRecruitBayes(covariates=[SST]), history, 2101)
    for name, true in (("intercept", 1.5), ("beta", 1e-6), (SST.label, 0.3), ("sigma", 0.4)):
        assert estimates(bayes, name) == approx([true], rel=0.1)
    plain = run(SpawnerRecruit(covariates=[SST]), history, 2101)
    assert bayes.distribution.interval(0.8) == approx(plain.distribution.interval(0.8), rel=0.03)


@pytest.mark.slow
def test_stan_intervals_cover_at_their_nominal_rate():
    model, stocks = SpawnerRecruitBayes(covariates=[SST], draws=400), (pink(seed) for seed in range(120))
    pairs = [(run(model, history, 1941, seed=seed), r[-1]) for seed, (history, *_, r) in enumerate(stocks)]
    assert coverage(pairs) == approx(0.8, abs=0.075)


def test_error_in_spawner_counts_is_kept_out_of_sigma():
    history = pink(3, n=250, count_error=0.3)[0]
    plain, latent = (
        run(SpawnerRecruitBayes(covariates=[SST], spawner_error_ratio=ratio, draws=1000), history, 2151)
        for ratio in (0, 0.3**2 / 0.4**2)
    )
    assert estimates(latent, "sigma")[0] < estimates(plain, "sigma")[0]
    assert estimates(latent, "sigma") == approx([0.4], abs=0.04)
    assert estimates(latent, "beta") == approx([1e-6], rel=0.2)


def test_monthly_anomalies_are_averaged_from_september_to_august():
    rows = [
        Observation(year, 10.0 * month + (year - 2001), date=dt.date(year, month, 15))
        for year in (2000, 2001, 2002)
        for month in range(1, 13)
    ]
    covariate = Covariate(series="sst", timing="brood_year", months={"start": 9, "count": 12})
    values = covariate.values(History.of({"sst": rows}, "pink"), np.array([2002, 2003, 2004]), None)
    assert values == approx([-4 / 12, 8 / 12, np.nan], nan_ok=True)
