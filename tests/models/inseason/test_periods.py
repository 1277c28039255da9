import datetime as dt

import pytest
from pytest import approx

from salmoncast.domain.errors import Ambiguous
from tests.models.inseason.weir import (
    YEAR,
    codes,
    day,
    fished,
    passage,
    runs_of,
    stock,
    until,
    updated,
    weekly,
)

FISH = passage()
RUN, MIDDLE, END = runs_of(FISH)[YEAR], day(7, 5), day(8, 9)  # both are Saturdays
EARLIER = range(1900, YEAR)


@pytest.mark.parametrize("years", [None, [YEAR], EARLIER], ids=["all", "this season", "earlier seasons"])
def test_weekly_sums_give_what_their_days_would(years):
    sums = weekly(FISH, years=years)
    over = updated(stock(FISH, weir=sums))
    lower, upper = over.distribution.interval(0.8)
    assert over.update.to_date == RUN and lower <= RUN <= upper < 1.02 * RUN
    halfway = updated(stock(FISH, weir=until(sums, MIDDLE)), path=True)
    assert halfway.point == approx(updated(stock(FISH, weir=until(FISH, MIDDLE))).point, rel=0.04)
    assert "missing_days" not in codes(halfway)
    if years is not EARLIER:
        assert "read_as_periods" in codes(halfway)
        assert [step.date.weekday() for step in halfway.update.path] == [5] * 5


def test_uneven_periods_are_sums_too():
    sums = {}
    for date, n in FISH.items():
        end = date.replace(day=next(last for last in (4, 10, 13, 20, 30, 31) if last >= date.day))
        sums[end] = sums.get(end, 0) + n
    assert updated(stock(FISH, weir=until(sums, day(7, 13)))).point == approx(RUN, rel=0.04)


def test_a_missing_week_is_unknown():
    sums = {date: n for date, n in until(weekly(FISH), day(7, 19)).items() if date != MIDDLE}
    result = updated(stock(FISH, weir=sums))
    assert result.point == approx(RUN, rel=0.1) and "missing_days" in codes(result)


def test_weeks_dated_by_their_first_day_end_six_days_later():
    sums = until(weekly(FISH, dated=-6), MIDDLE)
    result = updated(stock(FISH, weir=sums), dated_by="period_start")
    assert result.update.date == MIDDLE
    assert result.point == approx(updated(stock(FISH, weir=until(weekly(FISH), MIDDLE))).point)
    sooner = updated(stock(FISH, weir=sums), dated_by="period_start", date="07-03")
    assert sooner.update.to_date == runs_of(until(FISH, day(6, 28)))[YEAR]


@pytest.mark.parametrize("summed", ["weir", "landed", "weir landed"])
def test_a_weekly_count_or_catch_on_a_fished_river(summed):
    daily = dict(zip(("weir", "landed"), fished(FISH, 0.2), strict=True))
    series = {
        name: until(weekly(days) if name in summed else days, day(7, 15)) for name, days in daily.items()
    }
    assert updated(stock(FISH, **series), catch="landed").point == approx(RUN, rel=0.04)


@pytest.mark.parametrize("years", [range(3000), [YEAR]], ids=["always", "this season"])
def test_one_day_a_week_is_asked_about_and_the_answer_is_used(years):
    sampled = {d: n for d, n in until(FISH, day(7, 12)).items() if d.weekday() == 5 or d.year not in years}
    with pytest.raises(Ambiguous, match="7 days apart") as asked:
        updated(stock(FISH, weir=sampled))
    assert asked.value.parameter == "dated_by"
    assert updated(stock(FISH, weir=sampled), dated_by="day").point == approx(RUN, rel=0.15)


def test_every_other_day_stays_single_days():
    sampled = {date: n for date, n in until(FISH, day(7, 12)).items() if date.toordinal() % 2}
    result = updated(stock(FISH, weir=sampled))
    assert result.point == approx(RUN, rel=0.1) and "read_as_days" in codes(result)


def test_a_change_to_weeks_in_mid_season_is_not_read_as_gaps():
    late = weekly({date: n for date, n in FISH.items() if date > day(6, 28)})
    history = stock(FISH, weir=until(FISH, day(6, 28)) | until(late, day(7, 19)))
    assert updated(history).point == approx(RUN, rel=0.02)


def dam(last):
    """Fish pass all year, and the run is those up to July 10."""
    days = [day(1, 1, YEAR - 16) + dt.timedelta(i) for i in range(17 * 365 + 4)]
    counts = {date: FISH.get(date, 0) + 20 + 900 * (date.month == 9) * (1 + date.year % 3) for date in days}
    run = {date: n for date, n in counts.items() if (date.month, date.day) <= (7, 10)}
    return run, until(counts, last)


@pytest.mark.parametrize("last", [day(7, 10), day(10, 1)])
def test_a_finished_full_count_is_the_run(last):
    run, counts = dam(last)
    result = updated(stock(run, weir=counts), season_end="07-10")
    assert result.distribution.interval(0.95) == (runs_of(run)[YEAR],) * 2 == (result.point,) * 2
    assert result.update.date == day(7, 10) and result.update.figures.finished


def test_fish_after_the_seasons_end_play_no_part():
    run, counts = dam(MIDDLE)
    result = updated(stock(run, weir=counts), season_end="07-10")
    assert result.point == approx(updated(stock(run, weir=until(run, MIDDLE)), season_start="01-01").point)
    assert not result.update.figures.finished


def test_a_count_that_outlasts_its_run_is_pointed_out():
    run, counts = dam(day(7, 10))
    (notice,) = [one for one in updated(stock(run, weir=counts)).warnings if one.code == "count_outlasts_run"]
    assert "`season_end` as 07-10" in str(notice)


def test_a_finished_partial_count_keeps_the_doubt_of_its_share():
    count, _ = fished(FISH, 0.53)
    lower, upper = updated(stock(FISH, weir=count), season_end="08-08").distribution.interval(0.8)
    assert 0.8 * RUN < lower < 0.97 * RUN and 1.03 * RUN < upper < 1.2 * RUN
