"""A stock's method, given as a file."""

import json

import pytest

import salmoncast
from tests.support import EXAMPLES

TAKU = EXAMPLES / "taku_returns.csv"
METHOD = {
    "model": {"name": "sibling_power"},
    "ages": ["1.3", "1.4"],
    "first_year": 1998,
    "exclude_years": [2005],
}


@pytest.fixture
def saved(tmp_path):
    path = tmp_path / "method.json"
    path.write_text(json.dumps(METHOD | {"refresh": True}), encoding="utf-8-sig")
    return path


def test_it_gives_the_forecast_of_its_fields_and_keywords_override_it(saved):
    assert salmoncast.forecast(TAKU, method=saved) == salmoncast.forecast(TAKU, **METHOD)
    assert [age.age for age in salmoncast.forecast(TAKU, method=saved, ages=["1.3"]).ages] == ["1.3"]


def test_a_hindcast_tries_it_beside_the_other_models(saved):
    result = salmoncast.hindcast(TAKU, method=saved, models=["naive"])
    assert [one.label for one in result.models] == ["sibling_power", "naive"]
    assert 2005 not in result.common_years


@pytest.mark.parametrize(
    ("content", "cause"),
    [("{", "not valid JSON"), ("[]", "one JSON object"), ('{"name": "naive"}', "not a stock's method")],
)
def test_another_kind_of_file_is_refused(saved, content, cause):
    saved.write_text(content)
    with pytest.raises(salmoncast.SalmoncastError, match=cause):
        salmoncast.forecast(TAKU, method=saved)
