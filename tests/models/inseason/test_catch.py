import numpy as np
import pytest
from pydantic import ValidationError
from pytest import approx
from scipy import stats

from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData, InvalidInput
from salmoncast.domain.fishery.harvest import harvest_risk
from salmoncast.domain.fishery.management import EscapementGoal
from salmoncast.domain.fishery.so_far import SoFar
from salmoncast.models.inseason import Inseason
from tests.models.inseason.weir import YEAR, codes, day, fished, passage, runs_of, stock, until, updated
from tests.support import said


def river(size, rate, last, travel=0):
    fish = passage(size)
    count, catch = fished(fish, rate, travel)
    return fish, until(count, last), until(catch, last)


def test_a_shut_fishery_is_not_taken_for_a_large_run():
    fish, count, catch = river(22_000, 0, day(7, 23))
    result = updated(stock(fish, weir=count, landed=catch), catch="landed")
    assert result.point == approx(22_000, rel=0.01)
    assert result.distribution.cdf(25_000) > 0.99
    assert result.update.figures.catch_to_date == 0
    assert codes(result)[0] == "catch_taken_as_none" and "assumes_usual_harvest" not in codes(result)


def test_without_the_catch_the_assumed_harvest_comes_first():
    fish, count, _ = river(22_000, 0, day(7, 23))
    result = updated(stock(fish, weir=count))
    assert codes(result)[0] == "assumes_usual_harvest"
    assert result.update.figures.counted_share == approx(0.47, abs=0.03)
    assert f"about {result.update.figures.counted_share:.0%} of the run" in said(result)[0]


@pytest.mark.parametrize(("share", "measure"), [(1, "run"), (0.47, "escapement"), (0.002, "run")])
def test_no_harvest_is_assumed_of_a_full_count_an_escapement_or_an_index(share, measure):
    fish = passage()
    count = {date: share * n for date, n in until(fish, day(7, 5)).items()}
    assert "assumes_usual_harvest" not in codes(updated(stock(fish, measure, weir=count)))


@pytest.mark.parametrize("travel", [0, 4])
@pytest.mark.parametrize("rate", [0, 0.3, 0.8])
def test_at_any_harvest_rate_the_forecast_is_that_of_counting_the_whole_run(rate, travel):
    fish, count, catch = river(60_000, rate, day(7, 8), travel)
    result = updated(stock(fish, weir=count, landed=catch), catch="landed", travel_days=travel)
    assert result.point == approx(updated(stock(fish, weir=until(fish, day(7, 8)))).point, rel=0.02)
    escaped, caught = runs_of(count)[YEAR], runs_of(catch).get(YEAR, 0)
    assert (result.update.to_date, result.update.figures.catch_to_date) == (escaped, caught)
    assert result.update.to_come.median == approx(result.point - escaped - caught)
    assert result.distribution.quantile(1e-6) >= escaped + caught


def test_fish_between_the_fishery_and_the_weir_are_out_of_reach():
    fish, count, catch = river(60_000, 0, day(7, 8), travel=4)
    figures = updated(stock(fish, weir=count, landed=catch), catch="landed", travel_days=4).update.figures
    assert figures.reachable_share == approx(stats.norm.sf(7.5, 0, 7) / stats.norm.sf(3.5, 0, 7), abs=0.06)


def test_a_later_catch_is_not_seen():
    fish = passage()
    count, catch = fished(fish, 0.5, travel=3)
    spoiled = {date: 9 * n if date > day(7, 5) else n for date, n in catch.items()}
    options = {"catch": "landed", "travel_days": 3, "date": "07-05"}
    first, second = (updated(stock(fish, weir=count, landed=one), **options) for one in (catch, spoiled))
    assert first.point == second.point


def test_a_day_without_a_count_is_not_a_day_without_escapement():
    fish, count, catch = river(60_000, 0.2, day(7, 12))
    washed_out = {date: n for date, n in count.items() if not day(7, 3) <= date <= day(7, 7)}
    result = updated(stock(fish, weir=washed_out, landed=catch), catch="landed")
    assert result.point == approx(60_000, rel=0.08) and "missing_days" in codes(result)


def test_a_season_whose_catch_was_not_recorded_is_left_out_and_a_closed_one_is_kept():
    fish, count, catch = river(60_000, 0.5, day(7, 8))
    count |= {date: n for date, n in fish.items() if date.year == 2020}
    catch = {date: n for date, n in catch.items() if date.year not in (2020, 2021)}
    result = updated(stock(fish, weir=count, landed=catch), catch="landed")
    assert result.diagnostics["seasons_compared"] == 15
    assert any("no values in 2021," in text for text in said(result))


def test_fish_that_neither_series_sees_are_not_still_to_come():
    fish, count, catch = river(60_000, 0.5, day(8, 8))
    larger = {date: n / 0.8 for date, n in fish.items()}
    result = updated(stock(larger, weir=count, landed=catch), catch="landed")
    assert result.point == approx(75_000, rel=0.01) and result.update.to_come.median < 300
    assert "counts_differ_from_run" in codes(result)


def test_a_catch_that_cannot_be_used_is_refused():
    fish, count, catch = river(60_000, 0.5, day(7, 8))
    with pytest.raises(InvalidInput, match="escapement"):
        updated(stock(fish, "escapement", weir=count, landed=catch), catch="landed")
    this_year = {date: n for date, n in catch.items() if date.year == YEAR}
    with pytest.raises(InsufficientData, match="'landed'"):
        updated(stock(fish, weir=count, landed=this_year), catch="landed")
    for options in ({"catch": "Weir"}, {"travel_days": 2}):
        with pytest.raises(ValidationError, match="`catch`"):
            Inseason(series="weir", **options)


@pytest.mark.parametrize("escaped", [10_000, 26_000, 40_000])
def test_the_odds_of_a_further_catch_match_a_simulation(escaped):
    to_come, goal = StudentT(np.log(30_000), 0.4, log=True), EscapementGoal(lower=20_000, upper=32_000)
    so_far = SoFar(escaped, 5_000, to_come, 1.0)
    risk = harvest_risk(to_come, goal, [0, 15_000, 90_000], [0.5], 0.1, 0.2, 0.1, so_far)
    rng, sigma = np.random.default_rng(1), np.sqrt(np.log(1.04))
    fish, error = rng.lognormal(np.log(30_000), 0.4, 100_000), rng.lognormal(-(sigma**2) / 2, sigma, 100_000)
    for outlook, planned in zip(risk.outlooks, [0, 15_000, 90_000, 0.5 * fish], strict=True):
        spawners = 0.9 * (escaped + np.maximum(fish - planned * error, 0))
        assert outlook.meets_goal == approx(np.mean(spawners >= 20_000), abs=0.006)
        assert outlook.above_range == approx(np.mean(spawners > 32_000), abs=0.006)
    assert risk.largest_catch <= to_come.quantile(0.1)
