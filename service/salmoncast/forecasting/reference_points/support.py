"""Whether the data can support reference points."""

from collections.abc import Mapping, Sequence

import numpy as np

from salmoncast.domain.series import Floats
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.forecasting.reference_points.result import CurvePrior
from salmoncast.forecasting.reference_points.ricker import Curves

FEW_BROODS = 15
LOW_CONTRAST = 4
MOST_WIDTH_KEPT = 0.7
"""Above this, the prior holds about half of the posterior's precision."""
MOST_PULL = 0.5
FEWEST_SDS_FROM_ZERO = 2
"""A beta that only its bound keeps positive has a mean of about 1.3 of its SDs."""
MOST_BARREN = 0.1
LASTING_PHI = 0.7
LARGE_LIFT = 1.0
"""A bias correction that multiplies the recruits by e."""
_NAMES = {"log_alpha": "the stock's productivity (ln alpha)", "beta": "Smax", "s_max": "Smax"}

FEW = Kind(
    "few_broods",
    "Too few broods were observed to settle a curve.",
    "Only {broods} broods were observed. With fewer than {fewest}, a few good or bad years can set the "
    "curve, and it tends to put Smsy too low.",
)
LITTLE_CONTRAST = Kind(
    "little_contrast",
    "The spawners have varied too little to show the shape of the curve.",
    "The spawners range only from {low:size} to {high:size}, a contrast of {contrast:.1f}. Under {least}, "
    "the data say little of what more or fewer would give.",
)
PRIOR_SETS = Kind(
    "prior_sets_posterior",
    "The prior, more than the data, decides one of the curve's parameters.",
    "The prior sets {what}: the data leave it {kept:.0%} as uncertain as it was without them.",
)
PRIOR_PULLS = PRIOR_SETS.variant(
    "The prior and the data disagree on {what}: if the prior counted twice, the estimate would move by "
    "{pull:.1f} of its standard deviation."
)
NO_CEILING = PRIOR_SETS.variant(
    "Recruits per spawner do not clearly fall as spawners rise, so it is the prior that keeps Smax, Smsy and "
    "Seq finite. If the habitat's capacity is known, give it as `s_max_prior`.",
    "Recruits per spawner do not clearly fall as spawners rise, so it is the prior that keeps Smax, Smsy and "
    "Seq finite. If the habitat's capacity is known, it can be given as a prior on Smax.",
)
BARREN = Kind(
    "may_not_replace_itself",
    "The stock may yield less than one recruit for each spawner, even when spawners are few.",
    "In {share:.0%} of the draws the stock does not replace itself even unfished. Smsy is zero in those, "
    "which means that there is no yield to take, and not that few spawners are enough.",
)
BEYOND_DATA = Kind(
    "s_msy_outside_data",
    "Smsy lies outside the escapements that were observed.",
    "Smsy lies outside the {low:size} to {high:size} spawners that were observed, so it rests on the shape "
    "of the Ricker curve.",
)
SHIFTING = Kind(
    "productivity_shifts",
    "Good and bad broods come in long spells.",
    "Good and bad broods come in long spells (phi is {phi:.2f}). These points average over the whole record, "
    "and may not suit the present spell. See the residuals.",
)
LARGE_CORRECTION = Kind(
    "large_bias_correction",
    "The correction from median to mean recruits is large.",
    "The bias correction multiplies the recruits by {factor:,.1f}, so the points lean on rare, very large "
    "broods. Compare a fit without it.",
)


def doubts(spawners: Floats, curves: Curves, priors: Sequence[CurvePrior]) -> list[Notice]:
    """Any one of these means that the data cannot support the points. `spawners` are the observed broods'."""
    low, high, found = float(spawners.min()), float(spawners.max()), []
    if len(spawners) < FEW_BROODS:
        found.append(FEW(broods=len(spawners), fewest=FEW_BROODS))
    if high < LOW_CONTRAST * low:
        contrast = np.floor(10 * high / low) / 10
        found.append(LITTLE_CONTRAST(low=low, high=high, contrast=contrast, least=LOW_CONTRAST))
    for prior in priors:
        if not (what := _NAMES.get(prior.parameter)):
            continue
        if prior.parameter == "beta" and curves.beta.mean() < FEWEST_SDS_FROM_ZERO * curves.beta.std():
            found.append(NO_CEILING())
        elif prior.width_kept > MOST_WIDTH_KEPT:
            found.append(PRIOR_SETS(what=what, kept=min(prior.width_kept, 1)))
        elif prior.pull > MOST_PULL:
            found.append(PRIOR_PULLS(what=what, pull=prior.pull))
    if (barren := float((curves.c <= 0).mean())) > MOST_BARREN:
        found.append(BARREN(share=barren))
    return found


def reservations(spawners: Floats, curves: Curves, draws: Mapping[str, Floats]) -> list[Notice]:
    """What a reader should weigh, even where the data support the points."""
    low, high, found = float(spawners.min()), float(spawners.max()), []
    if (s_msy := np.median(curves.s_msy)) and not low <= s_msy <= high:
        found.append(BEYOND_DATA(low=low, high=high))
    if "phi" in draws and (phi := float(np.median(draws["phi"]))) > LASTING_PHI:
        found.append(SHIFTING(phi=phi))
    if (lift := float(np.median(curves.c - draws["log_alpha"]))) > LARGE_LIFT:
        found.append(LARGE_CORRECTION(factor=float(np.exp(lift))))
    return found
