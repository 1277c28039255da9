"""What a job is asked: the options of a verb, and the stored stocks to apply it to."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from salmoncast.domain.management import Text
from salmoncast.domain.model import Options
from salmoncast.domain.series import Identifier, SeriesName
from salmoncast.forecasting.options import ForecastOptions, HindcastOptions

MOST_IN_BATCH = 5000
MOST_IN_TOTAL = 100
Revision = Annotated[int, Field(ge=0, le=2**31 - 1)]


class _Pinned(Options):
    covariate_revisions: dict[SeriesName, Revision] = Field(
        default={}, max_length=200, description="Of shared covariates, by name; default the latest."
    )


class _OneStock(_Pinned):
    stock: Identifier
    revision: Revision | None = Field(default=None, description="Of the stock's data; default the latest.")


class _SeveralStocks(Options):
    stocks: list[Identifier] | None = Field(default=None, min_length=1, max_length=MOST_IN_BATCH)
    region: Text | None = Field(default=None, description="Every stock of this region, in place of `stocks`.")

    @model_validator(mode="after")
    def _named_one_way(self) -> Self:
        if (self.stocks is None) == (self.region is None):
            raise ValueError("give either `stocks` or `region`")
        if self.stocks and len(set(self.stocks)) < len(self.stocks):
            raise ValueError("`stocks` has the same stock twice")
        return self


class ForecastRequest(ForecastOptions, _OneStock):
    """Forecast one stock. Only `stock` is required."""


class HindcastRequest(HindcastOptions, _OneStock):
    """Forecast a stock's past years with each model, and score them."""


class RegionalForecastRequest(ForecastOptions, _Pinned, _SeveralStocks):
    """Forecast the sum of several stocks, each with the same model."""

    revisions: dict[Identifier, Revision] = Field(
        default={}, max_length=MOST_IN_TOTAL, description="Of each stock's data; default the latest."
    )


class BatchRequest(ForecastOptions, _SeveralStocks):
    """Forecast each of several stocks with the same options."""
