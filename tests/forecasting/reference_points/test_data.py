"""From a stock's series to its broods: what is used, what is refused, and what is said."""

import numpy as np
import pytest
from pytest import approx

from salmoncast.domain.age import parse_age
from salmoncast.domain.errors import SalmoncastError
from salmoncast.domain.history import History
from salmoncast.forecasting.reference_points import ReferencePointOptions, check_reference_points
from salmoncast.forecasting.reference_points.brood_table import summed_recruits
from salmoncast.forecasting.reference_points.counts import Counts
from salmoncast.forecasting.reference_points.state_space import StateSpace
from tests.forecasting.reference_points.stocks import Truth, codes, fit, simulated, without
from tests.support import annual, by_age

STOCK = simulated()
TRUE_RECRUITS = {row.year: row.value for row in STOCK["true_recruits"]}
PINK = simulated(years=60, maturity=((2, 1.0),))
QUICK = {"draws": 800}


def recruits_of(result):
    return {brood.year: brood.recruits for brood in result.broods}


def state_space(series, species=None, **options):
    return StateSpace(
        Counts(History.of(series, species), ReferencePointOptions(model="state_space", **options))
    )


def brood_table(spawners, recruits):
    return {"spawners": annual(1970, spawners), "recruits": annual(1970, recruits)}


def test_recruits_are_summed_from_complete_broods_only():
    result = fit(without(STOCK, "returns", [1990], age="5"), **QUICK)
    complete = set(range(1970, 2009)) - {1985}
    assert recruits_of(result) == approx({year: TRUE_RECRUITS[year] for year in complete})
    assert result.recruits == "summed" and "recruits of 1985 are not all known" in result.warnings[-1]


def test_a_return_year_that_is_left_out_takes_its_broods_and_its_data_check_with_it():
    slip = [row._replace(value=row.value * (1000 if row.year == 1990 else 1)) for row in STOCK["returns"]]
    result = fit(STOCK | {"returns": slip}, exclude_years=[1990], **QUICK)
    assert set(range(1970, 2009)) - set(recruits_of(result)) == {1984, 1985, 1986}
    assert 1990 not in [check.year for check in result.checks]


def european(labels):
    return STOCK | {"returns": [row._replace(age=parse_age(labels(row))) for row in STOCK["returns"]]}


def test_broods_follow_the_stocks_way_of_counting_ages():
    steelhead = History.of(european(lambda row: f"2.{row.age.total - 2}"), age_rule="sum")
    summed = summed_recruits(Counts(steelhead, ReferencePointOptions()), np.array([1980]))
    assert summed == approx(TRUE_RECRUITS[1980])


def test_an_age_that_was_relabelled_is_still_summed():
    def label(row):
        return "2.2" if row.age.total == 5 and row.year >= 1995 else f"1.{row.age.total - 2}"

    counts = Counts(History.of(european(label)), ReferencePointOptions())
    assert summed_recruits(counts, np.array([1980, 2000])) == approx(
        [TRUE_RECRUITS[1980], TRUE_RECRUITS[2000]]
    )
    assert "relabelled_age" in codes(fit(european(label), **QUICK))


def test_a_rare_age_that_is_yet_to_return_or_has_no_row_does_not_hold_a_brood_back():
    rare = STOCK | {"returns": STOCK["returns"] + by_age(1980, {"7": [10, None, 20]})}
    assert sorted(recruits_of(fit(rare, **QUICK))) == list(range(1970, 2009))


def test_stored_recruits_win_and_are_said_to_lag_the_returns():
    result = fit(
        STOCK | {"recruits": [row._replace(value=2 * row.value) for row in STOCK["true_recruits"][:30]]},
        **QUICK,
    )
    assert recruits_of(result)[1980] == approx(2 * TRUE_RECRUITS[1980])
    assert "they lack 2000 to 2008" in result.warnings[-1]


def test_broods_and_ages_can_be_chosen():
    result = fit(STOCK, first_brood=1975, last_brood=2000, exclude_broods=[1980], ages=["5", "6"], **QUICK)
    assert set(recruits_of(result)) == set(range(1975, 2001)) - {1980}
    counts = {(row.year, str(row.age)): row.value for row in STOCK["returns"]}
    assert recruits_of(result)[1990] == approx(counts[1995, "5"] + counts[1996, "6"])
    model = state_space(STOCK, first_brood=1975, last_brood=2000, exclude_broods=[1980])
    assert set(model.broods.years) == set(recruits_of(result))


@pytest.mark.parametrize("model", ["brood_table", pytest.param("state_space", marks=pytest.mark.slow)])
def test_one_line_of_pinks_is_fitted_as_if_the_other_were_not_stored(model):
    ageless = PINK | {"returns": [row._replace(age=None) for row in PINK["returns"]]}
    odd = {name: [row for row in rows if row.year % 2] for name, rows in ageless.items()}
    chosen, alone = (
        fit(ageless, "pink", model=model, line="odd", **QUICK),
        fit(odd, "pink", model=model, **QUICK),
    )
    assert chosen.points.s_msy.median == approx(alone.points.s_msy.median, rel=0.03)
    assert recruits_of(chosen).keys() == recruits_of(alone).keys() and "lines_pooled" not in codes(chosen)


def test_both_lines_of_pinks_together_are_said_to_be_pooled():
    assert "lines_pooled" in codes(fit(PINK, **QUICK))


