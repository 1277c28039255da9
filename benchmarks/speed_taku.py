"""Effective draws a second of the Taku forecast: a job through HTTP, against the published model in JAGS.

python -m benchmarks.speed_taku        (needs `jags` on the PATH)

JAGS runs the program as published, and a leaner one without its latent counts, which feed nothing.

JAGS mixes slowly on this model, so estimates of its effective draws differ widely. It is credited with the
largest of three: coda's, Stan's, and a fixed share of its draws. Ours are counted by Stan's, and timed from
the request to the reply.
"""

import contextlib
import math
import subprocess
import tempfile
import time
from collections.abc import Iterator, Sequence
from pathlib import Path
from statistics import median
from typing import NamedTuple

import httpx
import numpy as np
from statsmodels.tsa.stattools import acovf, levinson_durbin

from salmoncast.domain.age import parse_age
from salmoncast.stan.diagnostics import mixing
from tests.conftest import add_taku
from tests.servers import Site
from tests.support import finished, id_of, taku

ROUNDS = 9
"""Each round runs every sampler, so that all meet the same load on the machine."""
ITERATIONS = 100_000
DRAWS = (40_000, ITERATIONS)
"""Ours are timed on both, since a short run bears more of the request and the warm-up."""
KINDEST_SHARE = 0.06
"""The most of its draws that coda has been seen to credit JAGS with on this model."""
# The structure of Bernard and Jones (2014), appendix A1: uncentred, with latent counts that feed nothing.
LATENT_COUNTS = """
  error[1] ~ dgamma(2.23051, 114.90877); error[2] ~ dgamma(0.95114, 48.9351)
  for (t in 1:n) {
    for (k in 1:2) { latent[t, k] ~ dunif(0, 20); count[t, k] ~ dlnorm(latent[t, k], error[k]) }
  }"""
FORECAST = """
  for (k in 1:2) { a[k] ~ dunif(-10, 10); b[k] ~ dunif(0, 2); precision[k] ~ dgamma(0.001, 0.001) }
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
  actual <- medians[n - 1] / divisor"""
PROGRAMS = {"as published": LATENT_COUNTS + FORECAST, "without latent counts": FORECAST}


class Timed(NamedTuple):
    median_run: float
    seconds: float
    effective_draws: float

    @property
    def rate(self) -> float:
        return self.effective_draws / self.seconds


def coda_effective_draws(draws: np.ndarray) -> float:
    """As R's coda does it: from the spectrum at zero of an autoregression whose order has the least AIC."""
    n, most = len(draws), int(10 * math.log10(len(draws)))
    _, _, _, variances, coefficients = levinson_durbin(acovf(draws, nlag=most), most, isacov=True)
    order = min(range(1, most + 1), key=lambda k: n * math.log(variances[k]) + 2 * k)
    return float(n * draws.var() * (1 - coefficients[1 : order + 1, order].sum()) ** 2 / variances[order])


def jags(program: str, seed: int) -> Timed:
    """One run, with the kindest count of its effective draws."""
    run = taku().run
    counts = np.column_stack([run.at(run.years, parse_age(age)) for age in ("1.2", "1.3", "1.4")])

    def matrix(values: np.ndarray) -> str:
        return f"structure(c({', '.join(map(str, values.T.ravel()))}), .Dim = c({len(values)}, 2))"

    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "model.bug").write_text(f"model {{{program}\n}}")
        Path(scratch, "data.R").write_text(
            f"n <- {len(counts)}\ncount <- {matrix(counts[:, :2])}\nlarge <- {matrix(counts[2:, 1:])}\n"
        )
        Path(scratch, "seed.R").write_text(f'".RNG.name" <- "base::Wichmann-Hill"\n".RNG.seed" <- {seed}\n')
        script = (
            "model in model.bug\ndata in data.R\ncompile\nparameters in seed.R\ninitialize\nupdate 2000\n"
            f"monitor actual\nupdate {ITERATIONS}\ncoda actual\n"
        )
        began = time.perf_counter()
        subprocess.run(["jags"], input=script, text=True, cwd=scratch, check=True, capture_output=True)
        took = time.perf_counter() - began
        draws = np.loadtxt(Path(scratch, "CODAchain1.txt"))[:, 1]
    estimates = coda_effective_draws(draws), mixing(draws[None]).ess_bulk, KINDEST_SHARE * ITERATIONS
    return Timed(float(np.median(draws)), took, max(estimates))


def ours(api: httpx.Client, stock: str, draws: int, seed: int) -> Timed:
    model = {"name": "sibling_bayes", "draws": draws}
    began = time.perf_counter()
    result = finished(api, {"stock": stock, "model": model, "ages": ["1.3", "1.4"], "seed": seed})["result"]
    return Timed(result["median"], time.perf_counter() - began, result["diagnostics"]["ess_bulk"])


@contextlib.contextmanager
def server() -> Iterator[httpx.Client]:
    with tempfile.TemporaryDirectory() as folder, contextlib.closing(Site(Path(folder))) as site:
        yield site.serve()


def times(runs: Sequence[Timed], others: Sequence[Timed]) -> str:
    ratios = [one.rate / other.rate for one, other in zip(runs, others, strict=True)]
    return f"{median(ratios):.1f} ({min(ratios):.0f} to {max(ratios):.0f})"


def main() -> None:
    with server() as api:
        stock = id_of(add_taku(api))
        ours(api, stock, DRAWS[0], seed=0)  # the worker starts, and loads the engine
        rounds = [
            [*(jags(one, seed) for one in PROGRAMS.values()), *(ours(api, stock, n, seed) for n in DRAWS)]
            for seed in range(1, ROUNDS + 1)
        ]
    samplers = [*((f"JAGS, {name}", ITERATIONS) for name in PROGRAMS), *(("Salmoncast", n) for n in DRAWS)]
    by_sampler = list(zip(*rounds, strict=True))
    print(f"Medians of {ROUNDS} rounds, with the range of single rounds.\n")
    over = " | ".join(f"Times JAGS {name}" for name in PROGRAMS)
    print(f"| Sampler | Draws | Median run | Seconds | Effective draws | A second | {over} |")
    print("|---" * 8 + "|")
    for (name, draws), runs in zip(samplers, by_sampler, strict=True):
        run, took, effective, rate = np.median([(*one, one.rate) for one in runs], axis=0)
        ratios = " | ".join(times(runs, theirs) for theirs in by_sampler[: len(PROGRAMS)])
        print(f"| {name} | {draws:,} | {run:,.0f} | {took:.2f} | {effective:,.0f} | {rate:,.0f} | {ratios} |")


if __name__ == "__main__":
    main()
