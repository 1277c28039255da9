"""The Method section of an agency's own forecast: each age's model, the candidates and the equations."""

from collections.abc import Sequence

from salmoncast.domain.results.workings import AgeModel, Candidate, Choice, Equation, Workings
from salmoncast.domain.wording.plurals import number_of
from salmoncast.domain.wording.words import capital, year_spans
from salmoncast.reports.memos.common import Plots, figure, note, paragraphs
from salmoncast.reports.outline import Block, Table
from salmoncast.reports.plots.equations import plotted
from salmoncast.reports.words.numbers import Quantity, optional, percent_error, significant

MOST_CANDIDATES = 12
"""Rows for one age. The export has the rest."""
EQUATIONS_AN_AGE = 3
SMALLEST_P = 0.001
_SCORES = {
    "mape": "MAPE",
    "rmse": "RMSE",
    "mae": "MAE",
    "maape": "MAAPE",
    "mean_abs_log_error": "Log error",
    "aicc": "AICc",
}
_ERROR_TERMS = {
    "ar": "Errors: autoregression",
    "ma": "Errors: moving average",
    "sar": "Errors: seasonal autoregression",
    "sma": "Errors: seasonal moving average",
}


def workings(found: Workings, quantity: Quantity, plots: Plots) -> list[Block]:
    blocks: list[Block] = [_ages(found.ages, quantity)] if found.ages else []
    for choice in found.choices:
        blocks += _candidates(choice, quantity)
    shown = _leading(found.equations)
    for equation in shown:
        blocks += _equation(equation, quantity)
    if more := len(found.equations) - len(shown):
        blocks.append(note(f"The export has {number_of(more, 'further equation')}, of less weight."))
    if found.choices and shown:
        blocks.append(note("The p-values take no account of the search among candidates."))
    some = " The heaviest equation of each large age is shown." * (len(plotted(found)) < len(found.equations))
    how = "A year with a Cook's distance over the dashed line has much say in the coefficients."
    return [*blocks, *figure(plots, "residuals", how + some)]


def _ages(ages: Sequence[AgeModel], quantity: Quantity) -> Table:
    rows = [
        [one.age, capital(one.name), quantity.cell(one.point), percent_error(one.mape), str(len(one.years))]
        for one in ages
    ]
    caption = f"Each age's model and forecast{quantity.in_unit}, with its average miss in recent years."
    return Table(caption, ["Age", "Model", "Forecast", "Average miss", "Years"], rows, 2)


def _candidates(choice: Choice, quantity: Quantity) -> list[Block]:
    ranked = [one for one in choice.candidates if one.rank][:MOST_CANDIDATES]
    rows = [
        [
            choice.age or "All",
            capital(one.name),
            quantity.cell(one.point),
            _score(choice, one, quantity),
            f"{one.weight:.0%}",
        ]
        for one in ranked
    ]
    rows.append([choice.age or "All", "Weighted average", quantity.cell(choice.point), "", ""])
    which = (
        f"The best {len(ranked)} of {choice.ranked:,} candidates"
        if len(ranked) < choice.ranked
        else "The candidates"
    )
    within = f" within “{choice.within}”" if choice.within else ""
    scored = f" Past errors are those of {year_spans(choice.years)}." if choice.years else ""
    table = Table(
        f"{which}{f' for age {choice.age}' if choice.age else ''}{within}{quantity.in_unit}.{scored}",
        ["Age", "Candidate", "Forecast", _SCORES[choice.rank_by], "Weight"],
        rows,
        2,
        [len(rows) - 1],
    )
    dropped = [one for one in choice.candidates if one.dropped][:EQUATIONS_AN_AGE]
    return [table, *(note(f"“{capital(one.name)}” was dropped. {one.dropped}") for one in dropped)]


def _score(choice: Choice, candidate: Candidate, quantity: Quantity) -> str:
    if choice.rank_by in ("mae", "rmse"):
        return quantity.cell(candidate.score)
    formats = {"mape": "{:.1f}%", "aicc": "{:.1f}"}
    return "" if candidate.score is None else formats.get(choice.rank_by, "{:.3f}").format(candidate.score)


def _leading(equations: Sequence[Equation]) -> list[Equation]:
    by_age: dict[str | None, list[Equation]] = {}
    for equation in equations:
        by_age.setdefault(equation.age, []).append(equation)
    heaviest_first = (sorted(group, key=lambda one: -one.weight) for group in by_age.values())
    return [equation for group in heaviest_first for equation in group[:EQUATIONS_AN_AGE]]


def _equation(equation: Equation, quantity: Quantity) -> list[Block]:
    rows = [
        [
            _term(one.name, one.kind),
            significant(one.estimate),
            significant(one.se),
            f"< {SMALLEST_P}"
            if one.p_value is not None and one.p_value < SMALLEST_P
            else optional(one.p_value, ".3f"),
        ]
        for one in equation.coefficients
    ]
    fit = [f"Fitted on {number_of(len(equation.years_fitted), 'year')}: {year_spans(equation.years_fitted)}."]
    if equation.adjusted_r_squared is not None:
        fit.append(f"Adjusted R² is {equation.adjusted_r_squared:.3f}.")
    if equation.aicc is not None:
        fit.append(f"AICc is {equation.aicc:.1f}.")
    weight = f", and has {equation.weight:.0%} of the weight" if equation.weight < 1 else ""
    gives = f"Its {equation.point_statistic} forecast is {quantity.amount(equation.point)}{weight}."
    table = Table(" ".join(fit), ["Term", "Estimate", "Standard error", "p-value"], rows)
    return [*paragraphs(f"{equation.text}. {gives}"), table if rows else note(table.caption)]


def _term(name: str, kind: str) -> str:
    if kind == "errors":
        factor = name.rstrip("0123456789")
        return f"{_ERROR_TERMS[factor]} {name.removeprefix(factor)}"
    return capital(name) if kind == "constant" else name
