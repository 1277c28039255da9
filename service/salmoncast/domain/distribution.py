"""Forecast distributions, analytic or tabulated, behind one interface. None goes below zero."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import asdict, dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import ArrayLike
from scipy import special

from salmoncast.domain.series import Floats

SCORES: Floats = np.linspace(-5, 5, 501)
"""The normal scores at which a tabulated distribution holds its quantiles."""
KNOTS: Floats = special.ndtr(SCORES)

_Numbers = Floats | float
_SCORE_WEIGHTS: Floats = special.softmax(-(SCORES**2) / 2)
_LARGEST_LOG = 200.0  # keeps far tails, and their squares, finite


def interval_ends(levels: Sequence[float]) -> list[float]:
    """The lower and upper probability of each central interval."""
    return [end for level in levels for end in ((1 - level) / 2, (1 + level) / 2)]


def in_order(p: Floats, quantiles: Floats, median: Floats) -> Floats:
    """`quantiles`, whose last axis follows `p`, made to rise with it and to pass through `median`."""
    median, order = median[..., None], np.argsort(p, kind="stable")
    held = np.where(p < 0.5, np.minimum(quantiles, median), np.maximum(quantiles, median))
    held = np.where(p == 0.5, median, held)
    held[..., order] = np.maximum.accumulate(held[..., order], axis=-1)
    return held


class Distribution(ABC):
    """What intervals, probabilities, scores, sums and plots are written against."""

    __slots__ = ()

    @abstractmethod
    def quantile(self, p: ArrayLike) -> Floats: ...

    @abstractmethod
    def cdf(self, x: ArrayLike) -> Floats:
        """The probability of `x` or less."""

    @abstractmethod
    def scaled(self, factor: float) -> "Distribution":
        """The distribution of this quantity times a positive `factor`."""

    @abstractmethod
    def to_json(self) -> dict[str, Any]:
        """The stored form, which `from_json` must always be able to read."""

    @property
    @abstractmethod
    def mean(self) -> float: ...

    @property
    @abstractmethod
    def sd(self) -> float: ...

    @property
    def median(self) -> float:
        return float(self.quantile(0.5))

    def table(self) -> Floats:
        """The quantiles at `KNOTS`."""
        return self.quantile(KNOTS)

    def at_scores(self, scores: Floats) -> Floats:
        """The values at standard normal `scores`: draws, if the scores are."""
        # `SCORES` are evenly spaced, so a score's place needs no search. Sums spend most of their time here.
        table, step = self.table(), (SCORES[-1] - SCORES[0]) / (len(SCORES) - 1)
        place = (np.clip(scores, SCORES[0], SCORES[-1]) - SCORES[0]) / step
        below = place.astype(np.intp)
        values: Floats = table.take(below) + (place - below) * np.diff(table, append=table[-1]).take(below)
        return values

    def sample(self, size: int, rng: np.random.Generator) -> Floats:
        return self.at_scores(rng.standard_normal(size))

    def interval(self, level: float) -> tuple[float, float]:
        """The central interval."""
        lower, upper = self.ordered_quantiles(interval_ends([level]))
        return lower, upper

    def ordered_quantiles(self, ps: Sequence[float]) -> list[float]:
        """The quantiles to report: no rounding puts them out of order, or on the wrong side of `median`."""
        p = np.array(ps, float)
        values: list[float] = in_order(p, self.quantile(p), np.array(self.median)).tolist()
        return values

    def below(self, x: ArrayLike) -> Floats:
        """The probability of less than `x`: a run that lands exactly on a goal has met it."""
        x = np.asarray(x, float)
        return np.where(x > 0, self.cdf(np.nextafter(x, -np.inf)), 0.0)


@dataclass(frozen=True, slots=True)
class StudentT(Distribution):
    """Student's t, or normal where `df` is infinite, on the counts or on ln(count + `shift`).

    Probability that would fall below zero sits at zero. A t on the log scale has no finite mean, so
    `mean` and `sd` are always those of the normal or lognormal with this location and scale, as the
    published methods give them, unless the method has a `stated_mean` of its own.
    """

    loc: float
    scale: float
    df: float = math.inf
    log: bool = False
    shift: float = 0.0
    stated_mean: float | None = None

    def quantile(self, p: ArrayLike) -> Floats:
        return self._counts(standard_quantile(self.df, p))

    def table(self) -> Floats:
        return self._counts(_standard_table(self.df))

    def cdf(self, x: ArrayLike) -> Floats:
        x = np.asarray(x, float)
        if self.scale == 0:
            return np.asarray(x >= self.median, float)
        return _t_cdf(x, self.loc, self.scale, self.df, self.log, self.shift)

    def scaled(self, factor: float) -> "StudentT":
        mean = self.mean * factor
        if self.log:
            return replace(self, loc=self.loc + math.log(factor), shift=self.shift * factor, stated_mean=mean)
        return replace(self, loc=self.loc * factor, scale=self.scale * factor, stated_mean=mean)

    def to_json(self) -> dict[str, Any]:
        df = None if math.isinf(self.df) else float(self.df)
        numbers = {"loc": float(self.loc), "scale": float(self.scale), "shift": float(self.shift)}
        return {"kind": "student_t", "df": df, "log": self.log, "mean": float(self.mean), **numbers}

    @property
    def median(self) -> float:
        return max(_exp(self.loc) - self.shift if self.log else self.loc, 0.0)

    @property
    def mean(self) -> float:
        if self.stated_mean is not None:
            return self.stated_mean
        return max(_exp(self.loc + self.scale**2 / 2) - self.shift if self.log else self.loc, 0.0)

    @property
    def sd(self) -> float:
        if not self.log:
            return self.scale
        return _exp(self.loc + self.scale**2) * math.sqrt(-math.expm1(-(self.scale**2)))

    def _counts(self, t: Floats) -> Floats:
        return _to_counts(self.loc + self.scale * t, self.log, self.shift)


@dataclass(frozen=True, slots=True)
class Leaning(Distribution):
    """A lognormal that can lean low and have heavier tails: a sinh-arcsinh on ln(count + `shift`).

    At the normal score z, with a = `tail` asinh(z), the log lies `scale` (sinh a - `lean` (cosh a - 1)) from
    that of the median, `centre`. A `lean` between 0 and 1 stretches the lower side and shortens the upper.
    """

    centre: float
    scale: float
    lean: float = 0.0
    tail: float = 1.0
    shift: float = 0.0

    def quantile(self, p: ArrayLike) -> Floats:
        return self._at(special.ndtri(p))

    def table(self) -> Floats:
        return self._at(SCORES)

    def cdf(self, x: ArrayLike) -> Floats:
        return _leaning_cdf(np.asarray(x, float), self.centre, self.scale, self.lean, self.tail, self.shift)

    def scaled(self, factor: float) -> "Leaning":
        return replace(self, centre=self.centre * factor, shift=self.shift * factor)

    def to_json(self) -> dict[str, Any]:
        return {"kind": "leaning", **{name: float(value) for name, value in asdict(self).items()}}

    @property
    def median(self) -> float:
        return self.centre

    @property
    def mean(self) -> float:
        return float(self.table() @ _SCORE_WEIGHTS)

    @property
    def sd(self) -> float:
        values = self.table()
        return math.sqrt((values - values @ _SCORE_WEIGHTS) ** 2 @ _SCORE_WEIGHTS)

    def _at(self, scores: Floats) -> Floats:
        return _leaning_counts(scores, self.centre, self.scale, self.lean, self.tail, self.shift)


@dataclass(frozen=True, slots=True, eq=False)
class Within(Distribution):
    """A `part` of a sum, with no quantile above the same quantile of the `whole`."""

    part: Distribution
    whole: Distribution

    def quantile(self, p: ArrayLike) -> Floats:
        return np.minimum(self.part.quantile(p), self.whole.quantile(p))

    def table(self) -> Floats:
        return np.minimum(self.part.table(), self.whole.table())

    def cdf(self, x: ArrayLike) -> Floats:
        return np.maximum(self.part.cdf(x), self.whole.cdf(x))

    def scaled(self, factor: float) -> "Within":
        return Within(self.part.scaled(factor), self.whole.scaled(factor))

    def to_json(self) -> dict[str, Any]:
        return Tabulated(self.table(), (self.mean, self.sd)).to_json()

    @property
    def median(self) -> float:
        return min(self.part.median, self.whole.median)

    @property
    def mean(self) -> float:
        return min(self.part.mean, self.whole.mean)

    @property
    def sd(self) -> float:
        return self.part.sd


@dataclass(frozen=True, slots=True, eq=False)
class Tabulated(Distribution):
    """Any distribution, as its quantiles at `KNOTS` and its first two moments."""

    values: Floats
    moments: tuple[float, float]

    @classmethod
    def from_draws(cls, draws: ArrayLike) -> "Tabulated":
        ordered = np.sort(np.maximum(np.asarray(draws, float), 0), axis=None)
        values = np.interp(KNOTS * len(ordered) - 0.5, np.arange(len(ordered)), ordered)
        return cls(values, (float(ordered.mean()), float(ordered.std(ddof=1))))

    @classmethod
    def from_cdf(cls, grid: Floats, cdf: Floats) -> "Tabulated":
        """From a distribution function that rises to 1 over an ascending `grid`."""
        values = np.interp(KNOTS, cdf, np.maximum(grid, 0))
        weights = np.exp(-(SCORES**2) / 2)
        mean = float(np.average(values, weights=weights))
        return cls(values, (mean, math.sqrt(np.average((values - mean) ** 2, weights=weights))))

    def quantile(self, p: ArrayLike) -> Floats:
        values: Floats = np.interp(special.ndtri(p), SCORES, self.values)
        return values

    def table(self) -> Floats:
        return self.values

    def cdf(self, x: ArrayLike) -> Floats:
        x = np.asarray(x, float)
        inside = special.ndtr(np.interp(x, self.values, SCORES))
        return np.where(x < self.values[0], 0.0, np.where(x >= self.values[-1], 1.0, inside))

    def scaled(self, factor: float) -> "Tabulated":
        return Tabulated(self.values * factor, (self.mean * factor, self.sd * factor))

    def to_json(self) -> dict[str, Any]:
        return {"kind": "tabulated", "values": self.values.tolist(), "mean": self.mean, "sd": self.sd}

    @property
    def mean(self) -> float:
        return float(self.moments[0])

    @property
    def sd(self) -> float:
        return float(self.moments[1])


def from_json(stored: dict[str, Any]) -> Distribution:
    if stored["kind"] == "tabulated":
        return Tabulated(np.array(stored["values"], float), (stored["mean"], stored["sd"]))
    if stored["kind"] == "leaning":
        return Leaning(stored["centre"], stored["scale"], stored["lean"], stored["tail"], stored["shift"])
    df = stored["df"] or math.inf
    return StudentT(stored["loc"], stored["scale"], df, stored["log"], stored["shift"], stored["mean"])


def evaluate(distributions: Sequence[Distribution], p: Floats, x: Floats) -> tuple[Floats, Floats]:
    """Each distribution's quantiles at all of `p`, and its cdf at its own `x`.

    A hindcast has thousands of them, so those of one analytic kind are taken together.
    """
    quantiles, cdf = np.empty((len(x), len(p))), np.empty(len(x))
    families: dict[tuple[float, bool], list[tuple[int, float, float, float]]] = {}
    leaning: dict[int, Leaning] = {}
    within: dict[int, Within] = {}
    for i, one in enumerate(distributions):
        if type(one) is StudentT and one.scale > 0:
            families.setdefault((one.df, one.log), []).append((i, one.loc, one.scale, one.shift))
        elif type(one) is Leaning:
            leaning[i] = one
        elif type(one) is Within:
            within[i] = one
        else:
            quantiles[i], cdf[i] = one.quantile(p), one.cdf(x[i])
    if leaning:
        rows = np.array(list(leaning))
        numbers = np.array([(d.centre, d.scale, d.lean, d.tail, d.shift) for d in leaning.values()]).T
        quantiles[rows] = _leaning_counts(special.ndtri(p), *numbers[..., None])
        cdf[rows] = _leaning_cdf(x[rows], *numbers)
    if within:
        rows = np.array(list(within))
        parts = evaluate([one.part for one in within.values()], p, x[rows])
        wholes = evaluate([one.whole for one in within.values()], p, x[rows])
        quantiles[rows], cdf[rows] = np.minimum(parts[0], wholes[0]), np.maximum(parts[1], wholes[1])
    for (df, log), members in families.items():
        index, loc, scale, shift = np.array(members).T
        rows = index.astype(int)
        t = _standard_quantiles(df, tuple(p.tolist()))
        quantiles[rows] = _to_counts(loc[:, None] + scale[:, None] * t, log, shift[:, None])
        cdf[rows] = _t_cdf(x[rows], loc, scale, df, log, shift)
    return quantiles, cdf


def sum_of(parts: Sequence[Distribution], correlation: Floats | None = None) -> Distribution:
    """The distribution of a sum whose parts' normal scores have this `correlation` (default: none).

    It integrates over a fixed set of quasi-random points, so it needs no seed.
    """
    if len(parts) == 1:
        return parts[0]
    if correlation is None:
        correlation = np.eye(len(parts))
    scores = correlated_scores(correlation, _quasi_normal(len(parts)))
    draws = np.sum([part.at_scores(row) for part, row in zip(parts, scores, strict=True)], axis=0)
    sds = np.array([part.sd for part in parts])
    moments = sum(part.mean for part in parts), math.sqrt(max(sds @ correlation @ sds, 0))
    return Tabulated(Tabulated.from_draws(draws).values, moments)


def correlated_scores(correlation: Floats, independent: Floats) -> Floats:
    """Give rows of independent standard normal scores this `correlation`."""
    eigenvalues, vectors = np.linalg.eigh(correlation)
    return np.asarray((vectors * np.sqrt(np.maximum(eigenvalues, 0))) @ vectors.T @ independent)


def standard_quantile(df: float, p: ArrayLike) -> Floats:
    """Quantiles of Student's t with location 0 and scale 1."""
    return np.asarray(special.ndtri(p) if math.isinf(df) else special.stdtrit(df, p), float)


