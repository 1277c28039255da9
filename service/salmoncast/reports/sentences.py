"""The sentences that a memo and the terminal both say."""

from collections.abc import Sequence

from salmoncast.domain.measure import FISHABLE
from salmoncast.domain.results.result import (
    AdjustmentResult,
    BlendResult,
    DataCheck,
    ForecastResult,
    Probability,
)
from salmoncast.domain.wording.plurals import number_of
from salmoncast.domain.wording.words import capital, spaced
from salmoncast.evaluation.result import ComparisonResult, RankBy, Scores
from salmoncast.reports.subject import Recent, Subject
from salmoncast.reports.words.numbers import (
    Quantity,
    against,
    ages_in_words,
    day,
    exact,
    level,
    main_interval,
    percent,
)

MOST_AGES_NAMED = 5
SAME_WITHIN = 0.005
SCORE_NAMES: dict[RankBy, str] = {
    "mean_abs_log_error": "mean absolute log error",
    "mape": "mean absolute percent error",
    "mae": "mean absolute error",
    "rmse": "root mean squared error",
    "crps": "continuous ranked probability score",
}
POINT_NAMES = {
    "median": "median",
    "mean": "mean",
    "mode": "most likely value",
    "sum_of_medians": "sum of the ages' medians",
    "combined": "combination of its models' own forecasts",
}


def headline(name: str, result: ForecastResult, chosen_ages: Sequence[str] | None = None) -> str:
    quantity, ages = Quantity.of(result.measure, result.provenance.model), [age.age for age in result.ages]
    named = chosen_ages or (ages if len(ages) <= MOST_AGES_NAMED else ())
    since = f"As of {day(result.inseason.date)}, the" if result.inseason else "The"
    sentence = (
        f"{since} {result.year} {'total ' * bool(result.stocks)}{quantity.noun} for {name} is forecast at "
        f"{quantity.amount(result.point)}{f' of {ages_in_words(named)}' if named else ''}"
    )
    if interval := main_interval(result.intervals):
        chance = level(interval.level)
        article = "an" if chance.startswith(("8", "11", "18")) else "a"
        sentence += (
            f", with {article} {chance} chance that it falls between {quantity.size(interval.lower)} "
            f"and {quantity.size(interval.upper)}"
        )
    return sentence + "."


def beside_recent(result: ForecastResult, called: str = "That") -> str | None:
    """The forecast against the ten-year mean and the last year."""
    quantity, recent = (
        Quantity.of(result.measure, result.provenance.model),
        Recent.of(result.history, result.year),
    )
    if recent is None or len(recent.years) < 2:
        return None
    # Among a handful of fish, the percentages must agree with the whole numbers that are printed.
    point, mean = (round(size) if quantity.in_fish else size for size in (result.point, recent.mean))
    if mean <= 0:
        return None
    last = recent.last
    sentence = (
        f"{called} is {against(point, mean)} the {recent.mean_name} of "
        f"{quantity.size(recent.mean)} ({recent.years[0]} to {last.year})"
    )
    if last.value <= 0:
        return f"{sentence}. The {last.year} {quantity.noun} was zero."
    return (
        f"{sentence}, and {against(point, last.value)} the {last.year} {quantity.noun} of "
        f"{quantity.counted(last.value)}."
    )


def odds(probability: Probability, quantity: Quantity) -> str:
    lead = f"{probability.name}: the" if probability.name else "The"
    ages = f"{ages_in_words(probability.ages)} of " if probability.ages else ""
    return (
        f"{lead} chance of {exact(probability.threshold)} or more is {percent(probability.above)}, "
        f"and of less {percent(probability.below)}, for {ages}{quantity.with_stage}."
    )


def goal_ages(result: ForecastResult, quantity: Quantity) -> str | None:
    """The forecast that answers the targets, where that is not the headline's."""
    if not (part := result.goal_ages):
        return None
    interval = main_interval(part.intervals)
    return (
        f"The stock's targets and goal count {ages_in_words(part.ages)}, for which the forecast is "
        f"{quantity.amount(part.point)}"
        + (f" ({level(interval.level)} range {quantity.span(interval)})." if interval else ".")
    )