def test_without_a_harvest_it_is_the_run_less_the_spawners_and_never_under_a_hundredth():
    series = {
        "spawners": annual(2000, [60, 100, 70, None, 80, 50, 40, 90, 30, 55]),
        "returns": annual(2000, [100] * 10),
    }
    data = state_space(series, return_age=1).for_stan()
    assert np.exp(data["seen_harvest"][:3]) == approx([0.4, 0.01, 0.3])
    assert data["harvest_weight"][:4] == approx(
        [1 / np.sqrt(np.log(1.01)), 1 / np.sqrt(np.log(2)), 10.025, 0], rel=1e-3
    )
    assert np.flatnonzero(data["run_weight"]).tolist() == [3]


def test_rare_end_ages_are_pooled_and_a_year_without_a_main_age_is_missing():
    rows = without(STOCK, "returns", [1990], age="4")["returns"] + by_age(1970, {"3": [100] * 45, "8": [50]})
    aged = state_space(STOCK | {"returns": rows}, age_sample_size=60).for_stan()["aged"]
    assert aged.shape == (45, 3)
    assert aged.sum(axis=1) == approx([0 if year == 1990 else 60 for year in range(1970, 2015)])


def test_the_state_space_model_says_what_it_assumed():
    bare = {name: [row._replace(se=None) for row in STOCK[name]] for name in ("spawners", "returns")}
    assert [note.code for note in state_space(bare).notes] == ["errors_assumed"] * 2
    halved = STOCK | {"spawners": [row._replace(value=row.value / 2) for row in STOCK["spawners"]]}
    assert [note.code for note in state_space(halved).notes] == ["parts_differ_from_run"]


NOISE = np.exp(np.random.default_rng(1).normal(0, 0.4, 40))
WIDE, NARROW = np.resize([20e3, 150e3, 60e3, 110e3], 40), np.resize([60e3, 75e3, 90e3], 40)


def ricker(spawners, log_alpha=1.5, beta=1e-5):
    return brood_table(spawners, spawners * np.exp(log_alpha - beta * spawners) * NOISE[: len(spawners)])


@pytest.mark.parametrize(
    ("series", "options", "code"),
    [
        (ricker(WIDE[:9]), {}, "few_broods"),
        (ricker(NARROW), {}, "little_contrast"),
        (ricker(WIDE, beta=0), {}, "prior_sets_posterior"),
        (ricker(WIDE), {"s_max_prior": {"median": 100_000, "log_sd": 0.05}}, "prior_sets_posterior"),
        (ricker(WIDE), {"s_max_prior": {"median": 20_000, "log_sd": 0.3}}, "prior_sets_posterior"),
        (ricker(WIDE, log_alpha=-0.3), {}, "may_not_replace_itself"),
    ],
    ids=["few", "narrow", "no ceiling", "tight prior", "wrong prior", "declining"],
)
def test_data_that_cannot_support_an_answer_are_said_not_to(series, options, code):
    result = fit(series, **options, **QUICK)
    assert not result.supported and code in codes(result)


def test_sound_data_are_supported_with_or_without_a_loose_prior():
    for prior in (None, {"median": 150_000, "log_sd": 1}):
        result = fit(ricker(WIDE), s_max_prior=prior)
        assert result.supported and not result.warnings


def test_what_else_is_worth_weighing_is_said():
    zero = STOCK | {
        "spawners": [row._replace(value=row.value * (row.year != 1980)) for row in STOCK["spawners"]]
    }
    goal = {"escapement_goal": {"lower": 50_000}, "ages": ["5", "6"]}
    result = fit(zero, measure="terminal_run", targets=goal, **QUICK)
    assert {"zeros_left_out", "terminal_recruits", "goal_ages_differ"} <= set(codes(result))
    spells = fit(simulated(years=80, truth=Truth(sigma=0.25, phi=0.9), cv=0.2), **QUICK)
    assert "errors_ignored" in codes(spells)
    assert "productivity_shifts" in codes(fit(simulated(years=80, truth=Truth(sigma=0.25, phi=0.9)), **QUICK))


@pytest.mark.parametrize(
    ("series", "measure", "options", "words"),
    [
        ({"returns": STOCK["returns"]}, "run", {}, "need the series `spawners`"),
        ({"spawners": STOCK["spawners"]}, "run", {}, "need `returns`"),
        (ricker(WIDE), "run", {"model": "state_space"}, "need `returns`"),
        (ricker(WIDE), "run", {"exclude_years": [1990]}, "Give `exclude_broods`"),
        (STOCK, "escapement", {}, "count its escapement"),
        (STOCK, "run", {"first_brood": 2005}, "the data have 4 broods"),
        (STOCK, "run", {"first_brood": 2007, "model": "state_space"}, "the data have 3 broods"),
        (STOCK, "run", {"first_brood": 2100}, "no fish in the brood years"),
        (STOCK, "run", {"line": "odd"}, "return at two"),
        (STOCK, "run", {"ages": ["9"]}, "has no age 9"),
        (STOCK, "run", {"return_age": 4}, "ages of their own"),
        (STOCK, "run", {"model": "state_space", "ages": ["4", "6"]}, "no fish of total age 5"),
        (STOCK | {"returns": annual(1970, WIDE)}, "run", {}, "Give `return_age`"),
        (STOCK | {"returns": by_age(1970, {"4": [0] * 40})}, "run", {}, "no fish in any year"),
        (ricker(np.full(20, 5e4)), "run", {}, "the same spawners"),
        (brood_table(WIDE, 3 * WIDE), "run", {}, "without any scatter"),
        (brood_table(WIDE, -WIDE), "run", {}, "negative in 1970"),
    ],
)
def test_what_cannot_be_fitted_is_refused_before_sampling(series, measure, options, words):
    with pytest.raises(SalmoncastError, match=words):
        check_reference_points(ReferencePointOptions(**options), History.of(series, measure=measure))
