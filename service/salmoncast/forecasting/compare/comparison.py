"""Runs each model for the coming year and for recent ones, and puts the results side by side."""

import logging
from collections.abc import Sequence
from typing import NamedTuple

from salmoncast.domain.errors import InsufficientData, InvalidInput, SalmoncastError
from salmoncast.domain.fishery.management import Targets
from salmoncast.domain.history import History, Origin
from salmoncast.domain.measure import measure_of
from salmoncast.domain.model import Model
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.results.result import ForecastResult, Provenance
from salmoncast.domain.results.summary import past_runs
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.domain.wording.words import Worded, joined, plain, wording_of
from salmoncast.evaluation.guard import ages_within_total
from salmoncast.evaluation.hindcast import FEW_COMMON_YEARS, FEW_YEARS, NOT_RANKED, ZERO_YEARS
from salmoncast.evaluation.measuring import Truth
from salmoncast.evaluation.origins import forecast_each
from salmoncast.evaluation.result import ComparedModel, ComparisonResult, LeftOut, Scores
from salmoncast.evaluation.scoring import Scored, score
from salmoncast.forecasting.accuracy import recent_years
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
from salmoncast.models.choice.odds import with_odds

log = logging.getLogger(__name__)
COMPARED_YEARS = 15
"""How far back models are tried. Older years say little of today's stock, and each costs a fit."""

SHORT_RECORD = NOT_RANKED.variant(
    "It is not ranked, since it could forecast only {years} of the past years.{why}"
)
FEW_COMPARED = FEW_COMMON_YEARS.variant("The ranking rests on only {years:of year}.")
ZEROS_COMPARED = ZERO_YEARS.variant(
    "Percent errors cover {others} of the {years} years: nothing came in the rest."
)
INSEASON_ADVANTAGE = Kind(
    "inseason_advantage",
    "A comparison sets an in-season update beside preseason models.",
    "The in-season update knows part of each run, which the other models do not.",
)
ONE_SEASON = Worded(
    "Its `value` is for one season, so it has no past years.",
    "Its indicator was given for one season, so it has no past years.",
)


class _Trial(NamedTuple):
    model: Model
    forecast: ForecastResult
    record: ranking.PastForecasts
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
    ranked, common = _ranked(trials, shared.history, options)
    models = [model for model, _ in ranked]
    verdict = ranking.verdict(models, [trial.model.label for _, trial in ranked], common)
    engine = next((one for trial in trials if (one := trial.forecast.provenance.engine)), None)
    known = shared.known
    return ComparisonResult(
        year=shared.origin.year,
        measure=measure_of(known.target, known.measure),
        ages=options.ages,
        rank_by=options.rank_by,
        common_years=common,
        verdict=verdict,
        verdict_plain=verdict.plain,
        models=models,
        left_out=left_out,
        history=past_runs(known),
        warnings=[],
        checks=checks_of(known, [trial.model for trial in trials]),
        provenance=Provenance.of({}, options.seed, engine=engine, **source),
    ).warn(*stand_in_notes(known), *_cautions(models, common))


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
    fits = 0.0

    def count(more: float) -> None:
        nonlocal fits
        fits += more
        advance(fits / (len(years) + 1))

    try:
        settled = model.settled(shared.history, shared.origin.year)[0]
        aimed = shared._replace(model=with_odds(settled, options.odds))
        aimed.check()
        report = ForecastOptions(
            levels=options.levels,
            thresholds=options.thresholds,
            seed=options.seed,
            exclude_years=options.exclude_years,
            odds=options.odds,
        )
        forecast = answer(aimed, report, targets, []).result
        forecast.fits = []  # they would be most of the result, and are for a single forecast's plots
        if aimed.model.inputs().one_season:
            return _Trial(model, forecast, {}, ONE_SEASON)
        origins = [Origin(year, options.first_year) for year in years]
        outcomes = forecast_each(aimed.model.for_hindcast(), aimed.history, origins, options.seed, count)
    except SalmoncastError as error:
        return LeftOut(name=model.name, label=model.label, reason=str(error), reason_plain=plain(error))
    except Exception as fault:
        log.exception("a model raised an unexpected error in a comparison")
        return LeftOut(
            name=model.name,
            label=model.label,
            reason=f"It hit a fault in Salmoncast ({type(fault).__name__}).",
        )
    refusals = [wording_of(outcome) for outcome in outcomes if not isinstance(outcome, Forecast)]
    record = {
        outcome.year: ages_within_total(outcome) for outcome in outcomes if isinstance(outcome, Forecast)
    }
    return _Trial(model, forecast, record, refusals[-1] if refusals else "")


def _ranked(
    trials: Sequence[_Trial], history: History, options: ComparisonOptions
) -> tuple[list[tuple[ComparedModel, _Trial]], list[int]]:
    """Best first, then those with no rank; and the years that the ranks rest on."""

    def scored_on(years: Sequence[int], some: Sequence[_Trial]) -> list[Scored]:
        records = ([trial.record[year] for year in years] for trial in some)
        return score(records, Truth.of(history, years), options.levels, options.rank_by).scored

    positions, common = ranking.common_years([trial.record for trial in trials])
    models = []
    if chosen := [trials[i] for i in positions]:
        scored = scored_on(common, chosen)
        close = ranking.close_to_best(scored, options.rank_by)
        models = [(_compared(*row), row[0]) for row in zip(chosen, scored, close, strict=True)]
        models.sort(key=lambda pair: pair[0].rank or len(trials))
    for trial in (trial for i, trial in enumerate(trials) if i not in positions):
        own = scored_on(list(trial.record), [trial])[0]._replace(rank=None) if trial.record else None
        why = joined(" ", ["", trial.why_short]) if trial.why_short else ""
        model = _compared(trial, own, False).warn(SHORT_RECORD(years=len(trial.record), why=why), first=True)
        models.append((model, trial))
    return models, common


def _compared(trial: _Trial, scored: Scored | None, close: bool) -> ComparedModel:
    return ComparedModel(
        model=trial.model.model_dump(mode="json"),
        label=trial.model.label,
        settings=trial.model.settings,
        rank=scored.rank if scored else None,
        close_to_best=close,
        scores=scored.scores if scored else Scores.of_no_years(),
        forecast=trial.forecast,
        years=scored.years if scored else [],
        warnings=trial.forecast.warnings,
        notices=trial.forecast.notices,
    )


def _cautions(models: Sequence[ComparedModel], common: Sequence[int]) -> list[Notice]:
    notes = []
    if common and len(common) < FEW_YEARS:
        notes.append(FEW_COMPARED(years=len(common)))
    if any(model.forecast.inseason for model in models):
        notes.append(INSEASON_ADVANTAGE())
    scores = models[0].scores
    if scores.n_percent is not None and scores.n_percent < scores.n:
        notes.append(ZEROS_COMPARED(others=scores.n_percent, years=scores.n))
    return notes
