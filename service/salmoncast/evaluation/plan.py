"""Which years a hindcast forecasts, and from what."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from salmoncast.domain.errors import InsufficientData, InvalidInput
from salmoncast.domain.history import History, Origin
from salmoncast.domain.model import Model
from salmoncast.domain.results.result import DEFAULT_LEVELS
from salmoncast.evaluation.origins import check_repeatable
from salmoncast.evaluation.result import RankBy, Scheme


@dataclass(frozen=True)
class Plan:
    scheme: Scheme = "expanding"
    windows: Sequence[int] = ()
    years: Sequence[int] | None = None
    ages: Sequence[str] | None = None
    first_year: int | None = None
    levels: Sequence[float] = DEFAULT_LEVELS
    rank_by: RankBy = "mean_abs_log_error"
    seed: int = 1

    @property
    def lengths(self) -> Sequence[int | None]:
        """One entry for each run of a model: its window, or None."""
        return self.windows if self.scheme == "window" else [None]

    def origin(self, year: int, window: int | None) -> Origin:
        return Origin(year, year - window if window else self.first_year, self.scheme == "jackknife")


@dataclass(frozen=True)
class Schedule:
    history: History
    """Aimed at the models' target."""
    first_year: int
    years: list[int]
    """Those that can be scored."""
    unscored: dict[int, str]
    """The others, with the reason."""


def schedule(history: History, models: Sequence[Model], plan: Plan) -> Schedule:
    """Settle the years, and refuse what can be refused without running a model."""
    targets = sorted({model.target for model in models})
    if len(targets) > 1:
        raise InvalidInput(f"models: to be compared they need one `target`, not {' and '.join(targets)}.")
    history = history.aimed_at(targets[0], plan.ages)
    for model in models:
        history.require(model.inputs())
        check_repeatable(model)
    run = history.run
    first = max(run.first_year, plan.first_year or 0)
    wanted = sorted(set(plan.years)) if plan.years else list(range(first + 1, run.last_year + 1))
    whole = ~np.isnan(history.totals(np.array(wanted, int)))
    years = [year for year, scorable in zip(wanted, whole, strict=True) if scorable]
    unscored = {year: run.why_no_total(year, history.chosen_ages) for year in wanted if year not in years}
    if not years:
        reason = f" {unscored[wanted[-1]]}" if wanted else ""
        raise InsufficientData(f"years: no year of series {run.name!r} can be hindcast and scored.{reason}")
    return Schedule(history, first, years, unscored)
