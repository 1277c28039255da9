"""The hindcast of one stock: each model's forecasts of past years, scored and ranked."""

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.history import History, Inputs, Origin
from salmoncast.domain.measure import measure_of
from salmoncast.domain.model import Model
from salmoncast.domain.series import LAST_YEAR
from salmoncast.domain.wording.notices import Kind
from salmoncast.evaluation.hindcast import hindcast
from salmoncast.evaluation.plan import schedule
from salmoncast.evaluation.result import HindcastResult
from salmoncast.forecasting.aim import (
    Progress,
    checks_of,
    stand_in_notes,
    with_default_target,
    without_excluded,
)
from salmoncast.forecasting.options import HindcastOptions
from salmoncast.models.choice.odds import with_odds
from salmoncast.models.choice.size import nested_work, too_much_work

MOST_HINDCAST_FORECASTS = 50_000
"""Models times windows times years."""

YEARS_LEFT_OUT = Kind(
    "years_left_out",
    "The request left some return years out.",
    "These years are left out of every fit and score: {years:list}.",
)


def settle_hindcast(options: HindcastOptions, history: History) -> tuple[list[Model], History]:
    """The models with nothing left open, and the history for them. Raises what can be refused at once."""
    models = [with_default_target(model, history) for model in options.methods]
    whole = history.aimed_at(models[0].target, options.ages)
    models = [with_odds(model.settled(whole, None)[0], options.odds) for model in models]
    aimed, plan = without_excluded(whole, options), options.plan
    years = len(schedule(aimed, models, plan).years)
    size = len(models) * len(plan.lengths) * years
    if size > MOST_HINDCAST_FORECASTS:
        raise InvalidInput(
            f"Models times windows times years comes to {size:,} forecasts, over the limit of "
            f"{MOST_HINDCAST_FORECASTS:,}. Split the request."
        )
    # Only an expanding hindcast's years share their past, and with it a model's record.
    runs, each = (1, years) if plan.scheme == "expanding" else (len(plan.lengths) * years, 1)
    if refusal := too_much_work(runs * nested_work(models, each, len(aimed.ages) or 1)):
        raise InvalidInput(f"models: over these years, {refusal}.")
    return models, aimed


def run_hindcast(
    options: HindcastOptions, history: History, progress: Progress, **source: object
) -> HindcastResult:
    """`source` holds the fields of the provenance that say where the data came from."""
    models, aimed = settle_hindcast(options, history)
    labels = [label for label, _ in options.labelled]
    result = hindcast(aimed, models, options.plan, progress, labels, **source)
    result.measure = measure_of(aimed.target, aimed.measure)
    result.checks = checks_of(aimed.known_at(Origin(LAST_YEAR, options.first_year), Inputs()), models)
    result.warn(*stand_in_notes(aimed))
    if options.exclude_years:
        result.warn(YEARS_LEFT_OUT(years=tuple(sorted(set(options.exclude_years)))))
    return result
