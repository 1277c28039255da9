"""Models inside models."""

import pytest
from pydantic import TypeAdapter

from salmoncast.models.registry import AnyModel

BAYES = {"name": "sibling_bayes"}
NESTED = {
    "name": "inseason",
    "series": "weir",
    "prior": {"name": "ensemble", "members": [BAYES, {"name": "arima"}, BAYES | {"draws": 400}]},
}


def leaves(model):
    return [leaf for child in model.children() for leaf in leaves(child)] or [model]


@pytest.mark.parametrize("outer", ["ensemble", "inverse_variance"])
def test_a_hindcast_takes_few_draws_at_any_depth(outer):
    model = TypeAdapter(AnyModel).validate_python(NESTED | {"prior": NESTED["prior"] | {"name": outer}})
    assert [getattr(one, "draws", None) for one in leaves(model.for_hindcast())] == [1000, None, 400]
    assert leaves(model)[0].draws == 20_000
    assert model.slow_fits == 1


def test_a_new_target_reaches_every_member():
    model = TypeAdapter(AnyModel).validate_python(NESTED).with_target("spawners")
    assert {one.target for one in (model, model.prior, *leaves(model))} == {"spawners"}
