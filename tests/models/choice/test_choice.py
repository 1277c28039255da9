"""`per_age`, `best_of` and odds from a record, against the same sums done by hand."""

import numpy as np
import pytest
from scipy import stats

from salmoncast.domain import progress
from salmoncast.domain.errors import InsufficientData, InvalidInput
from salmoncast.domain.fishery.management import Targets
from salmoncast.domain.history import History, Origin
from salmoncast.domain.wording.validation import validated
from salmoncast.evaluation.origins import forecast_at, forecast_each
from salmoncast.forecasting.compare import run_comparison
from salmoncast.forecasting.forecast import run_forecast
from salmoncast.forecasting.hindcast import run_hindcast, settle_hindcast
from salmoncast.forecasting.options import ComparisonOptions, ForecastOptions, HindcastOptions, Method
from salmoncast.forecasting.regional_forecast import Member, run_total
from salmoncast.models.choice import candidates
from tests.models.stocks import FIRST, SST, YEARS, setting, stock
from tests.support import annual, by_age, run

YEAR = FIRST + YEARS
HISTORY = History.of(stock())
SIBLING, SPAWNERS = {"of": "sibling", "log": True}, {"of": "spawners", "log": True}
OPTIONAL = [{"of": "series", **SST}, {"of": "odd_year"}, SPAWNERS, {"of": "year"}]


def regression(*terms, **options):
    return {"name": "regression", "terms": list(terms), **options}


THREE = [{"name": "naive", "statistic": "median"}, regression(SIBLING, point="mean"), regression(SPAWNERS)]


def best_of(**options):
    return {
        "name": "best_of",
        "years": 6,
        **({} if "subsets" in options else {"candidates": THREE}),
        **options,
    }


def model(options):
    return validated(Method, {"model": options}).model


def made(options, year=YEAR, ages=("1.4",), history=HISTORY):
    return run(model(options), history, year, ages and list(ages))


def came(years, ages=("1.4",)):
    return HISTORY.aimed_at("returns", ages).totals(np.array(years))


def codes(forecast):
    return [notice.code for notice in forecast.warnings]


SCORES = {
    "mape": lambda f, o: 100 * np.mean(abs(f - o) / o),
    "mae": lambda f, o: np.mean(abs(f - o)),
    "rmse": lambda f, o: np.mean((f - o) ** 2) ** 0.5,
    "maape": lambda f, o: np.mean(np.arctan(abs(f - o) / o)),
    "mean_abs_log_error": lambda f, o: np.exp(np.mean(abs(np.log(f / o)))) - 1,
}


@pytest.mark.parametrize("rank_by", SCORES)
def test_the_best_two_are_averaged_in_fish_by_the_inverse_of_their_one_step_errors(rank_by):
    years = range(YEAR - 6, YEAR)
    scores = np.array(
        [SCORES[rank_by](np.array([made(one, t).point for t in years]), came(years)) for one in THREE]
    )
    best = np.argsort(scores)[:2]
    weights = 1 / scores[best] / np.sum(1 / scores[best])
    members = [made(THREE[i]) for i in best]
    forecast = made(best_of(rank_by=rank_by, keep=2))
    expected = weights @ [(one.point, *one.distribution.interval(0.8)) for one in members]
    assert (forecast.point, *forecast.distribution.interval(0.8)) == pytest.approx(expected, rel=1e-4)
    (table,) = forecast.workings.choices
    assert (table.age, table.years) == ("1.4", list(years))
    assert [row.position for row in table.candidates] == np.argsort(scores).tolist()
    assert [row.score for row in table.candidates] == pytest.approx(np.sort(scores))
    assert [row.weight for row in table.candidates] == pytest.approx([*weights, 0])


def test_akaike_weights_and_a_candidate_that_has_no_aicc():
    fits = [made(one) for one in (regression(SPAWNERS), regression(OPTIONAL[0]))]
    weights = np.exp([-fit.workings.equations[0].aicc / 2 for fit in fits])
    forecast = made(
        best_of(candidates=[{"name": "naive"}, regression(SPAWNERS), regression(OPTIONAL[0])], rank_by="aicc")
    )
    assert forecast.point == pytest.approx(np.average([fit.point for fit in fits], weights=weights))
    assert "no AICc" in forecast.workings.choices[0].candidates[-1].dropped
    assert "unlike_aicc" not in codes(forecast)
    assert "unlike_aicc" in codes(made(best_of(candidates=THREE[1:], rank_by="aicc")))


