"""Records that are ragged in one way each, and the forecast that each should get."""

import numpy as np
import pytest
from pydantic import TypeAdapter
from pytest import approx

from benchmarks.scoring.data import load_stocks
from salmoncast.domain.age import parse_age
from salmoncast.domain.errors import InsufficientData, InvalidInput
from salmoncast.domain.fishery.management import Targets
from salmoncast.domain.history import History, Origin
from salmoncast.domain.series import Observation
from salmoncast.evaluation.origins import forecast_at
from salmoncast.forecasting.compare.candidates import candidates
from salmoncast.forecasting.forecast import run_forecast
from salmoncast.forecasting.options import ForecastOptions, Method
from salmoncast.forecasting.regional_forecast import Member, run_total
from salmoncast.models.index.external import External
from salmoncast.models.registry import AnyModel
from salmoncast.reports.sentences import beside_recent
from salmoncast.tables.options import ReadOptions
from salmoncast.tables.reader import read_table
from tests.models.stocks import A, B
from tests.support import annual, by_age, estimates, run, said, shared_data

TEN = [52000, 61000, 43000, 74000, 58000, 69000, 51000, 47000, 63000, 56000]
ON_TOTALS = "ensemble", "naive", "arima", "ets"


def model(name, **options):
    return TypeAdapter(AnyModel).validate_python({"name": name, **options})


def codes(forecast):
    return [note.code for note in forecast.warnings]


def runs(first_year, values, species=None, **others):
    return History.of({"returns": annual(first_year, values), **others}, species)


def of_age(forecast, age):
    return next(part for part in forecast.ages if str(part.age) == age)


def field_file(name):
    return History.of(read_table(shared_data("field-files", name).read_bytes(), ReadOptions()).series)


@pytest.mark.parametrize("name", [*ON_TOTALS, "sibling_power"])
def test_a_real_table_without_its_zeros_gets_the_same_forecast(name):
    dense = load_stocks(shared_data("benchmark"))["nushagak-sockeye"]
    table = dense.run
    rows = [
        Observation(int(year), count, age)
        for year, counts in zip(table.years, table.values, strict=True)
        for age, count in zip(table.ages, counts, strict=True)
        if count > 0
    ]
    sparse = History.of({"returns": rows})
    assert sparse.totals(table.years) == approx(dense.totals(table.years))
    forecast = run(model(name), sparse)
    assert forecast.point == approx(run(model(name), History({"returns": table})).point, rel=1e-3)
    assert "absent_as_none" in codes(forecast)


@pytest.mark.parametrize("name", ON_TOTALS)
def test_a_year_that_is_passed_over_is_named_with_the_ages_that_it_lacks(name):
    rows = [row for row in A if (row.year, str(row.age)) != (2023, "3")]
    assert "The count of 2023 lacks age 3, so" in said(run(model(name), History.of({"returns": rows})))[0]


def agency(share=1.0, coming=6000):
    return annual(2008, [*(share * B * np.random.default_rng(3).lognormal(0, 0.1, len(B))), coming])


@pytest.mark.parametrize(
    "options", [{"name": "external", "series": "agency"}, {"name": "ensemble", "blend": "agency"}]
)
@pytest.mark.parametrize("for_goal", [True, False])
def test_a_forecast_of_the_whole_run_is_scaled_to_the_ages_that_are_wanted(options, for_goal):
    history = History.of({"returns": A, "agency": agency()})
    aimed = (
        history.aimed_at("returns").for_ages(["4", "5"])
        if for_goal
        else history.aimed_at("returns", ["4", "5"])
    )
    forecast = forecast_at(model(**options), aimed, Origin(2024), 1)
    assert (forecast.blend.other_point if forecast.blend else forecast.point) == approx(0.7 * 6000)
    assert "source_scaled" in codes(forecast)


def test_a_forecast_of_the_ages_asked_for_stands_as_it_is():
    history = History.of({"returns": A, "agency": agency(0.7, 4400)}).aimed_at("returns", ["4", "5"])
    forecast = forecast_at(External(series="agency"), history, Origin(2024), 1)
    assert (forecast.point, codes(forecast)) == (4400, ["source_ages_assumed"])
    assert forecast_at(External(series="agency"), history.for_ages(None), Origin(2024), 1).point == approx(
        4400 / 0.7
    )


def test_a_forecast_of_some_ages_is_not_taken_for_the_whole_run():
    theirs = [
        row._replace(age=parse_age(age))
        for age, share in (("4", 0.4), ("5", 0.3))
        for row in agency(share, share * 6000)
    ]
    assert run(External(series="agency"), History.of({"returns": A, "agency": theirs})).point == approx(6000)


