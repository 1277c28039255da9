"""`salmoncast.reference_points`. A keyword that is left as None takes the API's default."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from salmoncast.domain.wording.validation import validated
from salmoncast.forecasting.reference_points import (
    ReferencePointOptions,
    ReferencePointResult,
    run_reference_points,
)
from salmoncast.forecasting.reference_points.options import SERIES_READ, CurveModel, Line
from salmoncast.local.covariates import Covariates
from salmoncast.local.results import Shown
from salmoncast.local.sources import Source
from salmoncast.local.stock import FROM_THE_FILE, NOT_TAKEN, StockFile, targets_of
from salmoncast.reports.reference_points import reference_point_report, reference_point_summary


class ReferencePoints(Shown, ReferencePointResult):
    """A fit of reference points, with the fields of the API's result."""


def reference_points(
    file: Source,
    *,
    model: CurveModel | None = None,
    ar1: bool | None = None,
    bias_correction: bool | None = None,
    s_max_prior: Mapping[str, float] | None = None,
    age_sample_size: float | None = None,
    goal: float | tuple[float, float] | None = None,
    ages: Sequence[str] | None = None,
    return_age: int | None = None,
    line: Line | None = None,
    first_brood: int | None = None,
    last_brood: int | None = None,
    exclude_broods: Sequence[int] | None = None,
    exclude_years: Sequence[int] | None = None,
    levels: Sequence[float] | None = None,
    draws: int | None = None,
    seed: int | None = None,
    covariates: Covariates | None = None,
    name: str | None = None,
    **hints: Any,
) -> ReferencePoints:
    """Fit a Ricker curve to the stock in a file or a data frame, and give Smsy and the other points.

    Args:
        file: A path or a data frame, with spawners and either recruits or returns.
        model: "brood_table" (the default) takes the counts as exact. "state_space" allows for their errors,
            and for missing years.
        ar1: Whether a brood's good or bad luck carries over to the next. Default: True.
        bias_correction: Whether the points are those of the mean recruits, not the median. Default: True.
        s_max_prior: A lognormal prior on Smax, such as {"median": 200000, "log_sd": 0.8}.
        age_sample_size: For "state_space": the effective number of fish aged in a year. Default: 100.
        goal: The present escapement goal, to set beside the profiles: its lower end, or (lower, upper).
        ages: The ages that count as recruits. Default: all.
        return_age: Years from spawning to return, for a run without ages.
        line: For pink salmon: "odd" or "even".
        first_brood, last_brood, exclude_broods: Which brood years to fit. Default: all.
        exclude_years: Return years whose returns and harvest are not to be used.
        levels: Of the intervals. Default: 0.5, 0.8 and 0.9.
        draws: Posterior draws to keep. Default: 10,000, or 4,000 for "state_space".
        seed: The same seed gives the same numbers.
        covariates: Further series by name, such as {"spawners": "weir.csv"}.
        name: What to call the stock in summaries and memos.
        hints: For reading the file, as `forecast` takes them: species, select, sheet and the rest.

    Raises:
        SalmoncastError: For anything wrong, with the cause and the fix.
    """
    given = {key: value for key, value in (locals() | hints).items() if value is not None and key != "hints"}
    stock, options = StockFile.read(given.pop("file", None), given, "broods")
    targets, _ = targets_of({"goal": options.pop("goal", None)})
    result = run_reference_points(validated(ReferencePointOptions, options), stock.history, targets)
    result.warn(
        *(FROM_THE_FILE(text=text) for text in stock.warnings),
        *(NOT_TAKEN(series=series) for series in stock.extra_series if series not in SERIES_READ),
    )
    return ReferencePoints._of(
        result,
        partial(reference_point_summary, stock.name, result),
        partial(reference_point_report, stock.name, result, stock.stamp()),
        stock.paths,
    )
