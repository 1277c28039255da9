"""Brannian, Mathisen and McCaughran (1982)."""

from itertools import groupby

import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx

from salmoncast import stan
from salmoncast.domain.history import History
from salmoncast.domain.model import HINDCAST_DRAWS
from salmoncast.models.baseline.naive import Naive
from salmoncast.models.baseline.time_series import Arima
from salmoncast.models.choice.odds import CHECKED_YEARS, MOST_CHECKING_WORK
from salmoncast.models.choice.size import work_of
from salmoncast.models.ensemble.inverse_variance import SETTLING_YEARS, InverseVariance, weights_from
from salmoncast.models.sibling.bayes import SiblingBayes
from salmoncast.models.sibling.ratio import SiblingRatio
from tests.models.stocks import FIRST, stock
from tests.support import PUBLISHED, by_age, read_rows, run, said


def test_the_weights_give_the_published_combination():
    misses = {}
    for age, group in groupby(read_rows(PUBLISHED / "egegik_combination.csv"), lambda row: row["age"]):
        errors = np.empty((2, 0))
        for row in group:
            members = np.array([float(row["spawner_recruit"]), float(row["sibling"])])
            misses[age, row["brood_year"]] = abs(
                weights_from(errors) @ members / float(row["published_combined"]) - 1
            )
            errors = np.column_stack([errors, members - float(row["observed"])])
    assert len(misses) == 44
    assert sum(miss < 0.002 for miss in misses.values()) == 33
    assert [row for row, miss in misses.items() if miss > 0.0315] == [
        ("5(2)", "1966")
    ]  # copied from the wrong table


@pytest.mark.parametrize(("estimator", "power"), [("ratio_of_means", 1), ("mean_ratio", 2)])
@pytest.mark.parametrize("predictor", ["previous", "pooled"])
def test_the_ratio_estimators_are_weighted_least_squares(estimator, power, predictor):
    young, middle, old = np.random.default_rng(1).lognormal(8, 0.5, (3, 15))
    history = History.of({"returns": by_age(2000, {"1.1": young, "1.2": middle, "1.3": old})})
    x = middle if predictor == "previous" else middle[1:] + young[:-1]
    y = old[len(old) - len(x) + 1 :]
    fit = sm.WLS(y, x[:-1], weights=x[:-1] ** -float(power)).fit()
    theirs = fit.get_prediction([x[-1]], weights=x[-1] ** -float(power))
    forecast = run(SiblingRatio(estimator=estimator, predictor=predictor), history, ages=["1.3"])
    ratio = y.sum() / x[:-1].sum() if power == 1 else np.mean(y / x[:-1])
    assert forecast.point == approx(ratio * x[-1])
    assert forecast.distribution.sd == approx(theirs.se_obs[0])


def test_members_are_weighted_by_their_own_earlier_hindcasts():
    history, members = History.of(stock()), [Naive(), SiblingRatio()]
    years = range(FIRST + SETTLING_YEARS, 2010)
    observed = history.aimed_at("returns", ["1.3"]).totals(np.array(years))
    rvf = np.array(
        [np.sum(([run(m, history, y, ["1.3"]).point for y in years] - observed) ** 2) for m in members]
    )
    weights, now = (1 / rvf) / (1 / rvf).sum(), [run(member, history, 2010, ["1.3"]) for member in members]
    forecast = run(InverseVariance(members=members), history, 2010, ["1.3"])
    assert forecast.point == approx(weights @ [one.point for one in now])
    assert forecast.distribution.sd**2 == approx(weights**2 @ [one.distribution.sd**2 for one in now])


def test_a_members_warnings_and_engine_are_passed_on():
    members = [Naive(years=30), SiblingBayes(draws=100)]
    forecast = run(InverseVariance(members=members), History.of(stock()), FIRST + 9, ["1.3"])
    assert any("uses naive(years=30): Only 9 of the 30" in warning for warning in said(forecast))
    assert any("sibling_bayes" in warning and "sample size" in warning for warning in said(forecast))
    assert forecast.engine


def test_a_stan_member_takes_all_its_draws_only_for_the_year_that_is_forecast(monkeypatch):
    drawn, sample = [], stan.sample
    monkeypatch.setattr(stan, "sample", lambda *given: drawn.append(given[3]) or sample(*given))
    model = InverseVariance(members=[Naive(), SiblingBayes(draws=1200)])
    run(model, History.of(stock()), FIRST + SETTLING_YEARS + 3, ["1.3"])
    assert drawn == [HINDCAST_DRAWS] * 3 + [1200]


def test_a_slow_members_record_is_not_made_again_unasked():
    assert work_of(InverseVariance(members=[Naive(), Arima()]), CHECKED_YEARS, 1) > MOST_CHECKING_WORK
    assert work_of(InverseVariance(members=[Naive(), SiblingRatio()]), CHECKED_YEARS, 4) < MOST_CHECKING_WORK


def test_the_default_pairs_the_spawner_curve_with_one_sibling_estimator():
    members = run(InverseVariance(), History.of(stock()), ages=["1.4"]).members
    assert [member.name.split("_")[0] for member in members] == ["spawner", "sibling"]
    assert sum(member.weight for member in members) == approx(1)
