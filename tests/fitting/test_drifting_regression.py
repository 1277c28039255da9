import numpy as np
import statsmodels.api as sm
from pytest import approx

from salmoncast.fitting.drifting_regression import (
    Dynamics,
    OutlierRule,
    Problem,
    Regression,
    Term,
    one_step_forecasts,
)

NO_OUTLIERS, OUTLIERS = OutlierRule(1e9, 0.1, 2, 0.9), OutlierRule(3, 0.01, 2, 0.9)


def test_the_filter_matches_statsmodels():
    rng = np.random.default_rng(1)
    x = rng.normal(size=30)
    y = 0.8 * x + np.cumsum(rng.normal(0.1, 0.2, 30))
    y[[7, 20, 21]] = np.nan
    theirs = sm.tsa.statespace.MLEModel(y, k_states=4)
    theirs["design"] = np.stack([np.ones(30), np.ones(30), np.zeros(30), x - x[0]])[None]
    theirs["transition"] = [[1, 0, 1, 0], [0, 0.6, 0, 0], [0, 0, 1, 0], [0, 0, 0, 1]]
    theirs["selection"], theirs["obs_cov"] = np.eye(4), np.eye(1)
    theirs["state_cov"] = np.diag([0.05, 0.7 * (1 - 0.6**2), 0.01, 0])
    theirs.initialize_known(np.array([y[0], 0, 0, 0.5]), np.diag([1e4, 0.7, 2, 0.2]))
    regression = Regression(Dynamics(0.05, 0.7, 0.6, 2, 0.01), [Term(x[:, None], 0.5, 0.2)])
    beside = Problem(
        rng.normal(size=(30, 3)), [Regression(Dynamics(1, 2, 0.1)), Regression(Dynamics(3, 1, 0.9))]
    )
    own = Problem(np.column_stack([-y, y]), [Regression(Dynamics(1, 2, 0.1)), regression])
    _, ours = one_step_forecasts([beside, own], NO_OUTLIERS)
    assert ours[:, 1, 1] == approx(theirs.ssm.filter().forecasts[0])


def test_one_freak_year_counts_little_and_a_second_is_a_step():
    y = np.array([0.0] * 15 + [-5, -5, np.nan])[:, None]
    (forecasts,) = one_step_forecasts([Problem(y, [Regression(Dynamics(0.05, 1, 0.6))])], OUTLIERS)
    after_one, after_two = forecasts[-2:, 0, 0]
    assert (after_one, after_two) == approx((0, -5), abs=0.1)
