from dataclasses import replace

import numpy as np
import pytest
from pytest import approx
from scipy import stats

from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData, InvalidInput
from salmoncast.domain.history import History
from salmoncast.forecasting.regional import record
from salmoncast.forecasting.regional.correlation import PRIOR_CORRELATION
from salmoncast.forecasting.regional.record import Tried
from salmoncast.forecasting.regional.sums import add_up
from salmoncast.forecasting.regional.total import StockPart, total_of
from salmoncast.models.baseline.naive import Naive
from salmoncast.models.baseline.time_series import Ets
from salmoncast.models.ensemble import Ensemble
from salmoncast.models.sibling.bayes import SiblingBayes
from tests.support import annual, run, said, taku


def shocks(seed, correlation, stocks=4, years=20):
    rng = np.random.default_rng(seed)
    shared, own = rng.normal(0, 1, years), rng.normal(0, 1, (stocks, years))
    return correlation**0.5 * shared + (1 - correlation) ** 0.5 * own


def part(runs, species=None, measure="run", model=None):
    return StockPart(
        "A river", History.of({"returns": annual(2005, runs)}, species, measure), model or Naive(), None
    )


def region(sigma=0.4, **options):
    return {f"river-{i}": part(np.exp(10 + sigma * row), **options) for i, row in enumerate(shocks(1, 0.3))}


def changed(one, **fields):
    return one._replace(history=replace(one.history, **fields))


def total(parts, year=2025):
    return total_of(parts, year, 1, [0.8], lambda share: None)


def added(runs, forecast):
    """The sum of stocks that are always given the same `forecast`."""
    records = [{year: Tried(forecast, value) for year, value in enumerate(row)} for row in runs]
    return add_up([forecast] * len(runs), records, runs.shape[1])


def test_normal_parts_without_a_record_add_up_as_the_closed_form_says():
    result = add_up([StudentT(1000, 100), StudentT(3000, 200)], [{}, {}], 2025).distribution
    exact = stats.norm(4000, np.sqrt(100**2 + 200**2 + 2 * PRIOR_CORRELATION * 100 * 200))
    assert result.interval(0.8) == approx(exact.interval(0.8), rel=0.002)
    assert (result.mean, result.sd) == approx((4000, exact.std()), rel=0.01)


@pytest.mark.parametrize("correlation", [0.1, 0.8])
def test_the_correlation_of_past_errors_is_recovered(correlation):
    sums = [added(1000 + 100 * shocks(seed, correlation, years=25), StudentT(1000, 100)) for seed in range(6)]
    assert np.mean([one.correlation.mean for one in sums]) == approx(correlation, abs=0.12)


def test_past_totals_cover_when_stocks_miss_together():
    forecast = StudentT(10, 0.4, log=True)
    sums = [added(np.exp(10 + 0.4 * shocks(seed, 0.7)), forecast) for seed in range(20)]
    scores = np.array([tried.score for one in sums for tried in one.past.values()])
    assert np.mean(np.abs(scores) < stats.norm.ppf(0.9)) == approx(0.8, abs=0.05)


def test_each_stock_is_forecast_by_its_own_method_ages_and_years():
    parts = {
        "taku": StockPart("Taku River", taku().aimed_at("returns", ["1.3", "1.4"]), Ensemble(), 2000),
        "creek": part(np.exp(8 + 0.3 * shocks(2, 0)[0]), model=Naive(years=3)),
    }
    result = total(parts, 2014)
    alone = (
        run(Ensemble(), taku(), 2014, ["1.3", "1.4"], 2000),
        run(Naive(years=3), parts["creek"].history, 2014),
    )
    assert [stock.point for stock in result.stocks] == [one.point for one in alone]
    assert result.sum_of_points == approx(sum(one.point for one in alone))
    assert [(stock.name, stock.model, stock.ages) for stock in result.stocks] == [
        ("Taku River", "ensemble", ["1.3", "1.4"]),
        ("A river", "naive(years=3)", None),
    ]
    assert [past.year for past in result.past] == list(range(2005, 2014))


def test_a_hindcast_row_is_the_total_that_its_year_would_have_had():
    parts = region()
    row = next(row for row in total(parts).hindcast.years if row.year == 2020)
    then = total(parts, 2020).forecast
    assert (row.point, row.intervals[0].lower, row.intervals[0].upper) == approx(
        (then.point, *then.distribution.interval(0.8))
    )
    assert row.observed == approx(sum(one.history.run.value(2020) for one in parts.values()))


