"""Runs each model for the coming year and for recent ones, and puts the results side by side."""

import logging
from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

from salmoncast.domain.errors import InsufficientData, InvalidInput, SalmoncastError
from salmoncast.domain.fishery.management import Targets
from salmoncast.domain.forecast import Forecast
from salmoncast.domain.history import History, Origin
from salmoncast.domain.measure import measure_of
from salmoncast.domain.model import Model
from salmoncast.domain.result import ForecastResult, Provenance
from salmoncast.domain.summary import past_runs
from salmoncast.evaluation.origins import forecast_each
from salmoncast.evaluation.plan import Plan
from salmoncast.evaluation.result import ComparedModel, ComparisonResult, LeftOut, ModelHindcast, Scores
from salmoncast.forecasting.accuracy import recent_years, with_few_draws
from salmoncast.forecasting.aim import (
    Aim,
    Progress,
    checks_of,
    coming_year,
    stand_in_notes,
    with_default_target,
    without_excluded,
)
from salmoncast.forecasting.compare import ranking
from salmoncast.forecasting.compare.candidates import candidates, target_to_compare
from salmoncast.forecasting.forecast import answer
from salmoncast.forecasting.options import ComparisonOptions, ForecastOptions
from salmoncast.models.baseline.naive import Naive

log = logging.getLogger(__name__)
COMPARED_YEARS = 15
"""How far back models are tried. Older years say little of today's stock, and each costs a fit."""


class _Trial(NamedTuple):
    model: Model
    forecast: ForecastResult
    record: ranking.Record
    why_short: str
    """The reason for the latest year that it could not forecast."""


def settle_comparison(options: ComparisonOptions, history: History) -> Aim:
    """What every model is asked for, with the plainest of them. Raises what can be refused at once."""
    targets = sorted({with_default_target(model, history).target for model in options.methods})
    if len(targets) > 1:
        raise InvalidInput(f"models: to be compared they need one `target`, not {' and '.join(targets)}.")
    whole = history.aimed_at(targets[0] if targets else target_to_compare(history), options.ages)
    origin = Origin(coming_year(whole, options.year), options.first_year)
    shared = Aim(Naive(target=whole.target), without_excluded(whole, options), origin)
    shared.history.known_at(origin, shared.model.inputs())
    return shared


def run_comparison(
    options: ComparisonOptions, history: History, progress: Progress, targets: Targets, **source: object
) -> ComparisonResult:
    """`source` holds the fields of the provenance that say where the data came from."""
    shared = settle_comparison(options, history)
    years, entries = recent_years(shared, COMPARED_YEARS), _entries(options, shared)
    trials: list[_Trial] = []
    left_out: list[LeftOut] = []
    for done, entry in enumerate(entries):

        def advance(share: float, done: int = done) -> None:
            progress((done + share) / len(entries))

        tried = entry if isinstance(entry, LeftOut) else _try(entry, shared, years, options, targets, advance)
        if isinstance(tried, LeftOut):
            left_out.append(tried)
        else:
            trials.append(tried)
        advance(1)
    if not trials:
        reasons = " ".join(f"{one.name}: {one.reason}" for one in left_out[:3])
        raise InsufficientData(f"No model can forecast {shared.origin.year}. {reasons}")
    plan = Plan(
        ages=options.ages, first_year=options.first_year, levels=options.levels, rank_by=options.rank_by
    )
    models, common = _ranked(trials, shared.history, plan)
    engine = next((one for trial in trials if (one := trial.forecast.provenance.engine)), None)
    known = shared.known
    return ComparisonResult(
        year=shared.origin.year,
        measure=measure_of(known.target, known.measure),
        ages=options.ages,
        rank_by=options.rank_by,
        common_years=common,
        verdict=ranking.verdict(models, common),
        models=models,
        left_out=left_out,
        history=past_runs(known),
        warnings=[*stand_in_notes(known), *_cautions(models, common)],
        checks=checks_of(known, [trial.model for trial in trials]),
        provenance=Provenance.of({}, options.seed, engine=engine, **source),
    )


def _entries(options: ComparisonOptions, shared: Aim) -> list[Model | LeftOut]:
    named = [with_default_target(model, shared.history) for model in options.methods]
    if options.models:
        return list(named)
    labels = {model.label for model in named}
    found = candidates(shared.history, shared.origin.year, options.covariates)
    return [*named, *(one for one in found if isinstance(one, LeftOut) or one.label not in labels)]


