"""What a job is asked: the options of a verb, and the stored stocks to apply it to."""

from typing import Annotated, Any, Self, TypeVar, cast

from pydantic import Field, model_validator

from salmoncast.domain.fishery.management import Text
from salmoncast.domain.model import Options
from salmoncast.domain.series import Identifier, SeriesName
from salmoncast.forecasting.options import (
    ComparisonOptions,
    DataChoice,
    ForecastOptions,
    HindcastOptions,
    Method,
)
from salmoncast.forecasting.reference_points import ReferencePointOptions

MOST_IN_BATCH = 5000
MOST_IN_TOTAL = 100
Revision = Annotated[int, Field(ge=0, le=2**31 - 1)]


class _Pinned(Options):
    covariate_revisions: dict[SeriesName, Revision] = Field(
        default={}, max_length=200, description="Of shared covariates, by name; default the latest."
    )


class _OneStockAlone(Options):
    stock: Identifier = Field(description="The stock's id.")
    revision: Revision | None = Field(default=None, description="Of the stock's data; default the latest.")


class _OneStock(_OneStockAlone, _Pinned):
    pass


class _SeveralStocks(Options):
    stocks: list[Identifier] | None = Field(
        default=None, min_length=1, max_length=MOST_IN_BATCH, description="The stocks' ids."
    )
    region: Text | None = Field(default=None, description="Every stock of this region, in place of `stocks`.")

    @model_validator(mode="after")
    def _named_one_way(self) -> Self:
        if (self.stocks is None) == (self.region is None):
            raise ValueError("give either `stocks` or `region`")
        if self.stocks and len(set(self.stocks)) < len(self.stocks):
            raise ValueError("`stocks` has the same stock twice")
        return self


class ForecastRequest(ForecastOptions, _OneStock):
    """Forecast one stock. Only `stock` is required. What is left out comes from the stock's method."""


class HindcastRequest(HindcastOptions, _OneStock):
    """Forecast a stock's past years with each model, and score them."""


class ComparisonRequest(ComparisonOptions, _OneStock):
    """Forecast a stock's coming year with every model that its data allows, and score each on past years."""


class ReferencePointRequest(ReferencePointOptions, _OneStockAlone):
    """Fit a Ricker curve to a stock's spawners and recruits. Only `stock` is required."""


class RegionalForecastRequest(ForecastOptions, _Pinned, _SeveralStocks):
    """Forecast the sum of several stocks, each by its own method for what is left out here."""

    name: Text | None = Field(default=None, description="What the total is called. By default, its `region`.")
    stock_methods: dict[Identifier, Method] = Field(
        default={},
        max_length=MOST_IN_TOTAL,
        description="Whole methods for single stocks, by id. They win over all else.",
    )
    revisions: dict[Identifier, Revision] = Field(
        default={}, max_length=MOST_IN_TOTAL, description="Of each stock's data; default the latest."
    )


class BatchRequest(ForecastOptions, _SeveralStocks):
    """Forecast each of several stocks by its own method for what is left out here."""


class StockMethod(Method):
    """How a stock is forecast. A request takes from it whatever it leaves out."""

    refresh: bool = Field(
        default=False, description="Whether a change to the data that it reads queues a new forecast."
    )


JobRequest = (
    ForecastRequest | HindcastRequest | ComparisonRequest | RegionalForecastRequest | ReferencePointRequest
)
REQUESTS: dict[str, type[JobRequest]] = {
    "forecast": ForecastRequest,
    "hindcast": HindcastRequest,
    "comparison": ComparisonRequest,
    "regional_forecast": RegionalForecastRequest,
    "reference_point": ReferencePointRequest,
}
"""By the job's kind."""
R = TypeVar("R", bound=Method | HindcastRequest | ComparisonRequest)


def given(request: Options, fields: type[Options]) -> dict[str, Any]:
    """Those of another class's fields that the request sets."""
    return {name: getattr(request, name) for name in fields.model_fields if name in request.model_fields_set}


def with_method(request: R, method: Method | None) -> R:
    """The request, with the stock's method for what it leaves out.

    The method's ages and years are of its own target, so a request for another series does not get them.
    """
    if method is None:
        return request
    taken: dict[str, Any] = {name: getattr(method, name) for name in DataChoice.model_fields}
    named = request.methods if request.model_fields_set & {"model", "models"} else []
    if named and named[0].target != method.model.target:
        return request
    if isinstance(request, Method):
        taken["model"] = method.model
    elif isinstance(request, ComparisonRequest) and not request.models:
        taken["also"] = method.model
    elif method.model.target != request.methods[0].target:
        return request
    left_out = {name: value for name, value in taken.items() if name not in request.model_fields_set}
    return cast("R", request.model_copy(update=left_out))
