"""The forecast of one stock. Nothing here knows where the data came from."""

from dataclasses import replace
from typing import NamedTuple

from salmoncast.domain.age import parse_age
from salmoncast.domain.distribution import Distribution
from salmoncast.domain.errors import SalmoncastError
from salmoncast.domain.fishery.harvest import GOAL_AGES_ONLY
from salmoncast.domain.fishery.management import Targets
from salmoncast.domain.fishery.rule import answer_rule
from salmoncast.domain.history import History
from salmoncast.domain.measure import measure_of, noun
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.results.result import DataCheck, ForecastResult, GoalEstimate, PastRun, Provenance
from salmoncast.domain.results.summary import intervals, past_runs, probabilities, summarise
from salmoncast.domain.series import RETURNS
from salmoncast.domain.wording.notices import Kind, frame
from salmoncast.evaluation.origins import forecast_at
from salmoncast.forecasting.aim import SOME_AGES, Aim, aim, checks_of, some_ages_notes, stand_in_notes
from salmoncast.forecasting.options import ForecastOptions
from salmoncast.forecasting.season import unseen_future_dates
from salmoncast.forecasting.spelling import respell
from salmoncast.models.choice.odds import record_against

VERY_WIDE = 1000
"""A 90% interval whose ends differ by this factor has no useful mean."""

VERY_UNCERTAIN = Kind(
    "very_uncertain",
    "The forecast's upper tail is so long that its mean says little.",
    "This forecast is so uncertain that its mean and SD say little. Go by the intervals.",
)
TARGETS_NOT_RETURNS = Kind(
    "targets_not_returns",
    "The stock's targets are compared with another series than its returns.",
    "The stock's targets are compared with the {counted} here, not with its returns.",
)
GOAL_UNANSWERED = Kind(
    "goal_unanswered",
    "The model cannot forecast the ages that the stock's targets and goal count.",
    "The stock's targets and goal are not answered. They count ages {ages:list}, which this model cannot "
    "forecast: {why}",
)
TARGET_AGES_ONLY = GOAL_AGES_ONLY.variant(
    "The stock's targets and goal count ages {ages:list}, and are answered on those alone."
)
_SOME = (
    "The stock's targets and goal name no ages, and are answered on the forecast's ages {ages:list} alone. "
    "The other ages have been {share:.0%} of the stock lately. If the goal counts them too, "
)
GOAL_ON_SOME_AGES = SOME_AGES.variant(
    _SOME + "list every age in the targets' `ages`.", _SOME + "name every age as those that it counts."
)
FOR_AGES = frame("For ages {ages:list}: {notice}")


class Answer(NamedTuple):
    result: ForecastResult
    distribution: Distribution
    goal_distribution: Distribution | None = None
    """Of the ages that the stock's targets and goal count, where those are not the forecast's."""

    @property
    def answers_goal(self) -> bool:
        return self.result.goal_answered


def run_forecast(options: ForecastOptions, history: History, targets: Targets, **source: object) -> Answer:
    """`source` holds the fields of the provenance that say where the data came from."""
    aimed = aim(options, options.year, history)
    known = aimed.known
    checks = checks_of(known, [aimed.model])
    answered = answer(aimed, options, targets, checks + unseen_future_dates(aimed, checks), **source)
    answered.result.warn(*record_against(aimed.model, known, aimed.origin.year, options.seed))
    return answered


def answer(
    aimed: Aim, options: ForecastOptions, targets: Targets, checks: list[DataCheck], **source: object
) -> Answer:
    forecast, known = forecast_at(*aimed, options.seed), aimed.known
    provenance = Provenance.of(aimed.model.model_dump(mode="json"), options.seed, **source)
    result = summary_of(forecast, provenance, past_runs(known), options)
    result.measure = measure_of(known.target, known.measure)
    result.checks = checks
    result.excluded_years = sorted(set(options.exclude_years))
    result.odds = options.odds
    result.warn(*stand_in_notes(known))
    goal = _answer_targets(result, forecast.distribution, aimed, options, targets)
    answer_rule(result, goal or forecast.distribution, targets, options)
    respell(result, aimed.model, known)
    return Answer(result, forecast.distribution, goal)


def summary_of(
    forecast: Forecast, provenance: Provenance, past: list[PastRun], options: ForecastOptions
) -> ForecastResult:
    lower, upper = forecast.distribution.interval(0.9)
    if forecast.distribution.mean > upper or upper > VERY_WIDE * lower > 0:
        forecast = replace(forecast, warnings=[*forecast.warnings, VERY_UNCERTAIN()])
    thresholds = [(None, threshold) for threshold in options.thresholds]
    return summarise(forecast, provenance, past, options.levels, options.quantiles, thresholds)


def counts_other_ages(ages: list[str], aimed: History) -> bool:
    """Whether these ages are other fish than the total that is forecast."""
    return {aimed.run.column_of(parse_age(age)) for age in ages} != set(aimed.ages)


def forecast_of_ages(aimed: Aim, ages: list[str], seed: int) -> Forecast:
    """The same forecast, of other ages."""
    return forecast_at(aimed.model, aimed.history.for_ages(ages), aimed.origin, seed)


def _answer_targets(
    result: ForecastResult, total: Distribution, aimed: Aim, options: ForecastOptions, targets: Targets
) -> Distribution | None:
    """Add the odds on each target to `result`. Where they count other ages, return those ages' forecast."""
    named = [(target.name, target.threshold) for target in targets.targets]
    if result.measure == "escapement" and targets.escapement_goal:  # no catch stands between the two
        named += targets.escapement_goal.named_ends()
    if named and aimed.model.target != RETURNS and RETURNS in aimed.history.series:
        result.warn(TARGETS_NOT_RETURNS(counted=noun(result.measure)))
    if not targets.ages and (named or targets.escapement_goal or targets.rule):
        result.warn(*some_ages_notes(aimed.known, GOAL_ON_SOME_AGES))
    if not (
        targets.ages
        and (named or targets.escapement_goal or targets.rule)
        and counts_other_ages(targets.ages, aimed.known)
    ):
        result.probabilities += probabilities(total, named)
        return None
    ages = tuple(targets.ages)
    try:
        theirs = forecast_of_ages(aimed, targets.ages, options.seed)
    except SalmoncastError as error:
        result.goal_answered = False
        result.warn(GOAL_UNANSWERED(ages=ages, why=error))
        return None
    distribution = theirs.distribution
    result.warn(TARGET_AGES_ONLY(ages=ages))
    result.goal_ages = GoalEstimate(
        ages=targets.ages,
        point=theirs.point,
        median=distribution.median,
        intervals=intervals(distribution, options.levels),
    )
    result.probabilities += [
        odds.model_copy(update={"ages": targets.ages}) for odds in probabilities(distribution, named)
    ]
    result.warn(
        *(FOR_AGES(ages=ages, notice=one) for one in theirs.warnings if str(one) not in result.warnings)
    )
    return distribution
