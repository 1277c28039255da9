"""A fitted regression as agencies print it."""

import math
from collections.abc import Sequence

import numpy as np
from scipy import special

from salmoncast.domain.age import Age
from salmoncast.domain.results.workings import ArimaOrder, Coefficient, Equation
from salmoncast.domain.series import Floats, Ints
from salmoncast.domain.wording.words import listed
from salmoncast.fitting.linear.sample import Errors, Fitted, Order
from salmoncast.models.regression.form import Form
from salmoncast.models.regression.table import Table

_TIMES, _MINUS = "\N{MULTIPLICATION SIGN}", "\N{MINUS SIGN}"


def equation_of(
    form: Form,
    fit: Fitted,
    names: Sequence[str],
    what: str,
    age: Age | None,
    table: Table,
    rows: Ints,
    fitted: Floats,
    point: float,
) -> Equation:
    """`rows` are the table's that have a residual, and `fitted` is in fish for each."""
    left = f"{what} + {form.add:.10g}" if form.add else what
    if form.response == "log_per_spawner":
        left = f"({left}) / spawners" if form.add else f"{left} / spawners"
    left = left if form.response == "count" else f"ln({left})"
    coefficients = _coefficients(fit, names, table.x[-1].tolist())
    arima = _order(fit.errors, form.arima == "auto") if fit.errors else None
    regressors = max(fit.constant + len(names), 1)
    cooks = (
        fit.standardised**2 * fit.leverage / np.maximum(1 - fit.leverage, np.finfo(float).eps) / regressors
    )
    by_year = {
        "year": table.years[rows].tolist(),
        "observed": table.counts[rows].tolist(),
        "fitted": fitted.tolist(),
        "residual": fit.residuals.tolist(),
        "standardised": map(_finite, fit.standardised.tolist()),
        "leverage": fit.leverage.tolist(),
        "cooks_distance": map(_finite, cooks.tolist()),
    }
    return Equation.model_validate(
        {
            "age": str(age) if age else None,
            "text": f"{left} = {_right_side(coefficients)}{_closing(coefficients, arima)}",
            "response": left,
            "scale": form.response,
            "fitted_by": "arima" if arima else "drift" if fit.drift_sd else "least_squares",
            "arima": arima,
            "point": point,
            "point_statistic": form.point,
            "coefficients": coefficients,
            "sigma": math.sqrt(fit.variance),
            "r_squared": _finite(fit.statistics.get("r_squared", math.nan)),
            "adjusted_r_squared": _finite(fit.statistics.get("adjusted_r_squared", math.nan)),
            "aicc": _finite(fit.aicc),
            "years_fitted": [],
            "years": [dict(zip(by_year, row, strict=True)) for row in zip(*by_year.values(), strict=True)],
        }
    )


def _finite(value: float) -> float | None:
    return value if math.isfinite(value) else None


def _coefficients(fit: Fitted, names: Sequence[str], values: Sequence[float]) -> list[Coefficient]:
    constant = "trend" if fit.errors and fit.errors.differences else "intercept"
    headings: list[dict[str, object]] = [{"name": constant, "kind": "constant"}] if fit.constant else []
    headings += [{"name": name, "kind": "term", "value": x} for name, x in zip(names, values, strict=True)]
    for factor, size in (fit.errors.order if fit.errors else Order())._asdict().items():
        headings += [{"name": f"{factor}{lag + 1}", "kind": "errors"} for lag in range(size)]
    sizes = -np.divide(np.abs(fit.coefficients), fit.se, out=np.full(len(fit.se), np.nan), where=fit.se > 0)
    p_values = 2 * (special.ndtr(sizes) if math.isinf(fit.df) else special.stdtr(fit.df, sizes))
    figures = zip(headings, fit.coefficients.tolist(), fit.se.tolist(), p_values.tolist(), strict=True)
    return [
        Coefficient.model_validate(
            heading
            | {
                "estimate": estimate,
                "se": _finite(se),
                "p_value": _finite(p),
                "drift_sd": fit.drift_sd.get(i),
            }
        )
        for i, (heading, estimate, se, p) in enumerate(figures)
    ]


def _order(errors: Errors, automatic: bool) -> ArimaOrder:
    order, seasonal = errors.order, bool(errors.order.sar or errors.order.sma)
    return ArimaOrder(
        order=[order.ar, errors.differences, order.ma],
        seasonal=[order.sar, 0, order.sma] if seasonal else None,
        period=errors.period if seasonal else None,
        automatic=automatic,
    )


def _right_side(coefficients: Sequence[Coefficient]) -> str:
    text = ""
    for one in coefficients:
        if one.kind != "errors":
            size = abs(one.estimate)
            number = f"{size:,.0f}" if size >= 1000 else f"{size:.4g}"
            factor = f" {_TIMES} {one.name}" if one.kind == "term" else " a year" * (one.name == "trend")
            sign = (f" {_MINUS} " if text else _MINUS) if one.estimate < 0 else " + " * bool(text)
            text += sign + number + factor
    return f"{text} + error" if text else "error"


def _closing(coefficients: Sequence[Coefficient], arima: ArimaOrder | None) -> str:
    if arima:
        orders = "".join(f"({','.join(map(str, order))})" for order in (arima.order, arima.seasonal) if order)
        return f", where the error is ARIMA{orders}" + (
            f" with a period of {arima.period}" if arima.period else ""
        )
    free = [one for one in coefficients if one.drift_sd is not None]
    moving = [
        f"the slope on {one.name}" if one.kind == "term" else "the intercept" for one in free if one.drift_sd
    ]
    if moving:
        return f", where {listed(moving)} {'drift' if len(moving) > 1 else 'drifts'} from year to year"
    return ", where no drift was found" if free else ""
