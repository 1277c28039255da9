import datetime as dt
from dataclasses import replace

import numpy as np
import pytest
from pydantic import ValidationError
from pytest import approx

from salmoncast.domain.history import History
from salmoncast.models.inseason import Inseason
from tests.models.inseason.rivers import FIRST, LAST, PRIOR, forecast, river
from tests.support import annual, run, said

UNDATED = Inseason(series="weir", prior=PRIOR)
FILINGS = pytest.mark.parametrize("offset", [-1, 0], ids=["filed under its end", "filed under its start"])


def winter(offset, change=lambda date, value: value):
    """Counted from 15 November to 22 February."""
    return river(change=change, opens=(offset, 11, 15), days=100)


def until(last):
    return lambda date, value: value if date <= last else None


def test_the_date_and_year_come_from_the_latest_count():
    history, _ = river(change=until(dt.date(LAST, 7, 18)))
    model, year = UNDATED.settled(history, None)
    assert (model.date, year) == ("07-18", LAST)
    assert run(UNDATED, history, LAST).point == run(model, history, LAST).point


def test_a_given_year_takes_its_own_latest_count():
    history, _ = river(change=until(dt.date(LAST, 7, 18)))
    model, year = UNDATED.settled(history, 2020)
    assert (model.date, year) == ("08-09", 2020)


def test_a_year_without_counts_gets_the_prior():
    history, _ = river()
    model, year = UNDATED.settled(history, LAST + 1)
    result = run(model, history, year)
    assert result.distribution is result.update.prior.distribution


def test_a_given_date_is_kept():
    model = Inseason(series="weir", date="07-04")
    assert model.settled(river()[0], None) == (model, None)


@pytest.mark.parametrize("option", ["date", "season_start"])
def test_a_day_that_does_not_exist_is_refused(option):
    with pytest.raises(ValidationError, match="month first"):
        Inseason(series="weir", **{option: "25-06"})


@FILINGS
@pytest.mark.parametrize(("date", "days"), [("12-25", 41), ("01-01", 48), ("01-20", 67)])
def test_a_winter_run_is_forecast_as_the_same_counts_would_be_in_summer(offset, date, days):
    result = forecast(winter(offset)[0], date)
    summer = forecast(river(days=100)[0], f"{dt.date(LAST, 6, 30) + dt.timedelta(days):%m-%d}")
    assert result.update.date == dt.date(LAST + offset, 11, 14) + dt.timedelta(days)
    assert result.update.to_date == summer.update.to_date
    assert result.point == approx(summer.point, rel=1e-6)


@FILINGS
@pytest.mark.parametrize("jackknife", [False, True])
@pytest.mark.parametrize("days", [30, 70], ids=["in December", "in January"])
def test_a_winter_forecast_cannot_see_the_rest_of_its_season(offset, days, jackknife):
    year = 2018
    last = dt.date(year + offset, 11, 15) + dt.timedelta(days)
    end = dt.date(year + offset + 1, 6, 1) if jackknife else dt.date.max
    history, _ = winter(offset)
    spoiled, _ = winter(offset, lambda date, value: 7 * value + 1000 if last < date < end else value)
    runs = history.run.values.ravel() * np.where(history.run.years == year, 7, 1)
    spoiled = replace(
        spoiled, series={**spoiled.series, **History.of({"returns": annual(FIRST, runs)}).series}
    )
    model = Inseason(series="weir", date=f"{last:%m-%d}", prior=PRIOR)
    first, second = (run(model, one, year, jackknife=jackknife) for one in (history, spoiled))
    assert (first.point, first.update.seasons) == (second.point, second.update.seasons)


@FILINGS
def test_a_count_in_december_or_january_settles_on_the_same_season(offset):
    for last in (dt.date(LAST + offset, 12, 20), dt.date(LAST + offset + 1, 1, 10)):
        model, year = UNDATED.settled(winter(offset, until(last))[0], None)
        assert (model.date, year, model.filed_under) == (f"{last:%m-%d}", LAST, "end" if offset else "start")


def test_winter_fish_that_are_added_up_by_calendar_year_keep_the_calendar_year():
    daily = winter(0)[0].daily("weir")
    runs = History.of({"returns": annual(FIRST, np.bincount(daily.years - FIRST, daily.values))})
    result = forecast(replace(runs, series={**runs.series, "weir": daily}), "12-31")
    assert result.diagnostics["season_first_day"] == "2024-01-01"
    assert result.point == approx(runs.run.value(LAST), rel=0.02)


def test_the_season_can_be_stated():
    result = forecast(winter(0)[0], "12-25", season_start="10-01", filed_under="end")
    assert (result.diagnostics["season_first_day"], result.update.date) == (
        "2023-10-01",
        dt.date(2023, 12, 25),
    )


@pytest.mark.parametrize(("year", "day"), [(2023, 28), (2024, 29)])
def test_february_29_is_the_end_of_february_in_any_year(year, day):
    result = forecast(river(opens=(0, 2, 10))[0], "02-29", year)
    assert result.update.date == dt.date(year, 2, day)
    assert not any("without a value" in text for text in said(result))
