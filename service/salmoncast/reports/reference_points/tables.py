"""Reference points as tables of records, unrounded. Programs read these, so a new column goes at the end."""

from salmoncast.forecasting.reference_points.result import PosteriorSummary, ReferencePointResult
from salmoncast.reports.tables import Row, Rows, provenance_rows


def tables(stock: str, result: ReferencePointResult) -> dict[str, Rows]:
    about = {"model": result.model, "bias_correction": result.bias_correction, "supported": result.supported}
    made: dict[str, Rows] = {
        "points": [{"stock": stock, "point": name} | _summary(one) | about for name, one in result.points],
        "parameters": [{"name": one.name} | _summary(one) for one in result.parameters],
        "profiles": [
            {"share": one.share, "spawners": spawners, "optimal_yield": optimal, "overfishing": overfished}
            for one in result.profiles
            for spawners, optimal, overfished in zip(
                one.spawners, one.optimal_yield, one.overfishing, strict=True
            )
        ],
        "goal": [one.model_dump() for one in result.goal_odds],
        "broods": [one.model_dump() for one in result.broods],
        "curve": [one.model_dump() for one in result.curve],
        "priors": [one.model_dump() for one in result.priors],
        "diagnostics": [{"name": name, "value": value} for name, value in result.diagnostics.items()],
        "warnings": [one.model_dump(include={"code", "message"}) for one in result.notices],
        "checks": [one.model_dump() for one in result.checks],
        "provenance": provenance_rows(result.provenance),
    }
    return {name: rows for name, rows in made.items() if rows}


def _summary(summary: PosteriorSummary) -> Row:
    row: Row = {"median": summary.median}
    for one in summary.intervals:
        row |= {f"lower_{100 * one.level:.6g}": one.lower, f"upper_{100 * one.level:.6g}": one.upper}
    return row
