import numpy as np
import pytest
from pytest import approx

from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.fishery.management import Targets
from salmoncast.domain.history import History
from salmoncast.forecasting.compare import run_comparison
from salmoncast.forecasting.forecast import run_forecast
from salmoncast.forecasting.hindcast import run_hindcast
from salmoncast.forecasting.options import ComparisonOptions, ForecastOptions, HindcastOptions
from salmoncast.models.baseline.naive import Naive
from salmoncast.models.registry import MODELS
from tests.support import annual, taku, troll

RNG = np.random.default_rng(3)
RUNS = 5000 * RNG.lognormal(0, 0.5, 31)
ORACLE = RUNS * RNG.lognormal(0, 0.05, 31)
MEAN, OTHER_MEAN = {"name": "naive", "years": 10}, {"name": "naive", "years": 11}
THEIRS = {"name": "external", "series": "outlook"}


def compare(history, progress=lambda share: None, **options):
    return run_comparison(ComparisonOptions(**options), history, progress, Targets())


def with_outlook(years):
    return History.of({"returns": annual(1990, RUNS[:-1]), "outlook": annual(2021 - years, ORACLE[-years:])})


def test_every_model_is_run_or_left_out_with_a_reason():
    heard = []
    result = compare(taku(), heard.append, ages=["1.3", "1.4"])
    points = {one.model["name"]: one.forecast.point for one in result.models}
    reasons = {one.name: one.reason for one in result.left_out}
    assert sorted([*points, *reasons]) == sorted(MODELS)
    assert points["sibling_linear"] == approx(24_040, abs=1)
    assert points["sibling_bayes"] == approx(24_440, rel=0.015)
    assert "'spawners'" in reasons["spawner_recruit"]
    assert all(reasons[name].startswith("It needs") for name in ("regression", "per_age", "best_of"))
    assert heard == sorted(heard) and heard[-1] == 1
    ranked = [one for one in result.models if one.rank]
    assert [one.scores.mean_abs_log_error for one in ranked] == sorted(
        one.scores.mean_abs_log_error for one in ranked
    )
    assert {one.scores.n for one in ranked} == {len(result.common_years)}


def test_its_forecasts_and_scores_are_those_of_a_forecast_and_a_hindcast():
    history = with_outlook(31)
    result = compare(history, models=[MEAN, THEIRS], rank_by="mape")
    options = HindcastOptions(models=[THEIRS, MEAN], years=result.common_years)
    for compared, alone in zip(
        result.models, run_hindcast(options, history, lambda share: None).models, strict=True
    ):
        ours, theirs = (one.scores.model_dump(exclude={"coverage"}) for one in (compared, alone))
        assert ours == pytest.approx(theirs, rel=1e-12)
        assert compared.scores.coverage == alone.scores.coverage
        forecast = run_forecast(ForecastOptions(model=compared.model), history, Targets()).result
        assert compared.forecast == forecast.model_copy(update={"fits": []})


def test_it_says_whether_the_best_can_be_told_apart():
    clear = compare(with_outlook(31), models=[MEAN, THEIRS])
    assert [one.close_to_best for one in clear.models] == [True, False]
    assert "more than chance" in clear.verdict
    assert "too close to tell apart" in compare(with_outlook(31), models=[MEAN, OTHER_MEAN]).verdict


def test_a_short_record_does_not_shrink_the_others_years():
    result = compare(with_outlook(8), models=[THEIRS, MEAN, OTHER_MEAN])
    short = result.models[-1]
    assert result.common_years == list(range(2005, 2020))
    assert (short.model["name"], short.rank) == ("external", None)
    assert 0 < short.scores.n < 8 and "not ranked" in short.warnings[0]


def test_a_fault_in_one_model_does_not_stop_the_rest(monkeypatch):
    monkeypatch.setattr(Naive, "forecast", lambda *arguments: [][0])
    result = compare(with_outlook(31), models=[MEAN, THEIRS])
    assert ([one.rank for one in result.models], "IndexError" in result.left_out[0].reason) == ([1], True)
    with pytest.raises(InsufficientData, match="No model can forecast 2020"):
        compare(with_outlook(31), models=[MEAN])


def test_it_finds_the_index_and_the_outside_forecast_that_a_stock_holds():
    result = compare(troll(), year=1996)
    names = {one.model["name"] for one in result.models}
    assert (result.measure, names >= {"external", "index_regression", "index_bayes"}) == ("index", True)
    assert [one.model["series"] for one in result.models if one.model["name"] == "external"] == [
        "preseason_index"
    ]
