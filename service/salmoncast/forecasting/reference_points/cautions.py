"""What was assumed, filled in or left out on the way from a stock's series to its broods."""

from collections.abc import Sequence

import numpy as np

from salmoncast.domain.age import parse_age
from salmoncast.domain.series import Floats, Ints
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.domain.wording.words import year_spans
from salmoncast.evaluation.cautions import RELABELLED

LARGE_CV = 0.15
LARGE_MISMATCH = 0.1

ZEROS = Kind(
    "zeros_left_out",
    "A curve is fitted in logarithms, so counts of zero were taken as unknown.",
    "The {series} of {years} are zero, which has no logarithm, so they were taken as unknown. If the zeros "
    "are real, the curve makes the stock look more productive than it is.",
)
INCOMPLETE = Kind(
    "incomplete_broods",
    "Broods within the record were left off the curve, because their recruits are not all known.",
    "The recruits of {years} are not all known, so those broods were left out.",
)
ERRORS_IGNORED = Kind(
    "errors_ignored",
    "The spawners have large standard errors, which the brood-table model does not use.",
    "The spawners are taken as exact, although their standard errors are typically {cv:.0%} of the count. "
    "That biases the curve. Set `model` to state_space to allow for them.",
    "The spawners are taken as exact, although their standard errors are typically {cv:.0%} of the count. "
    "That biases the curve. The state-space model allows for them.",
)
RECRUITS_BEHIND = Kind(
    "recruits_behind",
    "The stored recruits end before the last brood that the returns complete.",
    "The stored recruits were used, and they lack {years}, which the returns have since completed. Bring the "
    "recruits up to date, or delete them to have all broods summed from the returns.",
)
FILLED_IN = Kind(
    "counts_filled_in",
    "The state-space model estimated counts that are missing.",
    "The {series} of {years} are missing or incomplete, so the model estimated them.",
)
ERRORS_ASSUMED = Kind(
    "errors_assumed",
    "Counts without a standard error were given a usual one.",
    "A CV of {cv:.0%} is assumed for the {series} of {years}, for want of a standard error.",
)
DERIVED_HARVEST = ERRORS_ASSUMED.variant(
    "The harvest of {years} is not stored, so it is taken as the returns less the spawners, with a CV of "
    "{cv:.0%}."
)
SPAWNERS_EXCEED_RUN = Kind(
    "parts_differ_from_run",
    "The spawners and harvest do not add up to the returns.",
    "The spawners exceed the returns in {years}, so those years are taken as unfished. Check that both count "
    "the same fish.",
)
PARTS_DIFFER = SPAWNERS_EXCEED_RUN.variant(
    "Spawners plus harvest are typically {ratio:.0%} of the returns. The model takes the run's size from "
    "those two, and only its ages from the returns. Check that all three count the same fish."
)
ONE_AGE = RELABELLED.variant(
    "Age {old} stops in the year that age {new} takes its place, {year}. They are taken for the same fish, "
    "and are traced to their broods as age {kept}."
)
POOLED_LINES = Kind(
    "lines_pooled",
    "Odd and even years of pink salmon were fitted as one stock.",
    "Odd and even years are separate lines, and one curve was fitted to both. Give `line` to fit each alone.",
    "Odd and even years are separate lines, and one curve was fitted to both. Each can be fitted alone.",
)
TERMINAL_RUN = Kind(
    "terminal_recruits",
    "The recruits leave out fish that were caught before the terminal area.",
    "The returns are a terminal run, so fish that were caught earlier are not among the recruits. The yield "
    "and Umsy are those of the terminal fishery alone, and Smsy is likely to be too low.",
)
GOAL_AGES = Kind(
    "goal_ages_differ",
    "The stock's goal counts other ages than the curve may.",
    "The stock's goal counts ages {ages:list}, and this curve was not fitted to just those. Give them as "
    "`ages` before setting the two side by side.",
    "The stock's goal counts ages {ages:list}, and this curve was not fitted to just those. Fit those ages "
    "before setting the two side by side.",
)


def in_years(kind: Kind, years: Ints, **values: object) -> list[Notice]:
    """Nothing, where there are no such years."""
    return [kind(years=year_spans(years.tolist()), **values)] if len(years) else []


def ignored_errors(cvs: Floats) -> list[Notice]:
    usual = _typical(cvs)
    return [ERRORS_IGNORED(cv=usual)] if usual > LARGE_CV else []


def parts_differ(ratios: Floats) -> list[Notice]:
    usual = _typical(ratios)
    return [PARTS_DIFFER(ratio=usual)] if abs(usual - 1) > LARGE_MISMATCH else []


def goal_ages(theirs: Sequence[str], ours: Sequence[str]) -> list[Notice]:
    same = set(map(parse_age, theirs)) == set(map(parse_age, ours))
    return [] if same else [GOAL_AGES(ages=tuple(theirs))]


def _typical(values: Floats) -> float:
    return float(np.nanmedian(values)) if np.isfinite(values).any() else np.nan
