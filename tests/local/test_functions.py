import calendar
import inspect
import math
import pickle

import pandas as pd
import polars as pl
import pytest

import salmoncast
from salmoncast.domain.results.result import ForecastResult
from salmoncast.forecasting.options import ForecastOptions, HindcastOptions
from salmoncast.tables import ReadOptions
from tests.reports.reading import outline_of, text_of, write_csv
from tests.support import EXAMPLES

TAKU = EXAMPLES / "taku_returns.csv"
HEAT = {year: (year * 7 % 11) / 5 - 1 for year in range(2000, 2021)}
RETURNS = {year + 1: round(1000 * math.exp(HEAT[year])) for year in range(2000, 2020)}


@pytest.fixture(scope="module")
def taku():
    return salmoncast.forecast(TAKU, model="sibling_linear")


@pytest.mark.parametrize(
    "frame",
    [
        lambda: pd.read_csv(TAKU),
        lambda: pd.read_csv(TAKU).sample(frac=1, random_state=1),
        lambda: pd.read_csv(TAKU).set_index(["year", "age"]),
        lambda: (
            pd.read_csv(TAKU).pivot(index="year", columns="age", values="returns").rename_axis("return_year")
        ),
        lambda: pl.read_csv(TAKU),
        lambda: pl.read_csv(TAKU).cast(pl.Float32),
    ],
    ids=["pandas", "shuffled", "indexed", "wide", "polars", "floats"],
)
def test_a_frame_gives_what_its_file_gives(taku, frame):
    assert salmoncast.forecast(frame(), model="sibling_linear").intervals == taku.intervals


def test_total_ages_that_became_floats_stay_total_ages():
    rows = [(year, age, fish) for year, fish in RETURNS.items() for age in (3.0, 4.0)]
    result = salmoncast.forecast(pd.DataFrame(rows, columns=["year", "age", "returns"]))
    assert [age.age for age in result.ages] == ["3", "4"]


def test_a_series_by_year_is_enough_and_its_gaps_are_unknown():
    result = salmoncast.forecast(pd.Series(RETURNS | {2010: None}), model="naive")
    assert {run.year: run.value for run in result.history} == {y: n for y, n in RETURNS.items() if y != 2010}


@pytest.mark.parametrize(
    "heat", [HEAT, pd.Series(HEAT), pl.DataFrame({"year": list(HEAT), "celsius": list(HEAT.values())})]
)
def test_a_covariate_is_read_at_its_timing(heat):
    result = salmoncast.forecast(
        pd.Series(RETURNS), model="regression", covariates={"sst": heat}, timing={"sst": "return_year-1"}
    )
    assert result.point == pytest.approx(1000 * math.exp(HEAT[2020]), rel=0.01)
    assert "sst 1 year before the return year" in text_of(outline_of(result))


def test_a_monthly_file_goes_by_its_name_and_gives_its_yearly_mean(tmp_path):
    swing = [-0.3, 0.3] * 6
    months = [(year, *(round(heat + one, 1) for one in swing)) for year, heat in HEAT.items()]
    path = write_csv(tmp_path, "Year," + ",".join(calendar.month_abbr[1:]), months, "pdo.csv")
    result = salmoncast.forecast(
        pd.Series(RETURNS), model="regression", covariates=path, timing="return_year-1"
    )
    assert result.provenance.model["covariates"][0]["series"] == "pdo"
    assert result.point == pytest.approx(1000 * math.exp(HEAT[2020]), rel=0.01)


def test_a_hindcast_tries_the_default_with_and_without_a_covariate():
    result = salmoncast.hindcast(pd.Series(RETURNS), covariates={"sst": HEAT}, timing="return_year-1")
    assert [(len(one.model.get("covariates", ())), one.rank == 1) for one in result.models] == [
        (1, True),
        (0, False),
        (0, False),
    ]


def test_a_covariate_that_the_model_cannot_take_is_not_dropped_in_silence():
    result = salmoncast.forecast(TAKU, model="naive", covariates={"sst": HEAT}, timing="brood_year")
    assert "'sst' was not used" in result.warnings[0]


@pytest.mark.parametrize(
    ("data", "keywords", "named"),
    [
        ([1, 2, 3], {}, "not list"),
        (TAKU, {"treshold": [1]}, "Did you mean `thresholds`"),
        (TAKU, {"goal": (1, 2, 3)}, "goal"),
        (TAKU, {"goal": (5, 2)}, "below its `lower`"),
        (TAKU, {"covariates": {"returns": HEAT}}, "is taken"),
        (TAKU, {"covariates": {"sst": HEAT}, "timing": "spring"}, "first_ocean_year"),
        (TAKU, {"model": "naive", "blend": "ours"}, "only the ensemble"),
    ],
)
def test_a_mistake_raises_the_one_error_with_its_cause(data, keywords, named):
    with pytest.raises(salmoncast.SalmoncastError, match=named):
        salmoncast.forecast(data, **keywords)


@pytest.mark.parametrize(
    ("function", "options"), [(salmoncast.forecast, ForecastOptions), (salmoncast.hindcast, HindcastOptions)]
)
def test_every_field_of_a_request_is_a_keyword(function, options):
    assert {*options.model_fields, *ReadOptions.model_fields} <= set(inspect.signature(function).parameters)


def test_a_result_is_the_apis_and_can_be_compared_and_pickled(taku):
    assert ForecastResult.model_validate_json(taku.model_dump_json()).model_dump() == taku.model_dump()
    assert isinstance(taku, ForecastResult) and taku != salmoncast.forecast(TAKU, model="naive")
    copy = pickle.loads(pickle.dumps(taku))
    assert (
        copy == taku == salmoncast.forecast(TAKU, model="sibling_linear") and copy.tables() == taku.tables()
    )


def test_a_result_shows_itself_in_a_notebook_and_gives_records(taku):
    shown = taku._repr_html_()
    assert "is forecast at" in shown and shown.count("<svg") == 1 and "<html" not in shown
    assert taku.plot("ages")._repr_png_().startswith(b"\x89PNG")
    assert pl.DataFrame(taku.records("parts"))["point"].to_list() == [
        taku.point,
        *(a.point for a in taku.ages),
    ]
    with pytest.raises(salmoncast.SalmoncastError, match="Its tables are: forecast, parts"):
        taku.records("nothing")


def test_saving_never_overwrites_the_data(tmp_path):
    river = write_csv(tmp_path, "year,returns", RETURNS.items())
    heat = write_csv(tmp_path, "year,sst", HEAT.items(), "sst.csv")
    result = salmoncast.forecast(river, model="naive", covariates=[heat])
    for path in (river, heat):
        with pytest.raises(salmoncast.SalmoncastError, match="the data file itself"):
            result.save(path)


def test_a_hindcasts_years_are_a_list_that_can_be_changed():
    result = salmoncast.hindcast(TAKU, models=["naive"])
    years = result.models[0].years
    assert type(years) is list
    years.sort(key=lambda row: -row.year)
    assert result.model_dump()["models"][0]["years"][0]["year"] == max(row.year for row in years)
