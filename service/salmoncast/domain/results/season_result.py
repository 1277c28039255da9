"""What an in-season result says of the fishery and of how the counts were read."""

import datetime as dt

from pydantic import Field

from salmoncast.domain.results.records import Extended, Record

ABOUT_THE_CATCH = ASSUMES_USUAL_HARVEST, CATCH_TAKEN_AS_NONE = "assumes_usual_harvest", "catch_taken_as_none"
"""The codes of a forecast's notices that its harvest risk repeats."""


class EscapementDay(Record):
    date: dt.date = Field(description="A day of the forecast's season.")
    usual_share: float = Field(
        description="The share of a season's escapement that has usually passed by then."
    )
    escaped: float | None = Field(description="The count by then, in fish; null on a day without one.")


class SeasonFigures(Extended):
    catch_to_date: float | None = Field(
        default=None, description="The series `catch` summed through `date`, in fish; null without one."
    )
    counted_share: float | None = Field(
        default=None,
        description="The share of the run that a whole season's count, with any catch, is taken to make up. "
        "It comes from earlier seasons, and is null for an index.",
    )
    reachable_share: float | None = Field(
        default=None,
        description="With `catch`, the share of `still_to_come` that has yet to pass the fishery. The rest "
        "is on its way to the count, or passed on days that were missed.",
    )
    finished: bool = Field(default=False, description="Whether the season is counted up to `season_end`.")
    period_days: int = Field(default=1, description="The days that a value of this season usually sums.")
    escapement: list[EscapementDay] = Field(
        default=[], description="The season day by day, where the count is known to be the escapement."
    )
