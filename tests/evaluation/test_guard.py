"""The last check on every forecast, and the ceiling on a log-scale tail."""

import numpy as np
import pytest
from pytest import approx

from salmoncast.domain.age import Age
from salmoncast.domain.bounded import bounded_log_t
from salmoncast.domain.distribution import StudentT, from_json
from salmoncast.domain.errors import ModelFailure
from salmoncast.domain.history import History
from salmoncast.domain.model import Model
from salmoncast.domain.results.forecast import AgeForecast, Forecast
from salmoncast.domain.wording.notices import Kind, Who
from salmoncast.evaluation.hindcast import Plan, hindcast
from tests.support import by_age, run, said

HISTORY = History.of({"returns": by_age(2000, {"3": [1] * 6, "4": [999] * 6})})
FAULT = Kind("fault", "", "{who} has fault {number}.")


class Careless(Model):
    name: str = "careless"
    point: float = 1000
    faults: tuple[int, ...] = ()
    """The age that each warning is about."""

    def forecast(self, history, year, rng):
        ages = [AgeForecast(Age(3), 1, StudentT(1, 1)), AgeForecast(Age(4), 999, StudentT(999, 500))]
        notes = [FAULT(who=Who.of(Age(age)), number=i) for i, age in enumerate(self.faults)]
        return Forecast(year, self.point, StudentT(self.point, 100), ages=ages, warnings=notes)


def test_an_age_stays_within_its_total_in_forecasts_and_hindcasts():
    forecast = run(Careless(), HISTORY)
    assert forecast.ages[1].distribution.quantile(0.9) == forecast.distribution.quantile(0.9)
    row = hindcast(HISTORY, [Careless()], Plan(levels=[0.8])).models[0].years[-1]
    assert row.ages[1].intervals[0].upper == row.intervals[0].upper


def test_a_forecast_far_above_the_record_is_warned_of_and_an_absurd_one_refused():
    assert not said(run(Careless(point=2000), HISTORY))
    assert "over twice the largest run on record (1,000)" in said(run(Careless(point=2001), HISTORY))[0]
    with pytest.raises(ModelFailure, match="500 times the largest run"):
        run(Careless(point=5e5), HISTORY)


def test_many_warnings_about_a_minor_age_become_one():
    kept, folded = said(run(Careless(faults=(3, 3, 3, 3, 3, 4)), HISTORY))
    assert (kept, "minor ages (3)" in folded) == ("Age 4 has fault 5.", True)


@pytest.mark.parametrize(("scale", "shift"), [(0.3, 0), (2.5, 0), (2.5, 80)])
def test_the_moments_under_a_ceiling_are_those_of_draws(scale, shift):
    distribution = bounded_log_t(5, scale, 4, shift, record=400)
    draws = np.clip(np.random.default_rng(1).lognormal(5, scale, 1_000_000) - shift, 0, 4000)
    assert (distribution.mean, distribution.sd) == approx((draws.mean(), draws.std()), rel=0.005)
    assert distribution.quantile(0.999999) == 4000
    assert from_json(distribution.to_json()).interval(0.5) == approx(
        distribution.interval(0.5), rel=1e-3, abs=0.1
    )
