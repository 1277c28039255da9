"""The one way that models are run: cut the history, then forecast."""

from collections.abc import Callable, Sequence

import numpy as np

from salmoncast.domain import progress
from salmoncast.domain.errors import InvalidInput, ModelFailure, SalmoncastError
from salmoncast.domain.history import History, Origin
from salmoncast.domain.model import Model, Outcome
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.wording.words import joined
from salmoncast.evaluation.guard import ages_within_total, guarded, records_before


def forecast_at(model: Model, history: History, origin: Origin, seed: int) -> Forecast:
    """Forecast one year from what was known then. `history` is aimed at the model's target.

    Every year starts from the same seed, so a hindcast's row equals that year's own forecast.
    """
    known = history.known_at(origin, model.inputs())
    try:
        forecast = model.forecast(known, origin.year, np.random.default_rng(seed))
    except (np.linalg.LinAlgError, ArithmeticError) as error:
        raise ModelFailure(
            joined(" ", [model.named, f"could not be fitted for {origin.year}: {error}."])
        ) from error
    (record,) = records_before(history, [origin])
    outcome = guarded(model, known, origin, forecast, record)
    if isinstance(outcome, SalmoncastError):
        raise outcome
    return ages_within_total(outcome)


def try_forecast(model: Model, history: History, origin: Origin, seed: int) -> Outcome:
    try:
        return forecast_at(model, history, origin, seed)
    except SalmoncastError as error:
        return error.with_traceback(None)


def forecast_each(
    model: Model,
    history: History,
    origins: Sequence[Origin],
    seed: int,
    advance: Callable[[float], None] = lambda done: None,
) -> Sequence[Outcome]:
    """A forecast, or the reason for none, at each origin. `advance` hears how many more are done,
    which is a fraction where a long fit reports its own progress.

    A caller that shows the ages' intervals must hold them within the total's, as `forecast_at` does.
    """
    if len({origin.year for origin in origins}) > 1:
        check_repeatable(model)
    told = 0.0

    def reach(share: float) -> None:
        nonlocal told
        if (more := share * len(origins) - told) > 0:
            told += more
            advance(more)

    with progress.listening(reach):
        outcomes = _in_one_pass(model, history, origins, seed)
        if outcomes is None:
            outcomes = []
            for place, origin in enumerate(origins):
                with progress.step(place, len(origins)):
                    outcomes.append(try_forecast(model, history, origin, seed))
    reach(1)
    return outcomes


def check_repeatable(model: Model) -> None:
    if model.inputs().one_season:
        raise InvalidInput(
            f"{model.name} has a `value` for one season, so it cannot be run for other years. "
            "Store the indicator as a series, and leave `value` out."
        )


def _in_one_pass(
    model: Model, history: History, origins: Sequence[Origin], seed: int
) -> list[Outcome] | None:
    if len(origins) < 2 or any(origin.jackknife for origin in origins):
        return None
    try:
        latest = max(origin.year for origin in origins)
        known = history.known_at(Origin(latest), model.inputs())
        # Later years can show what an absent row meant, which an earlier forecast could not know.
        alike = [origin for origin in origins if origin.year == latest or known.reads_alike(origin.year)]
        outcomes = model.forecast_many(known, alike, np.random.default_rng(seed))
    except (SalmoncastError, np.linalg.LinAlgError, ArithmeticError):
        return None  # the plain path gives each year its own reason
    if outcomes is None:
        return None
    done = {
        origin: guarded(model, known, origin, outcome, record) if isinstance(outcome, Forecast) else outcome
        for origin, outcome, record in zip(alike, outcomes, records_before(known, alike), strict=True)
    }
    rest = [origin for origin in origins if origin not in done]
    done.update(zip(rest, forecast_each(model, history, rest, seed), strict=True))
    return [done[origin] for origin in origins]
