"""Further questions to a finished forecast, answered from its stored distribution without a refit."""

from typing import Annotated

from fastapi import APIRouter, Query
from pydantic import Field

from salmoncast.api.http.problems import declared
from salmoncast.api.http.roles import READER
from salmoncast.api.shared.job_routes import JobResource
from salmoncast.api.shared.parameters import Running, examples
from salmoncast.domain import summary
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.fishery.harvest import GOAL_AGES_ONLY, HarvestRisk, harvest_risk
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
from salmoncast.domain.result import Interval, Probability, Quantile, Record
from salmoncast.domain.validation import validated
from salmoncast.forecasting import options
from salmoncast.jobs import data, stored
from salmoncast.store.work import jobs, results

_NOT_FISHABLE = {
    "escapement": "Those fish have already escaped the fishery.",
    "harvest": "Those fish are the catch.",
    "index": "An index is no count of fish.",
}
Counts = list[Count]
Probabilities = list[options.Probability]
Rates = list[Annotated[float, Query(ge=0, le=0.999)]]


class Answers(Record):
    probabilities: list[Probability] = Field(description="One for each `threshold`.")
    quantiles: list[Quantile] = Field(description="One for each `p`.")
    intervals: list[Interval] = Field(description="One for each `level`.")


def add_distribution_routes(router: APIRouter, resource: JobResource) -> None:
    kind, path, JobId = resource.kind, resource.path, resource.id_type

    @router.get(
        path + "/{id}/distribution",
        dependencies=[READER],
        name=f"query_{kind}_distribution",
        responses=declared(404, 409),
    )
    def query_distribution(
        service: Running,
        id: JobId,  # type: ignore[valid-type]
        threshold: Annotated[
            Counts,
            Query(
                default_factory=list,
                max_length=200,
                description="Sizes to give the odds of, in fish.",
                openapi_examples=examples(sizes=[20000, 30000]),
            ),
        ],
        p: Annotated[
            Probabilities, Query(default_factory=list, max_length=200, description="For quantiles.")
        ],
        level: Annotated[
            Probabilities, Query(default_factory=list, max_length=200, description="For intervals.")
        ],
    ) -> Answers:
        """Other thresholds, quantiles and intervals of the total. Each parameter can be repeated."""
        with service.database.read() as connection:
            distribution = results.distribution(connection, jobs.get(connection, kind, id))
        return Answers(
            probabilities=summary.probabilities(distribution, [(None, at) for at in threshold]),
            quantiles=summary.quantiles(distribution, p),
            intervals=summary.intervals(distribution, level),
        )

    has_own_goal = kind == "forecast"

    @router.get(
        path + "/{id}/harvest-risk",
        dependencies=[READER],
        name=f"get_{kind}_harvest_risk",
        responses=declared(404, 409),
    )
    def get_harvest_risk(
        service: Running,
        id: JobId,  # type: ignore[valid-type]
        catch: Annotated[
            Counts,
            Query(
                default_factory=list,
                max_length=200,
                description="Planned catches, in fish.",
                openapi_examples=examples(catches=[0, 6400]),
            ),
        ],
        harvest_rate: Annotated[
            Rates, Query(default_factory=list, max_length=200, description="Planned shares of the run.")
        ],
        max_risk: Annotated[
            options.Probability, Query(description="The accepted chance of missing the goal.")
        ] = 0.1,
        goal_lower: Annotated[
            Count | None,
            Query(
                description="By default, the stock's escapement goal."
                if has_own_goal
                else "Required for a total.",
                openapi_examples=None if has_own_goal else examples(goal=400000),
            ),
        ] = None,
        goal_upper: Annotated[Count | None, Query(description="With `goal_lower`, for a goal range.")] = None,
        catch_cv: Annotated[
            CatchCv | None, Query(description=f"{CATCH_CV_HELP} By default, the stock's, or else 0.")
        ] = None,
        loss_rate: Annotated[
            LossRate | None, Query(description=f"{LOSS_RATE_HELP} By default, the stock's, or else 0.")
        ] = None,
    ) -> HarvestRisk:
        """The odds of meeting an escapement goal at each catch or rate, and the largest safe catch.

        The stock's own goal is answered on the ages that it counts. A catch can be taken only from a run or
        a terminal run.
        """
        with service.database.read() as connection:
            job = jobs.get(connection, kind, id)
            answer = stored.answer(connection, job)
            now = data.snapshot(connection, job.request["stock"]) if has_own_goal else None
        targets = now.targets if now else Targets()
        targets = RuleOptions(catch_cv=catch_cv, loss_rate=loss_rate).over(targets)
        if goal_lower is not None or goal_upper is not None:
            goal = validated(EscapementGoal, {"lower": goal_lower, "upper": goal_upper})
            targets = targets.model_copy(update={"escapement_goal": goal, "ages": None})
        for measure in (answer.result.measure, *([now.measure] if now else [])):
            _require_fishable(measure)
        if targets.escapement_goal is None:
            raise InvalidInput(
                "There is no escapement goal. Give `goal_lower`, or store one with the stock's targets."
            )
        theirs = stored.other_ages(service.database, job, answer, targets.ages)
        run = theirs or answer.distribution
        risk = harvest_risk(
            run, targets.escapement_goal, catch, harvest_rate, max_risk, targets.catch_cv, targets.loss_rate
        )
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
