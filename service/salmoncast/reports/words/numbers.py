"""Numbers, rounded to what a forecast can support, and the word for what they count."""

import datetime as dt
import math
import re
from collections.abc import Sequence
from dataclasses import dataclass

from salmoncast.domain.measure import Measure, noun
from salmoncast.domain.results.result import Interval
from salmoncast.domain.series import RETURNS
from salmoncast.domain.wording.plurals import number_of
from salmoncast.domain.wording.words import capital, listed, spaced

MILLION = 1e6
MAIN_LEVEL = 0.8
_STAGES: dict[Measure, str] = {
    "run": "before fishing",
    "terminal_run": "before terminal fishing",
    "escapement": "after fishing",
}


@dataclass(frozen=True)
class Quantity:
    """What a result counts."""

    measure: Measure
    series: str = RETURNS

    @classmethod
    def of(cls, measure: Measure, model: dict[str, object]) -> "Quantity":
        return cls(measure, str(model.get("target", RETURNS)))

    @property
    def in_fish(self) -> bool:
        return self.measure != "index"

    @property
    def noun(self) -> str:
        return noun(self.measure) if self.in_fish or self.series == RETURNS else spaced(self.series)

    @property
    def with_stage(self) -> str:
        """As in "the run before fishing", for a sentence about a goal."""
        return f"the {self.noun} {_STAGES.get(self.measure, '')}".strip()

    @property
    def axis(self) -> str:
        return capital(self.noun) + (" (fish)" if self.in_fish else "")

    @property
    def in_unit(self) -> str:
        """The end of a table's caption."""
        return ", in fish" if self.in_fish else ""

    def cell(self, value: float | None) -> str:
        """For a table, where every size is in the same unit. There are no fractions of a fish."""
        if value is None:
            return ""
        return significant(value, whole=self.in_fish)

    def span(self, interval: Interval) -> str:
        return f"{self.cell(interval.lower)} to {self.cell(interval.upper)}"

    def counted(self, value: float) -> str:
        """A size that was observed, which is not rounded as a forecast is."""
        return f"{value:,.0f}" if self.in_fish else f"{value:,.6g}"

    def size(self, value: float) -> str:
        """For a sentence."""
        if MILLION <= abs(float(f"{value:.3g}")) < MILLION**2:
            return f"{significant(value / MILLION)} million"
        return self.cell(value)

    def amount(self, value: float) -> str:
        return self.size(value) + (" fish" if self.in_fish else "")


def significant(value: float | None, whole: bool = False) -> str:
    """Three significant figures."""
    if value is None:
        return ""
    value = float(f"{value:.3g}")
    if value == 0 or (whole and round(value) == 0):
        return "0"
    if not 1e-4 <= abs(value) < 1e15:
        return f"{value:.2e}"
    return f"{value:,.{0 if whole else max(2 - math.floor(math.log10(abs(value))), 0)}f}"


def optional(value: float | None, form: str) -> str:
    return "" if value is None else format(value, form)


def exact(value: float) -> str:
    """For a number that somebody chose, such as a threshold."""
    return f"{value:,.0f}" if value == round(value) else f"{value:,.10g}"


def percent(probability: float) -> str:
    """No forecast is certain, so it never says 0% or 100%."""
    return "under 1%" if probability < 0.01 else "over 99%" if probability > 0.99 else f"{probability:.0%}"


def percent_error(value: float | None, signed: bool = False) -> str:
    """`value` is a percentage already."""
    if value is None:
        return ""
    return f"{round(value):+,}%" if signed and round(value) else f"{round(value):,}%"


def level(value: float) -> str:
    return f"{100 * value:.6g}%"


def main_interval(intervals: Sequence[Interval]) -> Interval | None:
    """The one nearest to 80%."""
    return min(intervals, key=lambda interval: abs(interval.level - MAIN_LEVEL), default=None)


def against(value: float, reference: float) -> str:
    """As in "12% above". The reference is above zero."""
    ratio = value / reference
    if ratio >= 3:
        return f"{ratio:,.{int(ratio < 10)}f} times"
    change = round(100 * (ratio - 1))
    return f"{abs(change)}% {'above' if change > 0 else 'below'}" if change else "about the same as"


def day(date: dt.date) -> str:
    return f"{date:%B} {date.day}"


def years_between(years: Sequence[int], kind: str = "year") -> str:
    """As in "9 years from 2005 to 2014"."""
    if len(years) == 1:
        return f"the {kind} {years[0]}"
    return f"{number_of(len(years), kind)} from {years[0]} to {years[-1]}"


def ages_in_words(ages: Sequence[str]) -> str:
    return f"age{'s' * (len(ages) > 1)} {listed(ages)}"


def region_name(region: str) -> str:
    """An id such as bristol-bay becomes Bristol Bay. A name with capitals or spaces stays as written."""
    return re.sub("[-_]", " ", region).title() if re.fullmatch("[a-z_-]+", region) else region
