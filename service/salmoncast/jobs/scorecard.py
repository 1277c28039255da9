"""Issued forecasts beside what happened."""

import datetime as dt
import math
from collections.abc import Sequence
from typing import Literal

from pydantic import Field
from sqlalchemy import Connection

from salmoncast.domain.measure import measure_of, noun
from salmoncast.domain.results.records import Record
from salmoncast.evaluation.scorecard import Verdict, observed_total, verdict, why_unobserved
from salmoncast.forecasting.options import Method
from salmoncast.jobs import data, stored
from salmoncast.jobs.requests import ForecastRequest, RegionalForecastRequest
from salmoncast.jobs.run import methods_of
from salmoncast.store.record.issued import Issued, IssuedTotal, IssueRecord
from salmoncast.store.stock import series, stocks
from salmoncast.store.work.jobs import Job


class Counted(Record):
    stock: str = Field(description="The stock's id.")
    series: str = Field(description="The series that it is scored against.")
    ages: list[str] | None = Field(description="The ages that are added up; null for all.")


class Scored(Verdict, IssueRecord):
    timing: Literal["preseason", "inseason"] = Field(
        description="In season if it used the season's daily counts."
    )
    after_the_run: bool = Field(
        description="Whether the run was already stored when it was issued, so that it is no test of skill."
    )
    unscored: str | None = Field(description="Why `observed` is null, unless the run is simply not in.")


class ScorecardYear(Issued, Scored):
    series: str = Field(description="The series that it is scored against.")
    revision: int = Field(description="The data revision that the forecast was made from.")


class TotalScorecardYear(IssuedTotal, Scored):
    stocks: list[str] = Field(description="The ids of the stocks that were added up.")
    counted: list[Counted] = Field(description="What each of them adds.")


def score_forecast(connection: Connection, issue: IssueRecord) -> ScorecardYear:
    job, scored, (counted,) = _score(connection, issue)
    return ScorecardYear(**dict(scored), series=counted.series, revision=job.request["revision"])


def score_total(connection: Connection, issue: IssueRecord) -> TotalScorecardYear:
    job, scored, counted = _score(connection, issue)
    return TotalScorecardYear(**dict(scored), stocks=job.request["stocks"], counted=counted)


def lists(scored: Sequence[Scored]) -> dict[str, list[Scored]]:
    """The issues that stand, each year's preseason one, and the in-season ones. `scored` is oldest first.

    A year's preseason issue is its last, but one made with the run in hand never displaces a real forecast.
    """
    by_year = sorted(scored, key=lambda one: one.year)
    preseason: dict[int, Scored] = {}
    for one in by_year:
        earlier = preseason.get(one.year)
        if one.timing == "preseason" and not (earlier and one.after_the_run and not earlier.after_the_run):
            preseason[one.year] = one
    return {
        "items": [one for one in by_year if one.status == "current"],
        "preseason": list(preseason.values()),
        "inseason": [one for one in by_year if one.timing == "inseason"],
    }


def _score(connection: Connection, issue: IssueRecord) -> tuple[Job, Scored, list[Counted]]:
    job, made = stored.of_issue(connection, issue.id)
    methods: dict[str, Method]
    if job.kind == "forecast":
        methods = {job.request["stock"]: ForecastRequest.model_validate(job.request)}
    else:
        methods = methods_of(RegionalForecastRequest.model_validate(job.request))
    counted = [Counted(stock=stock, series=one.model.target, ages=one.ages) for stock, one in methods.items()]

    came = [_came(connection, job, part, issue.year) for part in counted]
    outcome = verdict(made.result, made.distribution, sum(total for total, _ in came))
    scored = Scored(
        **dict(issue) | dict(outcome),
        timing="inseason" if any(one.model.inputs().to_date for one in methods.values()) else "preseason",
        after_the_run=not any(
            math.isnan(_came(connection, job, part, issue.year, issue.issued_at)[0]) for part in counted
        ),
        unscored=next((why for _, why in came if why), None),
    )
    return job, scored, counted


def _came(
    connection: Connection, job: Job, part: Counted, year: int, as_of: dt.datetime | None = None
) -> tuple[float, str | None]:
    """One stock's run, by today's data or that of `as_of`. Or NaN, with the reason unless it is not in."""
    then, dataset = job.stocks[part.stock], series.find(connection, "stock", part.stock)
    if dataset is None:
        return math.nan, f"{then.name} has been deleted."
    forecast, counted = (
        measure_of(part.series, one.measure) for one in (then, stocks.get(connection, part.stock))
    )
    if as_of is None and forecast != counted:
        return (
            math.nan,
            f"This forecast is of the {noun(forecast)}, and {then.name} now counts its {noun(counted)}.",
        )
    revision = series.revision_at(connection, dataset, as_of) if as_of else None
    run = data.load(connection, part.stock, then, [part.series], revision).history.series.get(part.series)
    total = observed_total(run, year, part.ages)
    why = why_unobserved(run, year, part.ages) if math.isnan(total) else None
    return total, f"{then.name}: {why}" if why and job.kind != "forecast" else why
