"""The Taku's alternative method, by least squares."""

from typing import ClassVar, Literal

import numpy as np

from salmoncast.domain.history import History
from salmoncast.fitting.rolling import rolling_regressions
from salmoncast.models.shared.log_regression import Design, log_regression
from salmoncast.models.shared.part import Part
from salmoncast.models.shared.small_counts import log_predictor
from salmoncast.models.sibling.log_windows import LogWindows
from salmoncast.models.sibling.model import SiblingModel
from salmoncast.models.sibling.pairs import Pairs
from salmoncast.models.sibling.windows import Windows


class SiblingPower(SiblingModel):
    """Assumes that each age changes by a steady percentage with its sibling, the same brood one year
    younger, and that larger returns have larger errors. It misleads when the age at maturity is shifting,
    or when the sibling is so scarce that its count is mostly chance.

    It is a straight line between the logs of the two counts, and the forecast is the sum of the ages'
    medians. Bernard and Jones (2014) use it for Taku River Chinook, with all younger ages pooled and every
    age fitted on the same years.
    """

    title: ClassVar[str] = "power sibling regression"
    name: Literal["sibling_power"] = "sibling_power"

    def part(self, history: History, year: int, pairs: Pairs) -> Part:
        past, coming, shift = log_predictor(pairs.x, pairs.next_x)
        years, x = np.append(pairs.years, year), np.append(pairs.x, pairs.next_x)
        terms = {"slope": np.append(past, coming)}
        design = Design(years, terms, pairs.label, x, counts={pairs.label: x}, shift=float(shift))
        return log_regression(history, pairs.age, pairs.y, design)

    def parts_in_windows(self, history: History, windows: Windows) -> list[Part | None]:
        logs = LogWindows(windows)
        coming = np.array([np.ones_like(logs.coming), logs.coming])
        fits = rolling_regressions([np.ones_like(logs.x), logs.x], logs.y, coming, intercept=True)
        return logs.parts(fits.sound, (fits.point, fits.scale, fits.df), fits.residuals, fits.statistics)
