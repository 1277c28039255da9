"""Learn the ensemble's constants across stocks.

python -m benchmarks.learn_ensemble DATA_DIR [--write]

It prints the constants, and with --write stores them in the package. `skill.py` calls `learn` once for each
fold, so that no stock is scored with constants learned from it.
"""

import argparse
import json
from collections.abc import Sequence
from dataclasses import asdict, dataclass
from pathlib import Path

import numpy as np
from scipy import optimize, stats

from benchmarks.skill_data import load_stocks
from salmoncast.domain.history import History
from salmoncast.domain.series import RETURNS, Floats, Ints
from salmoncast.models.ensemble import learned
from salmoncast.models.ensemble.learned import Learned
from salmoncast.models.ensemble.predictors import Layout
from salmoncast.models.ensemble.record import DEGREES_OF_FREEDOM, Record, adjustment_terms, default_record

SETTLING_YEARS = 8
RECENT_YEARS = 20
"""A stock's latest years count double: they are most like the years that will be forecast."""
PENALTY = 0.002


@dataclass(frozen=True)
class Lesson:
    """One stock's unadjusted one-step forecasts, in the years that can be scored."""

    layout: Layout
    rows: Ints
    logs: Floats
    terms: dict[str, Floats]
    observed: Floats
    weights: Floats

    @classmethod
    def of(cls, history: History) -> "Lesson":
        history = history.aimed_at(RETURNS)
        layout = Layout.of(history, history.run.last_year, (), bool(history.ages))
        average = default_record(layout, Learned({}, 1.0)).average
        totals = history.totals(layout.years)
        rows = np.flatnonzero(totals > 0)[SETTLING_YEARS:]
        terms = {name: values[rows] for name, values in adjustment_terms(layout, average).items()}
        weights = 1.0 + (np.arange(len(rows)) >= len(rows) - RECENT_YEARS)
        return cls(layout, rows, average.logs[rows], terms, totals[rows], weights)


def learn(lessons: Sequence[Lesson]) -> Learned:
    names = list(lessons[0].terms)
    starts = np.cumsum([0, *(len(lesson.rows) for lesson in lessons)])
    case = np.concatenate(
        [start + np.indices(one.logs.shape)[0].ravel() for start, one in zip(starts, lessons, strict=False)]
    )
    logs = np.concatenate([one.logs.ravel() for one in lessons])
    shift = np.concatenate([one.layout.target.shift[one.rows].ravel() for one in lessons])
    terms = np.column_stack([np.concatenate([one.terms[name].ravel() for one in lessons]) for name in names])
    observed = np.concatenate([one.observed for one in lessons])
    weights = np.concatenate([one.weights for one in lessons])

    def loss(coefficients: Floats) -> float:
        """The mean absolute log error of the totals, rounded off near zero."""
        totals = np.bincount(case, np.nan_to_num(Record.to_counts(logs + terms @ coefficients, shift)))
        errors = np.sqrt(np.log(totals / observed) ** 2 + 0.02)
        return float(np.average(errors, weights=weights) + PENALTY * coefficients @ coefficients)

    coefficients = optimize.minimize(loss, np.zeros(len(names))).x
    adjustments = dict(zip(names, coefficients.round(3).tolist(), strict=True))
    return Learned(adjustments, _variance_ratio(lessons, adjustments, weights))


def _variance_ratio(lessons: Sequence[Lesson], adjustments: dict[str, float], weights: Floats) -> float:
    """By maximum likelihood. The squared scale is linear in the ratio, so two records give them all."""
    errors, none, one = [], [], []
    for lesson in lessons:
        records = [default_record(lesson.layout, Learned(adjustments, ratio)) for ratio in (0.0, 1.0)]
        errors.append(np.log(lesson.observed / records[0].points[lesson.rows].sum(axis=1)))
        none.append(records[0].scales[lesson.rows] ** 2)
        one.append(records[1].scales[lesson.rows] ** 2)
    error, base, unit = map(np.concatenate, (errors, none, one))

    def deviance(ratio: float) -> float:
        scale = np.sqrt(base + ratio * (unit - base))
        return -float(weights @ stats.t.logpdf(error, DEGREES_OF_FREEDOM, scale=scale))

    return round(float(optimize.minimize_scalar(deviance, bounds=(0.05, 5)).x), 3)


def main() -> None:
    parser = argparse.ArgumentParser(description="Learn the ensemble's constants across stocks.")
    parser.add_argument("data_dir", type=Path)
    parser.add_argument("--write", action="store_true", help="store them in the package")
    arguments = parser.parse_args()
    constants = learn([Lesson.of(history) for history in load_stocks(arguments.data_dir).values()])
    text = json.dumps(asdict(constants), indent=2) + "\n"
    print(text, end="")
    if arguments.write:
        learned.FILE.write_text(text, encoding="utf-8")


if __name__ == "__main__":
    main()
