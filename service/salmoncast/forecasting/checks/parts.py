"""Years in which more fish spawned, or were caught, than returned."""

import numpy as np

from salmoncast.domain.history import History
from salmoncast.domain.measure import Measure, noun
from salmoncast.domain.results.result import DataCheck
from salmoncast.domain.series import HARVEST, RETURNS, SPAWNERS, Series
from salmoncast.domain.wording.words import figure, listed
from salmoncast.fitting.running import or_zero
from salmoncast.forecasting.checks.wording import make_check

PARTS: dict[Measure, tuple[str, ...]] = {
    "run": (SPAWNERS, HARVEST),
    "terminal_run": (SPAWNERS,),
    "escapement": (SPAWNERS,),
}
"""What each measure holds. A harvest may have been taken before the fish reached the river."""
ROUNDING = 1.05
"""Parts that pass the run by less than this factor may only have been rounded, or estimated apart."""
OVER_HABIT, HABIT = 1.25, 0.9
"""Where they often pass it, as when the run leaves out jacks, they must be this far over that quantile."""


def parts_exceeding_run(history: History) -> list[DataCheck]:
    run = history.series.get(RETURNS)
    if not isinstance(run, Series):
        return []
    years, totals = run.years, run.total(run.years)
    stored = (history.series.get(name) for name in PARTS.get(history.measure, ()))
    parts = {one.name: one for one in stored if isinstance(one, Series)}
    counts = {name: or_zero(one.total(years)) for name, one in parts.items()}
    added = sum(counts.values(), np.zeros(len(years)))
    ratios = np.where((added > 0) & (totals > 0), added, np.nan) / np.where(totals > 0, totals, 1)
    found = []
    for row in np.flatnonzero(ratios > ROUNDING).tolist():
        year, others = int(years[row]), np.delete(ratios, row)
        others = others[~np.isnan(others)]
        habit = np.quantile(others, HABIT, method="lower") if len(others) else 0
        if habit > ROUNDING and ratios[row] <= OVER_HABIT * habit:
            continue
        named = [
            f"{figure(own[row])} spawners" if name == SPAWNERS else f"harvest of {figure(own[row])}"
            for name, own in counts.items()
            if own[row]
        ]
        finding = f", which is less than the {listed(named)} that this {noun(history.measure)} should hold"
        advice = "Correct whichever is wrong, or mark a row of the returns `confirmed` if all are right."
        found.append(
            make_check(
                "parts_exceed_run", run, year, None, totals[row], np.delete(totals, row), finding, advice
            )
        )
    return found