def goal_odds(subject: Subject) -> str | None:
    if not (goal := subject.targets.escapement_goal):
        return None
    quantity, outlook, ages = subject.quantity, subject.goal_outlook, subject.targets.ages
    upper = "" if goal.upper is None else f" to {exact(goal.upper)}"
    stated = (
        f"The escapement goal is {exact(goal.lower)}{upper}"
        f"{' spawners' * quantity.in_fish}{f' of {ages_in_words(ages)}' if ages else ''}, after fishing."
    )
    if outlook is None:
        return f"{stated} This forecast counts other fish, so it cannot give the odds of that goal."
    if subject.result.inseason and subject.result.inseason.catch_to_date is not None:
        chance = "With no further catch, the chance of reaching"
    elif quantity.measure in FISHABLE:
        chance = "With no catch at all, the chance of reaching"
    else:
        chance = f"The chance that {quantity.with_stage} reaches"
    within = ""
    if outlook.within_range is not None:
        within = f", and the chance of ending within the range is {percent(outlook.within_range)}"
    return f"{stated} {chance} {exact(goal.lower)} is {percent(outlook.meets_goal)}{within}."


def all_odds(subject: Subject) -> list[str]:
    """The thresholds and targets, and then the escapement goal."""
    said = [odds(probability, subject.quantity) for probability in subject.result.probabilities]
    return [*said, goal] if (goal := goal_odds(subject)) else said


def blend(mix: BlendResult, quantity: Quantity) -> str:
    basis = (
        f"The weights follow how close each came over {number_of(mix.years, 'earlier year')}."
        if mix.years
        else "The two have no record together yet."
    )
    return (
        f"This blends two forecasts: Salmoncast's own {quantity.amount(mix.own_point)}, with a weight of "
        f"{1 - mix.other_weight:.0%}, and {quantity.size(mix.other_point)} from “{spaced(mix.series)}”, with "
        f"a weight of {mix.other_weight:.0%}. {basis}"
    )


def adjustment(one: AdjustmentResult, quantity: Quantity) -> str:
    whose = f"Age {one.age}" if one.age else capital(f"the {quantity.noun}")
    return (
        f"{whose}: the members average {quantity.amount(one.average)}. The forecast is "
        f"{'raised' if one.point > one.average else 'lowered'} to {quantity.size(one.point)} because "
        f"{one.reason.rstrip('.')}."
    )


def percent_cover(scores: Scores, quantity: Quantity) -> str:
    """How many years the percent errors rest on."""
    covered = scores.n_percent
    if covered is None:
        return f"Percent errors leave out any year in which the {quantity.noun} was zero."
    if covered == scores.n:
        return f"Percent errors cover {'all ' * (covered > 1)}{number_of(covered, 'year')}."
    return (
        f"Percent errors cover {covered} of the {number_of(scores.n, 'year')}, since there is no percent of "
        f"zero. The other scores cover them all."
    )


def check_text(check: DataCheck, advice: bool = True) -> str:
    text = check.message if advice else check.finding or check.message
    return text if check.stock is None or text.startswith(check.stock) else f"{check.stock}: {text}"


def total_beside_sum(result: ForecastResult, quantity: Quantity) -> str:
    """Why a total's headline is not the sum of its table."""
    added = sum(stock.point for stock in result.stocks)
    start = f"The stocks' own forecasts add up to {quantity.amount(added)}"
    if added <= 0 or abs(result.point / added - 1) < SAME_WITHIN:
        return f"{start}. The total is the median of the stocks taken together, which need not be that sum."
    why = (
        "A stock can come in much further above its forecast than below it. Among several stocks some "
        "usually do, so the median of their total lies above the sum of their medians."
        if result.point > added
        else "The total is a median, while a stock's own forecast can be a mean, or have more room below it "
        "than above."
    )
    return (
        f"{start}, and the forecast of the total, {quantity.size(result.point)}, is "
        f"{against(result.point, added)} that sum. {why} Use the total for the whole, and each stock's own "
        "forecast for that stock."
    )


def spread_of_forecasts(name: str, result: ComparisonResult, quantity: Quantity) -> str:
    ages = f"{ages_in_words(result.ages)} of " if result.ages else ""
    what = f"{ages}the {result.year} {quantity.noun} for {name}"
    points = [model.forecast.point for model in result.models]
    if not points:
        return f"No model could forecast {what}."
    if len(points) == 1:
        return f"One model forecasts {what}, at {quantity.amount(points[0])}."
    lowest, highest = quantity.size(min(points)), quantity.amount(max(points))
    sentence = f"{len(points)} models forecast {what} at between {lowest} and {highest}."
    if result.models[0].rank:
        sentence += f" The one with the best record gives {quantity.size(points[0])}."
    return sentence
