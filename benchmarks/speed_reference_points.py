"""Effective draws of beta a second in the state-space model, against the same model in JAGS.

python -m benchmarks.speed_reference_points [CASE...]        (needs `jags` on the PATH)

It fits a simulated stock of 50 years, and any of the state-space cases in ../shared/data/reference-points
that are named. Times are processor seconds, with compiling and warm-up; ours also cover the diagnostics and
the profiles. JAGS is credited with the larger of coda's and Stan's estimates of its effective draws.
"""

import subprocess
import sys
import tempfile
import time
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple
from unittest import mock

import numpy as np
import psutil

from benchmarks.speed_taku import coda_effective_draws
from salmoncast import stan
from salmoncast.stan.diagnostics import mixing
from tests.forecasting.reference_points.stocks import case, fit, simulated

ROUNDS = 3
BURN_IN, ITERATIONS = 1000, 10_000
# By brood, as Fleischman et al. (2013) wrote it, with our priors. Brood b returns at age a in year b + a - A.
MODEL = """model {
  log_alpha ~ dnorm(1.5, 1 / 4); beta ~ dnorm(0, 1 / 100) T(0,); sigma ~ dnorm(0, 1) T(0,)
  phi ~ dunif(-0.98, 0.98)
  for (b in 1:F) { log_r[b] ~ dnorm(unfitted[1], pow(unfitted[2], -2)) }
  for (m in 1:M) { curve[m] <- log(S[m]) + log_alpha - beta * S[m]; e[m] <- log_r[F + m] - curve[m] }
  log_r[F + 1] ~ dnorm(curve[1], (1 - phi * phi) * pow(sigma, -2))
  for (m in 2:M) { log_r[F + m] ~ dnorm(curve[m] + phi * e[m - 1], pow(sigma, -2)) }
  maturity_spread ~ dunif(0, 1)
  for (a in 1:A) { raw[a] ~ dexp(1); shape[a] <- raw[a] / sum(raw) * pow(maturity_spread, -2) }
  for (b in 1:(F + M)) {
    for (a in 1:A) { g[b, a] ~ dgamma(shape[a], 0.1); cell[b, a] <- exp(log_r[b]) * g[b, a] / sum(g[b, ]) }
  }
  rate_mean ~ dunif(0, 1); rate_spread ~ dunif(0, 1)
  for (y in 1:Y) {
    for (a in 1:A) { run[y, a] <- cell[y + A - a, a] }
    U[y] ~ dbeta(rate_mean * pow(rate_spread, -2), (1 - rate_mean) * pow(rate_spread, -2))
    S[y] <- sum(run[y, ]) * (1 - U[y])
    seen_spawners[y] ~ dnorm(log(S[y]), spawners_precision[y])
    seen_harvest[y] ~ dnorm(log(sum(run[y, ]) * U[y]), harvest_precision[y])
  }
  for (k in 1:K) { aged[k, 1:A] ~ dmulti(run[aged_year[k], ], sample_size[k]) }
}"""


class Timed(NamedTuple):
    beta: float
    seconds: float
    effective_draws: float

    @property
    def rate(self) -> float:
        return self.effective_draws / self.seconds


def ours(series: dict[str, Any], seed: int) -> tuple[Timed, dict[str, Any]]:
    """With the data that Stan was given."""
    seen = {}

    def sample(name: str, data: dict[str, Any], *more: Any) -> stan.Posterior:
        seen.update(data=data, posterior=stan.engine.sample(name, data, *more))
        return seen["posterior"]

    began = time.process_time()
    with mock.patch.object(stan, "sample", sample):
        fit(series, model="state_space", seed=seed)
    took, beta = time.process_time() - began, seen["posterior"]["beta"]
    return Timed(float(np.median(beta)), took, mixing(beta.reshape(4, -1)).ess_bulk), seen["data"]


def jags(data: dict[str, Any], seed: int) -> Timed:
    """Its multinomial needs whole fish, so the ages are rounded."""
    assert data["A"] > 1 and data["spawners_weight"].all() and data["harvest_weight"].all()
    years = np.flatnonzero(data["aged"].any(axis=1))
    aged = data["aged"][years].round()
    given = {name: data[name] for name in ("Y", "A", "M", "seen_spawners", "seen_harvest")} | {
        "F": len(data["unfitted"]),
        "K": len(years),
        "unfitted": data["unfitted_prior"],
        "spawners_precision": data["spawners_weight"] ** 2,
        "harvest_precision": data["harvest_weight"] ** 2,
        "aged": aged,
        "aged_year": years + 1,
        "sample_size": aged.sum(axis=1),
    }
    broods = data["M"] + given["F"]
    start = {"log_alpha": 1.5, "beta": 1, "sigma": 0.5, "phi": 0, "maturity_spread": 0.2, '".RNG.seed"': seed}
    start |= {"log_r": np.full(broods, data["unfitted_prior"][0]), "g": np.full((broods, data["A"]), 80.0)}
    script = (
        f"model in model.bug\ndata in data.R\ncompile\nparameters in start.R\ninitialize\nupdate {BURN_IN}\n"
        f"monitor beta\nupdate {ITERATIONS}\ncoda beta\n"
    )
    with tempfile.TemporaryDirectory() as scratch:
        Path(scratch, "model.bug").write_text(MODEL)
        Path(scratch, "data.R").write_text(_as_r(given))
        Path(scratch, "start.R").write_text(_as_r(start) + '".RNG.name" <- "base::Mersenne-Twister"\n')
        began = _seconds_of_children()
        subprocess.run(["jags"], input=script, text=True, cwd=scratch, check=True, capture_output=True)
        took = _seconds_of_children() - began
        beta = np.loadtxt(Path(scratch, "CODAchain1.txt"))[:, 1]
    return Timed(float(np.median(beta)), took, max(coda_effective_draws(beta), mixing(beta[None]).ess_bulk))


def _as_r(values: dict[str, Any]) -> str:
    def written(value: np.ndarray) -> str:
        listed = f"c({', '.join(map(str, value.ravel('F')))})"
        return f"structure({listed}, .Dim = c{value.shape})" if value.ndim == 2 else listed

    return "".join(f"{name} <- {written(np.asarray(value))}\n" for name, value in values.items())


def _seconds_of_children() -> float:
    times = psutil.Process().cpu_times()
    return times.children_user + times.children_system


def main() -> None:
    stocks = {"Simulated, 50 years": simulated(years=50, cv=0.15)}
    stocks |= {name: case(name)[1] for name in sys.argv[1:]}
    print(f"Medians of {ROUNDS} rounds. Beta is in units of the largest escapement.\n")
    print("| Stock | Sampler | Beta | Seconds | Effective draws | A second | Times JAGS | In single rounds |")
    print("|---" * 8 + "|")
    for name, series in stocks.items():
        rounds = []
        for seed in range(1, ROUNDS + 1):
            timed, data = ours(series, seed)
            rounds.append((jags(data, seed), timed))
        for sampler, runs in zip(("JAGS", "Salmoncast"), zip(*rounds, strict=True), strict=True):
            beta, took, effective, rate = np.median([(*one, one.rate) for one in runs], axis=0)
            ratios = [one.rate / baseline.rate for one, (baseline, _) in zip(runs, rounds, strict=True)]
            print(
                f"| {name} | {sampler} | {beta:.3f} | {took:.1f} | {effective:,.0f} | {rate:,.0f} | "
                f"{median(ratios):.1f} | {min(ratios):.1f} to {max(ratios):.1f} |"
            )


if __name__ == "__main__":
    main()
