"""The mean of recent years: the forecast that any other has to beat."""

import math
from collections.abc import Sequence
from typing import ClassVar, Literal

import numpy as np
from pydantic import Field

from salmoncast.domain.age import Age
from salmoncast.domain.bounded import bounded_log_t
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History, Origin
from salmoncast.domain.model import Outcome
from salmoncast.domain.results.forecast import Forecast, PointStatistic, known_residuals
from salmoncast.domain.series import Floats, Ints
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.evaluation.origins import try_forecast
from salmoncast.fitting.cycles import alternates, strong_cycle
from salmoncast.fitting.moving_mean import moving_mean
from salmoncast.models.regression import averages
from salmoncast.models.regression.averages import FEWEST_ERRORS
from salmoncast.models.shared.by_age import QuickModel
from salmoncast.models.shared.part import Part, assemble
from salmoncast.models.shared.recency import current_ages, lapse_warnings, whole_totals
from salmoncast.models.shared.small_counts import floor_of, shift_to, tempered_if_lone
from salmoncast.models.shared.wording import CYCLE_FOLLOWED, CYCLE_MISSED, counted, subject

ERROR_FADE = 0.92
"""Stocks change, so an error counts for less with each year that it lies from the forecast. Chosen."""
LEAST_WIDENING = 0.1
"""Each further step ahead adds at least this share of the variance, since no stock stands still. Chosen."""

FEWER_AVERAGED = Kind(
    "fewer_averaged",
    "Some of the years to average are missing or not whole.",
    "Only {found} of the {years} years to average are known and whole.",
)
NOT_RECENT = FEWER_AVERAGED.variant("The latest count in the average is that of {last}.")
OWN_LINE = CYCLE_FOLLOWED.variant("The stock returns only every other year, so the mean keeps to that line.")


class Naive(QuickModel):
    """Assumes that the coming year will be like the average of the last few. It misleads when the stock is
    rising or falling, or when it has a cycle and `cycle` is not set.

    The forecast is their plain mean, and the intervals come from the errors that this rule made before. A
    mean is pulled up by the odd large year, so the median is usually a little lower.
    """

    title: ClassVar[str] = "recent average"
    name: Literal["naive"] = "naive"
    years: int = Field(default=5, ge=1, le=100, description="How many years to average; 1 is last year's.")
    cycle: int = Field(
        default=1,
        ge=1,
        le=10,
        description="The step between those years: 2 follows a pink salmon line, 4 a Fraser sockeye cycle "
        "line. A stock that returns only every other year gets 2 without asking.",
    )

    statistic: averages.Statistic | None = Field(
        default=None,
        description="How the last `years` counts are averaged, as they are and reaching back past any gap. "
        "Without it, the mean is of the last `years` calendar years.",
    )

    def total(self, year: int, parts: Sequence[Part]) -> Forecast:
        statistic: PointStatistic = "mean" if self.statistic in (None, "mean") else "median"
        return assemble(year, parts, parts[0].point, parts[0].distribution, statistic)

    def parts(self, history: History, year: int) -> list[Part]:
        """The total, then each age that has enough data."""
        run, ages = history.run, current_ages(history, year)
        years = np.arange(min(run.first_year, year), max(run.last_year, year) + 1)
        counts = np.array([whole_totals(history, years, ages), *(run.at(years, age) for age in ages)])
        counts[1:, np.isnan(counts[0])] = np.nan  # so that the ages and their total average the same years
        if self.statistic:
            return self._averaged(self.statistic, history, year, years, counts)
        at, latest = year - int(years[0]), min(run.last_year, year - 1)
        cycle = 2 if self.cycle == 1 and alternates(counts[0, :at]) else self.cycle
        ahead = max(math.ceil((year - latest) / cycle), 1)
        means, found = moving_mean(counts, self.years, cycle, ahead)
        if not found[0, at]:
            first, last = year - cycle * (self.years + ahead - 1), year - cycle * ahead
            span = str(first) if self.years == 1 else f"{first} to {last}"
            raise InsufficientData(
                f"The mean for {year} needs a whole {counted(history)} from {span}, and there is none."
            )
        next_means = means if ahead == 1 else moving_mean(counts, self.years, cycle, 1)[0]
        distances = np.abs(years - year)
        if cycle > 1 and alternates(counts[0, :at]):
            counts[:, distances % 2 == 1] = np.nan  # the other line's errors say nothing of this one's
        spread = _Spread(counts, next_means, distances)
        if ahead > 1:
            spread.widen(_Spread(counts, means, distances), ahead)
        if spread.tried[0] < FEWEST_ERRORS:
            raise InsufficientData(
                f"The interval needs at least {FEWEST_ERRORS} past years in which to try this mean, "
                f"and there are {spread.tried[0]}."
            )
        by_age = np.nansum(means[1:, at])
        if by_age > means[0, at]:  # some of the years have only a total
            means[1:, at] *= means[0, at] / by_age
        parts = spread.parts((None, *ages), means[:, at])
        errors = dict(zip((None, *ages), spread.errors, strict=True))
        parts = [part._replace(residuals=known_residuals(years, errors[part.age])) for part in parts]
        notes = self._warnings(history, counts[0, :at], cycle, int(found[0, at]))
        return [parts[0].warn(*notes, *lapse_warnings(history, ages)), *parts[1:]]

    def forecast_many(
        self, history: History, origins: Sequence[Origin], rng: np.random.Generator
    ) -> list[Outcome] | None:
        """Where no count is missing, every origin has the same means behind it."""
        run = history.run
        if self.statistic or any(origin.first_year for origin in origins) or np.isnan(run.values).any():
            return None
        years = np.arange(run.first_year, run.last_year + 2)
        counts = np.array([history.totals(years), *(run.at(years, age) for age in history.ages)])
        means, found = moving_mean(counts, self.years, self.cycle, 1)
        outcomes: list[Outcome] = []
        distances = np.array([origin.year for origin in origins])[:, None, None] - years
        spread = _Spread(np.where(distances > 0, counts, np.nan), means, np.abs(distances))
        for i, origin in enumerate(origins):
            at = origin.year - run.first_year
            if at >= len(years) or spread.tried[i, 0] < FEWEST_ERRORS or alternates(counts[0, :at]):
                outcomes.append(try_forecast(self, history, origin, 0))
                continue
            total, *ages = spread.parts((None, *history.ages), means[:, at], i)
            notes = self._warnings(history, counts[0, :at], self.cycle, int(found[0, at]))
            outcomes.append(self.total(origin.year, [total.warn(*notes), *ages]))
        return outcomes

    def _averaged(
        self, statistic: averages.Statistic, history: History, year: int, years: Ints, counts: Floats
    ) -> list[Part]:
        """`counts` has a row for the total, and then for each age."""
        at, ages, who = year - int(years[0]), current_ages(history, year), subject(history, None)
        counts = counts if statistic == "mean" else counts[:1]  # no other average of the ages adds up
        known = np.flatnonzero(~np.isnan(counts[0]))
        means, averaged = np.full(counts.shape, np.nan), known
        for place in (*known, at):
            averaged = known[(known < place) & ((place - known) % self.cycle == 0)][-self.years :]
            if len(averaged):
                means[:, place] = [averages.average(row, statistic) for row in counts[:, averaged]]
        if not len(averaged):
            raise InsufficientData(
                f"The average for {year} needs an earlier whole {counted(history)}, and there is none."
            )
        spread = _Spread(counts, means, np.abs(years - year), of_means=statistic == "mean")
        one_line = self.cycle == 1 and len(known) > 1 and not ((at - known) % 2).any()
        point, cycle = float(means[0, at]), 2 if one_line else self.cycle
        notes = averages.tiny_in_logs(who, statistic, counts[0, averaged], counts[0])
        notes += self._warnings(history, counts[0, :at], cycle, len(averaged)) + lapse_warnings(history, ages)
        if (last := int(years[averaged[-1]])) < year - max(cycle, 2):
            notes.append(NOT_RECENT(last=last))
        if spread.tried[0] < FEWEST_ERRORS:
            parts = [Part(None, point, averages.assumed_distribution(point, counts[0, known]))]
            notes.append(averages.ASSUMED(who=who))
        else:
            parts = spread.parts((None, *ages)[: len(counts)], means[:, at])
        if len(history.ages) == 1:
            parts = [
                parts[0],
                parts[0]._replace(age=ages[0], residuals=known_residuals(years, spread.errors[0])),
            ]
        return [parts[0].warn(*notes), *parts[1:]]

    def _warnings(self, history: History, totals: Floats, cycle: int, found: int) -> list[Notice]:
        notes = []
        if found < self.years:
            notes.append(FEWER_AVERAGED(found=found, years=self.years))
        if cycle != self.cycle:
            notes.append(OWN_LINE())
        elif cycle % (period := strong_cycle(totals)):
            fault = "and this mean mixes its strong and weak lines"
            notes.append(CYCLE_MISSED(counted=counted(history), period=period, fault=fault))
        return notes


