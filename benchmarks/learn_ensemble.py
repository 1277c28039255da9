"""Learn the default's constants across stocks.

python -m benchmarks.learn_ensemble DATA_DIR [--write]

It prints the constants, and with --write stores them in the package. `HeldOut` learns them again without a
stock's region and from earlier years alone, which is how `skill.py` scores the default.
"""

import argparse
from collections.abc import Mapping
from dataclasses import dataclass, fields
from pathlib import Path
from typing import Self, get_args

import numpy as np
from scipy import special

from benchmarks.scoring.data import benchmark_dirs, load_regions, load_stocks
from salmoncast.domain.history import History
from salmoncast.domain.series import RETURNS, Floats, Ints, Mask, Species
from salmoncast.fitting.running import count_before
from salmoncast.models.ensemble import Ensemble, adjustments, learned, pooled
from salmoncast.models.ensemble.learned import ANY_SPECIES, Errors, Learned, Shape, for_species
from salmoncast.models.ensemble.model import FEWEST_YEARS
from salmoncast.models.ensemble.record import Stock, default_record
from salmoncast.models.ensemble.spread import TAIL_WEIGHT, species_share
from salmoncast.models.ensemble.table import CountTable
from salmoncast.models.ensemble.weights import shares

SPECIES = get_args(Species)
COMMON_PENALTY, SPECIES_PENALTY = 20.0, 100.0
"""Ridge penalties on the pooled slopes' common part, and on each species' departure from it."""
ADJUSTMENT_PENALTY = 5.0
ROUNDING = 0.02
"""The absolute error is taken as sqrt(error^2 + this), which has no corner at zero."""
REWEIGHTINGS = 6
YEAR_FADE = 0.95
"""The yearly fading of old years in the shape of the errors, which has leaned lower in recent decades."""
SPECIES_CASES = 50
"""The weight of all species' typical error in each one's own, in cases."""
LARGEST_LEAN = 0.6
FEWEST_CASES = 100
"""With fewer cases than this to learn from, a constant keeps its `UNLEARNED` value."""

UNLEARNED_ERROR = 0.5
_PLAIN_ERRORS = Errors(typical={ANY_SPECIES: UNLEARNED_ERROR}, shape=Shape(width=1.0, lean=0.0))
UNLEARNED = Learned(
    pooled_slopes={ANY_SPECIES: (0.0,) * len(pooled.TERMS)},
    sibling_error_share=0,
    line_error_share=0,
    with_ages=_PLAIN_ERRORS,
    without_ages=_PLAIN_ERRORS,
)
"""Lessons come from the default with these constants, so that no stock's lesson owes anything to another."""


@dataclass(frozen=True)
class Lessons:
    """A row for each stock and year that can be forecast and scored."""

    region: np.ndarray
    species: np.ndarray
    year: Ints
    by_age: Mask
    pooled_terms: Floats
    above_level: Floats
    """The pooled regression's response."""
    adjustment_terms: Floats
    """Each age's terms, weighted by its share of the forecast."""
    error: Floats
    """Of the total, on the log scale."""
    expected_error: Floats
    species_share: Floats
    """The weight of the species' typical error in the expected error."""

    @classmethod
    def of(cls, stocks: Mapping[str, History], regions: Mapping[str, str]) -> Self:
        each = [cls._of_stock(history.aimed_at(RETURNS), regions[stock]) for stock, history in stocks.items()]
        return cls(*(np.concatenate([getattr(one, field.name) for one in each]) for field in fields(cls)))

    def only(self, keep: Mask) -> Self:
        return type(self)(*(getattr(self, field.name)[keep] for field in fields(self)))

    @classmethod
    def _of_stock(cls, history: History, region: str) -> Self:
        table = CountTable.of(history, history.run.last_year)
        record = default_record(Stock(history, table, UNLEARNED))
        logs, errors = record.totals.scale.logs[:, 0], record.own_spread.errors[:, 0]
        terms = np.zeros((len(logs), len(adjustments.Terms._fields)))
        if record.ages:
            of_ages = adjustments.terms(record.ages.average, table)
            terms = np.column_stack([(shares(record.ages.points) * term).sum(axis=1) for term in of_ages])
        # The distribution is of the count itself, without the shift that tames the errors of small years.
        with np.errstate(divide="ignore"):
            plain_errors = np.log(table.totals[:, 0] / record.own_points)
        lessons = cls(
            np.full(len(logs), region),
            np.full(len(logs), history.species or ANY_SPECIES),
            table.years,
            table.by_age,
            pooled.terms(logs),
            logs - pooled.level(logs),
            terms,
            plain_errors,
            record.own_spread.expected_error[:, 0],
            species_share(errors),
        )
        return lessons.only(
            np.isfinite(errors + plain_errors) & (count_before(table.counted) >= FEWEST_YEARS)
        )