def test_ties_go_to_the_earlier_and_one_that_refuses_a_ranked_year_is_dropped():
    late = regression(first_brood=YEAR - 12)
    same = [late, {"name": "naive", "years": 1, "statistic": "mean"}, regression(arima=[0, 1, 0])]
    for listed in (same, same[::-1]):
        forecast = made(best_of(candidates=listed, keep=1))
        rows = forecast.workings.choices[0].candidates
        assert [row.position for row in rows] == ([1, 2, 0] if listed is same else [0, 1, 2])
        assert f"cannot forecast {YEAR - 4}" in rows[-1].dropped
        assert "member_dropped" in codes(forecast)
    with pytest.raises(InsufficientData, match="Fewer `years`"):
        made(best_of(candidates=[late]))


def test_a_year_with_no_fish_is_not_scored_by_a_ratio():
    forecast = made(best_of(), history=History.of(stock(setting((-3, 2), 0))))
    assert YEAR - 3 not in forecast.workings.choices[0].years
    assert "zeros_unscored" in codes(forecast)


def gappy():
    data = stock(setting(([8, 20], [1, 2]), 0))
    return History.of(data | {"sst": data["sst"][12:]})


@pytest.mark.parametrize(
    ("fixed", "ages", "rules"),
    [
        (regression(SIBLING, point="mean"), ["1.4"], {}),
        (regression(response="count"), ["1.3", "1.4"], {"keep": 4}),
        (regression(exclude_broods=[YEAR - 8]), ["1.4"], {"rank_by": "aicc"}),
        (regression(arima=[1, 0, 0]), ["1.4"], {"keep": 3}),
    ],
)
def test_a_fast_search_of_subsets_is_the_plain_one(monkeypatch, fixed, ages, rules):
    options = best_of(subsets={"model": fixed, "terms": OPTIONAL, "sizes": [2, 0, 1]}, years=3, **rules)
    monkeypatch.setattr("salmoncast.models.choice.ranking.MOST_REFITTED", 2)
    assert model(options).subsets.fast
    fast = made(options, ages=ages, history=gappy())
    monkeypatch.setattr(candidates, "FEW_SUBSETS", 100)
    plain = made(options, ages=ages, history=gappy())
    rows, expected = (one.workings.choices[0].candidates for one in (fast, plain))
    near = 1e-3 if "arima" in fixed else 1e-7
    assert len(rows) == 11
    assert [row.position for row in rows] == [row.position for row in expected]
    assert [row.score for row in rows] == pytest.approx([row.score for row in expected], rel=near)
    assert fast.point == pytest.approx(plain.point, rel=near)
    assert fast.distribution.interval(0.8) == pytest.approx(plain.distribution.interval(0.8), rel=0.01)


NESTED = {
    "name": "per_age",
    "models": {"1.2": THREE[0], "5(2)": regression(SIBLING)},
    "otherwise": best_of(subsets={"model": regression(SIBLING), "terms": OPTIONAL, "sizes": [1, 2]}, keep=1),
}


def test_the_point_is_the_sum_of_the_ages_own_models():
    forecast = made(NESTED, ages=None)
    alone = [
        made(one, ages=[age])
        for age, one in (("1.2", THREE[0]), ("1.3", regression(SIBLING)), ("1.4", NESTED["otherwise"]))
    ]
    assert [age.point for age in forecast.ages] == pytest.approx([one.point for one in alone])
    assert forecast.point == pytest.approx(sum(one.point for one in alone))
    assert [one.age for one in forecast.workings.ages] == ["1.2", "1.3", "1.4"]
    with pytest.raises(InvalidInput, match=r"no model for age 1\.4"):
        made({"name": "per_age", "models": NESTED["models"]}, ages=None)


