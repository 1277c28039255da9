"""Results as a few lines of plain text, for the terminal and for Python."""

from collections.abc import Iterable, Mapping, Sequence
from functools import partial
from textwrap import fill

from salmoncast.domain.results.records import Warned
from salmoncast.domain.results.result import DataCheck, Estimate, ForecastResult
from salmoncast.domain.wording.plurals import number_of
from salmoncast.domain.wording.words import FIELD, listed, with_flags
from salmoncast.evaluation.result import ComparisonResult, HindcastResult, Scores
from salmoncast.reports import sentences
from salmoncast.reports.formats.columns import aligned
from salmoncast.reports.ranking import compared_quantity, givers_of, label_of, quantity_of, ranked
from salmoncast.reports.rule.tables import rule_lines
from salmoncast.reports.rule.wording import rule_sentences
from salmoncast.reports.subject import SMALLEST_VISIBLE, visible_ages
from salmoncast.reports.words.numbers import Quantity, level, main_interval, optional

WIDTH = 100
MOST_IDLE_MODELS = 10
Flags = Mapping[str, str] | None
"""A command's option for each field that has one. Without them, the text is for Python, which uses fields."""


def forecast_summary(
    name: str,
    result: ForecastResult,
    ages: Sequence[str] | None = None,
    goal: str | None = None,
    flags: Flags = None,
) -> str:
    """`goal` is the sentence on the escapement goal."""
    quantity = Quantity.of(result.measure, result.provenance.model)
    major = visible_ages(result)
    parts: list[tuple[str, Estimate | ForecastResult]] = [("Total", result)]
    parts += [(f"Age {age.age}", age) for age in major]
    table = aligned(
        ["", "Forecast", *(f"{level(interval.level)} interval" for interval in result.intervals)],
        ([label, quantity.cell(part.point), *map(quantity.span, part.intervals)] for label, part in parts),
    )
    if minor := len(result.ages) - len(major):
        each = f"{'each ' * (minor > 1)}under {level(SMALLEST_VISIBLE)}"
        table.append(f"The total includes {number_of(minor, 'more age')}, {each} of it.")
    model = result.provenance.model["name"]
    engine = f", on {result.provenance.engine}" if result.provenance.engine else ""
    odds = [sentences.odds(probability, quantity) for probability in result.probabilities]
    lines = [
        *wrapped([sentences.headline(name, result, ages)]),
        *wrapped([sentences.goal_ages(result, quantity), *odds, goal], indent="  "),
        "",
        *table,
        "",
        *([*wrapped(rule_sentences(result.rule)), "", *rule_lines(result.rule), ""] if result.rule else []),
        *wrapped(
            [
                sentences.beside_recent(result, "The forecast"),
                sentences.blend(result.blend, quantity) if result.blend else None,
            ]
        ),
        f"Model: {model}{engine}. The forecast is the {sentences.POINT_NAMES[result.point_statistic]}.",
        *alerts(warnings_of(result, flags), result.checks, flags),
    ]
    return "\n".join(lines)


def hindcast_summary(name: str, result: HindcastResult, flags: Flags = None) -> str:
    quantity, models = quantity_of(result), ranked(result)
    levels = [f"In {level(one.level)}" for one in result.models[0].scores.coverage]
    rows = [
        [
            optional(model.rank, "d"),
            label_of(model),
            *_errors(model.common_scores),
            *(optional(one.coverage, ".0%") for one in model.common_scores.coverage),
            len(model.skipped),
        ]
        for model in models
    ]
    idle = [
        f"{label_of(one)}: {with_flags(one.skipped[-1].reason, flags)}"
        for one in models
        if one.skipped and not one.scores.n
    ]
    lines = [
        f"{name}: forecasts of the {quantity.noun}, ranked by {sentences.SCORE_NAMES[result.rank_by]} over "
        f"{number_of(len(result.common_years), 'common year')}.",
        "",
        *aligned(["Rank", "Model", "Log error", "MPE", "MAPE", *levels, "Skipped"], rows, left=2),
        *([sentences.percent_cover(models[0].common_scores, quantity)] if result.common_years else []),
        *alerts([*warnings_of(result, flags), *idle[:MOST_IDLE_MODELS]], result.checks, flags),
    ]
    return "\n".join(lines)


def comparison_summary(name: str, result: ComparisonResult, flags: Flags = None) -> str:
    quantity = compared_quantity(result)
    lines = [*wrapped([sentences.spread_of_forecasts(name, result, quantity), result.verdict]), ""]
    if result.models:
        bound = main_interval(result.models[0].forecast.intervals)
        headings = ["Rank", "Model", "Forecast", f"{level(bound.level)} interval" if bound else ""]
        rows = [
            [
                optional(model.rank, "d") + "*" * model.close_to_best,
                model.label,
                quantity.cell(model.forecast.point),
                quantity.span(span) if (span := main_interval(model.forecast.intervals)) else "",
                model.scores.n,
                *_errors(model.scores),
            ]
            for model in result.models
        ]
        lines += aligned([*headings, "Years", "Log error", "MPE", "MAPE"], rows, left=2)
    if result.common_years:
        cover = sentences.percent_cover(result.models[0].scores, quantity)
        lines += [*wrapped([f"* The best, or too close to it to tell apart. {cover}"]), ""]
    lines += wrapped(f"Left out: {one.name}. {with_flags(one.reason, flags)}" for one in result.left_out)
    own = [
        f"{', '.join(one.label for one in givers)}: {text}"
        for text, givers in givers_of(result, partial(warnings_of, flags=flags)).items()
    ]
    return "\n".join([*lines, *alerts([*warnings_of(result, flags), *own], result.checks, flags)]).rstrip()


def warnings_of(result: Warned, flags: Flags) -> list[str]:
    if flags is None or not result.notices:
        return result.warnings
    return [notice.plain + _see(notice.fields, flags) for notice in result.notices]


def _see(fields: Iterable[str], flags: Mapping[str, str]) -> str:
    named = [flags[name] for name in fields if name in flags]
    return f" See {listed(named)}." if named else ""


def _errors(scores: Scores) -> list[str]:
    return [
        optional(scores.mean_abs_log_error, ".3f"),
        optional(scores.mpe, "+.1f"),
        optional(scores.mape, ".1f"),
    ]


def wrapped(texts: Iterable[str | None], indent: str = "") -> list[str]:
    hanging = indent * 2
    return [
        fill(text, WIDTH, initial_indent=indent, subsequent_indent=hanging, break_on_hyphens=False)
        for text in texts
        if text
    ]


def alerts(warnings: Sequence[str], checks: Sequence[DataCheck], flags: Flags = None) -> list[str]:
    """A check's advice is for stored data, so a command names its own options instead."""
    found = [
        sentences.check_text(one)
        if flags is None
        else sentences.check_text(one, advice=False) + _see(FIELD.findall(one.message), flags)
        for one in checks
    ]
    return [f"Warning: {text}" for text in warnings] + [f"Data check: {text}" for text in found]
