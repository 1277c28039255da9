"""What must hold of a distribution's figures exactly, or by a closed form."""

import math

import numpy as np
import pytest

from salmoncast.domain.distribution import StudentT, sum_of
from salmoncast.domain.history import History, Inputs, Origin
from salmoncast.domain.results.summary import intervals, quantiles
from tests.support import annual


class RoundsBadly(StudentT):
    """A constant whose quantiles each round their own way, as they may on some processor."""

    def quantile(self, p):
        return self.loc * (1 + 2e-16 * np.cos(40 * np.asarray(p)))


def test_no_rounding_puts_reported_figures_out_of_order():
    constant = RoundsBadly(5000, 0)
    ps = np.linspace(0.05, 0.95, 19).tolist()
    assert list(constant.quantile(ps)) != sorted(constant.quantile(ps))
    values = [one.value for one in quantiles(constant, ps[::-1])][::-1]
    assert values == sorted(values)
    narrow, wide = intervals(constant, [0.5, 0.9])
    assert wide.lower <= narrow.lower <= constant.median <= narrow.upper <= wide.upper


def test_a_run_that_lands_exactly_on_a_goal_has_met_it():
    assert (StudentT(5000, 0).below(5000), StudentT(5000, 0).below(5001)) == (0, 1)


def test_scaling_a_shifted_log_scales_every_quantile():
    run, ps = StudentT(math.log(300), 0.5, 8, True, shift=100), [0.2, 0.5, 0.9]
    assert run.scaled(0.4).quantile(ps) == pytest.approx(0.4 * run.quantile(ps))


def test_the_sd_of_a_sum_has_the_covariance_in_it():
    total = sum_of([StudentT(1000, 30), StudentT(2000, 40)], np.array([[1, 0.5], [0.5, 1]]))
    assert total.sd == pytest.approx(math.sqrt(30**2 + 40**2 + 30 * 40))


def test_the_first_year_is_itself_used():
    history = History.of({"returns": annual(2000, [5, 6, 7, 8, 9])})
    assert history.known_at(Origin(2004, 2001), Inputs()).run.years.tolist() == [2001, 2002, 2003]
