"""The regression of a total on `covariates`, which guards itself against tiny counts and cycles."""

import numpy as np

from salmoncast.domain.age import Age
from salmoncast.domain.history import History
from salmoncast.fitting.cycles import strong_cycle
from salmoncast.models.shared.covariates import Covariates
from salmoncast.models.shared.log_regression import Design, covariate_terms, log_regression
from salmoncast.models.shared.part import Part
from salmoncast.models.shared.recency import current_ages, whole_totals
from salmoncast.models.shared.wording import CYCLE_FOLLOWED, counted

OWN_LINE = CYCLE_FOLLOWED.variant(
    "The {counted} has a {period}-year cycle that the covariates miss, so the fit keeps to this year's line."
)


def covariate_part(covariates: Covariates, history: History, year: int, only_age: Age | None) -> Part:
    years = np.append(history.run.years, year)
    terms = covariate_terms(covariates, history, years, only_age)
    design = Design(years, {}, *next(iter(terms.items())), covariates=terms)
    totals = whole_totals(history, years[:-1], current_ages(history, year))
    part = log_regression(history, only_age, totals, design)
    if (period := cycle_in_errors(part)) == 1:
        return part
    own_line = np.where((year - years[:-1]) % period == 0, totals, np.nan)
    part = log_regression(history, only_age, own_line, design)
    return part.warn(OWN_LINE(counted=counted(history), period=period))


def cycle_in_errors(part: Part) -> int:
    """Its period, or 1. The part's residuals are on the log scale."""
    assert part.residuals
    years, errors = part.residuals
    ratios = np.full(np.ptp(years) + 1, np.nan)
    ratios[years - years[0]] = np.exp(errors)
    period = strong_cycle(ratios)
    return 1 if (np.diff(years) % period == 0).all() else period
