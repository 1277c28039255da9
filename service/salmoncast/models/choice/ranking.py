"""Ranks candidates for one year, and averages the best."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from salmoncast.domain import progress
from salmoncast.domain.distribution import Distribution, Tabulated
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History, Origin
from salmoncast.domain.results.forecast import AgeForecast, Forecast, Member
from salmoncast.domain.results.workings import (
    Candidate,
    CandidateScore,
    Choice,
    ErrorScore,
    Weights,
    Workings,
)
from salmoncast.domain.series import Floats
from salmoncast.domain.wording.notices import Kind, Notice, frame
from salmoncast.domain.wording.words import Worded, joined, wording_of
from salmoncast.models.choice.candidates import MOST_REFITTED, Candidates, aicc_of
from salmoncast.models.choice.trials import Runs
from salmoncast.models.shared.combination import DROPPED
from salmoncast.models.shared.part import MATERIAL_PART
from salmoncast.models.shared.wording import subject

MOST_LISTED, MOST_DROPPED_LISTED, MOST_EQUATIONS = 100, 10, 10
"""What a result shows of a long search."""
MOST_DROPS_NAMED = 2
CLOSE_CALL, CLOSE_AICC, MOST_CLOSE_CALLS = 0.002, 0.05, 4
"""The fast path's scores can be off by this share, or its AICc by this much, so it settles no closer call."""

_SCORES: dict[ErrorScore, Callable[[Floats, Floats], Floats]] = {
    "mape": lambda f, o: 100 * np.mean(np.abs(f - o) / o, axis=1),
    "mae": lambda f, o: np.mean(np.abs(f - o), axis=1),
    "rmse": lambda f, o: np.sqrt(np.mean((f - o) ** 2, axis=1)),
    "maape": lambda f, o: np.mean(np.arctan2(np.abs(f - o), o), axis=1),
    "mean_abs_log_error": lambda f, o: np.expm1(np.mean(np.abs(np.log(f / o)), axis=1)),
}
_RATIOS = frozenset({"mape", "mean_abs_log_error"})

MANY_DROPPED = DROPPED.variant("{who} drops {count:,} of its {tried:,} candidates, such as the {name}: {why}")
ZEROS_UNSCORED = Kind(
    "zeros_unscored",
    "Candidates were ranked by a ratio, which a year with no fish does not have.",
    "{who} had no fish in {years:list}, which a ratio cannot score, so its candidates are ranked on the "
    "other years.",
)
UNLIKE_AICC = Kind(
    "unlike_aicc",
    "Candidates were compared by AICc, but do not share a response and years.",
    "{who} compares AICc between fits of different years, responses or differencing. That means little: give "
    "the candidates the same ones, or rank them on past errors.",
)
OF_CANDIDATE = frame("In the {name}: {notice}")


class Rules(NamedTuple):
    rank_by: CandidateScore
    keep: int | None
    weights: Weights


