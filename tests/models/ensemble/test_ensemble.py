import numpy as np
import pytest
import statsmodels.api as sm
from pytest import approx

from benchmarks.learn_ensemble import Lesson, learn
from benchmarks.skill import score_cases
from benchmarks.skill_data import load_stocks
from salmoncast.domain.history import History
from salmoncast.evaluation.hindcast import Plan, hindcast
from salmoncast.examples import simulated
from salmoncast.models.ensemble import regressions
from salmoncast.models.ensemble.learned import LEARNED
from salmoncast.models.ensemble.predictors import Layout
from salmoncast.models.registry import Ensemble
from tests.models.test_contract import SST, stock
from tests.support import annual, run, shared_data, taku


def test_the_filter_matches_statsmodels():
    layout = Layout.of(taku().aimed_at("returns", ["1.3"]), 2013, (), True)
    y, x = layout.target.logs[1:, 0], layout.predictors["sibling"][1:, 0]
    lingering, phi = regressions.LINGERING_VARIANCE, regressions.PERSISTENCE
    theirs = sm.tsa.statespace.MLEModel(y, k_states=3)
    theirs["design"] = np.stack([np.ones_like(x), np.ones_like(x), x])[None]
    theirs["transition"], theirs["selection"], theirs["obs_cov"] = np.diag([1, phi, 1]), np.eye(3), np.eye(1)
    theirs["state_cov"] = np.diag([regressions.LEVEL_DRIFT, lingering * (1 - phi**2), 0])
    theirs.initialize_known(
        np.array([layout.target.logs[0, 0], 0, regressions.SLOPE_MEAN]),
        np.diag([100.06, lingering, regressions.SLOPE_VARIANCE]),
    )
    ours = regressions.one_step_forecasts(layout)[3:, 0, layout.members.index(("sibling",))]
    assert ours == approx(theirs.ssm.filter().forecasts[0, 2:])


def test_members_weights_and_adjustments_account_for_the_point():
    forecast = run(Ensemble(), History.of(stock()))
    assert forecast.point == approx(sum(age.point for age in forecast.ages))
    for age, adjustment in zip(forecast.ages, forecast.parameters, strict=True):
        points, weights = np.array([(m.point, m.weight) for m in forecast.members if m.age == age.age]).T
        assert weights.sum() == approx(1)
        assert age.point == approx(adjustment.estimate * np.exp(weights @ np.log(points)), rel=0.02)


def test_the_unit_of_the_counts_does_not_matter():
    millions = {name: [row._replace(value=row.value / 1e6) for row in rows] for name, rows in stock().items()}
    assert run(Ensemble(), History.of(millions)).point * 1e6 == approx(
        run(Ensemble(), History.of(stock())).point
    )


def test_eight_years_of_totals_are_enough():
    forecast = run(
        Ensemble(), History.of({"returns": annual(2010, [900, 1200, 800, 1100, 1000, 700, 1300, 1000])})
    )
    lower, upper = forecast.distribution.interval(0.8)
    assert 400 < lower < 850 < forecast.point < 1150 < upper < 2200


@pytest.mark.parametrize("species", ["pink", None])
@pytest.mark.parametrize("years", [10, 30])
def test_odd_and_even_lines_are_kept_apart(species, years):
    runs = np.tile([1e5, 3e6], 16) * np.random.default_rng(1).lognormal(0, 0.3, 32)
    history = History.of({"returns": annual(1990, runs)}, species)
    assert run(Ensemble(), history, 1990 + years).point == approx(1e5, rel=0.7)
    assert run(Ensemble(), history, 1991 + years).point == approx(3e6, rel=0.55)


def test_a_covariate_that_matters_is_used():
    rng = np.random.default_rng(1)
    sst = rng.normal(9, 2, 45)
    history = History.of(
        {"returns": annual(1981, np.exp(8 + 0.4 * sst + rng.normal(0, 0.2, 45))), "sst": annual(1980, sst)}
    )
    without, using = hindcast(
        history, [Ensemble(), Ensemble(covariates=[SST])], Plan(years=range(2000, 2026))
    ).models
    assert using.scores.mean_abs_log_error < 0.5 * without.scores.mean_abs_log_error


def test_a_wild_or_failed_member_is_dropped_and_named():
    data = stock()
    data["preseason"][-1] = data["preseason"][-1]._replace(value=1e9)
    del data["spawners"]
    sound = [{"name": "naive"}, {"name": "sibling_power"}]
    spoiled = Ensemble(
        members=[*sound, {"name": "external", "series": "preseason"}, {"name": "spawner_recruit"}]
    )
    forecast = run(spoiled, History.of(data), 2016)
    assert forecast.point == approx(run(Ensemble(members=sound), History.of(data), 2016).point)
    assert [member.weight > 0 for member in forecast.members] == [True, True, False, False]
    assert "external" in forecast.warnings[0] and "wild" in forecast.warnings[0]
    assert "spawner_recruit" in forecast.warnings[1] and "'spawners'" in forecast.warnings[1]


def test_a_missing_sibling_widens_the_interval_and_is_named():
    whole, gappy = stock(), stock()
    del gappy["returns"][31]  # age 1.2 in the last year
    usual, forecast = (run(Ensemble(), History.of(data), ages=["1.3"]) for data in (whole, gappy))
    assert forecast.distribution.scale > usual.distribution.scale
    assert "`sibling`" in forecast.warnings[0]


def test_intervals_cover_on_simulated_stocks():
    stocks = (History.of(simulated.stock(seed, 1e5, {"1.2": 0.4, "1.3": 0.6}, 1)) for seed in range(25))
    results = [
        hindcast(history, [Ensemble()], Plan(years=range(2000, 2026), levels=[0.8])) for history in stocks
    ]
    assert np.mean([result.models[0].scores.coverage[0].coverage for result in results]) == approx(
        0.8, abs=0.06
    )


def test_the_stored_constants_are_what_the_script_learns():
    again = learn([Lesson.of(history) for history in load_stocks(shared_data("benchmark")).values()])
    assert again.adjustments == approx(LEARNED.adjustments, abs=0.003)
    assert again.variance_ratio == approx(LEARNED.variance_ratio, abs=0.003)


def test_it_keeps_its_skill_and_calibration_on_stocks_that_it_did_not_learn_from():
    cases = score_cases(shared_data("benchmark"))
    assert len(cases) == 1323
    assert np.mean([case.error for case in cases]) <= 0.490
    assert np.mean([case.covered for case in cases], axis=0) == approx([0.5, 0.8, 0.9], abs=0.03)
