"""What the least-squares sibling models share: their options, and the loops over ages and origins."""

from abc import abstractmethod
from collections.abc import Sequence

import numpy as np
from pydantic import Field

from salmoncast.domain.age import Age
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.history import History, Origin
from salmoncast.domain.model import Outcome
from salmoncast.domain.ragged.absences import MOST_STRAY_YEARS
from salmoncast.evaluation.origins import try_forecast
from salmoncast.fitting.least_squares import SPARE_YEARS
from salmoncast.models.shared.by_age import MEAN_YEARS, QuickModel, each_age, mean_of, recent_mean
from salmoncast.models.shared.part import Part
from salmoncast.models.sibling.pairs import NO_SIBLING, Pairs, Predictor, SiblingTable, siblings_of
from salmoncast.models.sibling.windows import Windows


class SiblingModel(QuickModel):
    predictor: Predictor = "previous"
    common_years: bool = Field(default=False, description="Fit every age on the same return years.")

    @abstractmethod
    def part(self, history: History, year: int, pairs: Pairs) -> Part:
        """The forecast of an age that has a sibling."""

    def parts_in_windows(self, history: History, windows: Windows) -> list[Part | None] | None:
        """Optionally, the same at many origins, without parameters. None marks one for the plain path."""
        return None

    def parts(self, history: History, year: int) -> list[Part]:
        table = SiblingTable(history, year, self.predictor, self.common_years)

        def one(age: Age) -> Part:
            if not table.siblings[age]:
                return recent_mean(history.run, age, year, NO_SIBLING)
            pairs = table.pairs(age)
            try:
                return self.part(history, year, pairs)
            except InsufficientData:
                if len(pairs.x) <= SPARE_YEARS or np.ptp(pairs.x) > 0:
                    raise
            mean = recent_mean(history.run, age, year, "has a sibling count that never varies")
            return mean.warn(*pairs.warnings)

        return each_age(history, year, one)

    def forecast_many(
        self, history: History, origins: Sequence[Origin], rng: np.random.Generator
    ) -> list[Outcome] | None:
        """Fit each age at all the origins at once. An unusual origin takes the plain path."""
        if self.predictor == "pooled" or self.common_years or None in history.run.columns:
            return None  # what is fitted changes with the cut
        ends = np.array([origin.year for origin in origins])
        starts = np.maximum([origin.first_year or 0 for origin in origins], history.run.first_year)
        by_age = []
        for age in history.ages:
            windows = Windows(history.run, age, starts, ends)
            has_sibling = siblings_of(history.run, age, self.predictor)
            parts = self.parts_in_windows(history, windows) if has_sibling else _means(windows, origins)
            if parts is None:
                return None
            # While the younger age has had fish in only a year or two, it may or may not be a stray.
            years_with_fish = (np.nan_to_num(windows.x) > 0).sum(axis=1) + (
                windows.coming(windows.siblings) > 0
            )
            settled = (years_with_fish > MOST_STRAY_YEARS) if has_sibling else years_with_fish == 0
            by_age.append(
                [part if sure else None for part, sure in zip(parts, settled.tolist(), strict=True)]
            )
        return [
            self.total(origin.year, parts) if all(parts) else try_forecast(self, history, origin, 0)
            for origin, parts in zip(origins, zip(*by_age, strict=True), strict=True)
        ]


def _means(windows: Windows, origins: Sequence[Origin]) -> list[Part | None]:
    return [
        mean_of(past, windows.age, origin.year, NO_SIBLING, fewest=0)
        if len(past) >= MEAN_YEARS and past[-MEAN_YEARS:].sum() >= 0
        else None
        for past, origin in zip(windows.own_counts(), origins, strict=True)
    ]
