"""A model follows the recent years, or refuses."""

import pytest
from pytest import approx

from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History
from salmoncast.models.baseline.naive import Naive
from salmoncast.models.regression.model import Regression
from salmoncast.models.regression.return_rate import ReturnRate
from salmoncast.models.sibling.linear import SiblingLinear
from salmoncast.models.spawner_recruit.curves import SpawnerRecruit
from tests.support import annual, by_age, run, said

SPAWNERS = annual(1990, [900, 1000, 1100, 950] * 10)
AGED = by_age(2000, {"4": [1900, 2000, 2100, 2050, 1950] * 2})


@pytest.mark.parametrize("model", [SpawnerRecruit(), ReturnRate()], ids=lambda model: model.name)
def test_a_model_by_age_refuses_when_the_recent_years_have_only_totals(model):
    history = History.of({"returns": AGED + annual(2010, [200] * 15), "spawners": SPAWNERS})
    with pytest.raises(InsufficientData, match="only totals for 2020, 2021, 2022, 2023, 2024"):
        run(model, history)


def test_one_year_whose_ages_are_not_read_yet_is_named():
    history = History.of({"returns": AGED + annual(2010, [2000]), "spawners": SPAWNERS})
    assert "The total of 2010 has no ages" in said(run(ReturnRate(), history))[0]


def test_a_covariate_that_is_missing_for_years_is_refused():
    sst = annual(1999, [1, 3, 2, 5, 4, 2, 1, 3, 2, 4]) + annual(2024, [3])
    model = Regression(covariates=[{"series": "sst", "timing": "return_year", "offset": -1}])
    with pytest.raises(InsufficientData, match="only up to 2009, which would ignore the 15"):
        run(model, History.of({"returns": annual(2000, [2000] * 10 + [200] * 15), "sst": sst}))


def test_a_lapsed_age_is_left_out_unless_it_is_asked_for():
    history = History.of({"returns": by_age(2000, {"4": [300, 320, 280] * 10, "5": [5000, 5200] * 5})})
    for model in (Naive(years=3), SiblingLinear()):
        forecast = run(model, history)
        assert forecast.point == approx(300, rel=0.01)
        assert "leaves out age 5" in said(forecast)[-1]
        with pytest.raises(InsufficientData, match="Age 5 has not been recorded"):
            run(model, history, ages=["4", "5"])


def test_a_fit_that_the_stock_has_left_behind_says_so():
    history = History.of({"returns": by_age(2000, {"4": [2000] * 15 + [200] * 10}), "spawners": SPAWNERS})
    assert "below this fit in each of its last 5 years" in said(run(ReturnRate(), history))[0]
