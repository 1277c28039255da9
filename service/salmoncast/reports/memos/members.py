"""What a combined forecast was made of, and what was done to the average."""

from collections.abc import Sequence

from salmoncast.domain.result import ForecastResult, MemberResult
from salmoncast.reports import sentences
from salmoncast.reports.memos.common import note, paragraphs
from salmoncast.reports.outline import Block, Table
from salmoncast.reports.plots.forecast import fit_label
from salmoncast.reports.words.numbers import Quantity, level, listed, significant
from salmoncast.reports.words.stored_text import prose

MAJOR_SHARE = 0.05
"""Ages with less of the total than this have no rows among the members and parameters."""
LEAST_WEIGHT = 0.01


def minor_ages(result: ForecastResult) -> set[str]:
    return {age.age for age in result.ages if abs(age.point) < MAJOR_SHARE * result.point}


def members(result: ForecastResult, quantity: Quantity) -> list[Block]:
    """Each age's members, with its adjustment beneath. A small age is shown if it lies outside them all."""
    by_age: dict[str | None, list[MemberResult]] = {}
    for member in result.members:
        by_age.setdefault(member.age, []).append(member)
    adjustments, blocks = _adjustments(result, quantity), list[Block]()
    unexplained = {age.age for age in result.ages if _outside(age.point, by_age.get(age.age, []))}
    hidden = minor_ages(result) - unexplained.intersection(adjustments)
    for age in dict.fromkeys([*by_age, *adjustments]):
        if age not in hidden:
            whose = f"the {'preseason ' * bool(result.inseason)}forecast{f' of age {age}' if age else ''}"
            blocks += _table(by_age.get(age, []), whose, quantity)
            blocks += [*paragraphs(*adjustments.get(age, [])), *_dropped(by_age.get(age, []), quantity)]
    if any(one.age in hidden or (one.weight < LEAST_WEIGHT and not one.dropped) for one in result.members):
        blocks.append(
            note(
                f"The export also has the members with under {level(LEAST_WEIGHT)} of the weight, and those "
                f"of any age under {level(MAJOR_SHARE)} of the total."
            )
        )
    return blocks


def _weighty(group: Sequence[MemberResult]) -> list[MemberResult]:
    return [member for member in group if member.weight >= LEAST_WEIGHT and not member.dropped]


def _outside(point: float, group: Sequence[MemberResult]) -> bool:
    points = [round(member.point) for member in _weighty(group) if member.point is not None]
    return bool(points) and not min(points) <= round(point) <= max(points)


def _table(group: Sequence[MemberResult], whose: str, quantity: Quantity) -> list[Block]:
    rows = [
        [fit_label(member.name, quantity, member.title), quantity.cell(member.point), f"{member.weight:.0%}"]
        for member in sorted(_weighty(group), key=lambda member: -member.weight)
    ]
    caption = f"The members of {whose}{quantity.in_unit}."
    return [Table(caption, ["Member", "Forecast", "Weight"], rows)] if rows else []


def _dropped(group: Sequence[MemberResult], quantity: Quantity) -> list[Block]:
    notes: list[Block] = []
    for why, words in {one.dropped: one.dropped_plain for one in group if one.dropped}.items():
        names = listed(
            [f"“{fit_label(one.name, quantity, one.title)}”" for one in group if one.dropped == why]
        )
        notes.append(note(f"No weight went to {names}: {(words or prose(why)).rstrip('.')}."))
    return notes


def _adjustments(result: ForecastResult, quantity: Quantity) -> dict[str | None, list[str]]:
    """In words, by age. A result that gives only the factor of an adjustment has that said instead."""
    found: dict[str | None, list[str]] = {}
    for one in result.adjustments:
        if quantity.size(one.point) != quantity.size(one.average):
            found.setdefault(one.age, []).append(sentences.adjustment(one, quantity))
    if "adjustments" not in result.model_fields_set:
        for factor in result.parameters:
            if factor.name == "adjustment" and factor.estimate:
                found[factor.age] = [
                    f"The members' average was multiplied by {significant(factor.estimate)}, a correction "
                    "that was learned from the errors of such averages on many stocks."
                ]
    return found
