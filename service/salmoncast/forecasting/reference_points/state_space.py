"""The state-space model's data: what was seen in each return year, and where Stan finds each cell."""

from functools import partial
from typing import Any, NamedTuple

import numpy as np

from salmoncast import stan
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.series import HARVEST, RETURNS, SPAWNERS, Floats, Ints, Mask
from salmoncast.domain.wording.notices import Notice
from salmoncast.forecasting.reference_points import cautions
from salmoncast.forecasting.reference_points.cautions import in_years
from salmoncast.forecasting.reference_points.counts import Counted, Counts
from salmoncast.forecasting.reference_points.fit import Broods
from salmoncast.forecasting.reference_points.result import RecruitSource

USUAL_CV = 0.1
"""Of a count that has no standard error."""
SMALLEST_CV = 0.001
"""Of a census, whose standard error is zero."""
SMALLEST_HARVEST, ITS_CV = 0.01, 1.0
"""The model works in logs, so an unfished year gets this share of the run, loosely."""
SMALLEST_END_AGE = 0.01
"""The youngest and oldest ages are pooled into their neighbours until they average this share."""
OBSERVED_SHARE = 0.5
"""A brood is observed once this share of its usual returns falls in years whose run is known."""
NARROWEST_UNFITTED_SD = 0.5
MOST_YEARS = 150
_WIDEST_STATE, _WIDEST_RATIO, _BORROWED_FISH = 0.5, 1.5, 5
"""These only centre and scale what is sampled."""


class Seen(NamedTuple):
    """A count in each year, NaN where there is none, and its coefficient of variation."""

    values: Floats
    cv: Floats

    @classmethod
    def of(cls, counted: Counted) -> "Seen":
        values = np.where(counted.values > 0, counted.values, np.nan)
        return cls(values, np.maximum(np.nan_to_num(counted.se / values, nan=USUAL_CV), SMALLEST_CV))

    @property
    def known(self) -> Mask:
        return ~np.isnan(self.values)

    @property
    def log_sd(self) -> Floats:
        return np.sqrt(np.log1p(self.cv**2))


class StateSpace:
    program = "reference_points_state_space"

    def __init__(self, counts: Counts) -> None:
        self.source: RecruitSource = "estimated"
        self.series = {SPAWNERS, RETURNS, HARVEST}
        self._sample_size = counts.options.age_sample_size
        self._step = counts.step(counts.spawning_years) if set(counts.class_ages) == {2} else 1
        self._years = years = _years_of(counts, self._step)
        by_class = counts.by_class(years)
        self._ages, self._shares = _pooled_shares(by_class, counts.class_ages)
        spawners, caught, run = (counts.total(name, years) for name in (SPAWNERS, HARVEST, RETURNS))
        stated = counts.returns.at(years) if not counts.options.ages else np.full(len(years), np.nan)
        run = run._replace(values=np.where(np.isnan(stated), by_class.sum(axis=1), stated))
        self._spawners, self._run = Seen.of(spawners), Seen.of(run)
        self._harvest = _harvest(caught, self._spawners, self._run)
        self._whole_run = np.where(
            self._spawners.known & self._harvest.known,
            self._spawners.values + self._harvest.values,
            self._run.values,
        )
        self.unit = float(np.nanmax(self._spawners.values))
        self._place_broods(counts)
        self.broods.require_enough("A brood counts once most of its fish have returned.")
        self.checked = ["rate_mean", "rate_spread"] + ["maturity", "maturity_spread"] * (len(self._ages) > 1)
        self.variables = [*self.checked, "log_spawners", "log_recruits"]
        self.notes = self._notes(spawners, caught, run)

    def for_stan(self) -> dict[str, Any]:
        log_run = np.log(self._whole_run / self.unit)
        level, usual = float(np.nanmean(log_run)), np.nanmean(self._shares, axis=0)
        aged = np.nan_to_num(self._sample_size * self._shares)
        usual = np.maximum(usual, SMALLEST_END_AGE / 10)
        parts_known = self._spawners.known & self._harvest.known
        run = self._run._replace(values=np.where(parts_known, np.nan, self._run.values))
        return {
            "Y": len(self._years),
            "A": len(self._ages),
            "M": len(self._fitted),
            "fitted": self._fitted + 1,
            "parents": self._parents + 1,
            "gap": self.broods.gaps(self._step),
            "unfitted": np.setdiff1d(np.arange(len(self._years) + len(self._ages) - 1), self._fitted) + 1,
            "unfitted_prior": [level, max(NARROWEST_UNFITTED_SD, float(np.nanstd(log_run)))],
            "aged": aged,
            **self._likelihood("spawners", self._spawners),
            **self._likelihood("harvest", self._harvest),
            **self._likelihood("run", run),
            **self._state("spawners", self._spawners),
            **self._state("harvest", self._harvest),
            **_age_ratios(aged + _BORROWED_FISH * usual),
            **_brood_cells(len(self._years), level + np.log(usual)),
        }

    def log_counts(self, posterior: stan.Posterior) -> tuple[Floats, Floats]:
        return posterior["log_spawners"][:, self._parents], posterior["log_recruits"][:, self._fitted]

    def _notes(self, spawners: Counted, caught: Counted, run: Counted) -> list[Notice]:
        years, unstored = self._years, np.isnan(caught.values)
        unaged = np.isnan(self._shares[:, 0]) & self._run.known & (len(self._ages) > 1)
        assumed = partial(in_years, cautions.ERRORS_ASSUMED, cv=USUAL_CV)
        return [
            *in_years(cautions.ZEROS, years[run.values == 0], series=RETURNS),
            *in_years(cautions.SPAWNERS_EXCEED_RUN, years[unstored & (spawners.values > 1.01 * run.values)]),
            *cautions.parts_differ((spawners.values + caught.values) / self._run.values),
            *in_years(cautions.FILLED_IN, years[np.isnan(spawners.values)], series=SPAWNERS),
            *in_years(cautions.FILLED_IN, years[np.isnan(run.values)], series=RETURNS),
            *in_years(cautions.FILLED_IN, years[unaged], series="ages"),
            *assumed(years[self._spawners.known & np.isnan(spawners.se)], series=SPAWNERS),
            *assumed(years[(caught.values > 0) & np.isnan(caught.se)], series=HARVEST),
            *in_years(cautions.DERIVED_HARVEST, years[self._harvest.known & unstored], cv=USUAL_CV),
        ]

    def _place_broods(self, counts: Counts) -> None:
        """Brood 0 is the one whose oldest fish return in the first year."""
        years, lags = self._years, self._ages // self._step
        parents = np.arange(len(years) - lags[0])
        self._parents = parents = parents[counts.asked_for(years[parents])]
        self._fitted: Ints = parents + lags[-1]
        known = np.append(~np.isnan(self._whole_run), np.zeros(lags[-1], bool))
        returned = known[parents[:, None] + lags] @ np.nanmean(self._shares, axis=0)
        spawners = self._spawners.values[parents]
        self.broods = Broods(years[parents], spawners, ~np.isnan(spawners) & (returned >= OBSERVED_SHARE))

    def _likelihood(self, name: str, seen: Seen) -> dict[str, Floats]:
        return {
            f"seen_{name}": np.nan_to_num(np.log(seen.values / self.unit)),
            f"{name}_weight": np.where(seen.known, 1 / seen.log_sd, 0),
        }

    def _state(self, name: str, seen: Seen) -> dict[str, Floats]:
        logs = np.log(seen.values / self.unit)
        return {
            f"{name}_centre": np.where(seen.known, logs, np.nanmean(logs)),
            f"{name}_scale": np.where(seen.known, np.minimum(seen.log_sd, _WIDEST_STATE), _WIDEST_STATE),
        }


