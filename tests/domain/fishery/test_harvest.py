import numpy as np
import pytest
from pytest import approx

from salmoncast.domain.distribution import StudentT
from salmoncast.domain.fishery.harvest import harvest_risk
from salmoncast.domain.fishery.management import EscapementGoal

RUN, GOAL = StudentT(np.log(50_000), 0.35, log=True), EscapementGoal(lower=19_000, upper=36_000)
DRAWS = 400_000


@pytest.mark.parametrize(("catch_cv", "loss_rate"), [(0, 0), (0.3, 0), (0, 0.2), (0.6, 0.15)])
def test_the_odds_and_the_largest_plans_match_a_simulated_fishery(catch_cv, loss_rate):
    rng, sigma = np.random.default_rng(1), np.sqrt(np.log1p(catch_cv**2))
    runs, errors = rng.lognormal(np.log(50_000), 0.35, DRAWS), rng.lognormal(-(sigma**2) / 2, sigma, DRAWS)

    def spawners(planned):
        return np.maximum(runs - planned * errors, 0) * (1 - loss_rate)

    risk = harvest_risk(RUN, GOAL, [15_000], [0.4], 0.2, catch_cv, loss_rate)
    for outlook, escaped in zip(risk.outlooks, (spawners(15_000), spawners(0.4 * runs)), strict=True):
        simulated = np.mean(escaped < GOAL.lower), np.mean(escaped > GOAL.upper)
        assert (outlook.risk, outlook.above_range) == approx(simulated, abs=0.003)
    for planned in (risk.largest_catch, risk.largest_harvest_rate * runs):
        assert np.mean(spawners(planned) < GOAL.lower) == approx(0.2, abs=0.003)


def test_losses_alone_can_rule_out_any_catch():
    risk = harvest_risk(RUN, GOAL, [], [], 0.1, loss_rate=0.62)
    assert (risk.largest_catch, risk.largest_harvest_rate) == (None, None)
    assert "is 50.0%" in risk.warnings[0]
