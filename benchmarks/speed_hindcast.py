"""Hindcasts, against refitting one regression at a time.

python -m benchmarks.speed_hindcast [DATA_DIR]        (DATA_DIR adds the timings on Egegik)

Times are CPU seconds, and every ratio is between two things that were timed in the same run.
"""

import multiprocessing
import sys
import time
from collections.abc import Callable
from pathlib import Path

import numpy as np
import psutil

from benchmarks.scoring.data import load_stocks
from salmoncast.domain.age import parse_age
from salmoncast.domain.history import History, Origin
from salmoncast.evaluation.hindcast import Plan, hindcast
from salmoncast.evaluation.origins import forecast_at
from salmoncast.local import StockFile
from salmoncast.models.ensemble import Ensemble
from salmoncast.models.shared.covariates import Covariate
from salmoncast.models.sibling.linear import ColumbiaModels
from tests.support import annual, by_age

AGES = ["3", "4", "5", "6"]
SST = Covariate(series="sst", timing="first_ocean_year", freshwater_age=0)
MODELS = list(ColumbiaModels(recovery_rate="rate", covariates=[SST]).expand().values())
EGEGIK_FILE = "field-files/ForecastR_Egegik_2025.csv"
EGEGIK_REQUEST = {
    "models": [
        {"name": "naive", "years": 4},
        {"name": "naive", "years": 8},
        {"name": "sibling_linear", "intercept": False},
        "sibling_power",
        "sibling_dynamic",
    ],
    "years": list(range(1978, 2025)),
}


def cpu_seconds(work: Callable[[], object], repeats: int = 3) -> float:
    """The best of several runs."""
    times = []
    for _ in range(repeats):
        began = time.process_time()
        work()
        times.append(time.process_time() - began)
    return min(times)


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


def measured(years: int, windows: int, repeats: int) -> tuple[float, float, float]:
    """Seconds for the hindcast, seconds to write its JSON, and the peak megabytes of the whole process."""
    history, plan = columbia(years, windows)
    results = []

    def work() -> None:
        results[:] = [hindcast(history, MODELS, plan)]

    return cpu_seconds(work, repeats), cpu_seconds(results[0].model_dump_json, repeats), peak_megabytes()


def peak_megabytes() -> float:
    if sys.platform == "win32":
        return psutil.Process().memory_info().peak_wset / 2**20
    import resource

    return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2 ** (20 if sys.platform == "darwin" else 10)


def main() -> None:
    with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as fresh:
        small, large = fresh.apply(measured, (30, 10, 3)), fresh.apply(measured, (100, 30, 1))
    history, plan = columbia(30, 10)
    statsmodels_loop(*columbia(1, 1))  # so that its import is not timed
    theirs: list[float] = []
    baseline = cpu_seconds(lambda: theirs.extend(statsmodels_loop(history, plan)), repeats=1)
    ours = [year.point for model in hindcast(history, MODELS, plan).models for year in model.years]
    np.testing.assert_allclose(ours, np.maximum(theirs, 0), rtol=1e-6)
    print("| Hindcast | Seconds | Times faster | With its JSON | Peak MB |\n|---|---|---|---|---|")
    print(f"| statsmodels in a loop: 16 models, 10 windows, 30 years, 4 ages | {baseline:.1f} | 1 | | |")
    for name, size, (took, writing, peak) in (
        ("The same, with every score", 1, small),
        ("Ten times that", 10, large),
    ):
        alone, whole = size * baseline / took, size * baseline / (took + writing)
        print(f"| {name} | {took:.2f} | {alone:.0f} | {whole:.0f} | {peak:.0f} |")
    if len(sys.argv) > 1:
        default_on_egegik(Path(sys.argv[1]))
        five_models_on_egegik(Path(sys.argv[1]) / EGEGIK_FILE)


def default_on_egegik(data_dir: Path) -> None:
    history = load_stocks(data_dir)["egegik-sockeye"]
    one = cpu_seconds(lambda: forecast_at(Ensemble(), history, Origin(history.run.last_year + 1), 1))
    every = cpu_seconds(lambda: hindcast(history, [Ensemble()], Plan()))
    size = f"{len(history.run.years)} years, {len(history.ages)} ages"
    print(
        f"\nDefault forecast of {size}: {one:.3f} s. Its hindcast of every year: {every:.3f} s, or "
        f"{every / one:.1f} forecasts."
    )


def five_models_on_egegik(file: Path) -> None:
    stock, _ = StockFile.read(file, {})
    took = cpu_seconds(lambda: stock.hindcast(EGEGIK_REQUEST, lambda share: None), 8)
    print(f"Two naive and three sibling models over 47 years: {took:.3f} s.")


if __name__ == "__main__":
    main()
