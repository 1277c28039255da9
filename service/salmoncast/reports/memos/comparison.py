"""The memo of a comparison: what every model says, beside how each has done."""

from salmoncast.domain.wording.plurals import number_of
from salmoncast.domain.wording.words import capital, listed, year_spans
from salmoncast.evaluation.result import ComparedModel, ComparisonResult
from salmoncast.reports.memos.accuracy import HINDSIGHT, years_table
from salmoncast.reports.memos.common import Alerts, Plots, figure, note, paragraphs, provenance, section
from salmoncast.reports.memos.scores import Scored, models_table, scores_table
from salmoncast.reports.outline import Block, Bullets, Outline, Paragraph, Table
from salmoncast.reports.ranking import compared_quantity, givers_of
from salmoncast.reports.sentences import SCORE_NAMES, spread_of_forecasts
from salmoncast.reports.subject import Stamp
from salmoncast.reports.words.methods import full_title, title
from salmoncast.reports.words.numbers import (
    Quantity,
    ages_in_words,
    exact,
    level,
    main_interval,
    optional,
    percent,
    percent_error,
)
from salmoncast.reports.words.stored_text import plain_warnings, prose

MOST_ODDS = 5


def comparison_outline(
    name: str, result: ComparisonResult, stamp: Stamp, plots: Plots, brief: bool = False
) -> Outline:
    """`brief` stops after the forecasts and what was left out."""
    quantity, alerts = compared_quantity(result), Alerts(plain_warnings(result), result.checks)
    left_out = [[capital(title(one.name)), one.reason_plain or prose(one.reason)] for one in result.left_out]
    blocks = [
        Paragraph(spread_of_forecasts(name, result, quantity), "lead"),
        *figure(plots, "forecasts", "The best past record is at the top. A range may run off the edge."),
        *paragraphs(_verdict(result)),
        *alerts.first(),
        *section("The forecasts", _forecasts(result, quantity)),
        *section("The odds on each goal", _odds(result, quantity)),
        *([] if brief else section("Past accuracy", _accuracy(result, quantity, plots))),
        *section("Models that were left out", [Table("", ["Model", "Why"], left_out, 2)] if left_out else []),
        *section("Warnings on single models", _model_warnings(result)),
        *alerts.rest(),
    ]
    if not brief and result.models:
        blocks += section("The models", [models_table([one.model for one in result.models], quantity)])
    blocks += [] if brief else provenance(result.provenance)
    return Outline(f"{name}: models compared for the {result.year} {quantity.noun}", stamp.byline, blocks)


def _title(model: ComparedModel) -> str:
    return capital(full_title(model.model))


def _verdict(result: ComparisonResult) -> str:
    return capital(
        result.verdict_plain
        or prose(result.verdict, {one.label: f"the {full_title(one.model)}" for one in result.models})
    )


def _forecasts(result: ComparisonResult, quantity: Quantity) -> list[Block]:
    if not result.models:
        return []
    rows = [
        [
            optional(model.rank, "d"),
            _title(model),
            quantity.cell(model.forecast.point),
            *([quantity.span(bound)] if (bound := main_interval(model.forecast.intervals)) else []),
            percent_error(model.scores.mape) if model.rank else "",
        ]
        for model in result.models
    ]
    bound = main_interval(result.models[0].forecast.intervals)
    headings = [
        "Rank",
        "Model",
        "Forecast",
        *([f"{level(bound.level)} range"] if bound else []),
        "Past miss",
    ]
    best = [row for row, model in enumerate(result.models) if model.close_to_best]
    caption = f"The {result.year} {quantity.noun}{quantity.in_unit}, and the mean percent miss in past years."
    if len(best) == len(result.models):
        best = []
    caption += " The record cannot tell the models in bold from the best." * (len(best) > 1)
    caption += " Those without a rank have too short a record." * any(not one.rank for one in result.models)
    return [Table(caption, headings, rows, 2, best)]


def _odds(result: ComparisonResult, quantity: Quantity) -> list[Block]:
    """A model that could not answer a target on its own ages has a blank there."""
    answers = [{(p.name, p.threshold): p for p in one.forecast.probabilities} for one in result.models]
    asked = list({key: p for answer in answers for key, p in answer.items()}.items())[:MOST_ODDS]
    if not asked:
        return []
    headings = [
        f"{p.name}: " * bool(p.name) + exact(p.threshold) + (f" of {ages_in_words(p.ages)}" if p.ages else "")
        for _, p in asked
    ]
    rows = [
        [_title(model), *(percent(answer[key].above) if key in answer else "" for key, _ in asked)]
        for model, answer in zip(result.models, answers, strict=True)
    ]
    caption = f"The chance that {quantity.with_stage} reaches each size or more."
    caption += " The export has the other sizes." * any(len(answer) > MOST_ODDS for answer in answers)
    return [Table(caption, ["Model", *headings], rows)]


def _accuracy(result: ComparisonResult, quantity: Quantity, plots: Plots) -> list[Block]:
    scored = [Scored(one.rank, _title(one), one.scores) for one in result.models if one.scores.n]
    if not scored:
        return []
    years, best = result.common_years, result.models[0]
    blocks = paragraphs(
        f"Models are ranked by {SCORE_NAMES[result.rank_by]} on the same {number_of(len(years), 'year')} "
        f"({year_spans(years)}), each forecast from the years before it."
        + " A model without a rank is scored on the years that it has, so its scores do not compare."
        * any(not one.rank for one in scored)
        if years
        else None
    )
    blocks += [*scores_table(scored, result.rank_by, quantity), *figure(plots, "ranking")]
    if best.rank and best.years:
        blocks.append(years_table(best.years, quantity, f" by the {full_title(best.model)}"))
    return [*blocks, note(HINDSIGHT)]


def _model_warnings(result: ComparisonResult) -> list[Block]:
    items = [
        f"{capital(listed([full_title(one.model) for one in givers]))}: {warning}"
        for warning, givers in givers_of(result, plain_warnings).items()
    ]
    return [Bullets(items)] if items else []
