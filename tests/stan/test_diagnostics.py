import numpy as np
import pytest
from pytest import approx
from scipy import signal

from salmoncast.stan import Posterior, diagnose
from salmoncast.stan.diagnostics import mixing
from salmoncast.stan.posterior import Transitions

NOISE = np.random.default_rng(1).normal(0, 1, (4, 2000))
GOOD = NOISE.ravel()
SOUND = Transitions(divergences=0, max_depth_hits=0, e_bfmi=1.0)


def warnings_on(parameter, transitions=SOUND):
    return [str(one) for one in diagnose([Posterior({"a": parameter}, transitions, "")], GOOD).warnings]


@pytest.mark.parametrize("carry", [0, 0.5, 0.8])
def test_the_effective_size_of_an_autoregression_is_its_closed_form(carry):
    found = mixing(signal.lfilter([1], [1, -carry], NOISE))
    assert found.ess_bulk == approx(NOISE.size * (1 - carry) / (1 + carry), rel=0.15)
    assert found.r_hat < 1.01


def test_sound_draws_bring_no_warning_even_beside_a_constant():
    assert warnings_on(np.column_stack([GOOD, np.ones_like(GOOD)])) == []


def test_chains_that_disagree_are_reported():
    disagree, few = warnings_on(GOOD + np.repeat([0, 0, 0, 3], 2000))
    assert "R-hat" in disagree and "effective sample size is only" in few


def test_a_chain_that_sticks_in_its_tail_is_reported_although_its_bulk_mixes():
    sticky = NOISE.copy()
    for start in (400, 1400):
        sticky[:, start : start + 45] = 3 + np.abs(sticky[:, start : start + 45])
    (warning,) = warnings_on(sticky.ravel())
    assert "in the tails" in warning


@pytest.mark.parametrize(
    ("field", "value", "words"),
    [("divergences", 5, "diverged"), ("max_depth_hits", 7, "tree depth"), ("e_bfmi", 0.2, "E-BFMI is 0.20")],
)
def test_what_the_engine_reports_is_passed_on(field, value, words):
    troubled = Posterior({"a": GOOD}, SOUND._replace(**{field: value}), "")
    figures, (warning,), _ = diagnose([Posterior({"a": GOOD}, SOUND, ""), troubled], GOOD)
    assert figures[field] == value and words in str(warning)


@pytest.mark.parametrize(("apart", "divergences", "failed"), [(0, 5, False), (0, 200, True), (3, 0, True)])
def test_a_few_divergences_are_rough_and_many_or_chains_far_apart_are_a_failure(apart, divergences, failed):
    draws = GOOD + np.repeat([0, 0, 0, apart], 2000)
    posterior = Posterior({"a": draws}, SOUND._replace(divergences=divergences), "")
    assert diagnose([posterior], GOOD).failed is failed
