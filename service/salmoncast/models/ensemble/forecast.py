"""Reads one year's forecast off the record, with the members and adjustments that account for it."""

import math
from collections.abc import Sequence

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.distribution import Distribution, StudentT, Within
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.results.forecast import (
    Adjustment,
    AgeForecast,
    Blend,
    Diagnostic,
    Fit,
    Forecast,
    Member,
    Parameter,
    known_residuals,
)
from salmoncast.domain.wording.words import Worded, figure, plain
from salmoncast.models.ensemble import cautions
from salmoncast.models.ensemble.record import AgeRecord, EnsembleRecord
from salmoncast.models.ensemble.weights import Average

SMALLEST_MOVE = 0.001
"""Chosen. A move of less than this share of a forecast is rounding, and is not put into words."""

_Cause = tuple[float, str]
"""A move on the log scale, and the reason for it."""


def forecast_from(record: EnsembleRecord, year: int) -> Forecast:
    row = year - int(record.table.years[0])
    ages = record.ages if record.ages and record.table.by_age[row] and record.ages.points[row].any() else None
    members = _age_members(record, ages, row) if ages else _total_members(record, row)
    own = float(record.own_points[row])
    if not own > 0:
        reasons = "".join(f" {member.name}: {member.dropped}." for member in members)
        raise InsufficientData(f"No member of the ensemble can forecast any fish for {year}.{reasons}")

    blend, point, spread = _blend(record, row), own, record.own_spread
    if blend and record.blended and record.blended_spread:
        point, spread = record.blended.points.item(row), record.blended_spread
    total = spread.distribution(point, record.shape(row), row)
    scored = np.flatnonzero(~np.isnan(spread.errors[:row, 0]))
    diagnostics: dict[str, Diagnostic] = {"calibration_years": len(scored), "log_scale": total.scale}

    causes = [(math.log(point / own), _blend_reason(blend))] if blend else []
    if ages:
        parts = _ages(record, ages, row, total)
        adjustments = _age_adjustments(record, ages, row, parts, causes)
        if weight := float(ages.totals_weight[row]):
            diagnostics |= {"totals_point": record.totals.points.item(row), "totals_weight": weight}
    else:
        parts = _ages_of_members(record, row, total) if record.outcomes else []
        adjustments = _adjustment(None, own, point, causes)

    used = _forecasts_in_use(record, row)
    return Forecast(
        year,
        point,
        total,
        ages=parts,
        parameters=[] if record.outcomes else _factors(record, ages, row, parts, point),
        diagnostics=diagnostics | _sampling(list(used.values())),
        warnings=cautions.for_year(record, row, members, parts if ages else [], used, len(scored)),
        fits=[_past_forecasts(record, scored, point)],
        members=members,
        adjustments=adjustments,
        blend=blend,
        engine=next((forecast.engine for forecast in used.values() if forecast.engine), None),
    )


def _ages(record: EnsembleRecord, ages: AgeRecord, row: int, total: Distribution) -> list[AgeForecast]:
    """Scaled to add up to the total, and held within it at every quantile."""
    table, shape = record.table, record.shape(row)
    points = (ages.points[row] * total.median / ages.points[row].sum()).tolist()
    listed = (table.chosen & ~table.retired[row] & (~np.isnan(table.recorded[:row])).any(axis=0)).tolist()

    def distribution(point: float, column: int) -> Distribution:
        if not point:
            return StudentT(0, 0)
        alone = np.count_nonzero(points) == 1
        return total if alone else Within(ages.spread.distribution(point, shape, row, column), total)

    return [
        AgeForecast(
            age,
            point,
            distribution(point, column),
            known_residuals(table.years[:row], ages.spread.errors[:row, column]),
        )
        for column, (age, point) in enumerate(zip(table.ages, points, strict=True))
        if listed[column]
    ]


def _ages_of_members(record: EnsembleRecord, row: int, total: Distribution) -> list[AgeForecast]:
    """The split by age of the heaviest member that has one, scaled to the ensemble's total."""
    for member in _forecasts_in_use(record, row).values():
        if (whole := sum(max(age.point, 0) for age in member.ages)) > 0:
            factor = total.median / whole
            scaled = (age.scaled(factor) for age in member.ages)
            return [age._replace(distribution=Within(age.distribution, total)) for age in scaled]
    return []


def _forecasts_in_use(record: EnsembleRecord, row: int) -> dict[str, Forecast]:
    """Those of the user's own members that were not dropped, by name, the heaviest first."""
    if not record.outcomes:
        return {}
    totals = record.totals
    order = np.argsort(-totals.weights[row, 0], kind="stable").tolist()
    dropped = np.isnan(totals.forecasts[row, 0]) | totals.wild[row, 0]
    outcomes = ((totals.names[m], record.outcomes[m][row]) for m in order if not dropped[m])
    return {name: outcome for name, outcome in outcomes if isinstance(outcome, Forecast)}


