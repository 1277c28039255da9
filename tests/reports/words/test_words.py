import pytest

from salmoncast.domain.wording.words import year_spans
from salmoncast.models.registry import MODELS
from salmoncast.reports.words.methods import full_title
from salmoncast.reports.words.numbers import Quantity, against
from salmoncast.reports.words.stored_text import prose


@pytest.mark.parametrize(
    ("value", "cell", "in_a_sentence"),
    [
        (-0.3, "0", "0"),
        (3.456, "3", "3"),
        (45.6, "46", "46"),
        (24_449, "24,400", "24,400"),
        (999_700, "1,000,000", "1.00 million"),
        (12_345_678, "12,300,000", "12.3 million"),
    ],
)
def test_fish_are_whole_and_a_table_has_one_unit(value, cell, in_a_sentence):
    assert (Quantity("run").cell(value), Quantity("run").size(value)) == (cell, in_a_sentence)


def test_an_index_keeps_its_decimals_and_is_not_fish():
    assert Quantity("index", "abundance_index").amount(1.3349) == "1.33"


def test_sizes_are_compared_in_words():
    said = [against(value, 200) for value in (150, 200.5, 230, 900)]
    assert said == ["25% below", "about the same as", "15% above", "4.5 times"]


def test_years_are_joined_into_spans():
    assert year_spans([1998, 1990, 1991, 1992, 1999]) == "1990 to 1992, 1998 and 1999"


def test_a_message_loses_its_field_names_but_not_the_users_own():
    message = "Set `first_year`, or try sibling_linear with sst@return_year-1. Column 'Age_3' is empty."
    assert prose(message) == (
        "Set “first year”, or try linear sibling regression with sst 1 year before the return year. "
        "Column 'Age_3' is empty."
    )


def test_a_title_names_only_the_options_that_were_changed():
    titles = [full_title(MODELS["naive"](years=years).model_dump(mode="json")) for years in (5, 2)]
    assert titles == ["recent average", "recent average (years averaged: 2)"]