@lru_cache(maxsize=1024)
def _standard_table(df: float) -> Floats:
    return standard_quantile(df, KNOTS)


@lru_cache(maxsize=1024)
def _standard_quantiles(df: float, p: tuple[float, ...]) -> Floats:
    return standard_quantile(df, p)


def _to_counts(x: Floats, log: bool, shift: Floats | float) -> Floats:
    return np.maximum(np.exp(np.minimum(x, _LARGEST_LOG)) - shift if log else x, 0.0)


def _t_cdf(
    x: Floats, loc: Floats | float, scale: Floats | float, df: float, log: bool, shift: Floats | float
) -> Floats:
    with np.errstate(divide="ignore", over="ignore"):
        t = ((np.log(np.maximum(x + shift, 0)) if log else x) - loc) / scale
    return np.where(x < 0, 0.0, special.ndtr(t) if math.isinf(df) else special.stdtr(df, t))


def _leaning_counts(
    scores: Floats, centre: _Numbers, scale: _Numbers, lean: _Numbers, tail: _Numbers, shift: _Numbers
) -> Floats:
    rising = np.exp(tail * np.arcsinh(scores))
    with np.errstate(divide="ignore"):  # at p = 0
        offset = ((1 - lean) * rising - (1 + lean) / rising) / 2 + lean  # sinh a - lean (cosh a - 1)
    return np.maximum(centre + (centre + shift) * np.expm1(np.minimum(scale * offset, _LARGEST_LOG)), 0.0)


def _leaning_cdf(
    x: Floats, centre: _Numbers, scale: _Numbers, lean: _Numbers, tail: _Numbers, shift: _Numbers
) -> Floats:
    with np.errstate(divide="ignore", over="ignore"):
        offset = (np.log(np.maximum(x + shift, 0)) - np.log(centre + shift)) / scale
        # sinh a - lean cosh a is a multiple of sinh(a - atanh(lean)).
        a = np.arctanh(lean) + np.arcsinh((offset - lean) / np.sqrt(1 - lean**2))
        return np.where(x < 0, 0.0, special.ndtr(np.sinh(a / tail)))


@lru_cache(maxsize=32)
def _quasi_normal(dimensions: int) -> Floats:
    from scipy.stats import qmc  # slow to import

    return np.ascontiguousarray(special.ndtri(qmc.Sobol(dimensions, rng=0, bits=52).random_base2(12)).T)


def _exp(x: float) -> float:
    return math.exp(min(x, _LARGEST_LOG))
