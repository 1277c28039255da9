"""A planned catch, which /harvest-risk and the memo answer in the same way."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Annotated

from fastapi import Depends, Query

from salmoncast.api.shared.parameters import Running, examples, name_in_path
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.fishery.harvest import GOAL_AGES_ONLY, HarvestRisk, risk_for
from salmoncast.domain.fishery.management import (
    CATCH_CV_HELP,
    LOSS_RATE_HELP,
    CatchCv,
    Count,
    EscapementGoal,
    LossRate,
    RuleOptions,
    Targets,
)
from salmoncast.domain.measure import FISHABLE, Measure, noun
from salmoncast.domain.wording.validation import validated
from salmoncast.examples.requests import DEMO_FORECAST, DEMO_TOTAL
from salmoncast.jobs import data, stored
from salmoncast.store.database import Database
from salmoncast.store.work import jobs
from salmoncast.store.work.jobs import Kind

USUAL_RISK = 0.1
MOST_IN_MEMO = 10
_NOT_FISHABLE = {
    "escapement": "Those fish have already escaped the fishery.",
    "harvest": "Those fish are the catch.",
    "index": "An index is no count of fish.",
}


@dataclass(frozen=True)
class Terms:
    goal_lower: float | None = None
    goal_upper: float | None = None
    keep_ages: bool = False
    catch_cv: float | None = None
    loss_rate: float | None = None

    def over(self, targets: Targets) -> Targets:
        targets = RuleOptions(catch_cv=self.catch_cv, loss_rate=self.loss_rate).over(targets)
        if self.goal_lower is None and self.goal_upper is None:
            return targets
        goal = validated(EscapementGoal, {"lower": self.goal_lower, "upper": self.goal_upper})
        return targets.model_copy(
            update={"escapement_goal": goal, "ages": targets.ages if self.keep_ages else None}
        )


def terms_of(kind: Kind) -> Callable[..., Terms]:
    """The query parameters that a plan is judged by."""
    has_own_goal = kind == "forecast"

    def terms(
        goal_lower: Annotated[
            Count | None,
            Query(
                description="By default, the stock's escapement goal."
                if has_own_goal
                else "A total's plan needs it.",
                openapi_examples=None if has_own_goal else examples(goal=400000),
            ),
        ] = None,
        goal_upper: Annotated[Count | None, Query(description="With `goal_lower`, for a goal range.")] = None,
        keep_ages: Annotated[
            bool,
            Query(description="Whether `goal_lower` counts the stock's goal's ages, not the forecast's."),
        ] = False,
        catch_cv: Annotated[
            CatchCv | None, Query(description=f"{CATCH_CV_HELP} By default, the stock's, or else 0.")
        ] = None,
        loss_rate: Annotated[
            LossRate | None, Query(description=f"{LOSS_RATE_HELP} By default, the stock's, or else 0.")
        ] = None,
    ) -> Terms:
        return Terms(goal_lower, goal_upper, keep_ages, catch_cv, loss_rate)

    return terms


def plan_of(kind: str) -> Callable[..., HarvestRisk | None]:
    """The query parameters that put a planned catch into a memo. Only a forecast or a total has any."""
    if kind not in ("forecast", "regional_forecast"):
        return lambda: None
    job_kind: Kind = "forecast" if kind == "forecast" else "regional_forecast"

    def plan(
        service: Running,
        id: Annotated[str, name_in_path(DEMO_FORECAST if kind == "forecast" else DEMO_TOTAL)],
        terms: Annotated[Terms, Depends(terms_of(job_kind))],
        catch: Annotated[
            list[Count],
            Query(
                default_factory=list,
                max_length=MOST_IN_MEMO,
                description="Planned catches, in fish, to put on the first page with their odds.",
                # A total's example has a goal, which needs a catch. A forecast's must work with no goal.
                openapi_examples=None if kind == "forecast" else examples(catches=[6400]),
            ),
        ],
    ) -> HarvestRisk | None:
        if not catch and terms != Terms():
            raise InvalidInput("catch: a goal, an error or a loss here is for a planned catch. Give one.")
        return planned_risk(service.database, job_kind, id, terms, catch, []) if catch else None

    return plan


def planned_risk(
    database: Database,
    kind: Kind,
    job_id: str,
    terms: Terms,
    catches: list[float],
    rates: list[float],
    max_risk: float = USUAL_RISK,
) -> HarvestRisk:
    with database.read() as connection:
        job = jobs.get(connection, kind, job_id)
        answer = stored.answer(connection, job)
        now = data.snapshot(connection, job.request["stock"]) if kind == "forecast" else None
    targets = terms.over(now.targets if now else Targets())
    for measure in (answer.result.measure, *([now.measure] if now else [])):
        _require_fishable(measure)
    if (goal := targets.escapement_goal) is None:
        raise InvalidInput(
            "There is no escapement goal. Give `goal_lower`, or store one with the stock's targets."
        )
    theirs = stored.other_ages(database, job, answer, targets.ages)
    run = theirs or answer.distribution
    risk = risk_for(answer.result, run, goal, catches, rates, max_risk, targets.catch_cv, targets.loss_rate)
    if theirs and targets.ages:
        risk.ages = targets.ages
        risk.warn(GOAL_AGES_ONLY(ages=tuple(targets.ages)))
    return risk


def _require_fishable(measure: Measure) -> None:
    if measure not in FISHABLE:
        raise InvalidInput(
            "Harvest risk takes a catch out of a run or a terminal run (series `returns`), and this "
            f"forecast's measure is {noun(measure)}. {_NOT_FISHABLE[measure]} For the odds of reaching a "
            "goal, see the forecast's `probabilities`, or give /distribution a `threshold`."
        )