@pytest.mark.parametrize("correlation", [0, 0.9])
def test_the_interval_of_the_sum_follows_how_the_ages_errors_went_together(correlation):
    rng, widths = np.random.default_rng(1), []
    covariance = 0.09 * (correlation + (1 - correlation) * np.eye(3))
    true = np.exp(rng.multivariate_normal([7] * 3, covariance, 50_000)).sum(axis=1)
    for _ in range(4):
        counts = np.exp(rng.multivariate_normal([7] * 3, covariance, 60)).T
        history = History.of({"returns": by_age(1950, dict(zip("345", counts, strict=True)))})
        lower, upper = made(
            {"name": "per_age", "otherwise": regression()}, None, None, history
        ).distribution.interval(0.8)
        widths.append(np.log(upper / lower))
    assert np.mean(widths) == pytest.approx(np.diff(np.log(np.quantile(true, [0.1, 0.9])))[0], rel=0.15)


def test_interval_years_takes_the_bounds_from_the_whole_models_own_errors():
    years, forecast = range(YEAR - 4, YEAR), made(best_of(keep=1, interval_years=4))
    errors = np.log([made(best_of(keep=1), t).point for t in years] / came(years))
    half = stats.norm.ppf(0.95) * np.sqrt(np.mean(errors**2))
    assert forecast.distribution.interval(0.9) == pytest.approx(forecast.point * np.exp([-half, half]))


def test_a_hindcast_chooses_afresh_in_each_year_and_equals_each_years_own_forecast():
    chooser, history = (
        model(NESTED["otherwise"] | {"interval_years": 3}),
        HISTORY.aimed_at("returns", ["1.4"]),
    )
    origins = [Origin(2004), Origin(2010), Origin(2016), Origin(2016, 1995)]
    outcomes = forecast_each(chooser, history, origins, 1)
    for origin, outcome in zip(origins, outcomes, strict=True):
        own = forecast_at(chooser, history, origin, 1)
        assert outcome.distribution.table() == pytest.approx(own.distribution.table())
    assert len({outcome.workings.choices[0].candidates[0].position for outcome in outcomes}) > 1


def test_a_search_reports_its_progress_and_stops_when_the_listener_raises():
    shares = []
    with progress.listening(shares.append):
        made(NESTED, ages=["1.3", "1.4"])
    assert (np.diff(shares) > -1e-9).all()
    assert np.diff([0, *shares, 1]).max() < 0.5

    def cancel(share):
        if share > 0.2:
            raise KeyboardInterrupt(share)

    with progress.listening(cancel), pytest.raises(KeyboardInterrupt) as stopped:
        made(NESTED, ages=["1.3", "1.4"])
    assert stopped.value.args[0] < 0.7


def many_terms(count):
    return [{"of": "since", "year": 1990 + i} for i in range(count)]


def nested(depth):
    options = {"name": "naive"}
    for _ in range(depth - 1):
        options = {"name": "best_of", "candidates": [options]}
    return options


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (nested(6), "nested 6 deep, over the limit of 5"),
        (nested(3000), "nested 3000 deep"),
        (
            best_of(subsets={"model": {}, "terms": many_terms(30), "sizes": [15]}),
            "155,117,520 subsets, over the limit of 20,000",
        ),
        (
            best_of(subsets={"model": {"drift": ["intercept"]}, "terms": many_terms(20), "sizes": [5]}),
            "work of 1,488,384 least-squares forecasts, over the limit of 400,000",
        ),
        (best_of(rank_by="aicc", weights="inverse"), "no meaning"),
        (best_of(candidates=[]), "give `candidates`"),
        (best_of(candidates=[{"name": "naive", "target": "harvest"}]), "the target is 'returns'"),
        ({"name": "per_age", "models": {"1.3": THREE[0], "5(2)": THREE[0]}}, "same age"),
    ],
)
def test_what_is_too_large_or_makes_no_sense_is_refused_before_any_fit(options, cause):
    with pytest.raises(InvalidInput, match=cause):
        model(options)


