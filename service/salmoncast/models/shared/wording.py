"""The words and warnings that the models share."""

from collections.abc import Sequence
from functools import lru_cache

from salmoncast.domain.age import Age
from salmoncast.domain.history import History
from salmoncast.domain.measure import measure_of, noun
from salmoncast.domain.series import COUNTS

OUTSIDE = 0.1
"""A predictor is extrapolated once it passes the fitted ones by this share: of the nearest, for a count,
and of their range, for a covariate."""
SHORT_SERIES = 8
"""A fit on no more years than this earns a warning."""
FEWEST_MERGED = 3


def counted(history: History) -> str:
    """What is forecast, such as `run` or `escapement`."""
    return noun(measure_of(history.target, history.measure))


def subject(history: History, age: Age | None) -> str:
    """The start of a sentence about one age, or about a total."""
    return f"Age {age}" if age else f"The {counted(history)}"


def response(history: History, age: Age | None) -> str:
    """An axis label for what is forecast."""
    name = counted(history) if history.target in COUNTS else history.target
    return f"age {age} {name}" if age else name


def shift_warnings(who: str, *shifts: float) -> tuple[str, ...]:
    if not any(shifts):
        return ()
    return (f"{who} has zeros or tiny counts in its data, so a small amount was added before taking logs.",)


def count_extrapolation(who: str, what: str, coming: float, low: float, high: float) -> tuple[str, ...]:
    """A warning if the `coming` count lies outside the fitted ones, which run from `low` to `high`."""
    if low * (1 - OUTSIDE) <= coming <= high * (1 + OUTSIDE):
        return ()
    return (_extrapolated(who, what, coming, low, high),)


def covariate_extrapolation(who: str, what: str, coming: float, low: float, high: float) -> tuple[str, ...]:
    """The same for a predictor whose zero means nothing, such as a temperature."""
    margin = OUTSIDE * (high - low)
    return () if low - margin <= coming <= high + margin else (_extrapolated(who, what, coming, low, high),)


def short_series_warnings(years: int) -> tuple[str, ...]:
    if years > SHORT_SERIES:
        return ()
    return (
        f"The series is short: only {years} years were fitted, so the intervals are rough and may be too "
        "narrow.",
    )


def merged(warnings: Sequence[str]) -> list[str]:
    """What is said of three or more ages is said once, so that it does not bury the rest."""
    ages: dict[str, list[str]] = {}
    for warning in warnings:
        word, age, claim = warning.split(" ", 2)
        if word == "Age":
            ages.setdefault(claim, []).append(age)
    once = {
        f"Age {age} {claim}": f"Each of ages {', '.join(alike)} {claim}"
        for claim, alike in ages.items()
        if len(alike) >= FEWEST_MERGED
        for age in alike
    }
    return list(dict.fromkeys(once.get(warning, warning) for warning in warnings))


def figure(value: float) -> str:
    """Whole fish, or three digits of a small number."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


@lru_cache(maxsize=4096)  # a hindcast's models and windows repeat one another
def _extrapolated(who: str, what: str, coming: float, low: float, high: float) -> str:
    return (
        f"{who} is extrapolated: it rests on {figure(coming)} for {what}, outside the {figure(low)} to "
        f"{figure(high)} that were fitted."
    )
