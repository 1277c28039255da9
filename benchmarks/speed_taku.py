"""Effective draws a second of the Taku forecast: our job, against the model as published, in JAGS.

python -m benchmarks.speed_taku        (needs `jags` on the PATH)
"""

import subprocess
import tempfile
import time
from pathlib import Path

import numpy as np
import stanli

from benchmarks.timing import seconds
from salmoncast.domain.age import parse_age
from salmoncast.domain.management import Targets
from salmoncast.forecasting.forecast import run_forecast
from salmoncast.jobs.requests import ForecastOptions
from tests.support import taku

ITERATIONS = 100_000
# The structure of Bernard and Jones (2014), appendix A1: uncentred, with latent counts that feed nothing.
MODEL = """model {
  for (k in 1:2) { a[k] ~ dunif(-10, 10); b[k] ~ dunif(0, 2); precision[k] ~ dgamma(0.001, 0.001) }
  error[1] ~ dgamma(2.23051, 114.90877); error[2] ~ dgamma(0.95114, 48.9351)
  for (t in 1:n) {
    for (k in 1:2) { latent[t, k] ~ dunif(0, 20); count[t, k] ~ dlnorm(latent[t, k], error[k]) }
  }
  for (t in 3:(n + 1)) {
    mu[t - 2, 1] <- a[1] + b[1] * log(count[t - 1, 1])
    mu[t - 2, 2] <- a[2] + b[2] * log(count[t - 2, 1] + count[t - 1, 2])
    medians[t - 2] <- exp(mu[t - 2, 1]) + exp(mu[t - 2, 2])
  }
  for (t in 1:(n - 2)) {
    for (k in 1:2) { large[t, k] ~ dlnorm(mu[t, k], precision[k]) }
    ratio[t] <- medians[t] / sum(large[t, ])
  }
  variance <- log(1 + pow(sd(ratio) / mean(ratio), 2))
  divisor ~ dlnorm(log(mean(ratio)) - variance / 2, 1 / variance)
  actual <- medians[n - 1] / divisor
}"""


def jags() -> tuple[float, float, float]:
    """The median run, its effective draws and the seconds taken."""
    run = taku().run
    counts = np.column_stack([run.at(run.years, parse_age(age)) for age in ("1.2", "1.3", "1.4")])

    def matrix(values: np.ndarray) -> str:
        return f"structure(c({', '.join(map(str, values.T.ravel()))}), .Dim = c({len(values)}, 2))"

    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "model.bug").write_text(MODEL)
        Path(scratch, "data.R").write_text(
            f"n <- {len(counts)}\ncount <- {matrix(counts[:, :2])}\nlarge <- {matrix(counts[2:, 1:])}\n"
        )
        script = (
            "model in model.bug\ndata in data.R\ncompile\ninitialize\nupdate 2000\nmonitor "
            f"actual\nupdate {ITERATIONS}\ncoda actual\n"
        )
        began = time.perf_counter()
        subprocess.run(["jags"], input=script, text=True, cwd=scratch, check=True, capture_output=True)
        took = time.perf_counter() - began
        draws = np.loadtxt(Path(scratch, "CODAchain1.txt"))[:, 1]
    effective = stanli.Fit(["run"], draws.reshape(1, -1, 1), None, 10, 0).summary().ess_bulk[0]
    return float(np.median(draws)), float(effective), took


def main() -> None:
    median, effective, took = jags()
    baseline = effective / took
    print(
        "| Sampler | Draws | Median run | Seconds | Effective draws a second | Times JAGS "
        "|\n|---|---|---|---|---|---|"
    )
    print(f"| JAGS | {ITERATIONS:,} | {median:,.0f} | {took:.2f} | {baseline:,.0f} | 1 |")
    history = taku()
    for more in ({}, {"draws": ITERATIONS}):
        options = ForecastOptions(model={"name": "sibling_bayes", **more}, ages=["1.3", "1.4"])
        result, _ = run_forecast(options, history, Targets())
        took = seconds(lambda options=options: run_forecast(options, history, Targets()))
        rate, draws = result.diagnostics["ess_bulk"] / took, result.diagnostics["draws"]
        print(
            f"| {result.provenance.engine} | {draws:,} | {result.median:,.0f} | {took:.2f} | "
            f"{rate:,.0f} | {rate / baseline:.0f} |"
        )


if __name__ == "__main__":
    main()
