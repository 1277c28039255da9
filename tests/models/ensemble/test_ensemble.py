"""The default's workings: what it reports, and what it does with covariates and with the user's members."""

import numpy as np
import pytest
from pytest import approx

from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History, Origin
from salmoncast.evaluation.hindcast import Plan, hindcast
from salmoncast.evaluation.origins import forecast_at, forecast_each
from salmoncast.examples import simulated
from salmoncast.models.ensemble import Ensemble
from tests.models.test_contract import SST, stock
from tests.support import annual, by_age, run, said, taku


def test_members_weights_and_adjustments_account_for_the_point():
    forecast = run(Ensemble(), History.of(stock()))
    assert forecast.point == approx(sum(age.point for age in forecast.ages))
    for age, factor, moved in zip(forecast.ages, forecast.parameters, forecast.adjustments, strict=True):
        points, weights = np.array([(m.point, m.weight) for m in forecast.members if m.age == age.age]).T
        assert weights.sum() == approx(1)
        assert moved.average == approx(np.exp(weights @ np.log(points)), rel=0.01)  # but for the shift
        assert age.point == approx(moved.point) == approx(factor.estimate * moved.average)


def test_an_age_that_is_the_whole_total_has_its_interval():
    forecast = run(Ensemble(), taku(), ages=["1.3"])
    assert forecast.ages[0].distribution.interval(0.8) == approx(forecast.distribution.interval(0.8))


def test_an_adjustment_names_its_cause():
    counts = np.random.default_rng(1).lognormal(7, 0.3, (2, 25))
    counts[0, -1] *= 3
    forecast = run(Ensemble(), History.of({"returns": by_age(2000, {"3": counts[0], "4": counts[1]})}))
    assert forecast.adjustments[1].reason.startswith("the same brood came in above its forecast at age 3")


def test_a_forecast_that_is_its_members_average_has_no_adjustment():
    assert not run(
        Ensemble(), History.of({"returns": annual(2000, [900, 1200, 800, 1100, 1000])})
    ).adjustments


def test_the_unit_of_the_counts_does_not_matter():
    millions = {name: [row._replace(value=row.value / 1e6) for row in rows] for name, rows in stock().items()}
    assert run(Ensemble(), History.of(millions)).point * 1e6 == approx(
        run(Ensemble(), History.of(stock())).point
    )


def test_a_covariate_that_matters_is_used():
    rng = np.random.default_rng(1)
    sst = rng.normal(9, 2, 45)
    history = History.of(
        {"returns": annual(1981, np.exp(8 + 0.4 * sst + rng.normal(0, 0.2, 45))), "sst": annual(1980, sst)}
    )
    without, using = hindcast(
        history, [Ensemble(), Ensemble(covariates=[SST])], Plan(years=range(2000, 2026))
    ).models
    assert using.scores.mean_abs_log_error < 0.5 * without.scores.mean_abs_log_error


def test_a_wild_or_failed_member_is_dropped_and_named():
    data = stock()
    data["preseason"][-1] = data["preseason"][-1]._replace(value=2e6)
    del data["spawners"]
    sound = [{"name": "naive"}, {"name": "sibling_power"}]
    spoiled = Ensemble(
        members=[*sound, {"name": "external", "series": "preseason"}, {"name": "spawner_recruit"}]
    )
    forecast = run(spoiled, History.of(data), 2016)
    assert forecast.point == approx(run(Ensemble(members=sound), History.of(data), 2016).point)
    assert [member.weight > 0 for member in forecast.members] == [True, True, False, False]
    assert "external" in said(forecast)[0] and "wild" in said(forecast)[0]
    assert "spawner_recruit" in said(forecast)[1] and "'spawners'" in said(forecast)[1]


def test_members_warnings_and_sampling_diagnostics_are_carried():
    sampled = {"name": "sibling_bayes", "draws": 100}
    history = History.of(stock(years=8))
    alone = Ensemble(members=[sampled]).members[0]
    seed = int(np.random.default_rng(1).integers(2**31))
    member = run(alone, history, seed=seed)
    forecast = run(Ensemble(members=[sampled, {"name": "naive"}]), history)
    assert forecast.diagnostics["r_hat"] == member.diagnostics["r_hat"] > 1.01
    assert {f"Member `{alone.label}`: {text}" for text in said(member)} <= set(said(forecast))
    assert any("R-hat" in text for text in said(forecast))


def test_a_missing_sibling_widens_the_interval_and_is_named():
    whole, gappy = stock(), stock()
    del gappy["returns"][31]  # age 1.2 in the last year
    usual, forecast = (run(Ensemble(), History.of(data), ages=["1.3"]) for data in (whole, gappy))
    assert forecast.distribution.scale > usual.distribution.scale
    assert "`sibling" in said(forecast)[0]


