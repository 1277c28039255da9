"""Reads one year's forecast, with its members and warnings, off the ensemble's record."""

import math

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import StudentT
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.forecast import AgeForecast, Fit, Forecast, Member, Parameter
from salmoncast.models.ensemble.record import DEGREES_OF_FREEDOM, Record

FEW_ERRORS = 6
MAJOR_SHARE = 0.1
"""A member that is dropped for an age this large earns a warning, besides its entry in `members`."""
_NO_PREDICTOR = "its predictor is missing for this year"


def forecast_from(record: Record, year: int) -> Forecast:
    row = year - int(record.years[0])
    members = _members(record, row)
    point = float(record.points[row].sum())
    if not point > 0:
        reasons = "".join(f" {member.name}: {member.dropped}." for member in members)
        raise InsufficientData(f"No member of the ensemble can forecast any fish for {year}.{reasons}")
    scored = np.flatnonzero(~np.isnan(record.errors[:row]))
    past = record.points[scored].sum(axis=1)
    observed = np.nansum(record.counts[scored] * (record.points[scored] > 0), axis=1)
    adjustments = np.exp(record.logs[row] - record.average.logs[row]).tolist()
    ages = _ages_of_members(record, row, point) if record.outcomes else _ages(record, row)
    engines = (outcomes[row] for outcomes in record.outcomes)
    return Forecast(
        year,
        point,
        StudentT(math.log(point), float(record.scales[row]), DEGREES_OF_FREEDOM, log=True),
        ages=ages,
        parameters=[
            Parameter("adjustment", factor, None, age)
            for age, factor in zip(record.ages, adjustments, strict=True)
            if not math.isnan(factor) and not record.outcomes
        ],
        diagnostics={"calibration_years": len(scored), "log_scale": float(record.scales[row])},
        warnings=_warnings(record, row, members, len(scored)),
        fits=[
            Fit(
                None,
                "forecast one year ahead",
                "run",
                record.years[scored],
                past,
                observed,
                past,
                point,
                True,
            )
        ],
        members=members,
        engine=next((one.engine for one in engines if isinstance(one, Forecast) and one.engine), None),
    )


def _ages(record: Record, row: int) -> list[AgeForecast]:
    seen = np.isfinite(record.counts[:row]).sum(axis=0)
    ages = []
    for i, age in enumerate(record.ages):
        point, shift = float(record.points[row, i]), float(record.shift[row, i])
        if age and point > 0:
            scale = math.sqrt(record.average.mse[row, i] * (DEGREES_OF_FREEDOM - 2) / DEGREES_OF_FREEDOM)
            ages.append(
                AgeForecast(
                    age, point, StudentT(math.log(point + shift), scale, DEGREES_OF_FREEDOM, True, shift)
                )
            )
        elif age and seen[i]:
            ages.append(AgeForecast(age, 0.0, StudentT(0.0, 0.0)))
    return ages


def _ages_of_members(record: Record, row: int, total: float) -> list[AgeForecast]:
    """The split by age of the heaviest member that has one, scaled to the ensemble's total."""
    weights = record.average.weights[row, 0]
    for m in np.argsort(-weights, kind="stable")[: np.count_nonzero(weights)]:
        member = record.outcomes[m][row]
        if isinstance(member, Forecast) and (whole := sum(max(age.point, 0) for age in member.ages)) > 0:
            factor = total / whole
            return [AgeForecast(age, max(p, 0) * factor, part.scaled(factor)) for age, p, part in member.ages]
    return []


def _members(record: Record, row: int) -> list[Member]:
    """Those that have ever forecast an age are its members."""
    average = record.average
    ever = ~np.isnan(average.forecasts[: row + 1]).all(axis=0) | bool(record.outcomes)
    points = record.to_counts(average.forecasts[row], record.shift[row, :, None]).tolist()
    weights, wild = average.weights[row].tolist(), average.wild[row].tolist()
    members = []
    for i, m in np.argwhere(ever).tolist():
        point, dropped = points[i][m], "its forecast is wild" if wild[i][m] else None
        outcome = record.outcomes[m][row] if record.outcomes else None
        if isinstance(outcome, Forecast):
            point, dropped = outcome.point, "its forecast is negative" if outcome.point < 0 else dropped
        elif math.isnan(point):
            point, dropped = None, str(outcome or _NO_PREDICTOR).rstrip(".")
        members.append(Member(record.members[m], point, weights[i][m], record.ages[i], dropped))
    return members


def _warnings(record: Record, row: int, members: list[Member], errors: int) -> list[str]:
    sizes = dict(zip(record.ages, record.points[row] / record.points[row].sum(), strict=True))
    dropped: dict[tuple[Age | None, str], list[str]] = {}
    for member in members:
        if member.dropped and sizes[member.age] >= MAJOR_SHARE:
            dropped.setdefault((member.age, member.dropped), []).append(f"`{member.name}`")
    warnings = [
        f"Dropped {', '.join(names)}{f' for age {age}' if age else ''}: {why}."
        for (age, why), names in dropped.items()
    ]
    if errors < FEW_ERRORS:
        warnings.append(f"The interval rests mostly on other stocks: this one has only {errors} past errors.")
    if record.years_ahead[row] > 1:
        warnings.append(
            f"The last count is {record.years_ahead[row]:.0f} years before the forecast. The interval is "
            "widened for that, but was calibrated one year ahead."
        )
    return warnings
