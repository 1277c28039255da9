"""The scoring of forecasts that are already made."""

import pytest

from salmoncast.domain.distribution import StudentT
from salmoncast.domain.history import History, Origin
from salmoncast.domain.results.forecast import Forecast
from salmoncast.evaluation.guard import records_before
from salmoncast.evaluation.measuring import Truth
from salmoncast.evaluation.scoring import score
from tests.support import annual

RUNS = {2001: 500.0, 2002: 1000.0, 2003: 1100.0, 2004: 2000.0}


def always(point, sd, years=RUNS):
    return [Forecast(year, point, StudentT(point, sd)) for year in years]


def test_a_run_on_either_side_of_an_interval_is_a_miss():
    (one,) = score([always(1000, 100)], Truth.of_totals(RUNS), [0.5, 0.8]).scored
    assert [held.coverage for held in one.scores.coverage] == [0.25, 0.5]


def test_an_interval_of_no_width_holds_a_run_that_it_misses_by_a_rounding():
    (one,) = score([always(1000 * (1 + 4e-16), 0, [2002])], Truth.of_totals(RUNS), [0.8]).scored
    assert one.scores.coverage[0].coverage == 1


def test_ranks_rest_on_the_common_years_alone():
    records = [always(1000, 100), always(1900, 100, [2002, 2004]), []]
    scored, common = score(records, Truth.of_totals(RUNS), [0.8], "mae")
    assert (common, [one.rank for one in scored]) == ([2002, 2004], [1, 1, None])
    assert (scored[0].scores.mae, scored[0].common_scores.mae) == pytest.approx((400, 500))


def test_the_record_that_guards_a_past_forecast_is_that_of_its_own_time():
    history = History.of({"returns": annual(2001, RUNS.values())})
    origins = [Origin(2003), Origin(2005), Origin(2004, jackknife=True)]
    assert records_before(history, origins) == [1000, 2000, 1100]
