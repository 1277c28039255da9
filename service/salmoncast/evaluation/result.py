"""Hindcasts and comparisons as users get them. They are stored and served, so fields are only ever added."""

from typing import TYPE_CHECKING, Literal, Self

from pydantic import Field, model_validator

from salmoncast.domain.measure import MEASURES_HELP, Measure, measure_of
from salmoncast.domain.results.records import Extended, Record, Title, Warned
from salmoncast.domain.results.result import DataCheck, ForecastResult, PastRun, Provenance
from salmoncast.evaluation.rows import HindcastYear as HindcastYear
from salmoncast.evaluation.rows import YearRows, Years

Scheme = Literal["expanding", "window", "jackknife"]
RankBy = Literal["mean_abs_log_error", "mape", "mae", "rmse", "crps"]


class Coverage(Record):
    level: float = Field(description="The interval's probability, such as 0.8.")
    coverage: float | None = Field(description="The share of years whose run fell inside the interval.")


class Scores(Extended):
    """Errors are forecast minus observed. A score is null where there are too few years for it."""

    n: int = Field(description="The years that were scored.")
    n_percent: int | None = Field(
        default=None, description="The years behind the percent scores, which pass over runs of zero."
    )
    mpe: float | None = Field(description="Mean percent error.")
    mape: float | None = Field(description="Mean absolute percent error.")
    max_percent_error: float | None = Field(description="The worst overforecast, in percent.")
    min_percent_error: float | None = Field(description="The worst underforecast, in percent.")
    max_error: float | None = Field(description="The worst overforecast, in fish.")
    min_error: float | None = Field(description="The worst underforecast, in fish.")
    mean_error: float | None = Field(description="The bias, in fish.")
    mae: float | None = Field(description="Mean absolute error, in fish.")
    rmse: float | None = Field(description="Root mean squared error, in fish.")
    mase: float | None = Field(description="MAE over that of last year's run as the forecast.")
    mean_abs_log_error: float | None = Field(
        description="Mean of |ln(forecast / observed)| over every year. A run of zero counts as one fish."
    )
    sum_percent_error: float | None = Field(description="The percent errors added up.")
    sum_abs_percent_error: float | None = Field(description="The absolute percent errors added up.")
    rvf: float | None = Field(
        description="Residual variance in forecasting: squared errors over n - 1, in fish squared."
    )
    years_best: int = Field(description="Common years in which this model's error was the smallest.")
    years_lowest_rvf: int = Field(description="Common years in which its RVF so far was the lowest.")
    error_autocorrelation: float | None = Field(description="At a lag of one year, from -1 to 1.")
    crps: float | None = Field(
        description="Mean continuous ranked probability score up to ten times the record run, in fish."
    )
    coverage: list[Coverage] = Field(description="How often each interval held.")

    @classmethod
    def of_no_years(cls) -> Self:
        counts = dict.fromkeys(("n", "n_percent", "years_best", "years_lowest_rvf"), 0)
        return cls.model_validate(dict.fromkeys(cls.model_fields) | counts | {"coverage": []})


class AgeScores(Record):
    age: str = Field(description="European (`1.3`) or total (`4`).")
    scores: Scores = Field(description="Over the years in which this age was forecast and counted.")


class SkippedYear(Record):
    year: int = Field(description="The return year.")
    reason: str = Field(description="Why it could not be forecast or scored.")


class ModelHindcast(Record):
    model: dict[str, object] = Field(description="With every option resolved.")
    label: str = Field(description="Its name, with the options that differ from their defaults.")
    window: int | None = Field(description="The years in each fit, for scheme `window`.")
    rank: int | None = Field(description="1 is the best on the common years; null without any.")
    scores: Scores = Field(description="Over all the years that this model forecast.")
    common_scores: Scores = Field(description="Over the common years, on which models are ranked.")
    ages: list[AgeScores] = Field(description="The scores of each age.")
    years: Years = Field(description="Each year that was forecast and scored.")
    skipped: list[SkippedYear] = Field(description="The other years.")

    if not TYPE_CHECKING:  # a type checker would take any name for an attribute

        def __getattribute__(self, name: str) -> object:
            """Callers are promised a real list of years. It is made when they first ask for it."""
            value = super().__getattribute__(name)
            if name == "years" and isinstance(value, YearRows):
                value = self.__dict__[name] = list(value)
            return value


class HindcastResult(Warned):
    """How each model would have done in past years. Sizes are in fish, or in an index's own unit."""

    scheme: Scheme = Field(description="Which other years each forecast was fitted on.")
    rank_by: RankBy = Field(description="The score that sets the ranks.")
    common_years: list[int] = Field(description="The years forecast by every model that forecast any.")
    models: list[ModelHindcast] = Field(description="In the order asked, each once for each window.")
    measure: Measure = Field(default="run", description=f"What is counted: {MEASURES_HELP}")
    checks: list[DataCheck] = Field(default=[], description="Possible slips in the data that was used.")
    provenance: Provenance = Field(description="What it takes to get the same numbers again.")

    @model_validator(mode="after")
    def _measure_of_an_older_result(self) -> Self:
        if "measure" not in self.model_fields_set and self.models:
            self.measure = measure_of(str(self.models[0].model["target"]), "run")
        return self


class ComparedModel(Warned):
    model: dict[str, object] = Field(description="With every option, ready to save as the stock's method.")
    label: str = Field(description="Its name, with the options that differ from their defaults.")
    settings: list[str] | None = Field(default=None, description="Those options in words, for a page.")
    rank: int | None = Field(
        description="1 is the best on the common years; null for a model whose record is too short."
    )
    close_to_best: bool = Field(
        description="Whether the record cannot tell it from the best, or it is the best."
    )
    scores: Scores = Field(description="Over the common years; for a model with no rank, over its own.")
    forecast: ForecastResult = Field(description="Its forecast of the coming year.")
    years: Years = Field(description="Its forecasts of the years that were scored.")


class LeftOut(Record):
    name: str = Field(description="The model's name.")
    label: str | None = Field(default=None, description="Its name and options, if it was tried.")
    reason: str = Field(description="What it lacks, or how it failed.")
    reason_plain: Title = None


class ComparisonResult(Warned):
    """What every model says of the coming year, beside how each has done."""

    year: int = Field(description="The return year that is forecast.")
    measure: Measure = Field(description=f"What is counted: {MEASURES_HELP}")
    ages: list[str] | None = Field(description="The ages that were added up; null for all.")
    rank_by: RankBy = Field(description="The score that sets the ranks.")
    common_years: list[int] = Field(description="The years on which the ranked models are scored.")
    verdict: str = Field(description="Which did best, and whether the record can tell the best apart.")
    verdict_plain: Title = None
    models: list[ComparedModel] = Field(description="Best first; then those with no rank.")
    left_out: list[LeftOut] = Field(description="Each model that gave no forecast, and why.")
    history: list[PastRun] = Field(description="The same total in the earlier years where it is whole.")
    checks: list[DataCheck] = Field(description="Possible slips in the data that was used.")
    provenance: Provenance = Field(description="What it takes to get the same numbers again.")
