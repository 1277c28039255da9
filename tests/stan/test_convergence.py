import numpy as np
import pytest
import stanli
from scipy import signal

from salmoncast.stan.convergence import r_hat_and_ess

NOISE = np.random.default_rng(1).normal(0, 1, (4, 2001))
CHAINS = {
    "independent": NOISE,
    "sticky": signal.lfilter([1], [1, -0.9], NOISE),
    "alternating": signal.lfilter([1], [1, 0.4], NOISE),
    "one apart": NOISE + np.array([[0], [0], [0], [1]]),
    "one wider": NOISE * np.array([[1], [1], [1], [3]]),
    "drifting": NOISE + np.linspace(0, 2, 2001),
    "often zero": np.maximum(NOISE + 0.5, 0),
    "short": NOISE[:, :25],
}


@pytest.mark.parametrize("chains", CHAINS.values(), ids=CHAINS)
def test_they_equal_stans_own(chains):
    stans = stanli.Fit(["x"], chains[:, :, None], None, 10, 0).summary()
    r_hat, ess = r_hat_and_ess(chains)
    assert r_hat == pytest.approx(stans.r_hat[0], abs=1e-4)
    assert ess == pytest.approx(stans.ess_bulk[0], rel=0.005)


def test_a_constant_has_neither():
    assert np.isnan(r_hat_and_ess(np.ones((4, 100)))).all()
