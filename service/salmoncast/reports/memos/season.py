"""What a memo says of a season that is under way, and of a planned catch."""

from salmoncast.domain.fishery.harvest import HarvestRisk
from salmoncast.domain.results.result import ForecastResult, InseasonResult
from salmoncast.reports.memos.common import note
from salmoncast.reports.outline import Block, Table
from salmoncast.reports.rule.wording import assumptions
from salmoncast.reports.words.numbers import (
    Quantity,
    ages_in_words,
    day,
    exact,
    level,
    main_interval,
    percent,
)


def season_so_far(result: ForecastResult, quantity: Quantity) -> str | None:
    if not (season := result.inseason):
        return None
    preseason = f"The preseason forecast was {quantity.amount(season.prior.point)}."
    over = " The season is over." * season.finished
    if season.catch_to_date is not None:
        return f"{_escaped_and_caught(season, quantity)}{over} {preseason}"
    is_index = season.counted_share is None and "counted_share" in season.model_fields_set
    so_far = (
        f"{quantity.counted(season.to_date)} fish have been counted"
        if result.diagnostics.get("counts_run") and not is_index
        else f"The daily index adds up to {season.to_date:,.6g}"
    )
    return f"{so_far} up to {day(season.date)}.{over} {preseason}"


def _escaped_and_caught(season: InseasonResult, quantity: Quantity) -> str:
    said = (
        f"Up to {day(season.date)}, {quantity.counted(season.to_date)} fish have escaped and "
        f"{quantity.counted(season.catch_to_date or 0)} have been caught."
    )
    if season.finished or not (left := season.still_to_come):
        return said
    interval = main_interval(left.intervals)
    return f"{said} About {quantity.size(left.point)} are still to come" + (
        f" ({level(interval.level)} range {quantity.span(interval)})." if interval else "."
    )


def which_catch(result: ForecastResult) -> str | None:
    """What the catches of an in-season forecast are."""
    if not result.inseason:
        return None
    if result.inseason.catch_to_date is None:
        return "Catches are for the whole season, and include what has been caught already."
    return (
        f"Catches are further ones, after {day(result.inseason.date)}, and rates are shares of the fish "
        f"still "
        "to come."
    )


def planned_catch(plan: HarvestRisk | None, result: ForecastResult) -> list[Block]:
    if not (plan and plan.outlooks):
        return []
    goal = plan.escapement_goal
    ranged = goal.upper is not None
    rows = [
        [
            exact(one.catch or 0),
            percent(one.meets_goal),
            *(percent(odds) for odds in (one.within_range, one.above_range) if odds is not None),
        ]
        for one in plan.outlooks
    ]
    headings = [
        "Further catch (fish)" if plan.caught is not None else "Planned catch (fish)",
        f"At least {exact(goal.lower)} spawners",
        *(["Within the range", f"Above {exact(goal.upper or 0)}"] if ranged else []),
    ]
    ages = f"The goal and the catch count {ages_in_words(plan.ages)} only." if plan.ages else None
    said = [assumptions(plan.catch_cv, plan.loss_rate), ages, which_catch(result)]
    return [
        Table("The chance of each escapement, after the planned catch.", headings, rows, text_columns=0),
        note(" ".join(filter(None, said))),
    ]
