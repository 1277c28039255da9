import pytest
from pytest import approx

from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.fishery.management import Targets
from salmoncast.domain.history import History
from salmoncast.forecasting.accuracy import past_accuracy
from salmoncast.forecasting.forecast import run_forecast
from salmoncast.forecasting.hindcast import run_hindcast
from salmoncast.forecasting.options import ForecastOptions, HindcastOptions
from tests.support import annual, by_age, taku

NAIVE, LINEAR = {"name": "naive", "years": 4}, {"name": "sibling_linear"}
RUNS = [900, 1100, 1000, 1200, 800, 1050, 950, 1150]
LARGE_FISH = Targets(targets=[{"name": "Directed", "threshold": 33_900}], ages=["1.3", "1.4"])


def forecast(history, targets=None, **options):
    return run_forecast(ForecastOptions(**options), history, targets or Targets()).result


@pytest.mark.parametrize("species", ["pink", None])
@pytest.mark.parametrize(("first", "between"), [(2015, None), (2014, None), (2015, 0)])
def test_pink_of_one_line_are_forecast_for_that_line_only(species, first, between):
    values = [value for run in (9e6, 11e6, 8e6, 10e6, 12e6, 9e6) for value in (run, between)][:-1]
    history = History.of({"returns": annual(first, values)}, species)
    result = forecast(history)
    assert result.year == first + 12
    assert 8e6 < result.point < 12e6
    with pytest.raises(InsufficientData, match=f"only in {'odd' if first % 2 else 'even'} years"):
        forecast(history, year=first + 11)


def test_another_species_that_is_counted_every_other_year_keeps_the_next_year():
    history = History.of({"returns": annual(2011, [500, None] * 7 + [500])}, "coho")
    assert forecast(history).year == 2026


@pytest.mark.parametrize(("series", "measure"), [("spawners", "escapement"), ("harvest", "harvest")])
def test_a_stock_with_one_count_and_no_returns_has_that_forecast(series, measure):
    history = History.of({series: annual(2000, RUNS)})
    result = forecast(history, model=NAIVE)
    assert (result.measure, result.provenance.model["target"]) == (measure, series)
    assert result.point == approx(sum(RUNS[-4:]) / 4)
    assert "not the whole run" in result.warnings[-1]
    assert run_hindcast(HindcastOptions(), history, lambda share: None).measure == measure
    with pytest.raises(InsufficientData, match="no series 'returns'"):
        forecast(history, model=NAIVE | {"target": "returns"})


def test_an_escapement_gets_the_odds_of_its_goal():
    history = History.of({"returns": annual(2000, RUNS)}, measure="escapement")
    result = forecast(history, Targets(escapement_goal={"lower": 900}), thresholds=[900])
    asked, goal = result.probabilities
    assert (result.measure, goal.name, goal.above) == ("escapement", "Escapement goal", asked.above)


def test_an_excluded_year_is_as_if_unknown_and_keeps_the_forecasts_year():
    slipped = History.of({"returns": annual(2000, [*RUNS, 100_000])})
    assert [check.year for check in forecast(slipped).checks] == [2008]
    result = forecast(slipped, exclude_years=[2008])
    clean = forecast(History.of({"returns": annual(2000, RUNS)}), year=2009)
    assert (result.year, result.point, result.checks, result.excluded_years) == (
        2009,
        clean.point,
        [],
        [2008],
    )
    scored = run_hindcast(HindcastOptions(exclude_years=[2008]), slipped, lambda share: None)
    assert (scored.common_years[-1], scored.checks) == (2007, [])


def test_a_result_lists_only_the_checks_on_what_it_used():
    history = History.of({"returns": annual(2000, [100_000, *RUNS]), "smolts": annual(2000, [*RUNS, 1e6])})
    assert [check.series for check in forecast(history, model=NAIVE).checks] == ["returns"]
    assert forecast(history, model=NAIVE, first_year=2001).checks == []


@pytest.mark.parametrize("model", [LINEAR, NAIVE, {"name": "ensemble"}])
@pytest.mark.parametrize("ages", [None, ["1.4"]])
def test_targets_are_answered_on_their_own_ages(model, ages):
    own = forecast(taku(), LARGE_FISH, model=model, ages=["1.3", "1.4"])
    other = forecast(taku(), LARGE_FISH, model=model, ages=ages, thresholds=[33_900])
    plain, named = other.probabilities
    assert (named.above, named.ages) == (own.probabilities[0].above, ["1.3", "1.4"])
    assert (other.goal_ages.point, own.goal_ages) == (own.point, None)
    assert abs(plain.above - named.above) > 0.01


def test_targets_on_ages_that_cannot_be_forecast_are_not_answered():
    result = forecast(History.of({"returns": by_age(2000, {"4": RUNS})}), LARGE_FISH)
    assert (result.probabilities, result.goal_answered) == ([], False)
    assert "no age 1.3, 1.4" in result.warnings[-1]


def test_past_accuracy_is_of_the_years_before_the_forecast():
    accuracy = past_accuracy(
        ForecastOptions(model={"name": "naive", "years": 1}, year=2007),
        History.of({"returns": annual(2000, RUNS)}),
    )
    assert accuracy.own.years[-1].year == 2006
    assert [row.point for row in accuracy.own.years[-3:]] == approx(RUNS[3:6])