@pytest.mark.parametrize("members", [None, [{"name": "sibling_power"}, {"name": "naive"}]])
def test_no_age_has_a_bound_above_the_total(members):
    noise = np.random.default_rng(2).lognormal(0, 1.2, 20)
    noise[-1] = 20
    counts = {"3": np.full(20, 500), "4": 1e4 * noise / (1 + noise), "5": 1e4 / (1 + noise)}
    history = History.of({"returns": by_age(2000, counts)}).aimed_at("returns")
    forecast = Ensemble(members=members).forecast(history, 2020, np.random.default_rng(1))
    assert len(forecast.ages) == 3
    assert all((age.distribution.table() <= forecast.distribution.table()).all() for age in forecast.ages)


def test_intervals_cover_on_simulated_stocks():
    stocks = (History.of(simulated.stock(seed, 1e5, {"1.2": 0.4, "1.3": 0.6}, 1)) for seed in range(25))
    plan = Plan(years=range(2000, 2026), levels=[0.8])
    covered = [
        hindcast(history, [Ensemble()], plan).models[0].scores.coverage[0].coverage for history in stocks
    ]
    assert np.mean(covered) == approx(0.8, abs=0.05)


def test_the_interval_widens_with_the_horizon():
    history = History.of({"returns": annual(2000, np.random.default_rng(1).lognormal(8, 0.5, 20))})
    widths = [run(Ensemble(), history, year).diagnostics["log_scale"] for year in (2020, 2021, 2024)]
    assert widths[0] < widths[1] < widths[2]


def test_named_ages_that_recent_years_lack_are_refused():
    rows = by_age(1990, {"4": [1000] * 10, "5": [1000] * 10}) + annual(2000, [200] * 15)
    with pytest.raises(InsufficientData, match="Age 4 is missing from the last 5 years"):
        run(Ensemble(), History.of({"returns": rows}), ages=["4"])


def test_named_ages_follow_a_recent_year_that_has_only_a_total():
    rows = by_age(1990, {"4": [3000] * 10, "5": [1000] * 10}) + annual(2000, [400] * 4)
    forecast = run(Ensemble(), History.of({"returns": rows}), ages=["4"])
    assert forecast.point == approx(300, rel=0.15)
    assert "2000, 2001, 2002, 2003 has no ages" in said(forecast)[0]


def untidy_stock():
    """Begins as a brood table does, and has gaps, totals without ages, and an age that is dropped."""
    counts = np.random.default_rng(3).lognormal([[7], [8], [7], [5]], 0.5, (4, 40))
    counts[1, :1] = counts[2, :2] = counts[3, :9] = counts[3, 25:] = counts[:, 12:16] = counts[0, 30] = np.nan
    rows = by_age(1980, dict(zip("3456", counts, strict=True))) + annual(1993, [4000, 6000])
    return {"returns": rows, "theirs": annual(2000, np.linspace(4000, 7000, 21))}


@pytest.mark.parametrize("ages", [None, ["4", "5"]])
def test_one_pass_serves_gaps_and_mixed_years_and_equals_the_plain_path(ages):
    model, history = Ensemble(blend="theirs"), History.of(untidy_stock()).aimed_at("returns", ages)
    origins = [Origin(year) for year in (1986, 1989, 1993, 1995, 1998, 2001, 2009, 2011, 2020, 2023)]
    for origin, one in zip(origins, forecast_each(model, history, origins, 1), strict=True):
        plain = forecast_at(model, history, origin, 1)
        assert one.distribution.table() == approx(plain.distribution.table())
        assert [age.point for age in one.ages] == approx([age.point for age in plain.ages])
        assert (said(one), len(one.members)) == (said(plain), len(plain.members))


def test_one_year_of_zero_does_not_blow_up_the_interval():
    usual = taku()
    values = usual.run.values.copy()
    values[2010 - usual.run.first_year] = 0
    blank = History.of(
        {"returns": by_age(usual.run.first_year, dict(zip(map(str, usual.ages), values.T, strict=True)))},
        "chinook",
    )
    before, after = (run(Ensemble(), history).distribution.interval(0.8) for history in (usual, blank))
    assert after == approx(before, rel=0.25)


def test_a_sibling_far_outside_those_fitted_widens_the_interval_and_is_named():
    def forecast(last):
        jacks = [400, 650, 300, 900, 500, 700, 350, 800, 450, 600, last]
        adults = [None, 4300, 6100, 3200, 8800, 5200, 6600, 3900, 7700, 4700, 5800]
        return run(Ensemble(), History.of({"returns": by_age(2000, {"3": jacks, "4": adults})}), ages=["4"])

    usual = forecast(500)
    assert not said(usual)
    for far in map(forecast, (0, 9000)):
        assert "age 4 is extrapolated" in said(far)[0]
        assert far.distribution.scale > 1.5 * usual.distribution.scale