@pytest.mark.parametrize(
    ("name", "tried"), [("dam_count", False), ("predictor", False), ("agency_forecast", True)]
)
def test_only_its_name_makes_a_series_a_forecast(name, tried):
    history = runs(2008, B, **{name: annual(2008, [*(0.92 * B), 1500])})
    assert any(isinstance(one, External) for one in candidates(history, 2024, ())) == tried


def broods():
    rng = np.random.default_rng(5)
    spawners, sst = rng.uniform(2000, 20000, 25), rng.normal(0, 1, 27)
    recruits = spawners * np.exp(1.5 - 5e-5 * spawners)
    series = {"spawners": annual(1995, spawners), "sst": annual(1995, sst)}
    return series, recruits, sst


@pytest.mark.parametrize("options", [{}, {"return_age": 5}])
def test_recruits_are_paired_with_their_own_spawners(options):
    series, recruits, _ = broods()
    history = History.of(series | {"recruits": annual(1995, recruits[:20])})
    forecast = run(model("spawner_recruit", target="recruits", **options), history)
    assert (forecast.year, forecast.point) == (2015, approx(recruits[20]))
    assert estimates(forecast, "beta") == approx([5e-5])
    assert "recruits_by_brood" in codes(forecast)
    assert run(model("ensemble", target="recruits"), history).point == approx(recruits[20], rel=0.15)


def test_a_covariate_of_recruits_counts_from_their_brood_year():
    series, recruits, sst = broods()
    recruits = recruits * np.exp(0.3 * sst[2:])
    history = History.of(series | {"recruits": annual(1995, recruits[:20])})
    at_sea = {"series": "sst", "timing": "first_ocean_year", "freshwater_age": 1}
    assert run(model("spawner_recruit", target="recruits", covariates=[at_sea]), history).point == approx(
        recruits[20]
    )
    with pytest.raises(InvalidInput, match="filed by brood year"):
        covariate = {"series": "sst", "timing": "return_year", "offset": -1}
        run(model("spawner_recruit", target="recruits", covariates=[covariate]), history)


@pytest.mark.parametrize("name", ["spawner_recruit", "return_rate", "ensemble"])
@pytest.mark.parametrize(("rule", "back"), [("sum_plus_one", 5), ("sum", 4)])
def test_a_steelhead_stock_says_how_far_an_age_lies_from_its_brood(name, rule, back):
    spawners = np.random.default_rng(2).uniform(500, 5000, 35)
    data = {"spawners": annual(1985, spawners), "returns": by_age(1985 + back, {"2.2": 2 * spawners[:30]})}
    forecast = run(model(name), History.of(data, "steelhead", age_rule=rule))
    assert forecast.point == approx(2 * spawners[30], rel=0.15 if name == "ensemble" else 1e-6)


@pytest.mark.parametrize("name", ON_TOTALS)
@pytest.mark.parametrize(("gap", "latest"), [(31, 9100), (18, 400_000), (12, 900)])
def test_after_a_long_gap_the_new_level_is_followed_or_the_forecast_refused(name, gap, latest):
    try:
        forecast = run(model(name), runs(1970, [*TEN, *[np.nan] * gap, latest]))
    except InsufficientData as refusal:
        assert name in ("arima", "ets") and "before a long gap" in str(refusal)
    else:
        assert abs(np.log(forecast.point / latest)) < abs(np.log(57000 / latest)) / 4
        assert f"no count for 1980 to {1979 + gap}" in said(forecast)[0]


@pytest.mark.parametrize("name", ["arima", "ets"])
def test_a_time_series_starts_again_after_a_long_gap(name):
    forecast = run(model(name), runs(1960, [*TEN, *[np.nan] * 38, *B]))
    assert forecast.point == approx(run(model(name), runs(2008, B)).point)


@pytest.mark.parametrize(("gap", "latest"), [(3, 20000), (2, 15000), (4, 150_000)])
def test_arima_does_not_take_a_change_across_a_gap_for_a_swing(gap, latest):
    point = run(model("arima"), runs(2000, [*TEN, *[np.nan] * gap, latest])).point
    assert min(latest, 50000) < point < max(latest, 60000)


@pytest.mark.parametrize("name", ON_TOTALS)
def test_a_forecast_from_old_data_says_so_once(name):
    assert codes(run(model(name), runs(1991, TEN), 2024)).count("years_ahead") == 1
    assert "years_ahead" not in codes(run(model(name), runs(1991, TEN)))


