import datetime as dt
from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import special, stats

from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import ModelFailure
from salmoncast.domain.history import History, Origin
from salmoncast.domain.series import Observation
from salmoncast.models.inseason import Inseason, pace
from salmoncast.models.inseason.catchability import Catchability
from salmoncast.models.inseason.seasons import Seasons
from salmoncast.models.inseason.update import posterior, update
from tests.models.inseason.rivers import FIRST, LAST, forecast, river
from tests.support import annual, estimates, read_rows, run, said, shared_data


def this_season(change):
    return river(change=lambda date, value: change(date, value) if date.year == LAST else value)


@pytest.mark.parametrize(("of_the_sum", "of_the_index"), [(0.2, 0.001), (0.001, 0.2), (0.1, 0.15)])
def test_the_update_matches_the_conjugate_normal_posterior(of_the_sum, of_the_index):
    scores = np.linspace(-8, 8, 400)
    index = Catchability(10, 1, 12, of_the_index, np.inf, np.zeros((2, 2)))
    log_sums = 10.6 + of_the_sum * scores
    result = posterior(
        StudentT(12, 0.5, log=True),
        lambda log_runs: index.likelihood(log_runs, log_sums, special.ndtr(scores)),
        log_sums + 2,
        0,
    )
    variance = of_the_sum**2 + of_the_index**2
    precision = 1 / 0.5**2 + 1 / variance
    exact = stats.lognorm(precision**-0.5, scale=np.exp((12 / 0.5**2 + 12.6 / variance) / precision))
    assert result.interval(0.9) == approx(exact.interval(0.9), rel=0.003)


def test_the_path_closes_in_on_the_run_and_never_falls_below_the_count():
    history, true = river()
    result = forecast(history, "08-09", path=True)
    widths = [np.ptp(day.distribution.interval(0.8)) for day in result.update.path]
    assert len(widths) == 40 and widths[-1] < widths[24] / 5 < widths[2] / 10
    assert all(day.distribution.quantile(1e-6) >= day.to_date for day in result.update.path)
    assert result.point == approx(true, rel=0.005)
    assert result.update.path[19].distribution.median == forecast(history, "07-20").point


@pytest.mark.parametrize("timing_sd", [0.01, 0.15], ids=["steady", "erratic"])
def test_intervals_hold_because_a_rivers_own_record_sets_their_spread(timing_sd):
    true_prior, inputs = StudentT(12, 0.5, log=True), Inseason(series="weir", date="07-20").inputs()
    inside = []
    for seed in range(30):
        history, _ = river(seed, timing_sd=timing_sd)
        for year in range(LAST - 7, LAST + 1):
            seasons = Seasons(history.known_at(Origin(year), inputs), "weir", year)
            result = update(true_prior, seasons, seasons.day_of(dt.date(year, 7, 20)))
            lower, upper = result.distribution.interval(0.8)
            inside.append(lower <= history.run.value(year) <= upper)
    assert np.mean(inside) == approx(0.8, abs=0.06)


def test_of_two_equal_counts_the_one_that_is_still_building_is_the_larger_run():
    building, fading = (
        forecast(this_season(lambda date, _, daily=daily: daily(date.day))[0], "07-20")
        for daily in (lambda day: 400.0 * day, lambda day: 400.0 * (21 - day))
    )
    assert building.update.to_date == fading.update.to_date
    assert building.point > 1.3 * fading.point


@pytest.mark.parametrize("factor", [0.02, 0.2, 10, 40])
def test_a_run_far_from_the_prior_is_found_by_three_quarters(factor):
    history, true = this_season(lambda date, value: value * factor)
    result = forecast(history, "07-25")
    assert result.point == approx(factor * true, rel=0.15)
    assert result.distribution.quantile(0.001) >= result.update.to_date


@pytest.mark.parametrize("date", ["07-01", "07-03", "07-10", "07-20", "08-09"])
def test_more_fish_never_lower_the_forecast(date):
    last = dt.date.fromisoformat(f"{LAST}-{date}")
    points = [
        forecast(this_season(lambda day, _, fish=fish: fish * (day == last))[0], date).point
        for fish in (0, 1, 10, 100, 1e3, 1e4, 1e5)
    ]
    assert (np.diff(points) > -1e-4 * np.array(points[1:])).all()
    assert points[1] - points[0] < 0.001 * np.exp(12)


@pytest.mark.parametrize("fish", [0, 1, 10])
def test_a_handful_of_fish_on_opening_day_leave_the_prior_as_it_is(fish):
    result = forecast(this_season(lambda date, _: fish)[0], "07-01")
    assert result.distribution.interval(0.8) == approx(
        result.update.prior.distribution.interval(0.8), rel=0.1
    )
    assert any("says little" in text for text in said(result))


@pytest.mark.parametrize("fish", [0, 1, 10])
def test_bonnevilles_opening_day_stays_near_the_prior(fish):
    def rows(name):
        return [
            r for r in read_rows(shared_data("benchmark", name)) if r["series"] == "bonneville-fall-adults"
        ]

    counts = {row["date"]: float(row["value"]) for row in rows("inseason_daily.csv")} | {"2023-08-01": fish}
    history = History.of(
        {
            "returns": [
                Observation(int(r["year"]), float(r["final_run"])) for r in rows("inseason_final_runs.csv")
            ],
            "dam": [Observation(int(d[:4]), n, date=dt.date.fromisoformat(d)) for d, n in counts.items()],
        }
    )
    result = run(Inseason(series="dam", date="08-01"), history, 2023)
    assert result.point == approx(result.update.prior.point, rel=0.1)


