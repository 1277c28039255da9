import json
import math

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.fishery.management import Targets
from salmoncast.domain.fishery.rule import Rule, apply_rule
from salmoncast.domain.fishery.so_far import SoFar
from salmoncast.domain.history import History
from salmoncast.domain.series import Observation
from salmoncast.domain.wording.validation import validated
from salmoncast.forecasting.forecast import run_forecast
from salmoncast.forecasting.options import ForecastOptions
from tests.support import annual, read_rows, shared_data, taku

TIERS = [
    {"name": "Low", "from": 0, "harvest_rate": 0, "harvest_rate_at_top": 0.2},
    {"name": "Middle", "from": 25_000, "escapement": 20_000},
    {"name": "High", "from": 50_000, "harvest_rate": 0.6},
]
GOAL = {"lower": 18_000}
RUN, ORACLE = StudentT(math.log(30_000), 0.4, log=True), stats.lognorm(0.4, scale=30_000)


def forecast(history, targets, **request):
    return run_forecast(ForecastOptions(**request), history, Targets(**targets)).result


def test_the_fraser_pink_checks_hold():
    folder = shared_data("agency-forecasts", "fraser-pink-rule")
    case = json.loads((folder / "case.json").read_text())
    rows = [row for row in read_rows(folder / "series.csv") if row["series"] == "returns"]
    history = History.of({"returns": [Observation(int(r["year"]), float(r["value"])) for r in rows]}, "pink")
    checks = [*case["checks"], *case["unpublished"]]
    assert len(checks) >= 9
    for check in checks:
        (at,) = forecast(history, check.get("targets", case["targets"]), **check["request"]).rule.at
        wanted = check.get("published") or check["expected"]
        assert at.model_dump(include=set(wanted)) == approx(wanted, rel=check["tolerance"])
        assert at.tier == check["reproduced"]["tier"]


@pytest.mark.parametrize(
    ("run", "tier", "catch"),
    [
        (-5, "Low", 0),
        (0, "Low", 0),
        (12_500, "Low", 1250),
        (25_000, "Middle", 5000),
        (49_999, "Middle", 29_999),
        (50_000, "High", 30_000),
    ],
)
def test_a_run_is_in_the_last_tier_that_starts_at_or_below_it(run, tier, catch):
    at = Rule(Targets(rule=TIERS).rule).at(run)
    assert (at.tier, at.catch, at.escapement) == (tier, approx(catch), approx(max(run, 0) - catch))


@pytest.mark.parametrize(
    ("terms", "catch"), [({"catch": 900}, 500), ({"escapement": 900}, 0), ({"catch": 0}, 0)]
)
def test_the_catch_stays_between_nothing_and_the_run(terms, catch):
    assert Rule(Targets(rule=[{"name": "All", "from": 0, **terms}]).rule).at(500).catch == catch


def test_the_odds_of_each_tier_and_the_catch_at_each_quantile_follow_the_distribution():
    answer = apply_rule(Targets(rule=TIERS), 30_000, RUN, ps=[0.5, 0.95])
    assert [tier.probability for tier in answer.tiers] == approx(np.diff(ORACLE.cdf([0, 25e3, 50e3, np.inf])))
    assert [one.catch for one in answer.at_quantiles] == approx([10_000, 0.6 * ORACLE.ppf(0.95)])
    assert answer.risk is answer.goal is None


def test_a_run_that_is_certain_to_land_on_a_tiers_start_is_in_that_tier():
    answer = apply_rule(Targets(rule=TIERS), 25_000, StudentT(25_000, 0))
    assert [tier.probability for tier in answer.tiers] == [0, 1, 0]


