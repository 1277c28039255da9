"""The workings of an agency's own method, as users get them: its equations, and its tables of candidates."""

from typing import Literal

from pydantic import Field

from salmoncast.domain.results.records import Record

Response = Literal["log", "count", "log_per_spawner"]
ErrorScore = Literal["mape", "rmse", "mae", "maape", "mean_abs_log_error"]
CandidateScore = Literal[ErrorScore, "aicc"]
Weights = Literal["inverse", "equal", "aicc"]
Odds = Literal["model", "record"]


class Coefficient(Record):
    name: str = Field(
        description="Its term in words, or `intercept`, `trend`, `ar1`, `ma1`, `sar1` and so on."
    )
    kind: Literal["constant", "term", "errors"] = Field(description="The part of the equation that it is in.")
    estimate: float = Field(description="For one that drifts, its value in the year that is forecast.")
    se: float | None = Field(description="Its standard error; null where the fit cannot give one.")
    p_value: float | None = Field(description="Two-sided, of its being zero. It ignores any search.")
    value: float | None = Field(default=None, description="The term's value behind this forecast.")
    drift_sd: float | None = Field(default=None, description="The SD of its yearly step, if it may drift.")


class EquationYear(Record):
    year: int = Field(description="The return year.")
    observed: float = Field(description="In fish.")
    fitted: float = Field(description="In fish, with no correction to the mean.")
    residual: float = Field(description="Observed less fitted, on the scale of the equation.")
    standardised: float | None = Field(description="The residual over its own standard error.")
    leverage: float = Field(description="How far the year's terms lie from the others', from 0 to 1.")
    cooks_distance: float | None = Field(description="How much the coefficients depend on this year.")


class ArimaOrder(Record):
    order: list[int] = Field(description="p, d and q.")
    seasonal: list[int] | None = Field(description="P, D and Q; null where there is no seasonal term.")
    period: int | None = Field(description="Of the seasonal terms, in years.")
    automatic: bool = Field(description="Whether the stepwise search chose it.")


class Equation(Record):
    """One fitted regression."""

    age: str | None = Field(description="The age that was fitted; null for the total.")
    candidate: str | None = Field(default=None, description="Its name in a table of `choices`, if in one.")
    weight: float = Field(default=1.0, description="Its share of that age's forecast, from 0 to 1.")
    text: str = Field(description="The equation in words, with its coefficients.")
    response: str = Field(description="Its left side, in words.")
    scale: Response = Field(description="The scale of the response, and so of the residuals.")
    fitted_by: Literal["least_squares", "arima", "drift"] = Field(description="How it was fitted.")
    arima: ArimaOrder | None = Field(description="The order of its errors.")
    point: float = Field(description="Its own forecast, in fish.")
    point_statistic: Literal["median", "mean"] = Field(description="What kind of figure `point` is.")
    coefficients: list[Coefficient] = Field(description="The constant, the terms, and then the errors'.")
    sigma: float = Field(description="s, the SD of its errors, on the scale of the equation.")
    r_squared: float | None = Field(description="For least squares; uncentred without an intercept.")
    adjusted_r_squared: float | None = Field(description="For least squares.")
    aicc: float | None = Field(description="Null for a model that drifts, or one with too few years.")
    years_fitted: list[int] = Field(description="The return years in the fit.")
    years: list[EquationYear] = Field(description="Each year's residual. Differencing takes the first.")


class Candidate(Record):
    name: str = Field(description="The candidate in words.")
    position: int = Field(description="Its place from 0 among the `candidates`, and then the subsets.")
    model: dict[str, object] = Field(description="The candidate as a request would give it.")
    rank: int | None = Field(description="1 is the best; null for one that was dropped.")
    point: float | None = Field(description="Its own forecast, in fish.")
    score: float | None = Field(
        description="By `rank_by`. `mape` is a percentage; `mae` and `rmse` are fish."
    )
    weight: float = Field(description="Its share of the average, from 0 to 1; 0 if it was not kept.")
    dropped: str | None = Field(description="Why it could not be ranked.")


class Choice(Record):
    """How one `best_of` ranked its candidates."""

    age: str | None = Field(description="The age that was ranked on; null for a total.")
    within: str | None = Field(default=None, description="The candidate that it is, in another table.")
    rank_by: CandidateScore = Field(description="The score that sets the ranks.")
    weights: Weights = Field(description="How those that were kept are weighted.")
    years: list[int] = Field(description="The return years that were scored; none for `aicc`.")
    point: float = Field(description="The weighted average, in fish.")
    tried: int = Field(description="How many candidates there were.")
    ranked: int = Field(description="How many of them could be ranked.")
    kept: int = Field(description="How many are in the average.")
    candidates: list[Candidate] = Field(
        description="Best first, and then those that were dropped. A long search lists only its leaders."
    )


class AgeModel(Record):
    """What forecast one age of a `per_age`."""

    age: str = Field(description="European (`1.3`) or total (`4`).")
    name: str = Field(description="Its model in words.")
    point: float = Field(description="Its forecast, in fish.")
    mape: float | None = Field(description="Of its one-step forecasts of `years`, as a percentage.")
    years: list[int] = Field(description="The recent return years that it could forecast.")


class Workings(Record):
    """How a `regression` with `terms`, a `per_age` or a `best_of` came to its forecast."""

    ages: list[AgeModel] = Field(default=[], description="Each age's model, in a `per_age`.")
    choices: list[Choice] = Field(default=[], description="A table of candidates for each `best_of`.")
    equations: list[Equation] = Field(default=[], description="The regressions that carry most weight.")
