"""`salmoncast.forecast`, `hindcast` and `compare`. A keyword that is left as None takes the API's default."""

import difflib
import inspect
import os
from collections.abc import Callable, Mapping, Sequence
from functools import wraps
from typing import Any, Literal, ParamSpec, TypeVar

from salmoncast.domain.age import AgeRule
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.measure import Measure
from salmoncast.domain.progress import listening
from salmoncast.domain.results.workings import Odds
from salmoncast.domain.series import Species
from salmoncast.evaluation.result import RankBy, Scheme
from salmoncast.forecasting.aim import Progress
from salmoncast.local.covariates import Covariates, Timing
from salmoncast.local.method import MethodSource, with_method
from salmoncast.local.results import Comparison, Forecast, Hindcast
from salmoncast.local.rule import RuleSource
from salmoncast.local.sources import MappingSource, Source
from salmoncast.local.stock import StockFile
from salmoncast.tables.options import AgeNotation, DateOrder, DecimalMark, Unit, YearType

ModelChoice = str | Mapping[str, Any]
Goal = float | tuple[float, float]
P = ParamSpec("P")
R = TypeVar("R")

_SHARED_HELP = """
        file: A path (CSV, TSV, xlsx, xls or ods), or a pandas or Polars data frame laid out as a file is.
        method: A file that the workbench saved, or a dict of a stock's method. Other keywords override it.
        ages: The ages to add up, such as ["1.3", "1.4"]. Default: all.
        first_year: The first year of returns to use.
        exclude_years: Return years to leave out of every fit.
        odds: "record" takes the intervals and odds from the model's past errors. Default: "model".
        levels: Of the intervals. Default: 0.5, 0.8 and 0.9.
        seed: For models that draw random numbers.
        covariates: Further series by name, each a path, a frame or a dict of values by year.
        timing: When the covariates act on the fish: "first_ocean_year", "brood_year", "return_year-1" or
            "prelagged". A dict gives one for each series.
        name: What to call the stock in summaries and memos.
        measure: What the returns count, if the file does not say.
        mapping: How to read the file, with no guessing: the path of a mapping file, or a dict.
        write_mapping: A .json path, to write how the file was read, or a draft if it cannot be read.
        species, select, sheet, year_type and the rest: Hints for reading the file, as an import takes them.

    Raises:
        SalmoncastError: For anything wrong, with the cause and the fix.
    """


def _public(function: Callable[P, R]) -> Callable[P, R]:
    """Completes the help, and makes a mistyped keyword the same kind of error as any other mistake."""
    known = list(inspect.signature(function).parameters)

    @wraps(function)
    def checked(*arguments: P.args, **keywords: P.kwargs) -> R:
        for keyword in keywords:
            if keyword not in known:
                near = "".join(
                    f" Did you mean `{one}`?" for one in difflib.get_close_matches(keyword, known, 1)
                )
                raise InvalidInput(f"{keyword}: Unknown field; check its spelling.{near}")
        return function(*arguments, **keywords)

    checked.__doc__ = (function.__doc__ or "").rstrip() + _SHARED_HELP
    return checked


@_public
def forecast(
    file: Source,
    *,
    model: ModelChoice | None = None,
    method: MethodSource | None = None,
    year: int | None = None,
    thresholds: Sequence[float] | None = None,
    targets: Mapping[str, float] | None = None,
    goal: Goal | None = None,
    goal_ages: Sequence[str] | None = None,
    rule: RuleSource | None = None,
    rule_at: Sequence[float] | None = None,
    catch_cv: float | None = None,
    loss_rate: float | None = None,
    blend: str | None = None,
    quantiles: Sequence[float] | None = None,
    progress: Progress | None = None,
    ages: Sequence[str] | None = None,
    first_year: int | None = None,
    exclude_years: Sequence[int] | None = None,
    odds: Odds | None = None,
    levels: Sequence[float] | None = None,
    seed: int | None = None,
    covariates: Covariates | None = None,
    timing: Timing | None = None,
    name: str | None = None,
    measure: Measure | None = None,
    species: Species | None = None,
    mapping: MappingSource | None = None,
    write_mapping: str | os.PathLike[str] | None = None,
    select: str | None = None,
    sheet: str | None = None,
    year_type: YearType | None = None,
    columns: Sequence[str] | None = None,
    unit: Unit | None = None,
    series: str | None = None,
    age_notation: AgeNotation | None = None,
    freshwater_age: int | None = None,
    age_rule: AgeRule | None = None,
    season_year: Literal["start", "end"] | None = None,
    missing: Sequence[str] | None = None,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    date_order: DateOrder | None = None,
) -> Forecast:
    """Forecast the stock in a file or a data frame.

    Args:
        model: A name, or a dict with `name` and options. Default: "ensemble".
        year: Default: the year after the last return.
        thresholds: Sizes to give the odds of.
        targets: The same with names, such as {"Directed fishing": 33900}.
        goal: The escapement goal: its lower end, or (lower, upper).
        goal_ages: The ages that the targets and goal count, if not those of the forecast.
        rule: A harvest rule's tiers, such as [{"name": "All", "from": 0, "escapement": 19000}], or the path
            of a JSON file that holds them or a stock's whole targets.
        rule_at: Further runs to apply the rule to.
        catch_cv: The error in hitting a planned catch: its SD over its mean.
        loss_rate: The share of uncaught fish that die before they spawn.
        blend: The series that holds your own forecasts, to mix with the default model's.
        quantiles: The probabilities whose quantiles to give.
        progress: Called now and then with the share of a long search that is done.
    """
    stock, options = _read(locals())
    with listening(progress or _unwatched):
        return stock.forecast(options)


