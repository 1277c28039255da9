"""What the models warn of, and in which words."""

import numpy as np
import pytest
from pydantic import TypeAdapter

from salmoncast.domain.errors import InsufficientData, InvalidInput
from salmoncast.domain.history import History
from salmoncast.models.baseline.time_series import Ets
from salmoncast.models.registry import MODELS, AnyModel
from salmoncast.models.sibling.linear import SiblingLinear
from salmoncast.models.spawner_recruit.curves import SpawnerRecruit
from tests.models.stocks import SST, stock
from tests.support import annual, run, said

INDEX = {"target": "returns", "indicator": "indicator"}


@pytest.mark.parametrize(
    ("options", "series", "year"),
    [
        *(({"name": f"sibling_{form}"}, "returns", 2011) for form in ("linear", "power", "ratio", "dynamic")),
        ({"name": "sibling_bayes", "draws": 100}, "returns", 2011),
        ({"name": "sibling_linear", "covariates": [SST]}, "sst", 2011),
        ({"name": "regression", "covariates": [SST]}, "sst", 2011),
        ({"name": "spawner_recruit"}, "spawners", 2007),
        ({"name": "spawner_recruit", "form": "larkin"}, "spawners", 2005),
        ({"name": "spawner_recruit_bayes", "draws": 100}, "spawners", 2007),
        ({"name": "return_rate"}, "spawners", 2007),
        ({"name": "inverse_variance"}, "spawners", 2007),
        ({"name": "index_regression", **INDEX}, "indicator", 2012),
        ({"name": "index_bayes", **INDEX, "preseason": "preseason", "draws": 100}, "indicator", 2012),
    ],
)
def test_every_regression_warns_when_it_extrapolates_and_only_then(options, series, year):
    def warnings(size):
        data = stock()
        values = [row.value for row in data[series] if row.age is None or str(row.age) == "1.2"]
        data[series] = [
            row._replace(value=size(values)) if row.year == year and str(row.age) in ("None", "1.2") else row
            for row in data[series]
        ]
        return " ".join(said(run(model, History.of(data), 2012, ["1.3"])))

    model = TypeAdapter(AnyModel).validate_python(options)
    assert "extrapolated" in warnings(lambda values: 2 * max(values))
    assert "extrapolated" not in warnings(np.median)


def test_sentences_and_axes_use_the_word_for_what_is_counted():
    history = History.of(stock(), measure="escapement")
    assert run(SiblingLinear(), history).fits[0].response == "age 1.3 escapement"
    with pytest.raises(InsufficientData, match="years with a whole escapement"):
        run(Ets(), History.of({"returns": annual(2000, [5, 6, 7])}, measure="escapement"))
    with pytest.raises(InvalidInput, match="count its escapement"):
        run(SpawnerRecruit(target="harvest"), history, 2012)


@pytest.mark.parametrize("model", MODELS.values())
def test_every_option_is_described(model):
    assert [name for name, field in model.model_fields.items() if not field.description] in ([], ["name"])