def _years_of(counts: Counts, step: int) -> Ints:
    """From the first count to the last, but no further than the broods that were asked for reach."""
    options, spawned = counts.options, counts.spawning_years
    stored = [counts.series(name) for name in (SPAWNERS, RETURNS, HARVEST) if counts.has(name)]
    first = max(min(series.first_year for series in stored), options.first_brood or 0)
    last = max(series.last_year for series in stored)
    if options.last_brood:
        last = min(last, options.last_brood + int(counts.class_ages.max()))
    years = np.arange(first + (first - spawned[0]) % step, last + 1, step)
    if len(years) > MOST_YEARS:
        raise InsufficientData(
            f"The counts run from {first} to {last}, and the state-space model takes at most {MOST_YEARS} "
            "years. Look for a mistyped year, or give `first_brood`."
        )
    return years


def _pooled_shares(by_class: Floats, class_ages: Ints) -> tuple[Ints, Floats]:
    """The total ages that are modelled, and each one's share of each year's run, or NaN."""
    totals = by_class.sum(axis=1, keepdims=True)
    if not (totals > 0).any():
        raise InsufficientData("No year of the returns has fish and a row for each of its main ages.")
    shares = by_class / np.where(totals > 0, totals, np.nan)
    usual = np.bincount(class_ages, np.nanmean(shares, axis=0))
    youngest, oldest = np.flatnonzero(usual >= SMALLEST_END_AGE)[[0, -1]]
    ages = np.arange(youngest, oldest + 1)
    if empty := ages[usual[ages] == 0].tolist():
        raise InsufficientData(
            f"The returns have no fish of total age {empty[0]}, although they have younger and older ones. "
            "The state-space model needs every age between. Store it, or use the model `brood_table`."
        )
    return ages, shares @ (np.clip(class_ages, youngest, oldest)[:, None] == ages)


def _harvest(caught: Counted, spawners: Seen, run: Seen) -> Seen:
    """As stored, or else the run less its spawners."""
    stored = Seen.of(caught)
    derived = np.where(caught.values == 0, 0, run.values - spawners.values)
    least = SMALLEST_HARVEST * np.fmax(run.values, np.where(run.known, np.nan, spawners.values))
    cv = np.where(stored.known, stored.cv, np.where(derived < least, ITS_CV, USUAL_CV))
    harvest = Seen(np.where(stored.known, stored.values, np.maximum(derived, least)), cv)
    if not harvest.known.any():
        raise InsufficientData("No year has a harvest, or both spawners and returns to work one out from.")
    return harvest


def _age_ratios(fish: Floats) -> dict[str, Any]:
    """Each year's ages are sampled as log-ratios to its commonest. `fish` is a rough count of each."""
    commonest = fish.max(axis=1, keepdims=True)
    free = np.arange(fish.shape[1]) != fish.argmax(axis=1)[:, None]
    places = np.ones(fish.shape, int)
    places[free] = np.arange(free.sum()) + 2
    return {
        "ratio_centre": np.log(fish / commonest)[free],
        "ratio_scale": np.minimum(np.sqrt(1 / fish + 1 / commonest), _WIDEST_RATIO)[free],
        "ratio_place": places.ravel("F"),
    }


def _brood_cells(years: int, usual_logs: Floats) -> dict[str, Any]:
    """Where each cell of the brood table is: in the table by return year, or among the cells outside it."""
    ages = len(usual_logs)
    brood, age = np.indices((years + ages - 1, ages))
    year = brood + age - (ages - 1)
    outside = (year < 0) | (year >= years)
    places = age * years + year + 1
    places[outside] = years * ages + np.arange(outside.sum()) + 1
    return {"cell_place": places.ravel("F"), "outside_centre": usual_logs[age[outside]]}
