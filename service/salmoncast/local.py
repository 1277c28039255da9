"""Forecasts and hindcasts of a file, in this process."""

import os
from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from salmoncast.domain.distribution import Distribution
from salmoncast.domain.errors import InvalidInput, SalmoncastError
from salmoncast.domain.history import History
from salmoncast.domain.management import Targets
from salmoncast.domain.model import Options
from salmoncast.domain.result import ForecastResult
from salmoncast.domain.series import Species
from salmoncast.domain.validation import validated
from salmoncast.evaluation.result import HindcastResult
from salmoncast.forecasting.forecast import run_forecast
from salmoncast.forecasting.hindcast import run_hindcast
from salmoncast.forecasting.options import ForecastOptions, HindcastOptions
from salmoncast.tables import MAX_BYTES, ReadOptions, ReadReport, read_table

__all__ = ["SalmoncastError", "forecast", "hindcast"]


def forecast(file: str | os.PathLike[str], **options: Any) -> ForecastResult:
    """Forecast the stock in a file.

    `options` are the fields of a forecast request (`model`, `year`, `ages`, `thresholds`, ...), the hints
    of an import (`select`, `year_type`, ...) and `species`. A model is a name, or a dict with its options.
    Anything wrong raises `SalmoncastError`.
    """
    stock, rest = StockFile.read(file, options)
    return stock.forecast(rest, Targets())[0]


def hindcast(file: str | os.PathLike[str], **options: Any) -> HindcastResult:
    """As `forecast`, with the fields of a hindcast request (`models`, `scheme`, `years`, ...)."""
    stock, rest = StockFile.read(file, options)
    return stock.hindcast(rest, lambda share: None)


class _About(Options):
    species: Species | None = None


@dataclass(frozen=True)
class StockFile:
    name: str
    history: History
    report: ReadReport

    @classmethod
    def read(
        cls, file: str | os.PathLike[str], options: dict[str, Any]
    ) -> tuple["StockFile", dict[str, Any]]:
        """The stock, and the options that were not about reading it."""
        path, rest = Path(file), dict(options)
        hints = validated(
            ReadOptions, {name: rest.pop(name) for name in ReadOptions.model_fields if name in rest}
        )
        species = validated(_About, {"species": rest.pop("species", None)}).species
        try:
            with path.open("rb") as opened:
                content = opened.read(MAX_BYTES + 1)
        except OSError as error:
            raise InvalidInput(f"{path} cannot be read: {error.strerror}.") from None
        reading = read_table(content, hints)
        history = History.of(reading.series, species or reading.report.species)
        return cls(reading.report.stock or path.stem, history, reading.report), rest

    def forecast(self, options: dict[str, Any], targets: Targets) -> tuple[ForecastResult, Distribution]:
        named = {"model": _model(options["model"])} if "model" in options else {}
        request = validated(ForecastOptions, {"year": self.report.forecast_year} | options | named)
        result, distribution, _ = run_forecast(request, self.history, targets)
        result.warnings[:0] = self.report.warnings
        return result, distribution

    def hindcast(self, options: dict[str, Any], progress: Callable[[float], None]) -> HindcastResult:
        named = {"models": [_model(model) for model in options["models"]]} if options.get("models") else {}
        result = run_hindcast(validated(HindcastOptions, options | named), self.history, progress)
        result.warnings[:0] = self.report.warnings
        return result


def _model(model: object) -> object:
    return {"name": model} if isinstance(model, str) else model
