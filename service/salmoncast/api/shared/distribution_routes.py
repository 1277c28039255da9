"""Further questions to a finished forecast, answered from its stored distribution without a refit."""

from typing import Annotated

from fastapi import APIRouter, Depends, Query
from pydantic import Field

from salmoncast.api.http.problems import declared
from salmoncast.api.http.roles import READER
from salmoncast.api.shared.catch_plans import USUAL_RISK, Terms, planned_risk, terms_of
from salmoncast.api.shared.job_routes import JobResource
from salmoncast.api.shared.parameters import Running, examples
from salmoncast.domain.fishery.harvest import HarvestRisk
from salmoncast.domain.fishery.management import (
    Count,
)
from salmoncast.domain.results import summary
from salmoncast.domain.results.records import Record
from salmoncast.domain.results.result import Interval, Probability, Quantile
from salmoncast.forecasting import options
from salmoncast.store.work import jobs, results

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

    @router.get(
        path + "/{id}/harvest-risk",
        dependencies=[READER],
        name=f"get_{kind}_harvest_risk",
        responses=declared(404, 409),
    )
    def get_harvest_risk(
        service: Running,
        id: JobId,  # type: ignore[valid-type]
        terms: Annotated[Terms, Depends(terms_of(kind))],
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
        ] = USUAL_RISK,
    ) -> HarvestRisk:
        """The odds of meeting an escapement goal at each catch or rate, and the largest safe catch.

        The stock's own goal is answered on the ages that it counts. A catch can be taken only from a run or
        a terminal run. After an in-season update with `catch`, each plan is of the further catch.
        """
        return planned_risk(service.database, kind, id, terms, catch, harvest_rate, max_risk)