def test_one_fish_in_an_earlier_season_changes_next_to_nothing():
    zero, one = (
        forecast(river(change=lambda d, v, n=n: n * (d.day == 5) if d.year == 2020 else v)[0], "07-20")
        for n in (0, 1)
    )
    assert zero.point == approx(one.point, rel=1e-6)
    assert any("proportion to the run in 2020" in text for text in said(one))


def test_an_earlier_run_of_one_fish_is_as_a_run_of_none():
    def updated(fish):
        history, _ = river(change=lambda date, value: fish * (date.day == 30) if date.year == 2023 else value)
        runs = np.where(history.run.years == 2023, fish, history.run.values.ravel())
        history = replace(
            history, series=history.series | History.of({"returns": annual(FIRST, runs)}).series
        )
        known = history.known_at(Origin(LAST), Inseason(series="weir", date="07-20").inputs())
        return update(StudentT(12, 0.5, log=True), Seasons(known, "weir", LAST), 366).distribution.median

    assert updated(1) == approx(updated(0))


@pytest.mark.parametrize("date", ["07-01", "07-05", "07-10"])
def test_a_constant_run_is_forecast_as_itself(date):
    days = [dt.date(year, 7, day) for year in range(FIRST, LAST + 1) for day in range(1, 11)]
    counts = [Observation(day.year, 500, date=day) for day in days]
    history = History.of({"returns": annual(FIRST, [5000] * 20), "weir": counts})
    assert run(Inseason(series="weir", date=date), history, LAST).point == approx(5000, rel=0.01)


@pytest.mark.parametrize("unit", [1e-4, 50])
def test_the_series_unit_does_not_matter(unit):
    in_fish = forecast(river()[0], "07-20", counts_run=False)
    assert forecast(river(change=lambda date, value: value * unit)[0], "07-20").point == approx(
        in_fish.point, rel=0.002
    )


def test_an_index_that_is_said_to_count_the_run_but_exceeds_it_is_refused():
    with pytest.raises(ModelFailure, match="counts_run"):
        forecast(river(change=lambda date, value: value * 50)[0], "08-05", counts_run=True)


def test_a_season_without_a_fish_ends_on_none():
    assert forecast(this_season(lambda date, value: 0)[0], "08-09").point < 1


def test_the_plain_count_is_preferred_where_timing_is_steady_and_days_are_noisy(monkeypatch):
    history, _ = river(timing_sd=0.001)
    (mixed,) = estimates(forecast(history, "07-20"), "pace_sigma")
    monkeypatch.setattr(pace, "MEMORY_ODDS", (1, 1e-300))
    assert mixed < estimates(forecast(history, "07-20"), "pace_sigma")[0]


def test_an_index_that_never_followed_the_run_leaves_the_prior_nearly_alone():
    def moved(seed):
        history = river(seed)[0]
        unrelated = replace(history, series={**history.series, "weir": river(seed + 100)[0].daily("weir")})
        result = forecast(unrelated, "08-01", counts_run=False)
        return abs(np.log(result.point / result.update.prior.distribution.median))

    assert np.mean([moved(seed) for seed in range(10)]) < 0.2  # a true count moves it by 0.4


@pytest.mark.parametrize("missing", [range(1, 16), range(14, 22)], ids=["a late start", "a gap"])
def test_missing_days_are_not_zeros(missing):
    history, true = this_season(
        lambda date, value: None if date.month == 7 and date.day in missing else value
    )
    result = forecast(history, "07-31")
    assert result.point == approx(true, rel=0.25)
    assert "not taken as zero" in said(result)[0]


def test_gaps_in_earlier_seasons_are_filled():
    def gappy(date, value):
        washed_out = date.year % 3 == 0 and date.month == 7 and 8 <= date.day <= 17
        return None if date.year < LAST and (washed_out or date.toordinal() % 5 == 0) else value

    assert forecast(river(change=gappy)[0], "07-25").point == approx(
        forecast(river()[0], "07-25").point, rel=0.05
    )


def test_closing_zeros_at_the_peak_are_questioned():
    result = forecast(this_season(lambda date, value: value * (date.day < 18))[0], "07-20")
    assert any("from 2024-07-18 on shows zero" in text for text in said(result))


def test_before_the_first_count_it_is_the_prior_and_says_so():
    result = forecast(river()[0], "06-15")
    assert result.distribution is result.update.prior.distribution
    assert "this is the prior" in said(result)[0]


def test_a_break_keeps_the_old_gear_out():
    history, true = river(change=lambda date, value: value * (0.01 if date.year < 2018 else 0.1))
    marked, unmarked = forecast(history, "08-05", break_year=2018), forecast(history, "08-05")
    assert marked.diagnostics["seasons_compared"] == 6
    assert marked.point == approx(true, rel=0.05)
    assert estimates(marked, "index_sigma") < estimates(unmarked, "index_sigma")


def test_the_timing_of_earlier_seasons_comes_whole_and_this_ones_up_to_the_date():
    history, _ = river()
    shown = forecast(history, "07-20").update
    *earlier, now = shown.seasons
    assert {season.first_date for season in shown.seasons} == {dt.date(LAST, 7, 1)}
    assert [(season.year, season.cumulative[-1]) for season in earlier] == [
        (year, history.run.value(year)) for year in range(FIRST, LAST)
    ]
    assert (now.year, len(now.cumulative), now.cumulative[-1]) == (LAST, 20, shown.to_date)
