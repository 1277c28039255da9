import numpy as np
import pytest

from salmoncast.domain.age import parse_age
from salmoncast.domain.history import History
from salmoncast.forecasting.checks import check_history
from salmoncast.tables.options import ReadOptions
from salmoncast.tables.reader import read_table
from tests.models.stocks import A, B
from tests.support import annual, by_age, shared_data, taku


def noisy(level, years=25, seed=0, sigma=0.35):
    return np.round(level * np.random.default_rng(seed).lognormal(0, sigma, years))


def found(rows, name="returns"):
    return [(check.code, check.year, check.age) for check in check_history(History.of({name: rows}))]


def aged(seed=0):
    return {"3": noisy(2000, seed=seed), "4": noisy(9000, seed=seed + 100), "5": noisy(5000, seed=seed + 200)}


@pytest.mark.parametrize(
    "values",
    [
        noisy(5000),
        [5000] * 20,
        [1e6, 1e4, 1e4, 1e4] * 8,
        [1e6, 1e4] * 10,
        [1e6, 0] * 10,
        noisy(1000, 32) * np.tile([1000, 300, 10, 10], 8),
        [0, 0, 12, 0, 0, 0, 40, 0, 0, 3, 0, 0, 0, 25, 0, 0, 0, 0, 9, 0],
        range(1000, 13000, 1000),
        [120, 340],
    ],
)
def test_sound_data_is_not_flagged(values):
    assert found(annual(1990, list(values))) == []


def test_the_published_taku_table_is_not_flagged():
    assert check_history(taku()) == []


@pytest.mark.parametrize("factor", [100, 0.01])
@pytest.mark.parametrize(("age", "row"), [("4", 0), ("5", 12), ("3", 24)])
def test_a_slip_is_named_by_year_age_value_and_usual_range(age, row, factor):
    counts = aged()
    usual = np.quantile(np.delete(counts[age], row), [0.1, 0.9])
    counts[age][row] *= factor
    (check,) = check_history(History.of({"returns": by_age(1990, counts)}))
    assert (check.code, check.year, check.age, check.value) == ("outlier", 1990 + row, age, counts[age][row])
    assert [check.usual_lower, check.usual_upper] == pytest.approx(usual)
    assert all(text in check.message for text in (str(1990 + row), f"age {age}", f"{usual[1]:,.0f}"))


def test_two_slips_do_not_hide_each_other():
    values = noisy(5000)
    values[[4, 17]] *= 100
    assert found(annual(1990, values)) == [("outlier", 1994, None), ("outlier", 2007, None)]


@pytest.mark.parametrize("cycle", [[1e6, 1e4], [1e6, 1e4, 1e4, 1e4]])
def test_a_slip_that_looks_like_a_big_line_is_found_on_its_own_line(cycle):
    values = noisy(100, 24) / 100 * np.resize(cycle, 24)
    values[13] *= 100
    assert found(annual(1990, values)) == [("outlier", 2003, None)]


@pytest.mark.parametrize("factor", [1000, 0.001])
@pytest.mark.parametrize(("start", "end"), [(22, 25), (23, 25), (10, 13), (12, 25)])
def test_years_in_another_unit_get_one_check(start, end, factor):
    counts = aged()
    for values in counts.values():
        values[start:end] *= factor
    assert found(by_age(1990, counts)) == [("unit_shift", 1990 + start, None)]


def test_a_lasting_change_of_level_suggests_a_first_year():
    rows = annual(1990, [*noisy(2000, 10, sigma=0.2), *noisy(200, 15, sigma=0.2)])
    (check,) = check_history(History.of({"returns": rows}))
    assert (check.code, "`first_year` 2000" in check.message) == ("unit_shift", True)


def test_a_zero_is_flagged_in_a_run_that_is_never_near_it():
    values = noisy(5000)
    values[20] = 0
    assert found(annual(1990, values), "spawners") == [("zero_run", 2010, None)]


def test_a_year_or_a_brood_pasted_twice_is_flagged():
    years, broods, totals = aged(), aged(), noisy(5123)
    for lag, age in enumerate("345"):
        years[age][15] = years[age][14]
        broods[age][15 + lag] = broods[age][14 + lag]
    totals[15] = totals[14]
    for rows in (by_age(1990, years), by_age(1990, broods), annual(1990, totals)):
        assert found(rows) == [("repeated_year", 2005, None)]