def _try(
    model: Model,
    shared: Aim,
    years: Sequence[int],
    options: ComparisonOptions,
    targets: Targets,
    advance: Progress,
) -> _Trial | LeftOut:
    """Whatever goes wrong with one model, the rest go on."""
    if lacking := sorted(model.inputs().required - set(shared.history.series)):
        reason = f"It needs the series {' and '.join(map(repr, lacking))}, which the stock does not have."
        return LeftOut(name=model.name, label=model.label, reason=reason)
    fits = 0

    def count(more: int) -> None:
        nonlocal fits
        fits += more
        advance(fits / (len(years) + 1))

    try:
        aimed = shared._replace(model=model.settled(shared.history, shared.origin.year)[0])
        aimed.check()
        report = ForecastOptions(
            levels=options.levels,
            thresholds=options.thresholds,
            seed=options.seed,
            exclude_years=options.exclude_years,
        )
        forecast = answer(aimed, report, targets, []).result
        forecast.fits = []  # they would be most of the result, and are for a single forecast's plots
        if aimed.model.inputs().one_season:
            return _Trial(model, forecast, {}, "Its `value` is for one season, so it has no past years.")
        origins = [Origin(year, options.first_year) for year in years]
        outcomes = forecast_each(with_few_draws(aimed.model), aimed.history, origins, options.seed, count)
    except SalmoncastError as error:
        return LeftOut(name=model.name, label=model.label, reason=str(error))
    except Exception as fault:
        log.exception("a model raised an unexpected error in a comparison")
        return LeftOut(
            name=model.name,
            label=model.label,
            reason=f"It hit a fault in Salmoncast ({type(fault).__name__}).",
        )
    refusals = [str(outcome) for outcome in outcomes if not isinstance(outcome, Forecast)]
    record = {outcome.year: outcome for outcome in outcomes if isinstance(outcome, Forecast)}
    return _Trial(model, forecast, record, refusals[-1] if refusals else "")


def _ranked(trials: Sequence[_Trial], history: History, plan: Plan) -> tuple[list[ComparedModel], list[int]]:
    positions, common = ranking.common_years([trial.record for trial in trials])
    models = []
    if positions:
        scored = ranking.score([trials[i].record for i in positions], history, replace(plan, years=common))
        close = ranking.close_to_best(scored, plan.rank_by)
        models = [
            _compared(trials[i], one, near) for i, one, near in zip(positions, scored, close, strict=True)
        ]
        models.sort(key=lambda model: model.rank or len(trials))
    models += [_unranked(trial, history, plan) for i, trial in enumerate(trials) if i not in positions]
    return models, common


def _compared(trial: _Trial, scored: ModelHindcast | None, close: bool) -> ComparedModel:
    return ComparedModel(
        model=trial.model.model_dump(mode="json"),
        label=trial.model.label,
        rank=scored.rank if scored else None,
        close_to_best=close,
        scores=scored.scores if scored else Scores.of_no_years(),
        forecast=trial.forecast,
        years=scored.years if scored else [],
        warnings=list(trial.forecast.warnings),
    )


def _unranked(trial: _Trial, history: History, plan: Plan) -> ComparedModel:
    own = (
        ranking.score([trial.record], history, replace(plan, years=list(trial.record)))[0]
        if trial.record
        else None
    )
    model = _compared(trial, own, False)
    model.rank = None
    note = f"It is not ranked, since it could forecast only {len(trial.record)} of the past years."
    model.warnings.insert(0, f"{note} {trial.why_short}".strip())
    return model


def _cautions(models: Sequence[ComparedModel], common: Sequence[int]) -> list[str]:
    notes = []
    if common and len(common) < ranking.FEW_YEARS:
        notes.append(f"The ranking rests on only {len(common)} {'year' if len(common) == 1 else 'years'}.")
    if any(model.forecast.inseason for model in models):
        notes.append("The in-season update knows part of each run, which the other models do not.")
    scores = models[0].scores
    if scores.n_percent is not None and scores.n_percent < scores.n:
        notes.append(
            f"Percent errors cover {scores.n_percent} of the {scores.n} years: nothing came in the rest."
        )
    return notes
