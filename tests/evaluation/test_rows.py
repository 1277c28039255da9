import pickle

from pytest import approx

from salmoncast.evaluation.hindcast import Plan, hindcast
from salmoncast.evaluation.result import HindcastResult
from salmoncast.models.sibling.power import SiblingPower
from tests.support import run, taku


def test_years_held_as_arrays_read_and_write_as_a_list_does():
    result = hindcast(taku(), [SiblingPower()], Plan("window", [8, 12]))
    stored = HindcastResult.model_validate_json(result.model_dump_json())
    assert stored.model_dump_json() == result.model_dump_json()
    assert stored == result == pickle.loads(pickle.dumps(result))
    years, listed = result.models[1].years, stored.models[1].years
    assert (years[-1], years[1:3], len(years)) == (listed[-1], listed[1:3], len(listed))
    assert result.models[1].model_dump(include={"years": {0: {"year"}}}) == {"years": [{"year": 2007}]}


def test_a_row_has_the_figures_of_that_years_own_forecast():
    row = hindcast(taku(), [SiblingPower()], Plan(levels=[0.8])).models[0].years[-1]
    forecast = run(SiblingPower(), taku(), 2013)
    (interval,) = row.ages[2].intervals
    assert (interval.lower, interval.upper) == approx(forecast.ages[2].distribution.interval(0.8))
    assert row.ages[2].fit == approx(forecast.fits[1].statistics)