def test_a_hindcast_counts_the_work_of_all_its_windows():
    search = best_of(subsets={"model": {"arima": "auto"}, "terms": many_terms(12), "sizes": [6]})
    settle_hindcast(validated(HindcastOptions, {"models": [search]}), HISTORY)
    with pytest.raises(InvalidInput, match="over the limit of 400,000"):
        settle_hindcast(
            validated(HindcastOptions, {"models": [search], "scheme": "window", "windows": [20, 21, 22, 23]}),
            HISTORY,
        )


def test_the_models_inside_take_the_target_of_the_one_that_holds_them():
    forecast = made(
        best_of(candidates=[{"name": "per_age", "otherwise": THREE[0]}], target="harvest"), ages=None
    )
    assert forecast.point == pytest.approx(np.median([row.value for row in stock()["harvest"][-5:]]))


def result(history=HISTORY, **request):
    return run_forecast(validated(ForecastOptions, request), history, Targets()).result


def biased():
    """Somebody's forecasts run 50% high. The stock's own mean is sound."""
    rng = np.random.default_rng(3)
    runs = rng.lognormal(9, 0.3, 41)
    theirs = 1.5 * runs * rng.lognormal(0, 0.2, 41)
    return History.of({"returns": annual(1980, runs[:-1]), "theirs": annual(1980, theirs)}), runs, theirs


def test_odds_from_the_record_keep_the_point_and_allow_for_its_bias():
    history, runs, theirs = biased()
    external = {"name": "external", "series": "theirs"}
    own, record = (result(history, model=external, odds=odds) for odds in ("model", "record"))
    assert (record.point, record.odds, record.provenance.model) == (own.point, "record", own.provenance.model)
    weights = 0.85 ** np.arange(30)[::-1]
    centre = weights @ np.log(runs / theirs)[-31:-1] / (weights.sum() + 1)
    assert record.median == pytest.approx(own.point * np.exp(centre))
    assert "interval_off_centre" in [notice.code for notice in own.notices]
    assert [notice.code for notice in record.notices] == ["biased_source", "odds_recentred"]


def test_the_record_speaks_against_an_interval_that_is_too_narrow_and_not_against_a_sound_one():
    assert not result(biased()[0], model=regression()).notices
    spreads = np.where(np.arange(90) < 70, 0.05, 0.6)
    history = History.of({"returns": annual(1930, np.random.default_rng(1).lognormal(9, spreads))})
    assert "interval_too_narrow" in [notice.code for notice in result(history, model=regression()).notices]


@pytest.mark.slow
def test_a_nested_method_with_odds_from_its_record_is_the_same_in_every_verb():
    method = {
        "model": {"name": "per_age", "otherwise": best_of(years=3, keep=2)},
        "odds": "record",
        "ages": ["1.4"],
    }
    shared, year = {"odds": "record", "ages": ["1.4"]}, YEAR - 1
    own = result(**method, year=year)
    assert own.median != pytest.approx(result(**method | {"odds": "model"}, year=year).median, rel=0.005)

    def nothing(share):
        pass

    options = validated(HindcastOptions, {"models": [method["model"]], "years": [year - 1, year], **shared})
    (hindcast,) = run_hindcast(options, HISTORY, nothing).model_dump()["models"]
    assert (hindcast["years"][-1]["median"], hindcast["model"]) == (
        pytest.approx(own.median),
        own.provenance.model,
    )
    options = validated(ComparisonOptions, {"models": [method["model"]], "year": year, **shared})
    (compared,) = run_comparison(options, HISTORY, nothing, Targets()).models
    assert compared.forecast.median == pytest.approx(own.median)
    members = {name: Member(name, HISTORY, validated(Method, method)) for name in "ab"}
    total = run_total(members, ForecastOptions(year=year), None, nothing).result
    assert (total.stocks[0].point, total.odds) == (pytest.approx(own.point), "record")


def test_an_in_season_update_takes_a_nested_prior_and_gives_it_the_odds():
    prior = best_of(candidates=[THREE[0], regression(OPTIONAL[0])])
    update = {"name": "inseason", "series": "counter", "date": "07-10", "prior": prior}
    before, after = (result(model=one, odds="record", year=YEAR - 1) for one in (prior, update))
    assert after.inseason.prior.median == pytest.approx(before.median)
    assert after.provenance.model["prior"] == before.provenance.model
