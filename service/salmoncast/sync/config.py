"""The operator's config file."""

import tomllib
from pathlib import Path
from typing import Literal, Self
from zoneinfo import ZoneInfo

from pydantic import Field, SecretStr, model_validator

from salmoncast.domain.errors import InvalidInput, Misconfigured
from salmoncast.domain.model import Options
from salmoncast.domain.series import Identifier, SeriesName
from salmoncast.domain.wording.validation import validated
from salmoncast.forecasting.options import ForecastOptions


class Source(Options):
    url: SecretStr | None = None
    url_env: str | None = Field(default=None, description="The environment variable that holds the URL.")
    time_zone: ZoneInfo | None = Field(
        default=None, description="Where the fish are counted, which decides the day of a timestamp."
    )
    leave_out_today: bool | None = Field(
        default=None,
        description="Whether daily counts wait until their day is over. Unset, they are warned of.",
    )

    @model_validator(mode="after")
    def _given_one_way(self) -> Self:
        if (self.url is None) == (self.url_env is None):
            raise ValueError("give either `url` or `url_env`")
        if self.leave_out_today and not self.time_zone:
            raise ValueError('`leave_out_today` needs `time_zone`, such as "America/Juneau", to know the day')
        return self


class SeriesQuery(Options):
    name: SeriesName
    query: str
    stock: Identifier | None = Field(default=None, description="In place of a `stock` column.")
    shared: bool = Field(default=False, description="Store it as a covariate for all stocks.")
    mode: Literal["replace", "merge"] = "replace"
    most_removed: float = Field(
        default=0.1, ge=0, le=1, description="The share of a stock's rows that one sync may remove."
    )


class SyncConfig(Options):
    name: str = Field(
        default="sync", min_length=1, description="For metrics and events. `read` defaults to the file's own."
    )
    ignore: frozenset[Identifier] = Field(default=frozenset(), description="Stocks that it leaves alone.")
    source: Source
    series: list[SeriesQuery] = Field(min_length=1)
    forecast: ForecastOptions = ForecastOptions()

    @classmethod
    def read(cls, path: Path) -> "SyncConfig":
        try:
            return validated(cls, {"name": path.stem} | tomllib.loads(path.read_text(encoding="utf-8-sig")))
        except (OSError, UnicodeError, tomllib.TOMLDecodeError, InvalidInput) as error:
            raise Misconfigured(f"{path}: {error}") from None
