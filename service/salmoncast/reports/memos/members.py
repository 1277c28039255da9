"""What a combined forecast was made of, and what was done to the average."""

from collections.abc import Sequence

from salmoncast.domain.results.result import ForecastResult, MemberResult
from salmoncast.domain.wording.words import listed
from salmoncast.reports import sentences
from salmoncast.reports.memos.common import note, paragraphs
from salmoncast.reports.outline import Block, Table
from salmoncast.reports.plots.forecast import fit_label
from salmoncast.reports.words.numbers import Quantity, level, significant
from salmoncast.reports.words.stored_text import prose

MAJOR_SHARE = 0.05
"""Ages with less of the total than this have no rows among the members and parameters."""
LEAST_WEIGHT = 0.01
NOTICEABLE_MOVE = 0.05
"""An adjustment of less than this share shows in the table, and needs no sentence."""
MOST_COLUMNS = 5


def minor_ages(result: ForecastResult) -> set[str]:
    return {age.age for age in result.ages if abs(age.point) < MAJOR_SHARE * result.point}


def members(result: ForecastResult, quantity: Quantity) -> list[Block]:
    """One table, with a row for each member and a column for each age that matters."""
    points = {age.age: age.point for age in result.ages}
    ages = list(dict.fromkeys(one.age for one in result.members if one.age not in minor_ages(result)))
    largest = sorted(ages, key=lambda age: -points.get(age or "", 0))[:MOST_COLUMNS]
    ages = [age for age in ages if age in largest]
    relevant = [one for one in result.members if one.age in ages]
    shown = [one for one in relevant if one.weight >= LEAST_WEIGHT and not one.dropped]
    if not shown:
        return []
    said = [
        text
        for age, texts in _adjustments(result, quantity).items()
        if age in (None, *ages)
        for text in texts
    ]
    blocks = [_table(result, shown, ages, quantity), *paragraphs(*said), *_dropped(relevant, quantity)]
    if len(shown) + sum(bool(one.dropped) for one in relevant) < len(result.members):
        blocks.append(
            note(
                f"The export also has the smaller ages, and members with under {level(LEAST_WEIGHT)} of the "
                f"weight."
            )
        )
    return blocks


def _table(
    result: ForecastResult, shown: Sequence[MemberResult], ages: Sequence[str | None], quantity: Quantity
) -> Table:
    by_name: dict[str, dict[str | None, MemberResult]] = {}
    for one in sorted(shown, key=lambda member: -member.weight):
        by_name.setdefault(fit_label(one.name, quantity, one.title), {})[one.age] = one
    rows = [
        [
            name,
            *(
                f"{quantity.cell(own[age].point)} ({own[age].weight:.0%})" if age in own else ""
                for age in ages
            ),
        ]
        for name, own in by_name.items()
    ]
    moves = {one.age: one for one in result.adjustments if one.age in ages}
    if moves:
        rows.append(
            ["Weighted average", *(quantity.cell(moves[age].average) if age in moves else "" for age in ages)]
        )
        rows.append(
            ["After adjustment", *(quantity.cell(moves[age].point) if age in moves else "" for age in ages)]
        )
    whose = f"the {'preseason ' * bool(result.inseason)}forecast"
    return Table(
        f"The members of {whose}{quantity.in_unit}, each with its weight.",
        ["Member", *(f"Age {age}" if age else "Forecast" for age in ages)],
        rows,
        strong_rows=[len(rows) - 1] if moves else [],
    )


def _dropped(group: Sequence[MemberResult], quantity: Quantity) -> list[Block]:
    dropped: dict[tuple[str | None, str], list[str]] = {}
    for one in group:
        if one.dropped:
            why = (one.dropped_plain or prose(one.dropped)).rstrip(".")
            dropped.setdefault((one.age, why), []).append(f"“{fit_label(one.name, quantity, one.title)}”")
    return [
        note(f"No weight went to {listed(names)}{f' for age {age}' if age else ''}: {why}.")
        for (age, why), names in dropped.items()
    ]


def _adjustments(result: ForecastResult, quantity: Quantity) -> dict[str | None, list[str]]:
    """In words, by age. A result that gives only the factor of an adjustment has that said instead."""
    found: dict[str | None, list[str]] = {}
    for one in result.adjustments:
        if abs(one.point - one.average) >= NOTICEABLE_MOVE * one.average:
            found.setdefault(one.age, []).append(sentences.adjustment(one, quantity))
    if "adjustments" not in result.model_fields_set:
        for factor in result.parameters:
            if factor.name == "adjustment" and factor.estimate:
                found[factor.age] = [
                    f"The members' average was multiplied by {significant(factor.estimate)}, a correction "
                    "that was learned from the errors of such averages on many stocks."
                ]
    return found