def _sampling(forecasts: Sequence[Forecast]) -> dict[str, Diagnostic]:
    """The worst of the Stan members' diagnostics."""
    worst: dict[str, Diagnostic] = {}
    for name, pick in (("r_hat", max), ("divergences", max), ("ess_bulk", min)):
        values = (forecast.diagnostics.get(name) for forecast in forecasts)
        if numbers := [value for value in values if isinstance(value, int | float)]:
            worst[name] = pick(numbers)
    return worst


def _age_members(record: EnsembleRecord, ages: AgeRecord, row: int) -> list[Member]:
    columns = np.flatnonzero(ages.points[row]).tolist()
    return [member for c in columns for member in _members(ages.average, row, c, record.table.ages[c])]


def _total_members(record: EnsembleRecord, row: int) -> list[Member]:
    if not record.outcomes:
        return _members(record.totals, row, 0, None)
    members = []
    for m, name in enumerate(record.totals.names):
        outcome, weight = record.outcomes[m][row], record.totals.weights.item(row, 0, m)
        if isinstance(outcome, Forecast):
            wild = cautions.WILD if record.totals.wild[row, 0, m] else None
            dropped = cautions.NEGATIVE if outcome.point < 0 else wild
            members.append(Member(name, outcome.point, weight, None, dropped))
        else:
            members.append(
                Member(name, None, weight, None, Worded(str(outcome).rstrip("."), plain(outcome).rstrip(".")))
            )
    return members


def _members(average: Average, row: int, column: int, age: Age | None) -> list[Member]:
    """Those that have ever forecast a column are its members."""
    cells = (average.started, average.member_points, average.weights, average.wild)
    return [
        Member(name, None, weight, age, cautions.NO_PREDICTOR)
        if math.isnan(point)
        else Member(name, point, weight, age, cautions.WILD if wild else None)
        for name, started, point, weight, wild in zip(
            average.names, *(values[row, column].tolist() for values in cells), strict=True
        )
        if started
    ]


def _blend(record: EnsembleRecord, row: int) -> Blend | None:
    blended = record.blended
    if not blended or math.isnan(weight := blended.other_weight.item(row)):
        return None
    own = record.own_points.item(row)
    return Blend(blended.outside.series, own, blended.other.item(row), weight, blended.years.item(row))


def _blend_reason(blend: Blend) -> str:
    return (
        f"the forecast of {figure(blend.other_point)} in series {blend.series!r} is blended in with "
        f"{blend.other_weight:.0%} of the weight"
    )


def _age_adjustments(
    record: EnsembleRecord,
    ages: AgeRecord,
    row: int,
    parts: Sequence[AgeForecast],
    of_all_ages: Sequence[_Cause],
) -> list[Adjustment]:
    summed = ages.points[row].sum()
    from_totals = (
        math.log(record.own_points[row] / summed),
        f"a forecast from the totals alone, {figure(record.totals.points.item(row))} against "
        f"{figure(summed)} from the ages, has {ages.totals_weight[row]:.0%} of the weight",
    )
    adjustments = []
    for age, point, *_ in parts:
        if point:
            column = record.table.ages.index(age)
            sibling, line = (move.item(row, column) for move in ages.moves)
            causes = [
                (sibling, f"the same brood came in {_side(sibling)} its forecast at age {age.sibling}"),
                (
                    line,
                    f"this age came in {_side(line)} its forecast two generations ago",
                ),
                from_totals,
                *of_all_ages,
            ]
            adjustments += _adjustment(age, ages.average.points.item(row, column), point, causes)
    return adjustments


def _side(move: float) -> str:
    return "above" if move > 0 else "below"


def _adjustment(age: Age | None, average: float, point: float, causes: Sequence[_Cause]) -> list[Adjustment]:
    """Empty where the point is the average. The largest cause comes first."""
    if not causes or abs(point / average - 1) < SMALLEST_MOVE:
        return []
    largest, *others = sorted(causes, key=lambda cause: -abs(cause[0]))
    named = [largest, *(cause for cause in others if abs(cause[0]) >= SMALLEST_MOVE)]
    reasons = (
        f"{reason} ({'up' if move > 0 else 'down'})" if named[1:] else reason for move, reason in named
    )
    return [Adjustment(age, average, point, "; and ".join(reasons))]


def _factors(
    record: EnsembleRecord, ages: AgeRecord | None, row: int, parts: Sequence[AgeForecast], point: float
) -> list[Parameter]:
    """Each forecast over its members' average."""
    if not ages:
        return [Parameter("adjustment", point / record.own_points.item(row))]
    averages = dict(zip(record.table.ages, ages.average.points[row].tolist(), strict=True))
    return [Parameter("adjustment", part / averages[age], None, age) for age, part, *_ in parts if part]


def _past_forecasts(record: EnsembleRecord, rows: np.ndarray, point: float) -> Fit:
    past = (record.blended.points[:, 0] if record.blended else record.own_points)[rows]
    years, observed = record.table.years[rows], record.table.totals[rows, 0]
    return Fit(None, "forecast one year ahead", "run", years, past, observed, past, point, log=True)
