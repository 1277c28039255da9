"""A hindcast as users get it. These shapes are stored and served, so fields are only ever added."""

from typing import Literal

from pydantic import Field

from salmoncast.domain.measure import MEASURES_HELP, Measure
from salmoncast.domain.result import (
    AgeEstimate,
    DataCheck,
    Estimate,
    Extended,
    ForecastResult,
    PastRun,
    Provenance,
    Record,
)

Scheme = Literal["expanding", "window", "jackknife"]
RankBy = Literal["mean_abs_log_error", "mape", "mae", "rmse", "crps"]


class Coverage(Record):
    level: float
    coverage: float | None = Field(description="The share of years whose run fell inside the interval.")


class Scores(Extended):
    """Errors are forecast minus observed. Percent and log errors pass over runs of zero."""

    n: int
    mpe: float | None = Field(description="Mean percent error.")
    mape: float | None = Field(description="Mean absolute percent error.")
    max_percent_error: float | None
    min_percent_error: float | None
    max_error: float | None
    min_error: float | None
    mean_error: float | None
    mae: float | None
    rmse: float | None
    mase: float | None = Field(description="MAE over that of last year's run as the forecast.")
    mean_abs_log_error: float | None
    sum_percent_error: float | None
    sum_abs_percent_error: float | None
    rvf: float | None = Field(description="Residual variance in forecasting: squared errors over n - 1.")
    years_best: int = Field(description="Common years in which this model's error was the smallest.")
    years_lowest_rvf: int = Field(description="Common years in which its RVF so far was the lowest.")
    error_autocorrelation: float | None = Field(description="At a lag of one year.")
    crps: float | None = Field(description="Mean continuous ranked probability score.")
    coverage: list[Coverage]


class AgeScores(Record):
    age: str
    scores: Scores


class HindcastAge(AgeEstimate):
    observed: float | None
    percentile: float | None
    fit: dict[str, float | None] = Field(description="Statistics of this age's regression, if it had one.")


class HindcastYear(Estimate):
    year: int
    observed: float
    percentile: float = Field(description="Where the run fell in the forecast distribution, from 0 to 100.")
    ages: list[HindcastAge]
    warnings: list[str]


class SkippedYear(Record):
    year: int
    reason: str


class ModelHindcast(Record):
    model: dict[str, object]
    label: str
    window: int | None
    rank: int | None = Field(description="1 is the best on the common years; null without any.")
    scores: Scores = Field(description="Over all the years that this model forecast.")
    common_scores: Scores = Field(description="Over the common years, on which models are ranked.")
    ages: list[AgeScores]
    years: list[HindcastYear]
    skipped: list[SkippedYear]


class HindcastResult(Extended):
    scheme: Scheme
    rank_by: RankBy
    common_years: list[int] = Field(description="The years forecast by every model that forecast any.")
    models: list[ModelHindcast] = Field(description="In the order asked, each once for each window.")
    warnings: list[str]
    measure: Measure = Field(default="run", description=f"What is counted: {MEASURES_HELP}")
    checks: list[DataCheck] = Field(default=[], description="Possible slips in the data that was used.")
    provenance: Provenance


class ComparedModel(Record):
    model: dict[str, object] = Field(description="With every option, ready to save as the stock's method.")
    label: str = Field(description="Its name, with the options that differ from their defaults.")
    rank: int | None = Field(
        description="1 is the best on the common years; null for a model whose record is too short."
    )
    close_to_best: bool = Field(
        description="Whether the record cannot tell it from the best, or it is the best."
    )
    scores: Scores = Field(description="Over the common years; for a model with no rank, over its own.")
    forecast: ForecastResult = Field(description="Its forecast of the coming year.")
    years: list[HindcastYear] = Field(description="Its forecasts of the years that were scored.")
    warnings: list[str] = Field(description="What to know before relying on this model.")


class LeftOut(Record):
    name: str = Field(description="The model's name.")
    reason: str = Field(description="What it lacks, or how it failed.")


class ComparisonResult(Record):
    """What every model says of the coming year, beside how each has done."""

    year: int = Field(description="The return year that is forecast.")
    measure: Measure = Field(description=f"What is counted: {MEASURES_HELP}")
    ages: list[str] | None = Field(description="The ages that were added up; null for all.")
    rank_by: RankBy = Field(description="The score that sets the ranks.")
    common_years: list[int] = Field(description="The years on which the ranked models are scored.")
    verdict: str = Field(description="Which did best, and whether the record can tell the best apart.")
    models: list[ComparedModel] = Field(description="Best first; then those with no rank.")
    left_out: list[LeftOut] = Field(description="Each model that gave no forecast, and why.")
    history: list[PastRun] = Field(description="The same total in the earlier years where it is whole.")
    warnings: list[str] = Field(description="What to know before relying on the ranks.")
    checks: list[DataCheck] = Field(description="Possible slips in the data that was used.")
    provenance: Provenance = Field(description="What it takes to get the same numbers again.")
