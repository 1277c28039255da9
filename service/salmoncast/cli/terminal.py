"""What the commands print."""

import re
import sys
from collections.abc import Iterable, Sequence
from typing import TYPE_CHECKING, NoReturn

from salmoncast.domain.errors import Ambiguous, SalmoncastError

if TYPE_CHECKING:
    from salmoncast.domain.result import ForecastResult
    from salmoncast.evaluation.result import HindcastResult

_CONTROLS = re.compile(r"[\x00-\x09\x0b-\x1f\x7f-\x9f]")


def say(text: str = "", error: bool = False) -> None:
    """Text from a file cannot steer the terminal."""
    print(_CONTROLS.sub("", text), file=sys.stderr if error else sys.stdout, flush=True)


def fail(error: SalmoncastError) -> NoReturn:
    hint = (
        f" On the command line, that is --{error.parameter.replace('_', '-')}."
        if isinstance(error, Ambiguous)
        else ""
    )
    say(f"Error: {error}{hint}", error=True)
    sys.exit(1)


def table(headings: Sequence[str], rows: Iterable[Sequence[object]], left: int = 1) -> None:
    """The first `left` columns hold text, and the rest numbers."""
    lines = [list(headings), *([str(cell) for cell in row] for row in rows)]
    widths = [max(map(len, column)) for column in zip(*lines, strict=True)]
    for line in lines:
        say(
            "  ".join(
                cell.ljust(w) if i < left else cell.rjust(w)
                for i, (cell, w) in enumerate(zip(line, widths, strict=True))
            ).rstrip()
        )


def show_forecast(stock: str, result: "ForecastResult") -> None:
    from textwrap import fill

    from salmoncast.reports.wording import headline, level, odds, rounded

    say(fill(headline(stock, result), 100))
    for probability in result.probabilities:
        say(f"  {odds(probability)}")
    say()
    major = [age for age in result.ages if abs(age.point) >= 0.005 * abs(result.point)]
    parts = [
        ("Total", result.point, result.intervals),
        *((f"Age {age.age}", age.point, age.intervals) for age in major),
    ]
    table(
        ["", "Forecast", *(f"{level(interval.level)} interval" for interval in result.intervals)],
        (
            [name, rounded(point), *(f"{rounded(i.lower)} to {rounded(i.upper)}" for i in intervals)]
            for name, point, intervals in parts
        ),
    )
    if minor := len(result.ages) - len(major):
        say(f"The total includes {minor} more ages, each under 0.5% of it.")
    engine = f", on {result.provenance.engine}" if result.provenance.engine else ""
    say(
        f"\nModel: {result.provenance.model['name']}{engine}. The forecast is the "
        f"{result.point_statistic.replace('_', ' ')}."
    )
    _show_warnings(result.warnings)


def show_hindcast(stock: str, result: "HindcastResult") -> None:
    from salmoncast.reports.hindcast_plots import SCORE_NAMES, name_of, ranked
    from salmoncast.reports.wording import level

    def number(value: float | None, form: str) -> str:
        return "" if value is None else format(value, form)

    say(f"{stock}: ranked by {SCORE_NAMES[result.rank_by]} over {len(result.common_years)} common years.\n")
    levels = [f"In {level(one.level)}" for one in result.models[0].scores.coverage]
    rows = []
    for model in ranked(result):
        scores = model.common_scores
        errors = (
            number(scores.mean_abs_log_error, ".3f"),
            number(scores.mpe, "+.1f"),
            number(scores.mape, ".1f"),
        )
        rows.append(
            [
                model.rank or "",
                name_of(model),
                *errors,
                *(number(c.coverage, ".0%") for c in scores.coverage),
                len(model.skipped),
            ]
        )
    table(["Rank", "Model", "Log error", "MPE", "MAPE", *levels, "Skipped"], rows, left=2)
    idle = [f"{name_of(model)}: {model.skipped[-1].reason}" for model in result.models if not model.years]
    _show_warnings([*result.warnings, *idle[:10]])


def _show_warnings(warnings: Sequence[str]) -> None:
    for warning in warnings:
        say(f"Warning: {warning}")
