"""How a check names a value and what is usual."""

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.result import CheckCode, DataCheck
from salmoncast.domain.series import Floats, Series

USUAL_SHARE = 0.8
"""The usual range holds this share of the other years."""
CONFIRM = "Correct it, or mark it `confirmed` if it is right."


def number(value: float) -> str:
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def make_check(
    code: CheckCode,
    series: Series,
    year: int,
    age: Age | None,
    value: float,
    others: Floats,
    finding: str,
    advice: str = CONFIRM,
) -> DataCheck:
    """`finding` follows the value in a sentence, and `others` are the values that show what is usual."""
    known = others[~np.isnan(others)]
    lower = upper = None
    usual = ""
    if len(known):
        lower, upper = np.quantile(known, [(1 - USUAL_SHARE) / 2, (1 + USUAL_SHARE) / 2]).tolist()
        usual = f" The usual range is {number(lower)} to {number(upper)}."
    what = f"age {age}" if age else "the total" if series.ages else "the value"
    return DataCheck(
        code=code,
        series=series.name,
        year=year,
        age=str(age) if age else None,
        value=value,
        usual_lower=lower,
        usual_upper=upper,
        message=f"In {series.name} for {year}, {what} is {number(value)}{finding}.{usual} {advice}",
    )
