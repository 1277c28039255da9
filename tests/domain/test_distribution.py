import json

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pytest import approx
from scipy import stats

from salmoncast.domain.distribution import Leaning, StudentT, Tabulated, Within, evaluate, from_json, sum_of
from salmoncast.domain.fishery.harvest import harvest_risk
from salmoncast.domain.fishery.management import EscapementGoal

RUN = stats.norm(30_000, 5_000)


@settings(derandomize=True, max_examples=50, deadline=None, database=None)
@given(st.floats(1, 20), st.floats(0.01, 2), st.integers(2, 60), st.floats(0.01, 0.99))
def test_a_log_t_matches_scipy_before_and_after_storage(loc, scale, df, p):
    stored = from_json(json.loads(json.dumps(StudentT(loc, scale, df, log=True).to_json())))
    value = np.exp(stats.t.ppf(p, df, loc, scale))
    assert stored.quantile(p) == approx(value)
    assert stored.cdf(value) == approx(p)


def test_without_lean_or_tail_a_leaning_distribution_is_lognormal():
    ours, theirs, p = Leaning(5000, 0.6), stats.lognorm(0.6, scale=5000), [0.001, 0.1, 0.5, 0.99]
    assert ours.quantile(p) == approx(theirs.ppf(p))
    assert (ours.mean, ours.sd) == approx((theirs.mean(), theirs.std()), rel=1e-3)


@settings(derandomize=True, max_examples=50, deadline=None, database=None)
@given(st.floats(0.01, 2), st.floats(-0.6, 0.6), st.floats(1, 1.5), st.floats(0.001, 0.999))
def test_a_leaning_distribution_is_a_sinh_arcsinh_before_and_after_storage(scale, lean, tail, p):
    stored = from_json(json.loads(json.dumps(Leaning(900, scale, lean, tail).to_json())))
    skew = np.arctanh(lean)
    offset = (np.sinh(tail * np.arcsinh(stats.norm.ppf(p)) - skew) + np.sinh(skew)) / np.cosh(skew)
    value = 900 * np.exp(scale * offset)
    assert stored.quantile(p) == approx(value, rel=1e-6, abs=1e-9)
    assert stored.cdf(value) == approx(p)
    assert stored.scaled(3).cdf(3 * value) == approx(p)


def test_a_shift_puts_the_probability_of_a_blank_year_at_zero():
    sparse = Leaning(3, 1.0, shift=1)
    assert sparse.cdf([-1, 0]) == approx([0, stats.norm.cdf(np.log(1 / 4))])
    assert sparse.quantile([0, 0.05]).tolist() == [0, 0]
    assert sparse.mean == approx(sparse.sample(400_000, np.random.default_rng(1)).mean(), rel=0.01)


def test_a_part_stays_within_its_whole_at_every_level():
    part, whole, p = Leaning(800, 1.0), Leaning(1000, 0.3), np.array([0.01, 0.5, 0.9, 0.999])
    held = Within(part, whole)
    assert held.quantile(p) == approx([*part.quantile(p[:2]), *whole.quantile(p[2:])])
    assert held.cdf(held.quantile(p)) == approx(p)


def test_evaluating_many_together_equals_one_at_a_time():
    leaning, t = Leaning(900, 0.5, 0.2, 1.2, 30), StudentT(7, 0.4, 6, log=True)
    mixed = [leaning, t, Within(Leaning(700, 1.0), t), Tabulated.from_draws([1, 500, 900]), leaning.scaled(2)]
    p, x = np.array([0.05, 0.5, 0.95]), np.array([0.0, 1200, 2500, 600, 1500])
    quantiles, cdf = evaluate(mixed, p, x)
    assert quantiles == approx(np.array([one.quantile(p) for one in mixed]))
    assert cdf == approx([float(one.cdf(at)) for one, at in zip(mixed, x, strict=True)])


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
