"""What a forecast should say of the daily counts that it does not use."""

from collections.abc import Iterable, Sequence

import numpy as np

from salmoncast.domain.daily import in_future, looks_counted
from salmoncast.domain.results.result import DataCheck
from salmoncast.domain.season import SeasonCut, find_calendar
from salmoncast.domain.series import DailySeries
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.forecasting.aim import Aim
from salmoncast.forecasting.checks.daily import daily_checks
from salmoncast.settings import today

FEWEST_VALUES = 20
PEAKED = 0.5
"""Fish come in a wave, so their days' SD is over this share of their mean. A temperature's is not."""

_UNDER_WAY = (
    "This is the preseason forecast, although the {year} season is under way: series {series!r} has counts "
    "up to {date:%B} {date.day}. To use them, make "
)
SEASON_UNDER_WAY = Kind(
    "season_under_way",
    "A total or a batch used a stock's preseason forecast, although its fish are being counted.",
    _UNDER_WAY + "`inseason` the stock's method.",
    _UNDER_WAY + "the in-season update the stock's method.",
)


def season_under_way(aimed: Aim, dailies: Iterable[DailySeries]) -> list[Notice]:
    """`dailies` are the stock's dated series."""
    inputs, history, year = aimed.model.inputs(), aimed.history, aimed.origin.year
    if inputs.to_date or np.isfinite(history.totals(np.array([year]))).all():
        return []
    latest = {}
    for daily in dailies:
        past = daily.only(~in_future(daily, today()))
        if daily.name not in inputs.required | inputs.optional and _could_be_fish(past):
            own = past.only(find_calendar(past, history.run, SeasonCut()).years_of(past) == year)
            if (own.values > 0).any():
                latest[daily.name] = own.dates[-1].item()
    name = max(latest, key=latest.__getitem__, default=None)
    return [SEASON_UNDER_WAY(year=year, series=name, date=latest[name])] if name else []


def _could_be_fish(daily: DailySeries) -> bool:
    if not (len(daily.values) and looks_counted(daily)):
        return False
    return len(daily.values) < FEWEST_VALUES or bool(daily.values.std() > PEAKED * daily.values.mean())


def unseen_future_dates(aimed: Aim, checks: Sequence[DataCheck]) -> list[DataCheck]:
    """The cut hides a mistyped date from the model, but its count is then missing from the season."""
    found = [
        check
        for daily in map(aimed.history.daily, aimed.model.inputs().to_date)
        for check in daily_checks(daily.only(in_future(daily, today())))
    ]
    flagged = {(check.code, check.series, check.year) for check in checks}
    return [check for check in found if (check.code, check.series, check.year) not in flagged]
