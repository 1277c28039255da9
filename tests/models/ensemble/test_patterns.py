"""Runs whose right forecast is plain to see."""

import numpy as np
import pytest
from pytest import approx

from salmoncast.domain.history import History
from salmoncast.models.ensemble import Ensemble
from tests.support import annual, by_age, run, said

CYCLES = [
    ("sockeye", [1e6, 1e4, 1e4, 1e4]),
    ("sockeye", [1e7, 100, 100, 100]),
    ("sockeye", [3000, 1000, 1000, 1000]),
    ("sockeye", [1e6, 2e5, 3e4, 3e4, 1e5]),
    ("coho", [5e4, 2e3, 8e3]),
    ("pink", [1e6, 1e4]),
    ("pink", [2500, 2000]),
]


def totals(values, species=None, year=None):
    return run(Ensemble(), History.of({"returns": annual(1990, values)}, species), year)


@pytest.mark.parametrize("named", [True, False], ids=["species", "no species"])
@pytest.mark.parametrize(("species", "cycle"), CYCLES)
def test_a_cycle_is_forecast_on_its_own_line(species, cycle, named):
    for repeats, done in ((4, 0), (8, 0), (5, 1)):
        forecast = totals(cycle * repeats + cycle[:done], species if named else None)
        assert forecast.point == approx(cycle[done], rel=0.05)


@pytest.mark.parametrize("lines", [(1e6, 1e4), (1e4, 1e6), (5e5, 1e5), (300, 9000)])
def test_five_years_are_enough_to_keep_the_lines_of_pink_salmon_apart(lines):
    assert totals([*lines, *lines, lines[0]], "pink").point == approx(lines[1], rel=0.05)


@pytest.mark.parametrize("species", ["pink", "sockeye", None])
@pytest.mark.parametrize("noise", [0.1, 0.4])
def test_a_noisy_cycle_is_forecast_without_a_pull_toward_the_mean(species, noise):
    cycle = np.array([3e6, 1e5] if species == "pink" else [1e6, 1e4, 3e4, 1e4])
    rng = np.random.default_rng(1)
    for years in (32, 33):
        truth = np.resize(cycle, years + 1)
        points = [totals(truth[:-1] * rng.lognormal(0, noise, years), species).point for _ in range(20)]
        errors = np.log(points / truth[-1])
        assert abs(errors.mean()) < 0.1
        assert np.abs(errors).mean() < noise / 2


@pytest.mark.parametrize("repeats", [3, 8])
def test_a_cycle_with_ages_is_forecast_on_its_own_line(repeats):
    cycle = {"1.1": [100, 100, 100, 1e4], "1.2": [9e5, 9e3, 9e3, 9e3], "1.3": [1e3, 1e5, 1e3, 1e3]}
    history = History.of({"returns": by_age(1990, {age: run * (repeats + 1) for age, run in cycle.items()})})
    for step in range(4):
        forecast = run(Ensemble(), history, 1990 + 4 * repeats + step)
        assert forecast.point == approx(sum(counts[step] for counts in cycle.values()), rel=0.05)


@pytest.mark.parametrize("off_year", [None, 0])
@pytest.mark.parametrize("species", ["pink", None])
def test_pink_of_one_line_are_forecast_from_that_line(species, off_year):
    runs = [9e6, 11e6, 10e6, 9.5e6, 10.5e6, 10e6]
    forecast = totals([value for size in runs for value in (size, off_year)], species, 2002)
    assert forecast.point == approx(10e6, rel=0.03)
    assert not any("last count" in text for text in said(forecast))


@pytest.mark.parametrize("years", [5, 30])
def test_a_constant_run_is_forecast_exactly(years):
    assert totals([5000] * years, "coho").point == approx(5000)
    by_ages = History.of({"returns": by_age(1990, {"3": [1000] * years, "4": [4000] * years})}, "chinook")
    assert [age.point for age in run(Ensemble(), by_ages).ages] == approx([1000, 4000])


@pytest.mark.parametrize("species", ["chinook", "pink", None])
@pytest.mark.parametrize(
    "line",
    [
        np.arange(1, 14) * 1000,
        np.arange(20, 7, -1) * 1000,
        1000 * 1.2 ** np.arange(13),
        1e5 * 0.8 ** np.arange(13),
    ],
    ids=["rising", "falling", "compounding", "decaying"],
)
def test_a_steady_trend_is_followed(line, species):
    assert totals(line[:-1], species).point == approx(line[-1], rel=0.03)


@pytest.mark.parametrize(
    "runs",
    [
        [0, 0, 12, 0, 0, 0, 40, 0, 0, 3, 0, 0, 0, 25, 0, 0, 0, 0, 9, 0],
        [800, 0, 0, 5000, 20, 0, 0, 0, 1500, 0, 300, 0, 0, 0, 7000],
    ],
)
def test_a_sparse_run_has_a_mean_of_the_order_of_its_data(runs):
    forecast = totals(runs)
    assert np.mean(runs) / 3 < forecast.distribution.mean < np.mean(runs) * 3
    assert forecast.distribution.interval(0.8)[0] == 0
    assert any("next to no fish" in text for text in said(forecast))


@pytest.mark.parametrize("years", [4, 12])
def test_a_few_fish_more_than_none_raise_the_forecast_a_little(years):
    usual = np.random.default_rng(1).lognormal(7, 0.2, years).tolist()
    none, one, ten = (totals([*usual, last]).point for last in (0, 1, 10))
    assert none <= one <= ten <= 1.1 * none


def test_recent_totals_outweigh_old_years_with_ages():
    rows = by_age(1990, {"4": [1000] * 10, "5": [1000] * 10}) + annual(2000, [200] * 15)
    assert run(Ensemble(), History.of({"returns": rows})).point == approx(200, rel=0.05)


def test_an_age_that_has_lapsed_is_left_out_and_named():
    forecast = run(Ensemble(), History.of({"returns": by_age(1990, {"4": [1000] * 30, "5": [3000] * 10})}))
    assert forecast.point == approx(1000, rel=0.01)
    assert [str(age.age) for age in forecast.ages] == ["4"]
    assert "leaves out age 5" in said(forecast)[0]
