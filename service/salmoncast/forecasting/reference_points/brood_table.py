"""The plain model, which takes each brood's spawners and recruits as exact."""

from typing import Any

import numpy as np

from salmoncast import stan
from salmoncast.domain.errors import InsufficientData, InvalidInput
from salmoncast.domain.series import MATERIAL_SHARE, RECRUITS, RETURNS, SPAWNERS, Floats, Ints
from salmoncast.forecasting.reference_points import cautions
from salmoncast.forecasting.reference_points.cautions import in_years
from salmoncast.forecasting.reference_points.counts import Counts
from salmoncast.forecasting.reference_points.fit import Broods
from salmoncast.forecasting.reference_points.result import RecruitSource

SMALLEST_SCATTER = 1e-3


class BroodTable:
    program = "reference_points_brood_table"

    def __init__(self, counts: Counts) -> None:
        years = counts.spawning_years
        # Stored recruits without ages cannot be split, so a choice of ages is summed from the returns.
        stored = counts.has(RECRUITS) and not (counts.options.ages and counts.has(RETURNS))
        if stored and counts.options.ages and not counts.series(RECRUITS).ages:
            raise InvalidInput("ages: series 'recruits' has no ages, so leave `ages` out.")
        if stored and counts.options.exclude_years:
            raise InvalidInput(
                "exclude_years: the stored recruits are by brood, so no return year can be taken out of "
                "them. Give `exclude_broods` instead."
            )
        recruits = counts.total(RECRUITS, years).values if stored else summed_recruits(counts, years)
        spawners, used = counts.total(SPAWNERS, years), recruits > 0
        self.variables: list[str] = []
        self.checked: list[str] = []
        self.source: RecruitSource = "stored" if stored else "summed"
        self.series = {SPAWNERS, RECRUITS if stored else RETURNS}
        self.broods = Broods(years[used], spawners.values[used], used[used])
        self.broods.require_enough(
            "The series `recruits` is by brood year."
            if stored
            else "A brood counts once all its main ages have returned."
        )
        self.unit = float(self.broods.spawners.max())
        self._logs = np.log(np.array([self.broods.spawners, recruits[used]]) / self.unit)
        self._step = counts.step(self.broods.years)
        self._require_scatter()
        inside = (years > self.broods.years[0]) & (years < self.broods.years[-1])
        self.notes = [
            *in_years(cautions.ZEROS, years[recruits == 0], series=RECRUITS),
            *in_years(cautions.INCOMPLETE, years[inside & np.isnan(recruits)]),
            *cautions.ignored_errors(spawners.se[used] / spawners.values[used]),
        ]
        if stored:
            self.notes += in_years(cautions.RECRUITS_BEHIND, _later_broods(counts, self.broods.years[-1]))

    def for_stan(self) -> dict[str, Any]:
        return {
            "M": len(self.broods.years),
            "log_spawners": self._logs[0],
            "log_recruits": self._logs[1],
            "gap": self.broods.gaps(self._step),
        }

    def log_counts(self, posterior: stan.Posterior) -> tuple[Floats, Floats]:
        return self._logs[:1], self._logs[1:]

    def _require_scatter(self) -> None:
        """With none, sigma's posterior is improper."""
        spawners, ratios = np.exp(self._logs[0]), self._logs[1] - self._logs[0]
        design = np.column_stack([np.ones_like(spawners), spawners])
        if (ratios - design @ np.linalg.lstsq(design, ratios)[0]).std() < SMALLEST_SCATTER:
            raise InsufficientData(
                "The recruits follow from the spawners without any scatter, so they were probably worked out "
                "from them. Reference points need recruits that were counted."
            )


def summed_recruits(counts: Counts, broods: Ints) -> Floats:
    """Each brood's returns over all its ages; NaN where a material part of them is unknown."""
    cells = np.column_stack(
        [counts.by_class(broods + age)[:, column] for column, age in enumerate(counts.class_ages)]
    )
    complete = np.isnan(cells) @ counts.class_shares <= MATERIAL_SHARE
    return np.where(complete, np.nansum(cells, axis=1), np.nan)


def _later_broods(counts: Counts, last: int) -> Ints:
    """Those that the returns complete, after the last of the stored recruits."""
    years = counts.spawning_years[counts.spawning_years > last]
    try:
        return years[summed_recruits(counts, years) > 0]
    except (InsufficientData, InvalidInput):  # the returns cannot be summed by brood, so they add none
        return years[:0]
