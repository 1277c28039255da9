"""Hindcasts and the default forecast, against refitting one regression at a time.

python -m benchmarks.speed_hindcast [DATA_DIR]        (DATA_DIR adds the timings on Egegik)
"""

import multiprocessing
import resource
import sys
import time
from pathlib import Path

import numpy as np

from benchmarks.skill_data import load_stocks
from benchmarks.timing import seconds
from salmoncast.domain.age import parse_age
from salmoncast.domain.history import History, Origin
from salmoncast.evaluation.hindcast import Plan, hindcast
from salmoncast.evaluation.origins import forecast_at, forecast_each
from salmoncast.local import StockFile
from salmoncast.models.ensemble import Ensemble
from salmoncast.models.shared.covariates import Covariate
from salmoncast.models.sibling.linear import ColumbiaModels
from tests.support import annual, by_age

AGES = ["3", "4", "5", "6"]
SST = Covariate(series="sst", timing="first_ocean_year", freshwater_age=0)
MODELS = list(ColumbiaModels(recovery_rate="rate", covariates=[SST]).expand().values())
FORECASTR_SECONDS = 15
"""Measured in R on a like machine, and not in this run."""


def columbia(years: int, windows: int) -> tuple[History, Plan]:
    rng, n = np.random.default_rng(1), years + windows + 12
    broods = rng.lognormal(10, 0.5, n + 4)
    returns = {str(age): broods[6 - age :][:n] * rng.lognormal(0, 0.3, n) for age in range(2, 7)}
    rates = {str(age): rng.uniform(0.1, 0.4, n) for age in range(2, 7)}
    data = {
        "returns": by_age(1900, returns),
        "rate": by_age(1900, rates),
        "sst": annual(1890, rng.normal(0, 1, n + 10)),
    }
    return History.of(data), Plan(
        "window", range(12, 12 + windows), range(1900 + n - years, 1900 + n), AGES, levels=[0.9]
    )


def statsmodels_loop(history: History, plan: Plan) -> list[float]:
    """The same forecasts with their 90% intervals, but none of the scores."""
    import statsmodels.api as sm

    run, totals = history.run, []
    designs = {}
    for age in map(parse_age, AGES):
        x, rate = run.at(run.years - 1, age.sibling), history.annual("rate").at(run.years - 1, age.sibling)
        designs[age] = (
            np.column_stack([np.ones(len(x)), x, x * rate, SST.values(history, run.years, age)]),
            run.at(run.years, age),
        )
    for model in MODELS:
        terms = [model.intercept, True, bool(model.recovery_rate), bool(model.covariates)]
        for window in plan.windows:
            for at in np.array(plan.years) - run.first_year:
                totals.append(0.0)
                for design, counts in designs.values():
                    x, y, row, carried = (
                        design[at - window + 1 : at, terms],
                        counts[at - window + 1 : at],
                        design[at, terms],
                        0,
                    )
                    fit = sm.OLS(y, x).fit()
                    if model.errors == "ar1":
                        rho = sm.OLS(fit.resid[1:], fit.resid[:-1]).fit().params[0]
                        fit, row, carried = (
                            sm.OLS(y[1:] - rho * y[:-1], x[1:] - rho * x[:-1]).fit(),
                            row - rho * x[-1],
                            rho * y[-1],
                        )
                    prediction = fit.get_prediction([row])
                    _ = prediction.conf_int(obs=True, alpha=0.1), fit.rsquared, fit.f_pvalue
                    totals[-1] += prediction.predicted_mean[0] + carried
    return totals


def measured(years: int, windows: int) -> tuple[float, float, list[float]]:
    """Seconds, the peak megabytes of the whole process with the JSON made, and the forecasts."""
    history, plan = columbia(years, windows)
    began = time.perf_counter()
    result = hindcast(history, MODELS, plan)
    took = time.perf_counter() - began
    result.model_dump_json()
    points = [year.point for model in result.models for year in model.years]
    return took, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 1024, points


def main() -> None:
    print("| Hindcast | Seconds | Peak MB | Times faster |\n|---|---|---|---|")
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as fresh:
        small, large = fresh.apply(measured, (30, 10)), fresh.apply(measured, (100, 30))
    began = time.perf_counter()
    theirs = statsmodels_loop(*columbia(30, 10))
    baseline = time.perf_counter() - began
    np.testing.assert_allclose(small[2], theirs, rtol=1e-6)
    print(f"| statsmodels in a loop: 16 models, 10 windows, 30 years, 4 ages | {baseline:.1f} | | 1 |")
    history, plan = columbia(30, 10)
    aimed = history.aimed_at("returns", AGES)
    origins = [plan.origin(year, window) for window in plan.windows for year in plan.years]
    alone = seconds(lambda: sum(len(forecast_each(model, aimed, origins, 1)) for model in MODELS))
    print(f"| The same forecasts | {alone:.2f} | | {baseline / alone:.0f} |")
    print(
        f"| The whole hindcast, with every score | {small[0]:.2f} | {small[1]:.0f} | "
        f"{baseline / small[0]:.0f} |"
    )
    print(f"| Ten times that size | {large[0]:.1f} | {large[1]:.0f} | {10 * baseline / large[0]:.0f} |")
    if len(sys.argv) > 1:
        egegik(Path(sys.argv[1]))


def egegik(data_dir: Path) -> None:
    history = load_stocks(data_dir)["egegik-sockeye"]
    one = seconds(lambda: forecast_at(Ensemble(), history, Origin(history.run.last_year + 1), 1))
    every = seconds(lambda: hindcast(history, [Ensemble()], Plan()))
    size = f"{len(history.run.years)} years, {len(history.ages)} ages"
    print(
        f"\nDefault forecast of {size}: {one:.3f} s. Its hindcast of every year: {every:.3f} s, or "
        f"{every / one:.1f} forecasts."
    )
    stock, _ = StockFile.read(data_dir / "field-files/ForecastR_Egegik_2025.csv", {})
    models = [
        {"name": "naive", "years": 4},
        {"name": "naive", "years": 8},
        {"name": "sibling_linear", "intercept": False},
        "sibling_power",
        "sibling_dynamic",
    ]
    took = seconds(
        lambda: stock.hindcast({"models": models, "years": list(range(1978, 2025))}, lambda share: None)
    )
    print(
        f"Two naive and three sibling models over 47 years: {took:.2f} s, "
        f"{FORECASTR_SECONDS / took:.0f} times faster than ForecastR."
    )


if __name__ == "__main__":
    main()