@pytest.mark.parametrize("filler", [np.nan, 0])
def test_a_brood_table_cut_short_is_flagged(filler):
    counts = aged()
    counts["3"][-1:] = counts["4"][-1:] = filler
    assert found(by_age(1990, counts)) == [("incomplete_year", 2014, None)]


def test_a_brood_tables_ragged_start_is_not_flagged():
    counts = aged()
    counts["4"][:1] = counts["5"][:2] = np.nan
    assert found(by_age(1990, counts)) == []


def test_a_confirmed_value_is_not_flagged_and_vouches_for_no_other():
    counts = aged()
    counts["4"][[5, 15]] *= 100
    rows = [row._replace(confirmed=row.key == (1995, None, parse_age("4"))) for row in by_age(1990, counts)]
    assert found(rows) == [("outlier", 2005, "4")]


def test_an_anomaly_has_no_level_to_be_checked_against():
    assert found(annual(1990, [0.01, -0.02, 0.01, 0.03, 2.5, -0.01, 0.02, 0.01]), "pdo") == []


def test_the_years_at_the_end_of_a_table_that_was_cut_short_share_one_check():
    rows = [row for row in A if row.age.brood_year(row.year) <= 2018]
    (check,) = check_history(History.of({"returns": rows}))
    assert (check.code, check.year) == ("incomplete_year", 2023)
    assert "no count of age 3, 4" in check.message and "2022 lacks age 3." in check.message
    assert found([row._replace(confirmed=row.year == 2023) for row in rows]) == [
        ("incomplete_year", 2022, None)
    ]


@pytest.mark.parametrize("slips", [["4"], ["3", "4"]])
def test_confirming_one_cell_leaves_a_slip_in_another_age_of_its_year(slips):
    counts = aged()
    for age in slips:
        counts[age][12] *= 100
    rows = [row._replace(confirmed=row.key == (2002, None, parse_age("3"))) for row in by_age(1990, counts)]
    assert found(rows) == [("outlier", 2002, "4")]


def test_a_slip_in_a_poor_year_is_found_by_its_year_and_its_brood():
    table = shared_data("field-files", "brood_Deshka_2024.csv").read_bytes()
    rows = read_table(table, ReadOptions()).series["returns"]
    assert found(rows) == []
    slip = [row._replace(value=66_600) if row.key == (2024, None, parse_age("5")) else row for row in rows]
    assert found(slip) == [("outlier", 2024, "5")]


def test_the_usual_range_is_that_of_the_years_among_which_the_value_stands_out():
    values = noisy(100, 24) / 100 * np.resize([1e6, 1e4, 1e4, 1e4], 24)
    values[13] *= 30
    (check,) = check_history(History.of({"returns": annual(1990, values)}))
    assert check.usual_upper < check.value and "every fourth year" in check.message


@pytest.mark.parametrize(
    ("last_run", "measure", "harvest", "flagged"),
    [
        (1900, "run", 0, True),
        (4000, "run", 0, False),
        (4000, "run", 0.3, True),
        (4000, "terminal_run", 0.3, False),
        (1900, "index", 0, False),
    ],
)
def test_spawners_and_harvest_must_fit_within_the_run(last_run, measure, harvest, flagged):
    parts = {"spawners": annual(2008, 0.6 * B), "harvest": annual(2008, harvest * B)}
    history = History.of({"returns": annual(2008, [*B[:-1], last_run]), **parts}, measure=measure)
    checks = check_history(history, ["returns"])
    assert [(check.code, check.year) for check in checks] == [("parts_exceed_run", 2023)] * flagged
    assert all("3,480 spawners" in check.message for check in checks)


@pytest.mark.parametrize(("right", "typed"), [(2023, 2032), (2008, 1908), (2015, 2051)])
@pytest.mark.parametrize("name", ["returns", "pdo"])
def test_a_mistyped_year_is_flagged(right, typed, name):
    rows = annual(2008, B if name == "returns" else B - 6000)
    mistyped = [row._replace(year=typed) if row.year == right else row for row in rows]
    assert found(mistyped, name) == [("stray_year", typed, None)]
    assert found([row._replace(confirmed=True) for row in mistyped], name) == []
