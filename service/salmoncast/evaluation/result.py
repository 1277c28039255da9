"""A hindcast as users get it. These shapes are stored and served, so fields are only ever added."""

from typing import Literal

from pydantic import Field

from salmoncast.domain.result import AgeEstimate, Estimate, Provenance, Record

Scheme = Literal["expanding", "window", "jackknife"]
RankBy = Literal["mean_abs_log_error", "mape", "mae", "rmse", "crps"]


class Coverage(Record):
    level: float
    coverage: float | None = Field(description="The share of years whose run fell inside the interval.")


class Scores(Record):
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


class HindcastResult(Record):
    scheme: Scheme
    rank_by: RankBy
    common_years: list[int] = Field(description="The years forecast by every model that forecast any.")
    models: list[ModelHindcast] = Field(description="In the order asked, each once for each window.")
    warnings: list[str]
    provenance: Provenance
