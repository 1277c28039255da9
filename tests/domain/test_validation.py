"""Every complaint about a request is in plain words."""

import datetime as dt
from typing import Annotated, Literal

import pytest
from pydantic import Field, ValidationError

from salmoncast.domain.errors import Conflict, InvalidInput
from salmoncast.domain.fishery.management import Text
from salmoncast.domain.series import Identifier
from salmoncast.domain.wording.validation import FailsFast, Fault, explained, own_plain, validated
from salmoncast.domain.wording.words import worded


class Order(FailsFast):
    ages: Annotated[tuple[int, ...], Field(min_length=1, max_length=2)] = (4,)
    share: Annotated[float, Field(gt=0, le=0.99, allow_inf_nan=False)] = 0.5
    year: Annotated[int, Field(ge=1800)] = 2000
    draws: Annotated[int, Field(lt=1_000_000)] = 10
    scale: Literal["log", "raw"] = "log"
    day: dt.date | None = None
    name: Text = "A"
    series: Identifier = "a"


@pytest.mark.parametrize(
    ("given", "said"),
    [
        ({"ages": []}, "ages: Give at least 1 item."),
        ({"ages": [1, 2, 3]}, "ages: Give at most 2 items."),
        ({"ages": 4}, "ages: Must be a list."),
        ({"ages": ["old"]}, "ages[0]: Must be a whole number."),
        ({"share": 0}, "share: Must be above 0."),
        ({"share": "half"}, "share: Must be a number."),
        ({"year": 99}, "year: Must be at least 1800."),
        ({"year": 2000.5}, "year: Must be a whole number."),
        ({"draws": 10**7}, "draws: Must be below 1,000,000."),
        ({"scale": "x"}, "scale: Must be 'log' or 'raw'."),
        ({"day": "2025-02-30"}, "day: Must be a day of the calendar, such as 2025-07-04."),
        ({"name": ""}, "name: Write at least 1 character."),
        ({"name": "a\n"}, "name: Text cannot hold control characters."),
        ({"series": "a b"}, "series: Use up to 64 letters"),
    ],
)
def test_a_complaint_is_plain(given, said):
    with pytest.raises(InvalidInput) as refusal:
        validated(Order, given)
    assert str(refusal.value).startswith(said)
    assert str(refusal.value).count(":") == 1


def test_a_broken_bound_is_given_as_a_number_too():
    with pytest.raises(ValidationError) as refusal:
        Order(share=0.995)
    assert explained(refusal.value.errors()) == [Fault("share", "Must be at most 0.99", {"at_most": 0.99})]


def test_an_error_has_words_for_a_person_only_where_they_differ():
    assert own_plain(Conflict(worded("Send `replace`.", "Replace it."))) == "Replace it."
    assert own_plain(Conflict(worded("It is {n}.", n=2))) is own_plain(Conflict("No.")) is None
