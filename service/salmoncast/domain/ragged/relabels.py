"""Finds an age that goes on under another label, whose fish would otherwise be forecast twice."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.ragged.absences import LAPSE_YEARS, MATERIAL_SHARE, USUAL_YEARS, Floats, Ints

FEWEST_YEARS_BEFORE = 3
SMALLEST_PART_TAKEN = 0.25
"""The new label must take over this much of the old one's share."""
MAIN_SHARE = 0.1
"""Only so large an age is taken to have moved to a label that was in use, or that is of another brood."""


class Relabel(NamedTuple):
    old: Age
    new: Age
    year: int
    """The first under the new label."""
    kept: Age
    """The label of both. The old one has the siblings, and stays until the new one has a long record."""

    @property
    def dropped(self) -> Age:
        return self.new if self.kept == self.old else self.old


def find_relabels(years: Ints, ages: Sequence[Age], counts: Floats) -> list[Relabel]:
    """A steady age stops for good, and in that very year another steps into its place."""
    if (counts[-1:] > 0).all():
        return []
    with_fish = (counts > 0).any(axis=1)
    years, counts = years[with_fish], np.nan_to_num(counts[with_fish])
    shares = counts / counts.sum(axis=1, keepdims=True)
    found: list[Relabel] = []
    for column in np.flatnonzero(~(shares[-1:] > 0).any(axis=0) & shares.any(axis=0)).tolist():
        old, switch = ages[column], int(np.flatnonzero(shares[:, column])[-1]) + 1
        before = shares[:switch, column][-LAPSE_YEARS:]
        if len(before) < FEWEST_YEARS_BEFORE or before.min() == 0 or np.median(before) <= MATERIAL_SHARE:
            continue
        taken = {age for relabel in found for age in (relabel.old, relabel.new)}
        heirs = [
            new
            for new, own in zip(ages, shares.T, strict=True)
            if new not in taken and _takes_over(own, switch, float(np.median(before)), new.total == old.total)
        ]
        if heirs:
            new = min(heirs, key=lambda heir: abs(heir.total - old.total))
            kept = new if len(years) - switch >= USUAL_YEARS else old
            found.append(Relabel(old, new, int(years[switch]), kept))
    return found


def _takes_over(shares: Floats, switch: int, old_share: float, same_brood: bool) -> bool:
    before, after = shares[:switch], shares[switch:][:LAPSE_YEARS]
    least, unused = SMALLEST_PART_TAKEN * old_share, not before.any()
    if after.min() == 0 or after.mean() < least:
        return False
    if unused and same_brood:
        return True
    was_minor = same_brood and before[-LAPSE_YEARS:].mean() < SMALLEST_PART_TAKEN * min(
        old_share, after.min()
    )
    return bool(
        len(after) > 1 and old_share >= MAIN_SHARE and after.mean() > 2 * least and (unused or was_minor)
    )
