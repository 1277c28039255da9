"""The Oregon Production Index's coho forecast, beside R's auto.arima on a sample of its searches.

python -m benchmarks.speed_agency DATA_DIR        (needs `Rscript`, with the forecast package)

DATA_DIR holds agency-forecasts/opi-coho-2023. Times are processor seconds. Ours are of the whole forecast,
from the request to the result. R's are of its searches alone, scaled up from the sample.
"""

import argparse
import json
import resource
import subprocess
import sys
import tempfile
import time
from collections import defaultdict
from pathlib import Path
from typing import Any

import numpy as np

from salmoncast.domain.fishery.management import Targets
from salmoncast.domain.history import History, Origin
from salmoncast.domain.series import Observation
from salmoncast.evaluation.origins import forecast_at
from salmoncast.forecasting.forecast import run_forecast
from salmoncast.forecasting.options import ForecastOptions
from salmoncast.models.choice.candidates import Subsets
from salmoncast.models.regression.subsets import Searched
from tests.support import read_rows

CASE = "agency-forecasts/opi-coho-2023"
SAMPLE = 60
MOST_SECONDS, MOST_MEGABYTES, LEAST_RATIO, MOST_PLAIN_SECONDS = 45, 1000, 100, 5
SEARCHES_IN_R = """
suppressMessages(library(forecast))
arguments <- commandArgs(TRUE)
data <- as.matrix(read.csv(arguments[1], header = FALSE, na.strings = "nan"))
search <- function(line) {
  numbers <- scan(text = line, quiet = TRUE)
  rows <- numbers[1]
  x <- data[, numbers[-1], drop = FALSE]
  fit <- auto.arima(ts(data[1:rows, 1], frequency = 2), lambda = 0, xreg = x[1:rows, , drop = FALSE])
  forecast(fit, h = 1, xreg = x[rows + 1, , drop = FALSE])$mean[1]
}
lines <- readLines(arguments[2])
invisible(search(lines[1]))
seconds <- system.time(points <- sapply(lines, search))
cat(seconds[["user.self"]] + seconds[["sys.self"]], points)
"""


def load(folder: Path) -> tuple[History, dict[str, Any]]:
    series = defaultdict(list)
    for row in read_rows(folder / "series.csv"):
        series[row["series"].lower()].append(Observation(int(row["year"]), float(row["value"])))
    checks = json.loads((folder / "case.json").read_text(encoding="utf-8"))["checks"]
    return History.of(series, "coho"), next(one for one in checks if "subsets" in one["request"]["model"])


def ours(history: History, request: dict[str, Any]) -> tuple[float, float]:
    began = time.process_time()
    result = run_forecast(ForecastOptions.model_validate(request), history, Targets()).result
    return time.process_time() - began, result.point


def in_r(history: History, subsets: Subsets, sample: list[tuple[int, tuple[int, ...]]]) -> list[float]:
    """The seconds for the whole sample, and then each forecast."""
    years = np.arange(history.run.first_year, max(year for year, _ in sample) + 1)
    table = [history.totals(years), *(term.column(history, years, None) for term in subsets.terms)]
    lines = [" ".join(map(str, [year - years[0], *(j + 2 for j in subset)])) for year, subset in sample]
    with tempfile.TemporaryDirectory() as folder:
        script, data, searches = (Path(folder) / name for name in ("search.R", "data.csv", "searches"))
        script.write_text(SEARCHES_IN_R)
        np.savetxt(data, np.transpose(table), delimiter=",")
        searches.write_text("\n".join(lines) + "\n")
        return [float(one) for one in subprocess.check_output(["Rscript", script, data, searches]).split()]


def main() -> None:
    parser = argparse.ArgumentParser(description="Time the OPI coho forecast beside R's auto.arima.")
    parser.add_argument("data_dir", type=Path)
    history, check = load(parser.parse_args().data_dir / CASE)
    request = check["request"]
    seconds, point = ours(history, request)
    megabytes = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (
        1e6 if sys.platform == "darwin" else 1e3
    )
    plain = json.loads(json.dumps(request))
    plain["model"]["subsets"]["model"] = {"name": "regression", "terms": []}
    plain_seconds = ours(history, plain)[0]

    subsets = Subsets.model_validate(request["model"]["subsets"])
    listed, years = subsets.listed(), range(request["year"] - request["model"]["years"], request["year"] + 1)
    rng = np.random.default_rng(1)
    sample = [(int(rng.choice(years)), listed[rng.integers(len(listed))]) for _ in range(SAMPLE)]
    r_seconds, *theirs = in_r(history, subsets, sample)
    r_seconds *= len(listed) * len(years) / SAMPLE
    exact = [
        forecast_at(subsets.regression(subset), history, Origin(year), 1).point for year, subset in sample
    ]
    searched = Searched(
        subsets.model, subsets.terms, [one for _, one in sample], history, [*map(Origin, years)]
    )
    fast = [searched.points[years.index(year), i] for i, (year, _) in enumerate(sample)]

    print(
        f"{len(listed) * len(years):,} searches. Ours gives {point:.1f}, against "
        f"{check['published']['point']}."
    )
    print(f"R: {r_seconds:,.0f} s, from {SAMPLE} searches. Ours: {seconds:.1f} s and {megabytes:.0f} MB.")
    print(f"That is {r_seconds / seconds:.0f} times faster. Least squares: {plain_seconds:.2f} s.")
    for name, points in (("The fast path", fast), ("R", theirs)):
        apart = np.abs(np.divide(points, exact) - 1)
        print(
            f"{name} against the plain path: a median of {np.median(apart):.3%} apart; "
            f"{np.sum(apart < 0.01)} of {SAMPLE} within 1%; at most {apart.max():.1%}."
        )
    met = seconds < MOST_SECONDS and megabytes < MOST_MEGABYTES and plain_seconds < MOST_PLAIN_SECONDS
    if not met or r_seconds / seconds < LEAST_RATIO:
        raise SystemExit("A target was missed.")


if __name__ == "__main__":
    main()
