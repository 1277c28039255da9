import datetime as dt
from zoneinfo import ZoneInfo

import numpy as np
import pytest
from pytest import approx

from benchmarks.skill_inseason import DAILY, load_seasons
from salmoncast.domain.series import DailySeries
from salmoncast.forecasting.checks import check_history
from salmoncast.forecasting.checks.daily import daily_checks
from tests.models.inseason.weir import YEAR, codes, day, passage, runs_of, stock, until, updated
from tests.support import shared_data

FISH = passage()
SO_FAR = until(FISH, day(7, 5))
THIS_YEAR = [date for date in SO_FAR if date.year == YEAR]


def total_to(date):
    return runs_of(until(FISH, date))[YEAR]


SLIPS = {
    "an outage as zeros": ("zero_days", dict.fromkeys(THIS_YEAR[-8:-2], 0)),
    "closing zeros": ("zero_days", dict.fromkeys(THIS_YEAR[-2:], 0)),
    "-999": ("negative_count", dict.fromkeys(THIS_YEAR[-5:-2], -999)),
    "-1 at the peak": ("negative_count", {day(7, 4): -1}),
    "today's running total": ("daily_outlier", {day(7, 5): total_to(day(7, 5))}),
    "three running totals": ("daily_outlier", {date: total_to(date) for date in THIS_YEAR[-3:]}),
    "an extra digit": ("daily_outlier", {day(7, 1): 10 * FISH[day(7, 1)]}),
    "an earlier season's": ("daily_outlier", {day(7, 1, 2015): 10 * FISH[day(7, 1, 2015)]}),
    "2062": ("future_date", {day(7, 6, 2062): 3400}),
}


@pytest.mark.parametrize(("code", "slip"), SLIPS.values(), ids=SLIPS)
def test_a_slip_is_flagged_on_its_days_until_they_are_confirmed(code, slip):
    (check,) = check_history(stock(FISH, weir=SO_FAR | slip), ["weir"])
    assert (check.code, check.dates, check.year) == (code, list(slip), min(slip).year)
    assert check_history(stock(FISH, confirmed=[THIS_YEAR[0]], weir=SO_FAR | slip), ["weir"]) == [check]
    assert not check_history(stock(FISH, confirmed=slip, weir=SO_FAR | slip), ["weir"])


def test_a_whole_season_of_running_totals_is_flagged():
    (check,) = daily_checks(stock(FISH, weir=SO_FAR | {d: total_to(d) for d in THIS_YEAR}).daily("weir"))
    assert check.code == "daily_outlier" and "running total" in check.message


@pytest.mark.parametrize("size", [600, 60_000, 200_000])
def test_a_clean_season_from_tiny_to_a_record_is_not_flagged(size):
    fish = passage(size)
    assert not daily_checks(stock(fish, weir=until(fish, day(7, 5))).daily("weir"))


def test_a_closed_fishery_and_a_monthly_anomaly_are_not_flagged():
    assert not daily_checks(stock(FISH, catch=SO_FAR | SLIPS["closing zeros"][1]).daily("catch"))
    months = np.arange("1990-01", "2020-01", dtype="datetime64[M]").astype("datetime64[D]")
    assert not daily_checks(DailySeries("pdo", months, np.random.default_rng(1).normal(size=len(months))))


def test_no_data_marks_are_read_as_missing_days():
    result = updated(stock(FISH, weir=SO_FAR | SLIPS["-999"][1]))
    assert result.point == approx(updated(stock(FISH, weir=SO_FAR)).point, rel=0.03)
    assert "negative_days_left_out" in codes(result)


@pytest.mark.parametrize("date", [day(7, 6, 2062), day(7, 6)], ids=["2062", "tomorrow"])
def test_a_date_after_today_sets_neither_the_date_nor_the_year(date, monkeypatch):
    monkeypatch.setattr("salmoncast.models.inseason.model.today", lambda: day(7, 5))
    result = updated(stock(FISH, confirmed=[date], weir=SO_FAR | {date: 3400}))
    assert (result.update.date, result.point) == (day(7, 5), updated(stock(FISH, weir=SO_FAR)).point)


def test_today_is_the_day_in_the_time_zone_that_is_set(monkeypatch):
    ahead, behind = "Etc/GMT-14", "Etc/GMT+12"  # 26 hours apart, so never on the same day
    weir = DailySeries(
        "weir", np.array([dt.datetime.now(ZoneInfo(ahead)).date()], "datetime64[D]"), np.ones(1)
    )
    for zone, expected in ((ahead, []), (behind, ["future_date"])):
        monkeypatch.setenv("SALMONCAST_TIME_ZONE", zone)
        assert [check.code for check in daily_checks(weir)] == expected


def test_under_one_percent_of_real_seasons_are_flagged():
    real = [
        history.daily(DAILY)
        for folder in ("benchmark", "benchmark-wide")
        for history in load_seasons(shared_data(folder)).values()
    ]
    flagged = sum(len({check.year for check in daily_checks(one)}) for one in real)
    assert flagged < 0.01 * sum(len(set(one.years)) for one in real)
