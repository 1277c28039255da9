"""Warnings as codes with values, and their two wordings."""

import re

from salmoncast.domain.age import Age
from salmoncast.domain.history import History
from salmoncast.domain.results.records import NoticeResult
from salmoncast.domain.wording.notices import Kind, Who, frame, merged
from salmoncast.forecasting.forecast import Targets, run_forecast
from salmoncast.forecasting.options import ForecastOptions
from tests.domain.notices_page import kinds, page
from tests.models.stocks import SST, stock
from tests.support import ROOT

RARE = Kind("rare", "", "{who} is rare: see `first_year`.", "{who} is rare.")
LATE = Kind("late", "", "{who} is late in {series!r}.")


def test_the_manual_lists_every_code():
    assert (ROOT / "docs/notices.md").read_text() == page(), "run `make openapi`"


def test_a_code_has_one_meaning():
    meanings = {(kind.code, kind.meaning) for kind in kinds()}
    assert len(meanings) == len(dict(meanings)) > 40


def test_no_wording_for_people_names_a_field():
    templates = [re.sub(r"\{.*?\}", "", kind.plain or kind.text) for kind in kinds()]
    assert [text for text in templates if "`" in text or "_" in text] == []


def test_what_is_said_of_several_ages_is_said_once():
    rare, late = (lambda age: RARE(who=Who.of(Age(age)))), LATE(who=Who.of(Age(4)), series="weir")
    said = [notice.plain for notice in merged([rare(3), late, rare(5), RARE(who="The run"), rare(6)])]
    assert said == ["Each of ages 3, 5, 6 is rare.", "Age 4 is late in 'weir'.", "The run is rare."]


def test_a_warning_that_is_passed_on_keeps_its_code_age_and_fields():
    notice = frame("{stock}: {notice}")(stock="taku", notice=RARE(who=Who.of(Age(4))))
    assert NoticeResult.of(notice).model_dump() == {
        "code": "rare",
        "message": "taku: Age 4 is rare: see `first_year`.",
        "plain": "taku: Age 4 is rare.",
        "age": "4",
        "fields": ["first_year"],
        "stock": "taku",
    }


def test_a_users_own_words_are_never_reworded():
    assert "'sibling_power'" in LATE(who="The run", series="sibling_power").plain


def test_a_result_has_each_warning_for_both_readers():
    data = stock()
    data["sst"] = [row._replace(value=9) if row.year == 2011 else row for row in data["sst"]]
    model = {"name": "ensemble", "members": [{"name": "sibling_linear", "covariates": [SST]}]}
    result = run_forecast(ForecastOptions(model=model, year=2012), History.of(data), Targets()).result
    assert [notice.message for notice in result.notices] == result.warnings
    notice = next(notice for notice in result.notices if notice.age == "1.3")
    assert notice.code == "extrapolated"
    assert "sibling_linear" in notice.message and "sst@return_year-1" in notice.message
    assert "linear sibling regression" in notice.plain and "sst 1 year before the return year" in notice.plain
    assert not re.search("[`@_]", notice.plain + result.members[0].title)
