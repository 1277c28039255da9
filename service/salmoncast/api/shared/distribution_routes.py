"""Further questions to a finished forecast, answered from its stored distribution without a refit."""

from typing import Annotated

from fastapi import APIRouter, Query

from salmoncast.api.http.problems import declared
from salmoncast.api.shared.job_routes import JobResource
from salmoncast.api.shared.parameters import Running, examples
from salmoncast.domain import summary
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.harvest import HarvestRisk, harvest_risk
from salmoncast.domain.management import Count, EscapementGoal, Targets
from salmoncast.domain.result import ForecastResult, Interval, Probability, Quantile, Record
from salmoncast.domain.series import RETURNS
from salmoncast.domain.validation import validated
from salmoncast.forecasting import options
from salmoncast.store import jobs, results, stocks

Counts = list[Count]
Probabilities = list[options.Probability]
Rates = list[Annotated[float, Query(ge=0, le=0.999)]]


class Answers(Record):
    probabilities: list[Probability]
    quantiles: list[Quantile]
    intervals: list[Interval]


def add_distribution_routes(router: APIRouter, resource: JobResource) -> None:
    kind, path, JobId = resource.kind, resource.path, resource.id_type

    @router.get(path + "/{id}/distribution", name=f"query_{kind}_distribution", responses=declared(404, 409))
    def query_distribution(
        service: Running,
        id: JobId,  # type: ignore[valid-type]
        threshold: Annotated[
            Counts,
            Query(default_factory=list, max_length=200, openapi_examples=examples(sizes=[20000, 30000])),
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

    @router.get(path + "/{id}/harvest-risk", name=f"get_{kind}_harvest_risk", responses=declared(404, 409))
    def get_harvest_risk(
        service: Running,
        id: JobId,  # type: ignore[valid-type]
        catch: Annotated[
            Counts, Query(default_factory=list, max_length=200, openapi_examples=examples(catches=[0, 6400]))
        ],
        harvest_rate: Annotated[Rates, Query(default_factory=list, max_length=200)],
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
    ) -> HarvestRisk:
        """The odds of meeting an escapement goal at each catch or rate, and the largest safe catch."""
        with service.database.read() as connection:
            job = jobs.get(connection, kind, id)
            distribution = results.distribution(connection, job)
            ages = [age.age for age in ForecastResult.model_validate_json(results.body(connection, job)).ages]
            targets = stocks.targets(connection, job.request["stock"]) if has_own_goal else Targets()
        if job.request["model"]["target"] != RETURNS:
            raise InvalidInput(
                "Harvest risk needs a forecast of `returns`, and this is of "
                f"`{job.request['model']['target']}`."
            )
        if goal_lower is not None or goal_upper is not None:
            targets = Targets(
                escapement_goal=validated(EscapementGoal, {"lower": goal_lower, "upper": goal_upper})
            )
        if targets.escapement_goal is None:
            raise InvalidInput(
                "There is no escapement goal. Give `goal_lower`, or store one with the stock's targets."
            )
        risk = harvest_risk(distribution, targets.escapement_goal, catch, harvest_rate, max_risk)
        risk.warnings += targets.mismatch(ages)
        return risk
