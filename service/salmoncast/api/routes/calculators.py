"""The troll fishery's two calculators."""

from typing import Annotated

from fastapi import APIRouter, Body
from pydantic import Field

from salmoncast.api.http.roles import READER
from salmoncast.api.shared.parameters import Page, examples
from salmoncast.domain.fishery.troll_index import AbundanceIndex, IndexYear, Pts
from salmoncast.domain.results.records import Record

router = APIRouter(prefix="/v1/calculators", tags=["Methods"])
_COHORTS = [
    {
        "year": year,
        "stock": "made-up stock",
        "age": "4",
        "cohort": cohort,
        "exploitation_rate": 0.2,
        "not_vulnerable": 0.1,
    }
    for year, cohort in ((1979, 100000), (1980, 120000), (1997, 150000))
]


class PtsValue(Record):
    pts: float = Field(description="In fish for each permit.")


@router.post("/abundance-index", dependencies=[READER])
def calculate_abundance_index(
    body: Annotated[
        AbundanceIndex,
        Body(openapi_examples=examples(made_up={"cohorts": _COHORTS, "base_years": [1979, 1980]})),
    ],
) -> Page[IndexYear]:
    """The sum of cohort x exploitation rate x share vulnerable, over its mean in the base period."""
    return Page[IndexYear](items=body.years())


@router.post("/pts", dependencies=[READER])
def calculate_pts(
    body: Annotated[
        Pts, Body(openapi_examples=examples(made_up={"catch": 42000, "hatchery_share": 0.1, "permits": 600}))
    ],
) -> PtsValue:
    """Catch per power troll permit in the first five days, without Alaska hatchery fish."""
    return PtsValue(pts=body.value())
