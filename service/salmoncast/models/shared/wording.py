"""The words and warnings that the models share."""

from salmoncast.domain.age import Age
from salmoncast.domain.history import History
from salmoncast.domain.measure import measure_of, noun
from salmoncast.domain.series import COUNTS
from salmoncast.domain.wording.notices import Kind, Notice, Who

OUTSIDE = 0.1
"""A predictor is extrapolated once it passes the fitted ones by this share: of the nearest, for a count,
and of their range, for a covariate."""
SHORT_SERIES = 8
"""A fit on no more years than this earns a warning."""

EXTRAPOLATED = Kind(
    "extrapolated",
    "This year's predictor lies outside the values that were fitted.",
    "{who} is extrapolated: it rests on {coming:size} for {what}, outside the {low:size} to {high:size} that "
    "were fitted.",
)
TINY_COUNTS = Kind(
    "tiny_counts",
    "The data has zeros or tiny counts, which were shifted, left out or given less weight.",
    "{who} has zeros or tiny counts in its data, so a small amount was added before taking logs.",
)
SHORT = Kind(
    "short_series",
    "Few years were fitted, so the intervals are rough.",
    "The series is short: only {years} years were fitted, so the intervals are rough and may be too narrow.",
)
AT_PRIOR_BOUND = Kind(
    "prior_bound",
    "The data press on a bound of a Bayesian model's prior.",
    "{who} presses on the prior's bound of {bound} returns per spawner. Check that returns and spawners are "
    "in the same unit.",
)
CYCLE_FOLLOWED = Kind(
    "cycle_followed",
    "The run has a cycle or a single line, and the model allowed for it unasked.",
    "The stock returns only every other year, so the fit keeps to this year's line.",
)
CYCLE_MISSED = Kind(
    "cycle_missed",
    "The run has a cycle that the model does not allow for.",
    "The {counted} has a {period}-year cycle, {fault}. Set `cycle` to {period}.",
    "The {counted} has a {period}-year cycle, {fault}. A method that follows the cycle would suit it better.",
)


def counted(history: History) -> str:
    """What is forecast, such as `run` or `escapement`."""
    return noun(measure_of(history.target, history.measure))


def subject(history: History, age: Age | None) -> str:
    """The start of a sentence about one age, or about a total."""
    return Who.of(age) if age else f"The {counted(history)}"


def response(history: History, age: Age | None) -> str:
    """An axis label for what is forecast."""
    name = counted(history) if history.target in COUNTS else history.target
    return f"age {age} {name}" if age else name


def shift_warnings(who: str, *shifts: float) -> tuple[Notice, ...]:
    if not any(shifts):
        return ()
    return (TINY_COUNTS(who=who),)


def count_extrapolation(who: str, what: str, coming: float, low: float, high: float) -> tuple[Notice, ...]:
    """A warning if the `coming` count lies outside the fitted ones, which run from `low` to `high`."""
    if low * (1 - OUTSIDE) <= coming <= high * (1 + OUTSIDE):
        return ()
    return (EXTRAPOLATED(who=who, what=what, coming=coming, low=low, high=high),)


def covariate_extrapolation(
    who: str, what: str, coming: float, low: float, high: float
) -> tuple[Notice, ...]:
    """The same for a predictor whose zero means nothing, such as a temperature."""
    margin = OUTSIDE * (high - low)
    return (
        ()
        if low - margin <= coming <= high + margin
        else (EXTRAPOLATED(who=who, what=what, coming=coming, low=low, high=high),)
    )


def short_series_warnings(years: int) -> tuple[Notice, ...]:
    if years > SHORT_SERIES:
        return ()
    return (SHORT(years=years),)
