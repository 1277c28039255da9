"""Results as tables of records, unrounded. Programs read these, so a new column goes at the end."""

import json
from collections.abc import Sequence
from typing import Any

from salmoncast.domain.results.records import Record
from salmoncast.domain.results.result import DataCheck, Estimate, ForecastResult, Probability, Provenance
from salmoncast.domain.results.workings import Workings
from salmoncast.domain.wording.words import capital
from salmoncast.evaluation.result import ComparisonResult, HindcastResult, HindcastYear, Scores
from salmoncast.reports.sentences import check_text
from salmoncast.reports.subject import PERCENTILES, BatchStock, Subject
from salmoncast.reports.words import terms

Row = dict[str, Any]
Rows = list[Row]
_FOR_PAGES = {"title", "dropped_plain", "reason_plain", "finding"}
"""Second wordings, which only some rows have."""
_FIGURES = {"point": "Forecast", "mean": "Mean", "median": "Median", "sd": "Standard deviation"}


def forecast_tables(subject: Subject) -> dict[str, Rows]:
    result = subject.result
    about = {"stock": subject.name, "year": result.year}
    parts: list[tuple[str, Estimate]] = [(f"age {age.age}", age) for age in result.ages]
    parts += [(part.stock, part) for part in result.stocks]
    with_total: list[tuple[str, Estimate | ForecastResult]] = [("total", result), *parts]
    return _filled(
        forecast=[about | row for row in _overview(result, parts, subject.ages)],
        parts=[
            about
            | {"part": name}
            | _estimate(part)
            | {"ages": _joined(subject.ages) if part is result else None}
            for name, part in with_total
        ],
        history=_records(result.history),
        parameters=_records(result.parameters),
        members=_records(result.members),
        scenarios=[_estimate(one, "value", "discrepancy") for one in result.scenarios],
        season=[_estimate(day, "date", "to_date") for day in result.inseason.path] if result.inseason else [],
        provenance=provenance_rows(result.provenance),
        checks=_records(result.checks),
        goal=_goal(subject),
        harvest_risk=[
            risk.model_dump(include={"max_risk", "largest_catch", "largest_harvest_rate"})
            for risk in subject.risks
        ],
        adjustments=_records(result.adjustments),
        blend=_records([result.blend] if result.blend else []),
        subtotals=[
            {"species": part.species, "stocks": " ".join(part.stocks)} | _estimate(part)
            for part in result.subtotals
        ],
        hindcast=[_estimate(row, "year", "observed") for row in result.hindcast.years]
        if result.hindcast
        else [],
        diagnostics=[
            {"name": name, "value": value, "label": terms.diagnostic(name)}
            for name, value in result.diagnostics.items()
        ],
        **_workings(result.workings or Workings()),
    )


def _workings(workings: Workings) -> dict[str, Rows]:
    numbered = [({"equation": i, "age": one.age}, one) for i, one in enumerate(workings.equations, 1)]
    figures = {"candidate", "weight", "text", "point", "sigma", "r_squared", "adjusted_r_squared", "aicc"}
    return {
        "age_models": [one.model_dump() | {"years": len(one.years)} for one in workings.ages],
        "candidates": [
            {"age": choice.age, "within": choice.within, "rank_by": choice.rank_by}
            | one.model_dump(exclude={"model"})
            for choice in workings.choices
            for one in choice.candidates
        ],
        "equations": [
            about | one.model_dump(include=figures) | {"years_fitted": len(one.years_fitted)}
            for about, one in numbered
        ],
        "coefficients": [about | row for about, one in numbered for row in _records(one.coefficients)],
        "residuals": [about | row for about, one in numbered for row in _records(one.years)],
    }


def hindcast_tables(stock: str, result: HindcastResult) -> dict[str, Rows]:
    years, scores, skipped = [], [], []
    for model in result.models:
        about = {"stock": stock, "model": model.label, "window": model.window}
        years += [about | _year(row) for row in model.years]
        parts = [("total", model.scores), ("total, common years", model.common_scores)]
        parts += [(f"age {age.age}", age.scores) for age in model.ages]
        scores += [about | {"rank": model.rank, "part": name} | _scores(one) for name, one in parts]
        skipped += [about | row.model_dump() for row in model.skipped]
    return _filled(
        years=years,
        scores=scores,
        skipped=skipped,
        warnings=[{"warning": text} for text in result.warnings],
        checks=_records(result.checks),
    )


def comparison_tables(stock: str, result: ComparisonResult) -> dict[str, Rows]:
    about = {"stock": stock, "year": result.year, "measure": result.measure}
    warnings: list[tuple[str | None, str]] = [(None, text) for text in result.warnings]
    warnings += [(model.label, text) for model in result.models for text in model.warnings]
    return _filled(
        models=[
            about
            | {"model": model.label, "rank": model.rank, "close_to_best": model.close_to_best}
            | _estimate(model.forecast)
            | _scores(model.scores)
            for model in result.models
        ],
        years=[
            {"stock": stock, "model": one.label} | _year(row) for one in result.models for row in one.years
        ],
        probabilities=[
            {"model": model.label} | _probability(one)
            for model in result.models
            for one in model.forecast.probabilities
        ],
        left_out=_records(result.left_out),
        history=_records(result.history),
        warnings=[{"model": model, "warning": text} for model, text in warnings],
        checks=_records(result.checks),
        provenance=provenance_rows(result.provenance),
    )


