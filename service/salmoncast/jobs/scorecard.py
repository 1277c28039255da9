"""Issued forecasts beside what happened."""

import math
from collections.abc import Sequence
from typing import Literal

from pydantic import Field
from sqlalchemy import Connection

from salmoncast.domain.records import Record
from salmoncast.evaluation.scorecard import Verdict, observed_total, verdict
from salmoncast.forecasting.options import Method
from salmoncast.jobs import data, stored
from salmoncast.jobs.requests import ForecastRequest, RegionalForecastRequest
from salmoncast.jobs.run import methods_of
from salmoncast.store import series
from salmoncast.store.record.issued import IssueRecord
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


class ScorecardYear(Scored):
    series: str = Field(description="The series that it is scored against.")
    revision: int = Field(description="The data revision that the forecast was made from.")


class TotalScorecardYear(Scored):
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

    def observed(part: Counted, when_issued: bool) -> float:
        dataset = series.find(connection, "stock", part.stock)
        if dataset is None:
            return math.nan
        revision = series.revision_at(connection, dataset, issue.issued_at) if when_issued else None
        history = data.load(connection, part.stock, job.stocks[part.stock], [part.series], revision).history
        return observed_total(history.series.get(part.series), issue.year, part.ages)

    outcome = verdict(made.result, made.distribution, sum(observed(part, False) for part in counted))
    scored = Scored(
        **dict(issue) | dict(outcome),
        timing="inseason" if any(one.model.inputs().to_date for one in methods.values()) else "preseason",
        after_the_run=not any(math.isnan(observed(part, True)) for part in counted),
    )
    return job, scored, counted
