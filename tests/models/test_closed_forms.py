"""The pieces that many models share, against formulas that can be worked by hand."""

import numpy as np
import pytest
from scipy import stats

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import StudentT
from salmoncast.models.shared.by_age import mean_of
from salmoncast.models.shared.part import CORRELATION_PRIOR_YEARS, Part, correlated_total


def test_ages_that_missed_together_widen_their_total():
    years = np.arange(1990, 2020)
    errors = years, np.random.default_rng(1).normal(size=len(years))
    parts = [Part(Age(age), 1000, StudentT(1000, 100), residuals=errors) for age in (4, 5)]
    rho = len(years) / (len(years) + CORRELATION_PRIOR_YEARS)
    expected = stats.norm(2000, 100 * np.sqrt(2 + 2 * rho))
    total = correlated_total(2020, parts).distribution
    assert (*total.interval(0.8), total.sd) == pytest.approx(
        (*expected.interval(0.8), expected.std()), rel=0.003
    )


def test_a_recent_mean_has_the_t_interval_for_one_more_year():
    past = np.array([980.0, 1100, 1020, 900, 1050])
    expected = stats.t(4, past.mean(), past.std(ddof=1) * np.sqrt(1.2)).interval(0.8)
    assert mean_of(past, Age(3), 2020, "has no sibling").distribution.interval(0.8) == pytest.approx(expected)