def learn(lessons: Lessons) -> Learned:
    aged, plain = lessons.only(lessons.by_age), lessons.only(~lessons.by_age)
    aged_typical, plain_typical = _typical_errors(aged), _typical_errors(plain)
    aged_errors, plain_errors = _standardised(aged, aged_typical), _standardised(plain, plain_typical)
    # Stocks with ages are too few to settle a shape of their own, so theirs is learned from all stocks.
    shape_of_all = _shape(np.append(aged_errors, plain_errors), np.append(aged.year, plain.year))
    sibling, line = median_regression(aged.adjustment_terms, aged.error, np.full(2, ADJUSTMENT_PENALTY))
    return Learned(
        pooled_slopes=_pooled_slopes(lessons),
        sibling_error_share=round(sibling, 3),
        line_error_share=round(line, 3),
        with_ages=Errors(typical=aged_typical, shape=shape_of_all),
        without_ages=Errors(typical=plain_typical, shape=_shape(plain_errors, plain.year)),
    )


def median_regression(x: Floats, y: Floats, penalties: Floats) -> Floats:
    """Least absolute errors with ridge penalties, by reweighted least squares."""
    weights = np.ones(len(y))
    for _ in range(REWEIGHTINGS):
        weighted = x.T * weights
        slopes = np.linalg.solve(weighted @ x + np.diag(penalties), weighted @ y)
        weights = 1 / np.sqrt((y - x @ slopes) ** 2 + ROUNDING)
    return slopes


def _pooled_slopes(lessons: Lessons) -> dict[str, tuple[float, ...]]:
    terms = lessons.pooled_terms
    x = np.hstack([terms, *(terms * (lessons.species == species)[:, None] for species in SPECIES)])
    penalties = np.repeat([COMMON_PENALTY] + [SPECIES_PENALTY] * len(SPECIES), len(pooled.TERMS))
    common, *departures = median_regression(x, lessons.above_level, penalties).reshape(1 + len(SPECIES), -1)
    slopes = {ANY_SPECIES: common} | {
        name: common + own for name, own in zip(SPECIES, departures, strict=True)
    }
    return {species: tuple(values.round(3).tolist()) for species, values in slopes.items()}


def _typical_errors(lessons: Lessons) -> dict[str, float]:
    sizes = np.abs(lessons.error)
    if len(sizes) < FEWEST_CASES:
        return _PLAIN_ERRORS.typical
    typical = {ANY_SPECIES: sizes.mean()}
    for species in SPECIES:
        own = sizes[lessons.species == species]
        typical[species] = (own.sum() + SPECIES_CASES * sizes.mean()) / (len(own) + SPECIES_CASES)
    return {species: round(size, 3) for species, size in typical.items()}


def _standardised(lessons: Lessons, typical: dict[str, float]) -> Floats:
    """The errors, over those that would have been expected with these `typical` errors."""
    names, index = np.unique(lessons.species, return_inverse=True)
    change = np.array([for_species(typical, name) / UNLEARNED_ERROR for name in names])[index]
    return lessons.error / (lessons.expected_error * change**lessons.species_share)


def _shape(standardised: Floats, years: Ints) -> Shape:
    if len(years) < FEWEST_CASES:
        return _PLAIN_ERRORS.shape
    weights = YEAR_FADE ** (years.max() - years)
    return shape_through(*np.quantile(standardised, [0.1, 0.9], weights=weights, method="inverted_cdf"))


def shape_through(low: float, high: float) -> Shape:
    """The shape whose 10th and 90th percentiles lie at these numbers of expected errors."""
    a = TAIL_WEIGHT * np.arcsinh(special.ndtri(0.9))
    width = (high - low) / (2 * np.sinh(a))
    lean = -(high + low) / (2 * width * (np.cosh(a) - 1))
    return Shape(width=round(width, 3), lean=round(np.clip(lean, -LARGEST_LEAN, LARGEST_LEAN), 3))


class WithConstants(Ensemble):
    """The default, with other constants than those in the package."""

    constants: Learned

    @property
    def learned(self) -> Learned:
        return self.constants


class HeldOut:
    """The default as it could have been learned without a region, before a year."""

    def __init__(self, lessons: Lessons, every: int = 1) -> None:
        """The constants are learned again in each year that is a multiple of `every`."""
        self._lessons, self._every = lessons, every
        self._learned: dict[tuple[str, int], Learned] = {}

    def learned_before(self, year: int) -> int:
        return year - year % self._every

    def model(self, region: str, year: int, blend: str | None = None) -> Ensemble:
        lessons, before = self._lessons, self.learned_before(year)
        if (region, before) not in self._learned:
            self._learned[region, before] = learn(
                lessons.only((lessons.region != region) & (lessons.year < before))
            )
        return WithConstants(constants=self._learned[region, before], blend=blend)


def load_lessons(data_dir: Path) -> Lessons:
    """From every benchmark under `data_dir`."""
    stocks, regions = {}, {}
    for directory in benchmark_dirs(data_dir):
        stocks |= load_stocks(directory)
        regions |= load_regions(directory)
    return Lessons.of(stocks, regions)


def main() -> None:
    parser = argparse.ArgumentParser(description="Learn the default's constants across stocks.")
    parser.add_argument("data_dir", type=Path)
    parser.add_argument("--write", action="store_true", help="store them in the package")
    arguments = parser.parse_args()
    text = learn(load_lessons(arguments.data_dir)).model_dump_json(indent=2) + "\n"
    print(text, end="")
    if arguments.write:
        learned.FILE.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
