"""The memo of a hindcast."""

from salmoncast.domain.wording.words import year_spans
from salmoncast.evaluation.result import HindcastResult, Scheme
from salmoncast.reports.memos.accuracy import HINDSIGHT
from salmoncast.reports.memos.common import Alerts, Plots, figure, note, paragraphs, provenance, section
from salmoncast.reports.memos.scores import Scored, models_table, scores_table
from salmoncast.reports.outline import Block, Outline, Paragraph, Table
from salmoncast.reports.ranking import quantity_of, ranked, title_of
from salmoncast.reports.sentences import SCORE_NAMES
from salmoncast.reports.subject import Stamp
from salmoncast.reports.words.numbers import ages_in_words, percent_error, years_between
from salmoncast.reports.words.stored_text import plain_warnings, prose

MOST_SCORED, MOST_SKIPPING = 60, 10
_FITTED_ON: dict[Scheme, str] = {
    "expanding": "all the years before it",
    "window": "a window of the years before it",
    "jackknife": "all the other years",
}


def hindcast_outline(
    name: str, result: HindcastResult, ages: list[str] | None, stamp: Stamp, plots: Plots, brief: bool = False
) -> Outline:
    """`brief` stops after the ranking and the forecasts."""
    quantity, models, alerts = (
        quantity_of(result),
        ranked(result),
        Alerts(plain_warnings(result), result.checks),
    )
    scored = [Scored(one.rank, title_of(one), one.common_scores) for one in models[:MOST_SCORED]]
    counted = f" The {quantity.noun} is that of {ages_in_words(ages)}." if ages else ""
    calibration = (
        f"Each year's {quantity.noun} is placed at its percentile in its own forecast. Points below the line "
        "mean that forecasts were too high. Points that crowd at 0 and 100 mean that ranges were too narrow."
    )
    blocks = [
        Paragraph(_lead(result), "lead"),
        *paragraphs(f"Each year was forecast from {_FITTED_ON[result.scheme]}.{counted} {HINDSIGHT}"),
        *alerts.first(),
        *section("The ranking", [*figure(plots, "ranking"), *scores_table(scored, result.rank_by, quantity)]),
        *([note(f"The export has all {len(models):,} models.")] if len(models) > MOST_SCORED else []),
        *section(f"Forecasts against the observed {quantity.noun}", figure(plots, "forecasts")),
    ]
    if not brief:
        blocks += [
            *section("Errors by year", figure(plots, "errors")),
            *section("Calibration", figure(plots, "calibration", calibration)),
            *section("Years not scored", _skipped(result)),
            *section("The models", [models_table([one.model for one in models], quantity)]),
        ]
    blocks += [*alerts.rest(), *([] if brief else provenance(result.provenance))]
    return Outline(f"{name}: hindcast of the {quantity.noun}", stamp.byline, blocks)


def _lead(result: HindcastResult) -> str:
    best, years = ranked(result)[0], result.common_years
    if not best.rank:
        return "There is no year on which the models can be ranked."
    sentence = f"Over {years_between(years)}, "
    if len(result.models) > 1:
        sentence += (
            f"“{title_of(best)}” did best of {len(result.models):,} models, by {SCORE_NAMES[result.rank_by]}."
        )
    else:
        sentence += f"“{title_of(best)}” was tried alone."
    if (mape := best.common_scores.mape) is not None:
        sentence += f" It missed the {quantity_of(result).noun} by {percent_error(mape)} on average."
    return sentence


def _skipped(result: HindcastResult) -> list[Block]:
    skipping = [model for model in ranked(result) if model.skipped]
    rows = [
        [title_of(model), year_spans([row.year for row in model.skipped]), prose(model.skipped[-1].reason)]
        for model in skipping[:MOST_SKIPPING]
    ]
    caption = f"For the best {MOST_SKIPPING}. The export has every model." * (len(skipping) > MOST_SKIPPING)
    return [Table(caption, ["Model", "Years", "The last one's reason"], rows, 3)] if rows else []
