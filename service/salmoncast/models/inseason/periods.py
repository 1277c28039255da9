"""Tells counts by week or period from single days with gaps between them, and shares the former out."""

from typing import Literal, NamedTuple

import numpy as np

from salmoncast.domain.errors import Ambiguous
from salmoncast.domain.series import Floats, Ints, Mask
from salmoncast.domain.wording.words import worded

DatedBy = Literal["day", "period_end", "period_start"]

WEEK, LONGEST_PERIOD = 7, 31
WIDE_STEP = 4
"""Values this many days apart may well be sums. Closer ones are single days unless the runs say otherwise."""
STEADY = 0.6
"""Values are evenly spaced if this share of their steps are the same."""
FEWEST_STEPS = 2
FEWEST_DAILY_SEASONS = 3
ABOUT_THE_RUN = 1.25
"""A sum within this factor of the run could be a full count of it."""
WORTH_ASKING = 0.05
"""The share of a usual season that must hang on the reading."""
BEYOND_RECORD = 2
"""A reading that makes a season this many times the largest on record is not believed."""


class Spacing(NamedTuple):
    """One season's values, with the days that each would cover if it were a sum."""

    days: Ints
    values: Floats
    lengths: Ints
    step: int
    """The usual length."""
    even: bool

    @classmethod
    def of(cls, season: Floats, stated: DatedBy | None = None, lone_step: int = 1) -> "Spacing":
        """`days` are the periods' last. Unless sums are `stated`, a gap among daily values is no period."""
        days = np.flatnonzero(~np.isnan(season))
        steps = np.diff(days)
        if not len(steps):
            step, even, lengths = lone_step, True, np.full(len(days), lone_step)
        else:
            step = int(np.sort(steps)[len(steps) // 2 - (len(steps) % 2 == 0)])
            even = bool(np.mean(steps == step) >= STEADY)
            skipped = (steps > LONGEST_PERIOD) | (even & (step > 1) & (steps % step == 0))
            spans = np.where(skipped, min(step, LONGEST_PERIOD), steps)
            if step == 1 and not stated:
                alike = (steps[1:] == steps[:-1]) & (steps[1:] >= WIDE_STEP)
                spans = np.where(np.append(alike, False) | np.append(False, alike), spans, 1)
            if stated == "period_start":
                lengths = np.append(spans, step if even and step > 1 else spans[-1])
            else:
                lengths = np.append(min(step, LONGEST_PERIOD), spans)
        values = season[days]
        if stated == "period_start":
            days = np.minimum(days + lengths - 1, len(season) - 1)
        return cls(days, values, np.minimum(lengths, days + 1), step, even)

    @property
    def spaced(self) -> bool:
        return bool((self.lengths > 1).any())

    @property
    def covered(self) -> Ints:
        """Every day of every period."""
        back = np.repeat(np.cumsum(self.lengths), self.lengths) - 1 - np.arange(self.lengths.sum())
        return np.asarray(np.repeat(self.days, self.lengths) - back)

    @property
    def sums(self) -> tuple[float, float]:
        """Of the season, if its values are sums, and if they are single days that stand for the rest."""
        return float(self.values.sum()), float(self.values @ self.lengths)

    def until(self, day: int) -> "Spacing":
        over = self.days <= day
        return self._replace(days=self.days[over], values=self.values[over], lengths=self.lengths[over])

    def shared_out(self, size: int, smooth: bool = False) -> Floats:
        """Day by day: evenly, or along a `smooth` curve. Either way each period keeps its sum."""
        season = np.full(size, np.nan)
        if smooth and self.spaced and len(self.days) > 1:
            from scipy.interpolate import PchipInterpolator  # slow to import

            passed = PchipInterpolator(
                np.append(0, self.lengths.cumsum()), np.append(0, self.values.cumsum())
            )
            season[self.covered] = np.diff(passed(np.arange(self.lengths.sum() + 1)))
        else:
            season[self.covered] = np.repeat(self.values / self.lengths, self.lengths)
        return season


def summed_seasons(series: str, seasons: list[Spacing], catches: Floats, runs: Floats) -> Mask:
    """Which of the earlier seasons hold sums. Each reading gives a season's total, and its run tells."""
    spaced = np.array([one.spaced and len(one.days) > FEWEST_STEPS for one in seasons], bool)
    if not spaced.any():
        return spaced
    ratios = (np.array([one.sums for one in seasons]) + catches[:, None]) / runs[:, None]
    if (~spaced).sum() >= FEWEST_DAILY_SEASONS:
        off = np.abs(np.log(np.maximum(ratios, 1e-300) / np.median(ratios[~spaced, 0])))
        return np.asarray(spaced & (off[:, 0] < off[:, 1]))
    as_sums, as_days = np.median(ratios[spaced], axis=0)
    if as_sums < ABOUT_THE_RUN < as_days:  # single days would add up to more fish than there were
        return spaced
    chosen = [one for one, wanted in zip(seasons, spaced, strict=True) if wanted]
    step = int(np.median([one.step for one in chosen]))
    if step < WIDE_STEP:
        return np.zeros_like(spaced)
    full_if_days = 1 / ABOUT_THE_RUN < as_days <= ABOUT_THE_RUN
    if full_if_days or catches.any() or np.mean([one.even for one in chosen]) < STEADY:
        raise _unclear(series, step, "in earlier seasons")
    return spaced  # an evenly spaced index says the same of the run either way


def sums_among_days(series: str, now: Spacing, earlier: Floats) -> bool:
    """Whether this season holds sums, although the `earlier` ones (a table by day) were counted daily."""
    wide = now.lengths >= WIDE_STEP
    weekly = now.lengths.tolist() == [WEEK, WEEK]
    if not (weekly or (len(now.days) > FEWEST_STEPS and wide.sum() >= FEWEST_STEPS)):
        return False
    then = np.nansum(earlier[:, now.covered], axis=1)
    between = then - np.nansum(earlier[:, now.days], axis=1)
    if between.sum() <= WORTH_ASKING * np.nansum(earlier):
        return False
    as_sums, as_days = now.sums
    if as_sums <= then.max() < as_days / BEYOND_RECORD:
        return True
    raise _unclear(series, int(np.median(now.lengths[wide])), "this season")


def _unclear(series: str, step: int, when: str) -> Ambiguous:
    seen = "Series {series!r} has values about {step} days apart {when}, which could be sums or single days. "
    question = worded(
        seen
        + "Give `dated_by`: `period_end` if each is the sum of the days up to its date, `period_start` if "
        "it is the sum of the days from its date, or `day` if the days between were not counted.",
        seen + "Say which under “Dated by”.",
        series=series,
        step=step,
        when=when,
    )
    return Ambiguous(question, "dated_by", ["period_end", "period_start", "day"])
