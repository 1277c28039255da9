"""Results as CSV and xlsx, in which no text can become a formula."""

import csv
import io
from collections.abc import Iterable, Mapping, Sequence
from typing import Any

from salmoncast.domain.result import Estimate, ForecastResult
from salmoncast.evaluation.result import HindcastResult, Scores

Rows = list[dict[str, Any]]


def forecast_tables(stock: str, result: ForecastResult) -> dict[str, Rows]:
    about = {"stock": stock, "year": result.year}
    parts: list[tuple[str, Estimate]] = [
        ("total", Estimate.model_validate(result.model_dump(include=set(Estimate.model_fields))))
    ]
    parts += [(f"age {age.age}", age) for age in result.ages] + [(part.stock, part) for part in result.stocks]
    summary = [("point", result.point), ("mean", result.mean), ("median", result.median), ("sd", result.sd)]
    summary += list(_bounds(parts[0][1]).items())
    summary += [(f"quantile_{q.p:g}", q.value) for q in result.quantiles]
    overview: Rows = [
        {"quantity": name, "name": None, "threshold": None, "value": value} for name, value in summary
    ]
    for p in result.probabilities:
        sides = ("probability_above", p.above), ("probability_below", p.below)
        overview += [
            {"quantity": side, "name": p.name, "threshold": p.threshold, "value": value}
            for side, value in sides
        ]
    overview += [
        {"quantity": "point", "name": name, "threshold": None, "value": part.point}
        for name, part in parts[1:]
    ]
    overview += [
        {"quantity": "warning", "name": text, "threshold": None, "value": None} for text in result.warnings
    ]
    return _filled(
        forecast=[about | row for row in overview],
        parts=[about | {"part": name} | _estimate(part) for name, part in parts],
        history=[run.model_dump() for run in result.history],
        parameters=[parameter.model_dump() for parameter in result.parameters],
        members=[member.model_dump() for member in result.members],
        scenarios=[_estimate(scenario) for scenario in result.scenarios],
        season=[_estimate(day) for day in result.inseason.path] if result.inseason else [],
        provenance=[
            {"field": name, "value": str(value)}
            for name, value in result.provenance
            if value not in (None, {})
        ],
    )


def hindcast_tables(stock: str, result: HindcastResult) -> dict[str, Rows]:
    years, scores, skipped = [], [], []
    for model in result.models:
        about = {"stock": stock, "model": model.label, "window": model.window}
        years += [about | {"year": row.year} | _estimate(row, {"ages", "warnings"}) for row in model.years]
        parts = [("total", model.scores), ("total, common years", model.common_scores)]
        parts += [(f"age {age.age}", age.scores) for age in model.ages]
        scores += [about | {"rank": model.rank, "part": name} | _scores(one) for name, one in parts]
        skipped += [about | row.model_dump() for row in model.skipped]
    return _filled(
        years=years, scores=scores, skipped=skipped, warnings=[{"warning": text} for text in result.warnings]
    )


def to_csv(rows: Rows) -> bytes:
    output = io.StringIO()
    writer = csv.writer(output)
    writer.writerows([_defused(cell) for cell in line] for line in _lines(rows))
    return output.getvalue().encode()


def to_xlsx(tables: Mapping[str, Rows]) -> bytes:
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True})
        for name, rows in tables.items():
            sheet = workbook.add_worksheet(name)
            sheet.freeze_panes(1, 0)
            sheet.set_column(0, len(rows[0]) - 1, 16)
            for r, line in enumerate(_lines(rows)):
                for c, cell in enumerate(line):
                    if isinstance(cell, int | float):
                        sheet.write_number(r, c, cell)
                    elif cell is not None:
                        sheet.write_string(r, c, str(cell), None if r else bold)
    return output.getvalue()


def _filled(**tables: Rows) -> dict[str, Rows]:
    return {name: rows for name, rows in tables.items() if rows}


def _lines(rows: Rows) -> Iterable[Sequence[Any]]:
    return [list(rows[0]), *(list(row.values()) for row in rows)]


def _bounds(estimate: Estimate) -> dict[str, float]:
    return {
        f"{side}_{100 * i.level:g}": getattr(i, side)
        for i in estimate.intervals
        for side in ("lower", "upper")
    }


def _estimate(estimate: Estimate, without: set[str] | None = None) -> dict[str, Any]:
    return estimate.model_dump(exclude={"intervals", "age", "stock", *(without or ())}) | _bounds(estimate)


def _scores(scores: Scores) -> dict[str, Any]:
    return scores.model_dump(exclude={"coverage"}) | {
        f"coverage_{100 * c.level:g}": c.coverage for c in scores.coverage
    }


def _defused(cell: Any) -> Any:
    """A spreadsheet takes text that starts with an apostrophe as text."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell
