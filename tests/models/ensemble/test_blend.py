import numpy as np
import pytest
from pytest import approx

from salmoncast.domain.errors import InsufficientData, InvalidInput
from salmoncast.domain.history import History
from salmoncast.evaluation.hindcast import Plan, hindcast
from salmoncast.models.ensemble import Ensemble
from tests.support import annual, by_age, run, said

RUNS = np.random.default_rng(1).lognormal(9, 0.6, 31)
BLENDED = Ensemble(blend="agency")


def with_agency(first_year, forecasts, runs=RUNS[:30]):
    return History.of({"returns": annual(1990, runs), "agency": annual(first_year, forecasts)})


def test_the_first_year_is_an_even_geometric_mean():
    history = with_agency(2020, [20_000])
    own, forecast = run(Ensemble(), history).point, run(BLENDED, history)
    assert forecast.point == approx(np.sqrt(own * 20_000))
    assert forecast.blend == ("agency", own, 20_000, 0.5, 0)
    (moved,) = forecast.adjustments
    assert (moved.average, moved.point) == (own, forecast.point)
    assert "20,000 in series 'agency'" in moved.reason


def test_the_weight_follows_the_two_records():
    rng = np.random.default_rng(2)
    good, poor = (run(BLENDED, with_agency(1990, RUNS * rng.lognormal(0, sd, 31))) for sd in (0.1, 1.5))
    assert good.blend.other_weight > 0.95
    assert poor.blend.other_weight < 0.1
    assert good.blend.years == 29


def test_the_interval_is_calibrated_on_the_blend():
    rng, covered = np.random.default_rng(3), []
    for _ in range(20):
        runs = rng.lognormal(9, 0.8, 40)
        history = with_agency(1990, runs * rng.lognormal(0, 0.35, 40), runs)
        (result,) = hindcast(history, [BLENDED], Plan(years=range(2010, 2030), levels=[0.8])).models
        covered.append(result.scores.coverage[0].coverage)
    assert np.mean(covered) == approx(0.8, abs=0.07)
    assert (
        run(BLENDED, history, 2029).distribution.scale
        < 0.7 * run(Ensemble(), history, 2029).distribution.scale
    )


@pytest.mark.parametrize(
    ("last", "words"), [(None, "no forecast above zero for 2020"), (0, "no forecast"), (8, "unit")]
)
def test_a_year_without_a_usable_value_is_not_blended_and_says_so(last, words):
    history = with_agency(1990, [*RUNS[:30], last])
    forecast = run(BLENDED, history)
    assert (forecast.distribution, forecast.blend) == (run(Ensemble(), history).distribution, None)
    assert words in said(forecast)[0]


def test_ages_are_scaled_to_the_blend_and_a_series_by_age_is_summed_over_those_asked_for():
    returns = by_age(1990, {"3": [1000] * 10, "4": [3000] * 10, "5": [1000] * 10})
    history = History.of({"returns": returns, "agency": by_age(2000, {"3": [500], "4": [7000], "5": [2000]})})
    forecast = run(BLENDED, history, ages=["4", "5"])
    assert forecast.point == approx(6000)
    assert [age.point for age in forecast.ages] == approx([4500, 1500])


def test_a_series_that_cannot_be_a_forecast_is_refused():
    with pytest.raises(InvalidInput, match="negative in 2019"):
        run(BLENDED, with_agency(2019, [-5, 9000]))
    with pytest.raises(InvalidInput, match="not known for the forecast year"):
        run(Ensemble(blend="returns"), with_agency(2020, [9000]))
    with pytest.raises(InsufficientData, match="no series 'other'"):
        run(Ensemble(blend="other"), with_agency(2020, [9000]))
