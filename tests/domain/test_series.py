import numpy as np
import pytest

from salmoncast.domain.age import parse_age
from salmoncast.domain.history import History
from salmoncast.domain.series import Observation
from tests.models.stocks import A, B, relabelled, with_rare_ages, without_zeros
from tests.support import by_age


def test_totals_are_whole_again_once_an_age_has_lapsed():
    run = History.of({"returns": by_age(2000, {"3": [400] * 5, "4": [1000] * 13})}).run
    np.testing.assert_equal(run.total(run.years), [1400] * 5 + [np.nan] * 5 + [1000] * 3)
    asked_for_by_name = run.total(run.years, [parse_age("3"), parse_age("4")])
    assert np.isnan(asked_for_by_name[5:]).all()


def series_of(rows):
    return History.of({"returns": rows}).run


def without(rows, *cells):
    return [row for row in rows if (row.year, str(row.age)) not in cells]


def not_whole(run):
    lacking = {year: [str(age) for age in run.lacks(year)] for year in run.years.tolist()}
    assert [year for year in lacking if lacking[year]] == run.years[np.isnan(run.total(run.years))].tolist()
    return {year: ages for year, ages in lacking.items() if ages}


@pytest.mark.parametrize("years", [[2022], [2009], [2023], range(2018, 2024)])
def test_an_age_is_not_missing_before_it_first_appears(years):
    run = series_of(A + [Observation(year, 500, parse_age("6")) for year in years])
    assert run.total(run.years) == pytest.approx(B + 500 * np.isin(run.years, years))


def test_an_age_that_began_to_be_counted_late_is_unknown_before_and_not_zero():
    run = series_of(A + by_age(2018, {"2": [300] * 6}))
    assert np.isnan(run.value(2017, parse_age("2"))) and not not_whole(run)


def test_a_hole_is_unknown_even_beside_a_stray():
    rows = [*without(A, (2015, "4")), Observation(2022, 5, parse_age("6"))]
    assert not_whole(series_of(rows)) == {2015: ["4"]}
    assert series_of(rows).why_no_total(2015).endswith("it lacks age 4.")


@pytest.mark.parametrize("sparse", [False, True])
def test_both_ragged_ends_of_a_brood_table_are_caught(sparse):
    data = with_rare_ages(1)
    rows = (without_zeros(data) if sparse else data)["returns"]
    lacking = not_whole(series_of([row for row in rows if 1982 <= row.age.brood_year(row.year) <= 2010]))
    main = {year: [age for age in ages if age in ("1.2", "1.3", "1.4")] for year, ages in lacking.items()}
    assert main == {
        1985: ["1.2", "1.3", "1.4"],
        1986: ["1.3", "1.4"],
        1987: ["1.4"],
        2015: ["1.2"],
        2016: ["1.2", "1.3"],
    }


def test_a_main_age_that_the_last_year_lacks_is_not_read_as_zero():
    rows = without(without_zeros(with_rare_ages(1))["returns"], (2016, "1.3"))
    assert "1.3" in not_whole(series_of(rows))[2016]


def test_an_age_that_has_dwindled_to_nothing_is_not_needed_for_a_whole_year():
    run = series_of(by_age(1990, {"4": [1000] * 30, "5": [900] * 15 + [3] * 14}))
    assert run.total(np.array([2019])) == [1000]


def test_a_confirmed_year_is_whole_as_it_stands():
    rows = [row._replace(confirmed=row.year == 2023) for row in without(A, (2023, "3"), (2022, "3"))]
    run = series_of(rows)
    assert not_whole(run) == {2022: ["3"]}
    assert run.total(np.array([2023])) == pytest.approx([0.7 * 5800])


@pytest.mark.parametrize(("since", "label"), [(2015, "1.3"), (2000, "2.2")])
def test_a_relabelled_age_is_one_column_that_answers_to_both_labels(since, label):
    data = with_rare_ages(1)
    run, old = series_of(relabelled(data, "1.3", "2.2", since)["returns"]), series_of(data["returns"])
    counts = old.at(old.years, parse_age("1.3"))
    assert run.at(run.years, parse_age(label)) == pytest.approx(counts)
    assert run.total(run.years, [parse_age("1.3"), parse_age("2.2")]) == pytest.approx(counts)
    assert [str(run.stored_label(year, parse_age(label))) for year in (since - 1, since)] == ["1.3", "2.2"]


def test_a_few_fish_of_a_new_age_do_not_stand_in_for_a_missing_one():
    rows = [*without(with_rare_ages(1)["returns"], (2016, "1.3")), Observation(2016, 40, parse_age("2.2"))]
    assert not_whole(series_of(rows)) == {2016: ["1.3"]}
