"""How a check names a value and what is usual."""

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.results.result import CheckCode, DataCheck
from salmoncast.domain.series import Floats, Series
from salmoncast.domain.wording.words import figure

USUAL_SHARE = 0.8
"""The usual range holds this share of the other years."""
CONFIRM = "Correct it, or mark it `confirmed` if it is right."


def usual_range(others: Floats, value: float) -> tuple[float, float] | None:
    """None where it holds the `value`, since it would then not show what is wrong."""
    known = others[~np.isnan(others)]
    if not len(known):
        return None
    lower, upper = np.quantile(known, [(1 - USUAL_SHARE) / 2, (1 + USUAL_SHARE) / 2]).tolist()
    return None if lower <= value <= upper else (lower, upper)


def make_check(
    code: CheckCode,
    series: Series,
    year: int,
    age: Age | None,
    value: float,
    others: Floats,
    finding: str,
    advice: str = CONFIRM,
    besides: str = "",
) -> DataCheck:
    """`finding` follows the value in a sentence, and `others` are the values that show what is usual.

    `besides` has any further sentences on what was seen, each after a space.
    """
    ends = usual_range(others, value)
    lower, upper = ends or (None, None)
    usual = f" The usual range is {figure(ends[0])} to {figure(ends[1])}." if ends else ""
    age = age and series.stored_label(year, age)
    what = f"age {age}" if age else "the total" if series.ages else "the value"
    seen = f"In {series.name} for {year}, {what} is {figure(value)}{finding}.{usual}{besides}"
    return DataCheck(
        code=code,
        series=series.name,
        year=year,
        age=str(age) if age else None,
        value=value,
        usual_lower=lower,
        usual_upper=upper,
        message=f"{seen} {advice}",
        finding=seen,
    )