class _Spread:
    """How the counts have fallen about their means, on the log scale. Years run along the last axis."""

    def __init__(self, counts: Floats, means: Floats, distances: Ints, of_means: bool = True) -> None:
        self._of_means = of_means
        floor = floor_of(counts)
        self.shift, self.record = shift_to(floor, counts), np.fmax.reduce(counts, axis=-1)
        shift = self.shift[..., None]
        errors = np.log((counts + shift) / np.maximum(means + shift, floor[..., None]))
        errors = tempered_if_lone(errors, counts, floor)
        self.errors, tried = errors, ~np.isnan(errors)
        errors, weights = np.where(tried, errors, 0), tried * ERROR_FADE**distances
        weights /= np.maximum(weights.sum(axis=-1, keepdims=True), np.finfo(float).tiny)
        bias, squares = (weights * errors).sum(axis=-1), (weights * errors**2).sum(axis=-1)
        # A lognormal's median lies half its variance under its mean. The record says how much of that holds.
        self.bias = np.clip(bias, -(squares - bias**2) / 2, 0) * of_means
        self.variance = np.maximum(squares - 2 * self.bias * bias + self.bias**2, 0)
        self.tried = tried.sum(axis=-1)
        self.df = np.round(1 / np.maximum((weights**2).sum(axis=-1), np.finfo(float).eps))

    def widen(self, farther: "_Spread", ahead: int) -> None:
        """To the errors that the rule made this many steps `ahead`."""
        least = self.variance * (1 + LEAST_WIDENING * (ahead - 1))
        self.variance = np.maximum(least, np.where(farther.tried >= FEWEST_ERRORS, farther.variance, 0))

    def parts(self, ages: Sequence[Age | None], means: Floats, origin: int | None = None) -> list[Part]:
        figures = self.tried, self.bias, self.variance, self.df, self.shift, self.record
        rows = np.array([means, *(figure if origin is None else figure[origin] for figure in figures)])
        parts = []
        for age, (mean, tried, bias, variance, df, shift, record) in zip(ages, rows.T.tolist(), strict=True):
            if tried >= FEWEST_ERRORS and not math.isnan(mean):
                location = math.log(mean + shift) + bias
                distribution = bounded_log_t(
                    location, math.sqrt(variance), df, shift, record, mean if self._of_means else None
                )
                parts.append(Part(age, mean, distribution))
        return parts