def test_excluded_years_are_no_gap():
    history = runs(2008, B).without_years([2018, 2019, 2020])
    assert "gap" not in codes(run(model("ensemble"), history))


def even_pinks(strays, filler=np.nan):
    counts = np.where(np.arange(23) % 2, filler, np.random.default_rng(1).lognormal(13.8, 0.3, 23))
    counts[13] = strays
    return runs(2000, counts, "pink")


@pytest.mark.parametrize("filler", [np.nan, 0])
@pytest.mark.parametrize("strays", [12, 3000])
def test_strays_make_no_second_line_of_pinks(strays, filler):
    clean, strayed = even_pinks(filler, filler), even_pinks(strays, filler)
    assert run(model("ensemble"), strayed, 2024).point == approx(run(model("ensemble"), clean, 2024).point)
    try:
        assert run(model("ensemble"), strayed, 2023).point < strays
    except InsufficientData as refusal:
        assert "separate lines" in str(refusal)


@pytest.mark.parametrize("coming", [1050, 900, 1e6])
def test_a_covariate_far_outside_its_range_is_held_near_it_with_a_warning(coming):
    steady = np.random.default_rng(1).uniform(998, 1002, len(B))
    default = model("ensemble", covariates=[{"series": "flow", "timing": "return_year", "offset": -1}])
    usual, far = (run(default, runs(2008, B, flow=annual(2007, [*steady, x]))) for x in (1000, coming))
    assert far.distribution.interval(0.8) == approx(usual.distribution.interval(0.8), rel=0.15)
    assert (codes(usual), codes(far)) == ([], ["extrapolated"])


def test_one_odd_year_does_not_settle_a_small_age():
    deshka = field_file("brood_Deshka_2024.csv")
    forecast = run(model("ensemble"), deshka, 2024)
    lower, upper = of_age(forecast, "6").distribution.interval(0.9)
    assert lower < 14 and upper > 100  # 14 came
    patterns = "latest count", "straight line", "steady rate"
    assert sum(one.weight for one in forecast.members if str(one.age) == "6" and one.name in patterns) < 0.4


@pytest.mark.parametrize("name", ["sibling_power", "sibling_dynamic"])
def test_an_age_that_has_never_been_zero_is_not_forecast_as_none(name):
    assert 14 < of_age(run(model(name), field_file("brood_Deshka_2024.csv")), "6").point < 176


def test_rare_ages_follow_their_own_counts():
    forecast = run(model("ensemble"), field_file("Kenai_Sockeye_BroodTable.xlsx"))
    never, once, lately, often = (of_age(forecast, age).point for age in ("3.1", "3.2", "0.2", "2.4"))
    assert never < once < 100 < lately < 1000 < often


def result_of(history, targets=None, **options):
    return run_forecast(ForecastOptions(**options), history, Targets(**targets or {})).result


def test_a_goal_on_some_ages_gets_their_part_of_an_agencys_total():
    history = History.of({"returns": A, "agency": agency()})
    goal = {"escapement_goal": {"lower": 4500}, "ages": ["4", "5"]}
    result = result_of(history, goal, model={"name": "external", "series": "agency"})
    assert (result.point, result.goal_ages.point) == (6000, approx(4200))


def test_a_method_on_some_ages_says_so_in_a_total_and_beside_a_goal_without_ages():
    history, method = History.of({"returns": A}), {"model": {"name": "naive"}, "ages": ["4", "5"]}
    members = {
        "a": Member("A", history, Method(**method)),
        "b": Member("B", history, Method(model={"name": "naive"})),
    }
    total = run_total(members, ForecastOptions(), None, lambda done: None).result
    for result in (total, result_of(history, {"escapement_goal": {"lower": 4500}}, **method)):
        (warning,) = (text for text in result.warnings if "ages 4, 5" in text)
        assert "30%" in warning
    assert result_of(history, **method).warnings == []


def test_a_pink_stock_with_strays_is_forecast_for_its_own_line():
    assert result_of(even_pinks(12)).year == 2024
    with pytest.raises(InsufficientData, match="only in even years"):
        result_of(even_pinks(12), year=2023)


@pytest.mark.parametrize("species", ["pink", None])
def test_a_pink_forecast_is_set_beside_its_own_line(species):
    sentence = beside_recent(result_of(runs(2008, B * np.resize([200, 3], len(B)), species)))
    assert "even-year mean of 1.25 million (2014 to 2022)" in sentence and "the 2022 run" in sentence
