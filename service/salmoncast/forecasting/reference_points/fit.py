"""What the two models have in common: the broods that they are given, and the draws that they give back."""

from typing import Any, NamedTuple, Protocol

import numpy as np

from salmoncast import stan
from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.series import Floats, Ints, Mask
from salmoncast.domain.wording.notices import Notice
from salmoncast.domain.wording.plurals import number_of
from salmoncast.forecasting.reference_points.result import RecruitSource

FEWEST_BROODS = 5


class Broods(NamedTuple):
    """The broods on the curve, in order."""

    years: Ints
    spawners: Floats
    """As counted; NaN where they were not."""
    observed: Mask
    """Whether the spawners and most of the returns were counted."""

    def require_enough(self, advice: str) -> None:
        if (count := int(self.observed.sum())) < FEWEST_BROODS:
            raise InsufficientData(
                f"Reference points need {FEWEST_BROODS} broods with both spawners and recruits, and the data "
                f"have {number_of(count, 'brood')}. {advice}"
            )
        if not np.ptp(self.spawners[self.observed]):
            raise InsufficientData(
                "Every brood has the same spawners, so the data cannot show what more or fewer would give."
            )

    def gaps(self, step: int) -> list[int]:
        """The steps back from each brood to the one before."""
        return [1, *(np.diff(self.years) // step).tolist()]


class Prepared(Protocol):
    """A model with its data, ready for Stan."""

    program: str
    variables: list[str]
    """Those of its own that it needs back."""
    checked: list[str]
    """Those of them whose sampling is checked, besides the curve's parameters."""
    source: RecruitSource
    broods: Broods
    unit: float
    """The largest escapement, by which Stan's counts are divided."""
    series: set[str]
    """The names of those that it read."""
    notes: list[Notice]

    def for_stan(self) -> dict[str, Any]: ...

    def log_counts(self, posterior: stan.Posterior) -> tuple[Floats, Floats]:
        """ln spawners and ln recruits in that unit, by draw and brood. Exact counts have one row."""