def batch_tables(stocks: Sequence[BatchStock]) -> dict[str, Rows]:
    results = [(stock.id, stock.subject.result) for stock in stocks if stock.subject]
    return {"forecasts": [_batch_row(stock) for stock in stocks]} | _filled(
        probabilities=[
            {"stock": stock} | _probability(one) for stock, result in results for one in result.probabilities
        ],
        ages=[
            {"stock": stock, "age": age.age} | _estimate(age)
            for stock, result in results
            for age in result.ages
        ],
        warnings=[{"stock": stock, "warning": text} for stock, result in results for text in result.warnings],
        checks=[
            {"stock": stock} | check.model_dump(exclude={"stock", *_FOR_PAGES})
            for stock, result in results
            for check in result.checks
        ],
    )


def _batch_row(stock: BatchStock) -> Row:
    figures = ["year", "measure", "model", "ages", "point", *(f"p{p}" for p in PERCENTILES)]
    figures += ["ten_year_mean", "last_year", "last_value", "warnings", "checks"]
    row: Row = {"stock": stock.id, "name": stock.name, "species": stock.species, "status": stock.status}
    row |= dict.fromkeys(figures) | {"error": stock.error, "forecast_id": stock.job, "issued": stock.issued}
    if not (subject := stock.subject):
        return row
    result = subject.result
    row |= {
        "year": result.year,
        "measure": subject.quantity.measure,
        "model": result.provenance.model["name"],
    }
    row |= {"ages": _joined(subject.ages), "point": result.point}
    row |= {f"p{p}": size for p, size in subject.percentiles.items()}
    if recent := subject.recent:
        row |= {"ten_year_mean": recent.mean, "last_year": recent.last.year, "last_value": recent.last.value}
    row |= {"warnings": _joined(result.warnings), "checks": _joined(_messages(result.checks))}
    return row | _bounds(result)


def _overview(
    result: ForecastResult, parts: Sequence[tuple[str, Estimate]], ages: Sequence[str] | None
) -> Rows:
    """Every figure of the forecast in one long table. `ages` are those that were asked for."""

    def row(quantity: str, label: str, value: float | None, name: str | None = None) -> Row:
        known = {"quantity": quantity, "name": name, "threshold": None, "value": value}
        return known | {"measure": result.measure, "ages": _joined(ages), "label": label}

    rows = [row(name, label, getattr(result, name)) for name, label in _FIGURES.items()]
    for name, value in _bounds(result).items():
        side, level = name.split("_")
        rows.append(row(name, f"{capital(side)} end of the {level}% range", value))
    rows += [
        row(f"quantile_{q.p:g}", f"{100 * q.p:g}% chance of this or less", q.value) for q in result.quantiles
    ]
    for one in result.probabilities:
        target = {"threshold": one.threshold, "ages": _joined(one.ages or ages)}
        rows.append(
            row("probability_above", "Chance of reaching the threshold", one.above, one.name) | target
        )
        rows.append(row("probability_below", "Chance of falling short of it", one.below, one.name) | target)
    rows += [row("point", f"Forecast of {name}", part.point, name) | {"ages": None} for name, part in parts]
    if result.stocks:
        rows.append(
            row("sum_of_points", "Sum of the stocks' forecasts", sum(one.point for one in result.stocks))
        )
    rows += [row("warning", "Warning", None, text) for text in result.warnings]
    return rows + [row("check", "Data check", None, text) for text in _messages(result.checks)]


def _goal(subject: Subject) -> Rows:
    goal, outlook = subject.targets.escapement_goal, subject.goal_outlook
    if not (goal and outlook):
        return []
    odds = outlook.model_dump(include={"meets_goal", "risk", "within_range", "above_range"})
    return [goal.model_dump() | {"ages": _joined(subject.targets.ages)} | odds]


def _filled(**tables: Rows) -> dict[str, Rows]:
    return {name: rows for name, rows in tables.items() if rows}


def _records(items: Sequence[Record]) -> Rows:
    return [item.model_dump(exclude=_FOR_PAGES) for item in items]


def _messages(checks: Sequence[DataCheck]) -> list[str]:
    return [check_text(check) for check in checks]


def _joined(texts: Sequence[str] | None) -> str | None:
    return " ".join(texts or ()) or None


def provenance_rows(source: Provenance) -> Rows:
    return [
        {"field": name, "value": str(value), "json": json.dumps(value) if isinstance(value, dict) else None}
        for name, value in sorted(source, key=lambda item: item[0] == "build")
        if value not in (None, {})
    ]


def _bounds(estimate: Estimate | ForecastResult) -> dict[str, float]:
    return {
        f"{side}_{100 * interval.level:g}": getattr(interval, side)
        for interval in estimate.intervals
        for side in ("lower", "upper")
    }


def _estimate(estimate: Estimate | ForecastResult, *fields: str) -> Row:
    return {name: getattr(estimate, name) for name in ("point", "median", *fields)} | _bounds(estimate)


def _probability(probability: Probability) -> Row:
    return probability.model_dump() | {"ages": _joined(probability.ages)}


def _year(row: HindcastYear) -> Row:
    return {"year": row.year} | _estimate(row, "observed", "percentile")


def _scores(scores: Scores) -> Row:
    coverage = {f"coverage_{100 * one.level:g}": one.coverage for one in scores.coverage}
    return scores.model_dump(exclude={"coverage", "n_percent"}) | coverage | {"n_percent": scores.n_percent}