@dataclass
class Ranking:
    """Of the `candidates` for one `origin`. `runs` are the years to score, and `known` is cut there."""

    candidates: Candidates
    rules: Rules
    origin: Origin
    runs: Runs
    known: History

    def __post_init__(self) -> None:
        self._age = self.known.ages[0] if len(self.known.ages) == 1 else None
        self._who = subject(self.known, self._age)
        self._scored = {
            year: run for year, run in self.runs.items() if run or self.rules.rank_by not in _RATIOS
        }
        at = self.candidates.origins[self.origin]
        self._points, self._aiccs = self.candidates.points[:, at].copy(), self.candidates.aiccs[:, at].copy()
        self._scores = self._aiccs if self.rules.rank_by == "aicc" else self._errors(self.rules.rank_by)
        self._kept: dict[int, Forecast] = {}

    def forecast(self) -> Forecast:
        with progress.stage(0, 0.5):
            self._settle_close_calls()
        with progress.stage(0.5, 1):
            self._keep_the_best()
        if not self._kept:
            reasons = [self._why_dropped(i) for i in range(min(self.candidates.count, MOST_DROPS_NAMED))]
            heading = f"{self._who} has no candidate that can be ranked for {self.origin.year}."
            raise InsufficientData(joined(" ", [heading, *dict.fromkeys(reasons)]))
        order = [i for i in self._order() if i in self._kept]
        weights = dict(zip(order, self._weights(order).tolist(), strict=True))
        average = self._kept[order[0]] if len(order) == 1 else self._average(weights)
        names = {i: self.candidates.model(i).full_title for i in order[:MOST_REFITTED]}
        choice = self._choice(weights, average.point)
        return replace(
            average,
            warnings=list(dict.fromkeys(self._notices(weights, names, choice))),
            members=[Member(name, self._kept[i].point, weights[i], self._age) for i, name in names.items()],
            adjustments=(),
            workings=self._workings(weights, names, choice),
        )

    def _errors(self, rank_by: ErrorScore) -> Floats:
        if not self._scored:
            raise InsufficientData(
                f"{self._who} has no year before {self.origin.year} on which to score its candidates. Where "
                "every return is zero, set `rank_by` to `mae`."
            )
        scores = self._score(rank_by, self._past(self._scored))
        return np.where(np.isnan(self._past(self.runs)).any(axis=1), np.nan, scores)

    def _score(self, rank_by: ErrorScore, points: Floats) -> Floats:
        with np.errstate(divide="ignore", over="ignore"):
            return np.asarray(_SCORES[rank_by](points, np.array(list(self._scored.values()))))

    def _past(self, runs: Runs) -> Floats:
        return np.asarray(self.candidates.points[:, [self.candidates.origins[Origin(year)] for year in runs]])

    def _order(self) -> list[int]:
        """Those that can be ranked, best first. Ties go to the earlier."""
        usable = np.isfinite(
            self._scores + self._points + (self._aiccs if self.rules.weights == "aicc" else 0)
        )
        # Rounding must not settle a tie between two ways of writing one model.
        order = np.argsort(np.where(usable, self._scores, np.inf).astype(np.float32), kind="stable")
        return list(order[: usable.sum()].tolist())

    def _settle_close_calls(self) -> None:
        """Where the last that is kept all but ties with the next, score them by the plain path."""
        order, keep, rank_by = self._order(), self.rules.keep, self.rules.rank_by
        if keep is None or keep >= len(order):
            return
        line = self._scores[order[keep - 1 : keep + 1]].mean()
        margin = CLOSE_AICC if rank_by == "aicc" else CLOSE_CALL * line
        near = order[max(keep - MOST_CLOSE_CALLS // 2, 0) : keep + MOST_CLOSE_CALLS // 2]
        close = [i for i in near if self.candidates.is_rough(i) and abs(self._scores[i] - line) < margin / 2]
        for place, i in enumerate(close):
            with progress.step(place, len(close)):
                if rank_by == "aicc":
                    self._scores[i] = aicc_of(self.candidates.outcome(i, self.origin))
                    continue
                points = self.candidates.plain_points(i, [Origin(year) for year in self._scored])
                score = self._score(rank_by, points[None])[0]
                self._scores[i] = score if np.isfinite(score) else self._scores[i]

    def _keep_the_best(self) -> None:
        order = self._order()
        keep = min(self.rules.keep or len(order), len(order))
        for i in order:
            if len(self._kept) == keep:
                return
            outcome: object
            if len(self._kept) >= MOST_REFITTED and self.candidates.was_searched(i):
                outcome = self.candidates.as_searched(i, self.origin, next(iter(self._kept.values())))
            else:
                with progress.stage(
                    *np.minimum(np.add(len(self._kept), [0, 1]) / min(keep, MOST_REFITTED), 1)
                ):
                    outcome = self.candidates.outcome(i, self.origin)
                self._points[i], self._aiccs[i] = getattr(outcome, "point", np.nan), aicc_of(outcome)
            if isinstance(outcome, Forecast):
                self._kept[i] = outcome

    def _weights(self, order: Sequence[int]) -> Floats:
        scores = self._scores[order]
        if self.rules.weights == "aicc":
            weights = np.exp(-(self._aiccs[order] - self._aiccs[order].min()) / 2)
        elif self.rules.weights == "equal" or len(order) == 1:
            weights = np.ones(len(order))
        else:
            weights = 1 / scores if scores.all() else (scores == 0).astype(float)
        return np.asarray(weights / weights.sum())

    def _average(self, weights: dict[int, float]) -> Forecast:
        members, shares = [self._kept[i] for i in weights], np.array(list(weights.values()))
        by_age = [{one.age: one for one in member.ages} for member in members]
        ages = [
            AgeForecast(age, *_weighted([own[age] for own in by_age], shares), by_age[0][age].residuals)
            for age in by_age[0]
            if all(own.keys() == by_age[0].keys() for own in by_age)
        ]
        point, distribution = _weighted(members, shares)
        if self._age and not ages:
            ages = [AgeForecast(self._age, point, distribution)]
        statistics = {member.point_statistic for member in members}
        return Forecast(
            self.origin.year,
            point,
            distribution,
            statistics.pop() if len(statistics) == 1 else "combined",
            ages,
            engine=next((member.engine for member in members if member.engine), None),
        )

    def _why_dropped(self, candidate: int) -> Worded:
        refused = [
            year
            for year, point in zip(self.runs, self._past(self.runs)[candidate], strict=True)
            if np.isnan(point)
        ]
        if np.isnan(self._points[candidate]):
            return self._refusal(candidate, self.origin)
        if refused:
            heading = f"It cannot forecast {refused[-1]}, one of the {len(self.runs)} years to rank on."
            advice = Worded(
                "Fewer `years` would spare it that.", "Ranking on fewer years would spare it that."
            )
            early = refused == list(self.runs)[: len(refused)] and len(refused) < len(self.runs)
            return joined(" ", [heading, self._refusal(candidate, Origin(refused[-1])), *[advice] * early])
        if self.rules.rank_by != "aicc" and not np.isfinite(self._scores[candidate]):
            return Worded("It forecast no fish in a year that is ranked on, and zero has no log error.")
        return Worded(
            "It has no AICc. Only a regression with terms has one, with no drift and years to spare."
        )

    def _refusal(self, candidate: int, origin: Origin) -> Worded:
        outcome = self.candidates.outcome(candidate, origin)
        if isinstance(outcome, Forecast):  # the fast path asks a little more of a design than the plain one
            return Worded("One of its terms all but repeats the others.")
        return wording_of(outcome)

    def _choice(self, weights: dict[int, float], point: float) -> Choice:
        order = self._order()
        dropped = sorted(set(range(self.candidates.count)) - set(order))
        self._reasons = {i: self._why_dropped(i) for i in dropped[: self._room_for_dropped(dropped)]}
        ranks = {i: rank for rank, i in enumerate(order[:MOST_LISTED], 1)}
        rows = []
        for i in [*ranks, *self._reasons]:
            model = self.candidates.model(i)
            rows.append(
                Candidate(
                    name=model.full_title,
                    position=i,
                    model=model.model_dump(mode="json"),
                    rank=ranks.get(i),
                    point=None if np.isnan(self._points[i]) else self._points[i],
                    score=self._scores[i] if i in ranks else None,
                    weight=weights.get(i, 0.0),
                    dropped=self._reasons[i].plain if i in self._reasons else None,
                )
            )
        return Choice(
            age=str(self._age) if self._age else None,
            rank_by=self.rules.rank_by,
            weights=self.rules.weights,
            years=list(self._scored),
            point=point,
            tried=self.candidates.count,
            ranked=len(order),
            kept=len(weights),
            candidates=rows,
        )

    def _room_for_dropped(self, dropped: Sequence[int]) -> int:
        return max(
            sum(not self.candidates.was_searched(i) for i in dropped[:MOST_LISTED]), MOST_DROPPED_LISTED
        )

    def _notices(self, weights: dict[int, float], names: dict[int, str], choice: Choice) -> Iterator[Notice]:
        titles = {i: self.candidates.model(i).full_title for i in list(self._reasons)[:MOST_DROPS_NAMED]}
        if (count := choice.tried - choice.ranked) > MOST_DROPS_NAMED:
            i, name = next(iter(titles.items()))
            yield MANY_DROPPED(
                who=self._who, count=count, tried=choice.tried, name=name, why=self._reasons[i]
            )
        else:
            for i, name in titles.items():
                yield DROPPED(who=self._who, member=Worded(f"the {name}", name), why=self._reasons[i])
        if zeros := tuple(year for year in self.runs if year not in self._scored):
            yield ZEROS_UNSCORED(who=self._who, years=zeros)
        if "aicc" in (self.rules.rank_by, self.rules.weights) and self._unlike():
            yield UNLIKE_AICC(who=self._who)
        said: set[Notice] = set()
        for place, i in enumerate(names):
            if not place or weights[i] >= MATERIAL_PART:
                for notice in self._kept[i].warnings:
                    shared = all(notice in self._kept[other].warnings for other in names)
                    if notice not in said:
                        yield notice if shared else OF_CANDIDATE(name=names[i], notice=notice)
                    said.add(notice)

    def _unlike(self) -> bool:
        """Whether the leaders by AICc were fitted to different data."""
        outcomes = [
            self._kept.get(i) or self.candidates.outcome(i, self.origin)
            for i in self._order()[:MOST_EQUATIONS]
        ]
        shapes = {
            tuple((one.response, *(row.year for row in one.years)) for one in outcome.workings.equations)
            for outcome in outcomes
            if isinstance(outcome, Forecast) and outcome.workings
        }
        return len(shapes) > 1

    def _workings(self, weights: dict[int, float], names: dict[int, str], choice: Choice) -> Workings:
        workings = Workings(choices=[choice])
        for i, name in list(names.items())[:MOST_EQUATIONS]:
            if own := self._kept[i].workings:
                workings.ages += own.ages if len(weights) == 1 else []
                workings.choices += [
                    one.model_copy(update={"within": one.within or name}) for one in own.choices
                ]
                workings.equations += [
                    one.model_copy(
                        update={"candidate": one.candidate or name, "weight": one.weight * weights[i]}
                    )
                    for one in own.equations
                ]
        return workings


def _weighted(members: Sequence[Forecast | AgeForecast], shares: Floats) -> tuple[float, Distribution]:
    """The point, and every quantile, is the weighted mean of the members', in fish."""
    figures = [(one.point, one.distribution.mean, one.distribution.sd) for one in members]
    point, mean, sd = (shares @ np.array(figures)).tolist()
    return point, Tabulated(shares @ np.array([one.distribution.table() for one in members]), (mean, sd))
