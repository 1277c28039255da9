import datetime as dt

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from salmoncast.domain.distribution import StudentT
from salmoncast.domain.history import History
from salmoncast.domain.series import Observation
from salmoncast.models.inseason.likelihood import Likelihood
from salmoncast.models.inseason.update import update
from salmoncast.models.registry import Inseason
from tests.support import annual, coverage, estimates, run

PRIOR = {"name": "naive", "years": 10}


def seasons(seed=1, change=lambda date, value: value):
    """Runs of 2000 to 2024, all counted over 40 days from 1 July. `change` gives None to drop a day."""
    rng, rows = np.random.default_rng(seed), []
    runs = rng.lognormal(12, 0.5, 25)
    for year, total in enumerate(runs, 2000):
        passage = np.exp(-(((np.arange(40) - rng.normal(20, 2)) / 8) ** 2)) * rng.lognormal(0, 0.3, 40)
        for day, count in enumerate(np.floor(total * passage / passage.sum())):
            date = dt.date(year, 7, 1) + dt.timedelta(day)
            if (value := change(date, count)) is not None:
                rows.append(Observation(year, value, date=date))
    return History.of({"returns": annual(2000, runs), "weir": rows}), runs[-1]


def forecast(history, date, **options):
    return run(Inseason(series="weir", date=date, prior=PRIOR, **options), history, 2024)


def test_the_update_matches_the_conjugate_normal_posterior():
    likelihood = Likelihood(np.array([10.0, 1, 0]), np.zeros((3, 3)), 0.2**2, 1e9, 12, 10.6, 0, np.empty(0))
    precision = 1 / 0.5**2 + 1 / 0.2**2
    exact = stats.lognorm(precision**-0.5, scale=np.exp((12 / 0.5**2 + 12.6 / 0.2**2) / precision))
    posterior = update(StudentT(12, 0.5, log=True), likelihood, 1.0, 0)
    assert posterior.interval(0.9) == approx(exact.interval(0.9), rel=0.002)


def test_the_path_closes_in_on_the_run_and_never_falls_below_the_count():
    history, true = seasons()
    result = forecast(history, "08-09", path=True)
    widths = [np.ptp(day.distribution.interval(0.8)) for day in result.update.path]
    assert len(widths) == 40 and widths[-1] < widths[20] / 5 < widths[2] / 5
    assert all(day.distribution.quantile(1e-6) >= day.to_date for day in result.update.path)
    assert result.point == approx(true, rel=0.01)
    assert result.update.path[19].distribution.median == forecast(history, "07-20").point


def test_a_count_far_beyond_the_prior_still_sets_the_floor():
    history, _ = seasons(change=lambda date, value: value * 200 if date.year == 2024 else value)
    result = forecast(history, "07-25")
    assert result.distribution.quantile(0.001) >= result.update.to_date > 20 * result.update.prior.point


def test_an_index_in_larger_units_sets_no_floor():
    history, true = seasons(change=lambda date, value: value * 50)
    assert forecast(history, "08-05").point == approx(true, rel=0.1)


@pytest.mark.parametrize("missing", [range(1, 16), range(14, 22)], ids=["a late start", "a gap"])
def test_missing_days_are_not_zeros(missing):
    history, true = seasons(
        change=lambda d, value: None if (d.year, d.month) == (2024, 7) and d.day in missing else value
    )
    result = forecast(history, "07-31")
    assert result.point == approx(true, rel=0.25)
    assert "not taken as zero" in result.warnings[0]


def test_before_the_first_count_it_is_the_prior_and_says_so():
    result = forecast(seasons()[0], "06-15")
    assert result.point == approx(result.update.prior.point)
    assert "this is the prior" in result.warnings[0]


def test_a_break_keeps_the_old_gear_out():
    history, true = seasons(change=lambda date, value: value * (0.01 if date.year < 2018 else 0.1))
    marked, unmarked = forecast(history, "08-05", break_year=2018), forecast(history, "08-05")
    assert marked.diagnostics["seasons_compared"] == 6
    assert marked.point == approx(true, rel=0.05)
    assert estimates(marked, "index_sigma") < estimates(unmarked, "index_sigma")


def test_intervals_hold_and_are_only_a_little_wide_for_a_flawless_counter():
    """The evidence is never given its full weight, which costs a few points where it deserves that."""
    pairs = [(forecast(history, "07-20"), true) for history, true in map(seasons, range(150))]
    assert 0.78 <= coverage(pairs) <= 0.89
