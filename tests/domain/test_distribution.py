import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from salmoncast.domain.distribution import StudentT, Tabulated, from_json, sum_of
from salmoncast.domain.harvest import harvest_risk
from salmoncast.domain.management import EscapementGoal

RUN = stats.norm(30_000, 5_000)


@settings(derandomize=True, max_examples=50, deadline=None, database=None)
@given(st.floats(1, 20), st.floats(0.01, 2), st.integers(2, 60), st.floats(0.01, 0.99))
def test_a_log_t_matches_scipy_before_and_after_storage(loc, scale, df, p):
    stored = from_json(json.loads(json.dumps(StudentT(loc, scale, df, log=True).to_json())))
    value = np.exp(stats.t.ppf(p, df, loc, scale))
    assert stored.quantile(p) == approx(value)
    assert stored.cdf(value) == approx(p)


def test_draws_give_their_own_quantiles():
    draws = np.random.default_rng(1).gamma(3, 100, 20_000)
    assert Tabulated.from_draws(draws).quantile([0.05, 0.5, 0.95]) == approx(
        np.quantile(draws, [0.05, 0.5, 0.95]), rel=0.003
    )


@pytest.mark.parametrize("rho", [0, 0.6, 1])
def test_a_sum_of_normals_has_its_closed_form(rho):
    total = sum_of([StudentT(1000, 30), StudentT(2000, 40)], np.array([[1, rho], [rho, 1]]))
    assert total.cdf(stats.norm(3000, np.sqrt(2500 + 2400 * rho)).interval(0.9)) == approx(
        [0.05, 0.95], abs=0.0025
    )


def test_harvest_risk_has_its_closed_form():
    risk = harvest_risk(
        StudentT(30_000, 5_000), EscapementGoal(lower=19_000, upper=26_000), [6_400], [0.2], 0.1
    )
    by_catch, by_rate = risk.outlooks
    assert (by_catch.meets_goal, by_catch.within_range) == approx(
        (RUN.sf(25_400), RUN.cdf(32_400) - RUN.cdf(25_400))
    )
    assert (by_rate.risk, by_rate.above_range) == approx((RUN.cdf(23_750), RUN.sf(32_500)))
    assert RUN.cdf(19_000 + risk.largest_catch) == approx(0.1)
    assert RUN.cdf(19_000 / (1 - risk.largest_harvest_rate)) == approx(0.1)
    assert [point.risk for point in risk.catch_curve] == approx(
        [RUN.cdf(19_000 + p.catch) for p in risk.catch_curve]
    )


def test_no_catch_is_safe_when_the_run_alone_is_too_risky():
    risk = harvest_risk(StudentT(30_000, 5_000), EscapementGoal(lower=30_000), [], [], 0.1)
    assert risk.largest_catch is None
    assert "50.0%" in risk.warnings[0]
