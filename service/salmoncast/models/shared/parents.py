"""The spawners, smolts or releases that each return came from, on the log scale."""

from dataclasses import dataclass

import numpy as np

from salmoncast.domain.series import Floats
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.models.shared.small_counts import log_predictor

EMPTY_BROODS = Kind(
    "empty_broods",
    "Broods with neither parents nor returns were left out.",
    "{who} leaves out {broods} broods with no {series!r}.",
)


@dataclass(frozen=True)
class Parents:
    """Each array ends with the brood to forecast, and is NaN for a brood that cannot be fitted."""

    logs: Floats
    """For a term with a slope of its own, which must not run away as the coming count nears zero."""
    offset: Floats
    """For a rate, where it may."""
    shift: float
    empty: int
    """Broods with neither parents nor returns, which say nothing of the rate."""
    never_vary: bool

    @classmethod
    def of(cls, parents: Floats, returns: Floats) -> "Parents":
        past, coming = parents[:-1], float(parents[-1])
        known = ~np.isnan(past + returns)
        usable = (past >= 0) & (past + returns > 0)
        logs, next_log, shift = log_predictor(np.where(usable, past, np.nan), coming)
        return cls(
            np.append(logs, next_log),
            np.append(logs, np.log(coming + shift)),
            float(shift),
            int(known.sum() - usable.sum()),
            bool((past[usable] == coming).all()),
        )

    def warnings(self, who: str, name: str) -> list[Notice]:
        return [EMPTY_BROODS(who=who, broods=self.empty, series=name)] if self.empty else []
