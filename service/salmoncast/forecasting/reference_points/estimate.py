"""Fits a stock's curve, and works out what follows from it."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from salmoncast import stan
from salmoncast.domain.fishery.management import EscapementGoal, Targets
from salmoncast.domain.history import History
from salmoncast.domain.results.result import Provenance
from salmoncast.domain.series import SPAWNERS, Floats
from salmoncast.domain.wording.notices import Notice
from salmoncast.forecasting.checks import check_history
from salmoncast.forecasting.reference_points import cautions, support
from salmoncast.forecasting.reference_points.brood_table import BroodTable
from salmoncast.forecasting.reference_points.counts import Counts
from salmoncast.forecasting.reference_points.fit import Prepared
from salmoncast.forecasting.reference_points.options import ReferencePointOptions
from salmoncast.forecasting.reference_points.priors import Priors
from salmoncast.forecasting.reference_points.result import (
    CredibleInterval,
    CurveParameter,
    CurvePoint,
    FittedBrood,
    GoalOdds,
    ReferencePointResult,
    ReferencePoints,
    YieldProfile,
)
from salmoncast.forecasting.reference_points.ricker import Curves
from salmoncast.forecasting.reference_points.state_space import StateSpace

YIELD_SHARES = (0.7, 0.8, 0.9)
PROFILE_STEPS, CURVE_STEPS = 150, 100
FARTHEST = 3
"""The curve is drawn to Seq, but to no more than this many times the largest escapement."""
MARGIN = 1.05


def check_reference_points(options: ReferencePointOptions, history: History) -> None:
    """Raise whatever can be refused without sampling."""
    _prepare(Counts.of(history, options))


def run_reference_points(
    options: ReferencePointOptions, history: History, targets: Targets, **source: object
) -> ReferencePointResult:
    """`source` holds the fields of the provenance that say where the data came from."""
    counts = Counts.of(history, options)
    model = _prepare(counts)
    priors, names = Priors(options, model.unit), ["log_alpha", "beta", "sigma", *["phi"] * options.ar1]
    posterior = stan.sample(
        model.program,
        model.for_stan() | priors.for_stan(),
        [*names, *model.variables],
        options.draws,
        np.random.default_rng(options.seed),
    )
    draws = {name: posterior[name] for name in names} | {"beta": posterior["beta"] / model.unit}
    lift = draws["sigma"] ** 2 / (2 * (1 - draws.get("phi", 0) ** 2)) if options.bias_correction else 0
    curves = Curves(draws["log_alpha"] + lift, draws["beta"])
    checked = replace(posterior, variables={name: posterior[name] for name in (*names, *model.checked)})
    diagnosis = stan.diagnose([checked], curves.s_msy)
    observed, goal = model.broods.spawners[model.broods.observed], targets.escapement_goal
    sway = priors.beside(draws)
    doubts = support.doubts(observed, curves, sway)
    end = MARGIN * max(model.unit, min(float(np.median(curves.c / curves.beta)), FARTHEST * model.unit))
    settings = options.model_dump(mode="json", include=set(ReferencePointOptions.model_fields))
    return ReferencePointResult(
        model=options.model,
        bias_correction=options.bias_correction,
        recruits=model.source,
        supported=not (doubts or diagnosis.failed),
        points=ReferencePoints.model_validate(
            {name: _summary(values, options.levels) for name, values in curves.points().items()}
        ),
        parameters=[CurveParameter(name=name, **_summary(draws[name], options.levels)) for name in names],
        profiles=[_profile(curves, share, end) for share in YIELD_SHARES],
        escapement_goal=goal,
        goal_odds=_goal_odds(curves, goal) if goal else [],
        curve=[_curve_point(curves, at) for at in np.linspace(0, end, CURVE_STEPS + 1).tolist()],
        broods=_broods(model, posterior),
        contrast=float(observed.max() / observed.min()),
        priors=sway,
        diagnostics=diagnosis.figures,
        warnings=[],
        checks=check_history(counts.history, model.series),
        provenance=Provenance.of(settings, options.seed, engine=posterior.engine, **source),
    ).warn(
        *doubts,
        *diagnosis.warnings,
        *support.reservations(observed, curves, draws),
        *_about_the_stock(counts, model, targets),
        *model.notes,
    )


def _prepare(counts: Counts) -> Prepared:
    counts.step(counts.spawning_years)
    return StateSpace(counts) if counts.options.model == "state_space" else BroodTable(counts)


def _about_the_stock(counts: Counts, model: Prepared, targets: Targets) -> list[Notice]:
    years, broods = counts.series(SPAWNERS).years, model.broods
    empty = years[counts.asked_for(years) & (counts.total(SPAWNERS, years).values == 0)]
    both_lines = counts.two_year_cycle and counts.step(broods.years[broods.observed]) == 1
    if counts.two_year_cycle and not both_lines:
        empty = empty[empty % 2 == broods.years[broods.observed][0] % 2]
    found = cautions.in_years(cautions.ZEROS, empty, series=SPAWNERS)
    if model.source != "stored":
        found += [cautions.ONE_AGE(**relabel._asdict()) for relabel in counts.returns.relabels]
    if both_lines:
        found.append(cautions.POOLED_LINES())
    if counts.history.measure == "terminal_run" and model.source != "stored":
        found.append(cautions.TERMINAL_RUN())
    if targets.escapement_goal and targets.ages:
        every = [] if model.source == "stored" else [str(age) for age in counts.returns.ages]
        found += cautions.goal_ages(targets.ages, counts.options.ages or every)
    return found


def _summary(draws: Floats, levels: Sequence[float]) -> dict[str, Any]:
    ends = ((level, *np.quantile(draws, [(1 - level) / 2, (1 + level) / 2])) for level in levels)
    return {
        "median": float(np.median(draws)),
        "intervals": [
            CredibleInterval(level=level, lower=lower, upper=upper) for level, lower, upper in ends
        ],
    }


def _profile(curves: Curves, share: float, end: float) -> YieldProfile:
    """Where the stock has been far above Seq, the steps are kept for where there is any yield."""
    yielding = float(np.quantile(curves.c / curves.beta, 0.95))
    spawners = np.linspace(0, min(end, yielding) if yielding > 0 else end, PROFILE_STEPS + 1).tolist()
    optimal, overfished = zip(*(curves.odds(at, share) for at in spawners), strict=True)
    return YieldProfile(share=share, spawners=spawners, optimal_yield=optimal, overfishing=overfished)


def _goal_odds(curves: Curves, goal: EscapementGoal) -> list[GoalOdds]:
    found = []
    for end, at in goal.model_dump(exclude_none=True).items():
        for share in YIELD_SHARES:
            optimal, overfished = curves.odds(at, share)
            found.append(
                GoalOdds(end=end, spawners=at, share=share, optimal_yield=optimal, overfishing=overfished)
            )
    return found


def _curve_point(curves: Curves, spawners: float) -> CurvePoint:
    lower, middle, upper = np.quantile(curves.recruits(spawners), [0.05, 0.5, 0.95])
    return CurvePoint(spawners=spawners, recruits=middle, lower=lower, upper=upper)


def _broods(model: Prepared, posterior: stan.Posterior) -> list[FittedBrood]:
    spawners, recruits = model.log_counts(posterior)
    expected = spawners + posterior["log_alpha"][:, None] - posterior["beta"][:, None] * np.exp(spawners)
    columns = (
        model.broods.years,
        model.unit * np.exp(np.median(spawners, axis=0)),
        model.unit * np.exp(np.median(recruits, axis=0)),
        np.median(recruits - expected, axis=0),
        model.broods.observed,
    )
    return [
        FittedBrood(year=year, spawners=parents, recruits=young, residual=residual, observed=observed)
        for year, parents, young, residual, observed in zip(*(one.tolist() for one in columns), strict=True)
    ]