@pytest.mark.parametrize(
    ("catch_cv", "loss_rate", "caught"), [(0, 0, None), (0.4, 0.15, None), (0.4, 0.15, 6000)]
)
def test_the_risk_is_that_of_simulated_seasons_fished_to_the_forecast(catch_cv, loss_rate, caught):
    rng, sigma = np.random.default_rng(1), math.sqrt(math.log1p(catch_cv**2))
    runs, slips = ORACLE.rvs(400_000, random_state=rng), rng.lognormal(-(sigma**2) / 2, sigma, 400_000)
    uncaught = runs - (caught or 0)
    spawners = (uncaught - (10_000 - (caught or 0)) * slips) * (1 - loss_rate)
    targets = Targets(rule=TIERS, escapement_goal=GOAL, catch_cv=catch_cv, loss_rate=loss_rate)
    so_far = caught and SoFar(3000, caught, StudentT(math.log(30_000), 0.4, log=True, shift=3000 + caught), 1)
    answer = apply_rule(targets, 30_000, RUN, so_far=so_far)
    assert answer.risk == approx((spawners < 18_000).mean(), abs=0.003)
    assert answer.risk_without_catch == approx((uncaught * (1 - loss_rate) < 18_000).mean(), abs=0.003)


@pytest.mark.parametrize(
    ("caught", "reachable", "left"), [(4000, 1, 6000), (12_000, 1, 0), (4000, 0.25, 2000)]
)
def test_in_season_what_is_left_is_the_allowance_less_the_catch_and_within_reach(caught, reachable, left):
    so_far = SoFar(22_000 - caught, caught, StudentT(8000, 1000), reachable)
    assert apply_rule(Targets(rule=TIERS), 30_000, RUN, so_far=so_far).catch_left == approx(left)


def test_it_is_answered_on_the_goals_ages_even_without_a_goal():
    large, request = ["1.3", "1.4"], {"model": {"name": "sibling_linear"}}
    whole = forecast(taku(), {"rule": TIERS, "ages": large}, **request)
    own = forecast(taku(), {"rule": TIERS, "ages": large}, ages=large, **request)
    assert whole.rule.at_point.run == own.point < whole.point
    assert whole.rule.model_copy(update={"ages": None}) == own.rule and whole.rule.ages == large


def test_a_request_overrules_the_stocks_error_and_losses_one_by_one():
    targets = {"rule": TIERS, "escapement_goal": GOAL, "catch_cv": 0.2, "loss_rate": 0.1}
    stocks, asked = (forecast(taku(), targets, **more).rule for more in ({}, {"loss_rate": 0}))
    assert (asked.catch_cv, asked.loss_rate) == (0.2, 0) and asked.risk < stocks.risk


@pytest.mark.parametrize(
    ("measure", "targets", "words"),
    [
        ("escapement", {"rule": TIERS}, "of the escapement"),
        ("run", {"rule": TIERS, "ages": ["1.3"]}, "cannot forecast the ages"),
        ("run", {}, "no harvest rule"),
    ],
)
def test_a_rule_that_cannot_be_applied_says_why(measure, targets, words):
    history = History.of({"returns": annual(2000, [30, 42, 35, 28, 44, 39, 31])}, measure=measure)
    result = forecast(history, targets, model={"name": "naive"}, rule_at=[10])
    assert result.rule is None
    assert result.notices[-1].code == "rule_not_applied" and words in result.warnings[-1]


@pytest.mark.parametrize(
    ("place", "change", "words"),
    [
        (2, {"from": 25_000}, "overlap"),
        (2, {"from": 20_000}, "out of order"),
        (0, {"from": 100}, "no tier holds a run under 100"),
        (1, {"name": "Low"}, "given twice"),
        (1, {"catch": 5}, "must give one of"),
        (1, {"escapement": None}, "must give one of"),
        (1, {"harvest_rate_at_top": 0.5}, "to rise from"),
        (0, {"harvest_rate": 0.3}, "below the rate at its start"),
        (2, {"harvest_rate_at_top": 0.7}, "has no top"),
        (2, {"harvest_rate": 60}, r"rule\[2\].harvest_rate"),
    ],
)
def test_tiers_that_do_not_fit_together_are_refused(place, change, words):
    tiers = [tier | change if at == place else tier for at, tier in enumerate(TIERS)]
    with pytest.raises(InvalidInput, match=words):
        validated(Targets, {"rule": tiers})