def test_the_hindcasts_scores_are_those_of_its_rows():
    hindcast = total(region()).hindcast
    ratios = np.array([row.point / row.observed for row in hindcast.years])
    inside = [row.intervals[0].lower <= row.observed <= row.intervals[0].upper for row in hindcast.years]
    assert (hindcast.mpe, hindcast.mape) == approx(
        (100 * np.mean(ratios - 1), 100 * np.mean(abs(ratios - 1)))
    )
    assert (hindcast.mean_abs_log_error, hindcast.coverage_80) == approx(
        (np.mean(abs(np.log(ratios))), np.mean(inside))
    )


def test_the_order_of_the_stocks_does_not_matter():
    parts = region()
    assert total(parts).forecast.point == total(dict(reversed(parts.items()))).forecast.point


@pytest.mark.parametrize(("scale", "df"), [(0.5, 2), (1.5, 3), (4, 10)])
def test_the_mean_never_lies_above_the_ninetieth_percentile(scale, df):
    parts = [StudentT(10, 0.3, log=True), StudentT(9, scale, df, log=True)]
    result = add_up(parts, [{}, {}], 2025).distribution
    assert result.median < result.mean <= result.quantile(0.9)


def test_no_stock_has_a_bound_above_the_totals_even_when_the_record_narrows_it():
    big, small = StudentT(12, 0.8, log=True), StudentT(6, 0.8, log=True)
    records = [{year: Tried(one, one.median) for year in range(20)} for one in (big, small)]
    result = add_up([big, small], records, 20)
    assert result.spread < 0.7
    assert (result.distribution.table() >= big.table()).all()


@pytest.mark.parametrize(("model", "reason"), [(Ensemble(), "above the sum"), (Naive(), "are means")])
def test_a_headline_that_is_not_the_sum_of_its_table_is_explained_with_both_figures(model, reason):
    result = total(region(sigma=1.0, model=model))
    (note,) = [text for text in said(result.forecast) if "add up to" in text]
    assert reason in note
    assert f"{result.forecast.point:,.0f}" in note and f"{result.sum_of_points:,.0f}" in note


def test_species_are_added_with_a_warning_and_a_subtotal_each():
    parts = region(species="sockeye")
    assert not any("species" in text for text in said(total(parts).forecast))
    sockeye = total({stock: parts[stock] for stock in ("river-1", "river-2", "river-3")})
    result = total(parts | {"river-0": changed(parts["river-0"], species="coho")})
    assert "coho (river-0); sockeye (river-1, river-2, river-3)" in said(result.forecast)[0]
    assert [(one.species, one.point) for one in result.subtotals] == [
        ("coho", approx(result.stocks[0].median)),
        ("sockeye", approx(sockeye.forecast.point)),
    ]


def test_a_total_that_holds_escapement_is_not_called_a_run():
    parts = region()
    result = total(parts | {"river-0": changed(parts["river-0"], measure="escapement")})
    assert result.measure == "escapement"
    assert "different measures: escapement (river-0); run (river-1" in said(result.forecast)[0]


def test_an_index_is_not_added_to_fish():
    parts = region()
    with pytest.raises(InvalidInput, match=r"index \(river-0\) cannot be added"):
        total(parts | {"river-0": changed(parts["river-0"], measure="index")})


def test_a_stock_that_cannot_be_forecast_is_named_and_not_left_out():
    with pytest.raises(InsufficientData, match="'new'"):
        total(region() | {"new": part([None] * 19 + [5])})


def test_slow_methods_share_a_fixed_number_of_refits(monkeypatch):
    monkeypatch.setattr(record, "SLOW_FITS", 10)
    one = StockPart("Taku", taku().aimed_at("returns", ["1.3", "1.4"]), SiblingBayes(draws=2000), None)
    result = total(
        {"a": one, "b": one, "c": one._replace(model=Ets()), "d": one._replace(model=Naive())}, 2014
    )
    assert [row.year for row in result.hindcast.years] == [2012, 2013]
    assert any(
        "(a, b, c) were forecast again for only the last 2 years" in text for text in said(result.forecast)
    )
