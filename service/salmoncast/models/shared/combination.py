"""What the models that combine other models share."""

from collections.abc import Sequence
from functools import reduce
from operator import or_

import numpy as np

from salmoncast.domain.history import History, Inputs, Origin
from salmoncast.domain.model import Model, Outcome
from salmoncast.domain.wording.notices import Kind
from salmoncast.evaluation.origins import forecast_each

MOST_MEMBERS = 20

DROPPED = Kind(
    "member_dropped",
    "A member of a combination could not forecast this year, or its forecast was wild.",
    "{who} drops {member}: {why}",
    "{who} drops the {member}: {why}",
)


def check_members(target: str, members: Sequence[Model]) -> None:
    """A validator: members are asked for the same thing, once each, and can be tried on past years."""
    for member in members:
        if member.target != target:
            raise ValueError(
                f"member {member.label} forecasts {member.target!r}, but the target is {target!r}"
            )
        if member.inputs().one_season:
            raise ValueError(f"member {member.name} is weighted by its past, so it cannot take a `value`")
    if len(set(members)) < len(members):
        raise ValueError("the same member is given twice")


def member_inputs(members: Sequence[Model]) -> Inputs:
    """A member that lacks a series is dropped, so nothing is required."""
    joined = reduce(or_, (member.inputs() for member in members), Inputs())
    return Inputs(current=joined.current, optional=joined.required | joined.optional)


def past_outcomes(
    members: Sequence[Model], history: History, years: Sequence[int], rng: np.random.Generator
) -> list[Sequence[Outcome]]:
    """What each member would have forecast in each year, from the years before it."""
    seed, origins = int(rng.integers(2**31)), [Origin(year) for year in years]
    return [forecast_each(member, history, origins, seed) for member in members]


def by_first_year(
    model: Model, history: History, origins: Sequence[Origin]
) -> list[tuple[History, list[Origin]]]:
    """Origins that start in the same year share their past, so one pass over it serves them all."""
    groups: dict[int | None, list[Origin]] = {}
    for origin in origins:
        groups.setdefault(origin.first_year, []).append(origin)
    return [(history.known_at(max(group), model.inputs()), group) for group in groups.values()]