@_public
def hindcast(
    file: Source,
    *,
    models: Sequence[ModelChoice] | None = None,
    method: MethodSource | None = None,
    columbia: Mapping[str, Any] | None = None,
    scheme: Scheme | None = None,
    windows: Sequence[int] | None = None,
    years: Sequence[int] | None = None,
    rank_by: RankBy | None = None,
    progress: Progress | None = None,
    ages: Sequence[str] | None = None,
    first_year: int | None = None,
    exclude_years: Sequence[int] | None = None,
    odds: Odds | None = None,
    levels: Sequence[float] | None = None,
    seed: int | None = None,
    covariates: Covariates | None = None,
    timing: Timing | None = None,
    name: str | None = None,
    measure: Measure | None = None,
    species: Species | None = None,
    mapping: MappingSource | None = None,
    write_mapping: str | os.PathLike[str] | None = None,
    select: str | None = None,
    sheet: str | None = None,
    year_type: YearType | None = None,
    columns: Sequence[str] | None = None,
    unit: Unit | None = None,
    series: str | None = None,
    age_notation: AgeNotation | None = None,
    freshwater_age: int | None = None,
    age_rule: AgeRule | None = None,
    season_year: Literal["start", "end"] | None = None,
    missing: Sequence[str] | None = None,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    date_order: DateOrder | None = None,
) -> Hindcast:
    """Forecast past years with each model, and rank the models.

    Args:
        models: Names, or dicts with `name` and options. Default: "ensemble" and "naive".
        columbia: A dict with `recovery_rate` and `covariates`, to add the Columbia's M1 to M16.
        scheme: Fit each year on all earlier years (the default), on a window of them, or on all others.
        windows: Their lengths in years.
        years: The years to forecast. Default: all that can be scored.
        rank_by: Default: "mean_abs_log_error".
        progress: Called now and then with the share of the work that is done.
    """
    stock, options = _read(locals())
    return stock.hindcast(options, progress or _unwatched)


@_public
def compare(
    file: Source,
    *,
    models: Sequence[ModelChoice] | None = None,
    method: MethodSource | None = None,
    year: int | None = None,
    thresholds: Sequence[float] | None = None,
    targets: Mapping[str, float] | None = None,
    goal: Goal | None = None,
    goal_ages: Sequence[str] | None = None,
    rank_by: RankBy | None = None,
    progress: Progress | None = None,
    ages: Sequence[str] | None = None,
    first_year: int | None = None,
    exclude_years: Sequence[int] | None = None,
    odds: Odds | None = None,
    levels: Sequence[float] | None = None,
    seed: int | None = None,
    covariates: Covariates | None = None,
    timing: Timing | None = None,
    name: str | None = None,
    measure: Measure | None = None,
    species: Species | None = None,
    mapping: MappingSource | None = None,
    write_mapping: str | os.PathLike[str] | None = None,
    select: str | None = None,
    sheet: str | None = None,
    year_type: YearType | None = None,
    columns: Sequence[str] | None = None,
    unit: Unit | None = None,
    series: str | None = None,
    age_notation: AgeNotation | None = None,
    freshwater_age: int | None = None,
    age_rule: AgeRule | None = None,
    season_year: Literal["start", "end"] | None = None,
    missing: Sequence[str] | None = None,
    encoding: str | None = None,
    decimal: DecimalMark | None = None,
    date_order: DateOrder | None = None,
) -> Comparison:
    """Set each model's forecast of the coming year beside how it has done in past years.

    Args:
        models: Names, or dicts with `name` and options. Default: every model that the data allows.
        year: Default: the year after the last return.
        thresholds, targets, goal, goal_ages: What to give each model's odds of, as in `forecast`.
        rank_by: Default: "mean_abs_log_error".
        progress: Called now and then with the share of the work that is done.
    """
    stock, options = _read(locals())
    return stock.compare(options, progress or _unwatched)


def _read(arguments: Mapping[str, Any]) -> tuple[StockFile, dict[str, Any]]:
    given = {name: value for name, value in arguments.items() if value is not None}
    given.pop("progress", None)
    file = given.pop("file", None)
    return StockFile.read(file, with_method(given, several="models" in arguments))


def _unwatched(share: float) -> None:
    pass
