"""The ensemble's options, and its forecasts."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData, SalmoncastError
from salmoncast.domain.forecast import AgeForecast, Forecast
from salmoncast.domain.history import History, Origin
from salmoncast.domain.model import Model, Outcome
from salmoncast.domain.series import SPAWNERS, Floats


class Ensemble(Model):
    """The default: shrunken regressions for each age, weighted by their earlier errors."""

    name: Literal["ensemble"] = "ensemble"

    def check(self, history: History, year: int) -> None:
        given = int((~np.isnan(history.run.values)).any(axis=1).sum())
        if given < 5:
            raise InsufficientData(f"The ensemble needs at least 5 years of returns, and has {given}.")

    def forecast(self, history: History, year: int, rng: np.random.Generator) -> Forecast:
        self.check(history, year)
        return _forecast(history, year, _points(history, year))

    def forecast_many(
        self, history: History, origins: Sequence[Origin], rng: np.random.Generator
    ) -> Sequence[Outcome] | None:
        points = _points(history, max(origin.year for origin in origins))
        outcomes: list[Outcome] = []
        for origin in origins:
            try:
                known = history.known_at(origin, self.inputs())
                self.check(known, origin.year)
                own = _points(known, origin.year) if origin.first_year else points
                outcomes.append(_forecast(known, origin.year, own))
            except SalmoncastError as error:
                outcomes.append(error)
        return outcomes


def _points(history: History, year: int) -> dict[object, Floats]:
    run = history.run
    years = np.arange(min(run.first_year, year), year + 1)
    gap = years[:, None] - years
    fade = np.where(gap > 0, 0.97 ** np.abs(gap), 0)
    recent = (gap > 0) & (gap <= 20)

    def logs(x: Floats) -> tuple[Floats, Floats]:
        shift = 1 + 0.05 * (recent @ np.nan_to_num(x)) / np.maximum(recent @ (1.0 * np.isfinite(x)), 1)
        return np.log(x + shift[:, None]), shift

    points: dict[object, Floats] = {}
    for age in history.ages or (None,):
        y, shift = logs(run.at(years, age))
        xs = []
        if age:
            xs.append(logs(run.at(years - 1, age.sibling))[0])
            if SPAWNERS in history.series:
                xs.append(logs(history.annual(SPAWNERS).total(years - age.total))[0])
        fits = []
        for x in (np.zeros_like(y), *xs):
            w = fade * np.isfinite(x + y)
            n = np.maximum(w.sum(1, keepdims=True), 1e-9)
            dx = np.nan_to_num(x) - (w * np.nan_to_num(x)).sum(1, keepdims=True) / n
            level = (w * np.nan_to_num(y)).sum(1, keepdims=True) / n
            dy = np.nan_to_num(y) - level
            slope = ((w * dx * dy).sum(1) + 1) / ((w * dx * dx).sum(1) + 2)
            near = (w > 0) * 0.6 ** np.abs(gap)
            drift = (near * (dy - slope[:, None] * dx)).sum(1) / (near.sum(1) + 0.8)
            usable = ((w > 0).sum(1) >= 1) & np.isfinite(np.diag(x))
            fit = np.where(usable, level[:, 0] + slope * np.diag(dx), np.nan)
            fits += [fit, fit + drift]
        members = np.array(fits).T
        squared = (members - np.diag(y)[:, None]) ** 2
        memory = np.where(gap > 0, 0.93 ** np.abs(gap), 0)
        mse = (memory @ np.nan_to_num(squared) + 0.5) / (memory @ np.isfinite(squared) + 1)
        weights = np.isfinite(members) / mse**2
        mean = (weights * np.nan_to_num(members)).sum(1) / np.maximum(weights.sum(1), 1e-12)
        points[age] = np.maximum(np.exp(mean) - shift, 0)
    return points


def _forecast(history: History, year: int, points: dict[object, Floats]) -> Forecast:
    years = np.arange(min(history.run.first_year, year), year + 1)
    ages = history.ages or (None,)
    total = sum(points[age][: len(years)] for age in ages) + np.ones(len(years))
    errors = np.log((history.totals(years) + 1) / total)[4:-1]
    errors = errors[np.isfinite(errors)]
    bias = (errors.sum() + 0.75) / (len(errors) + 15)
    scale = float(np.sqrt((((errors - bias) ** 2).sum() + 0.6) / (len(errors) + 3)))
    distribution = StudentT(float(np.log(total[-1]) + bias), scale, len(errors) + 3, log=True)
    shares = {age: max(points[age][len(years) - 1] / total[-1], 1e-9) for age in history.ages}
    parts = [AgeForecast(age, s * distribution.median, distribution.scaled(s)) for age, s in shares.items()]
    return Forecast(year, distribution.median, distribution, ages=parts)
