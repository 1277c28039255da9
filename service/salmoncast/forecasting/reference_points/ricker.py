"""What follows from a Ricker curve, R = S exp(c - beta S), for each draw of c and beta."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from scipy import special

from salmoncast.domain.series import Floats


@dataclass(frozen=True, eq=False)
class Curves:
    """A curve with c <= 0 never replaces its spawners, so all its points but Smax are zero."""

    c: Floats
    beta: Floats

    @cached_property
    def u_msy(self) -> Floats:
        """Exact, by Lambert's W."""
        return np.where(self.c > 0, 1 - special.lambertw(np.exp(1 - np.maximum(self.c, 0))).real, 0.0)

    @cached_property
    def s_msy(self) -> Floats:
        return self.u_msy / self.beta

    @cached_property
    def msy(self) -> Floats:
        return self.s_msy * np.expm1(self.c - self.u_msy)

    def points(self) -> dict[str, Floats]:
        growth = np.maximum(self.c, 0)
        return {
            "s_msy": self.s_msy,
            "u_msy": self.u_msy,
            "s_max": 1 / self.beta,
            "s_eq": growth / self.beta,
            "s_gen": np.abs(special.lambertw(-self.u_msy * np.exp(-growth)).real) / self.beta,
            "msy": np.abs(self.msy),
        }

    def recruits(self, spawners: float) -> Floats:
        return spawners * np.exp(self.c - self.beta * spawners)

    def odds(self, spawners: float, share: float) -> tuple[float, float]:
        """The probability that a steady escapement yields `share` of the most, and that it is too few to.

        A curve that never replaces its spawners has no yield to reach, and any fishing is too much for it.
        """
        barren = self.c <= 0
        reaches = ~barren & (self.recruits(spawners) - spawners >= share * self.msy)
        return float(reaches.mean()), float((barren | (~reaches & (spawners < self.s_msy))).mean())
