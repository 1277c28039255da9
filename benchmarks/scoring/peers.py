"""statsforecast's AutoETS and AutoTheta on log totals. Nothing but this benchmark needs the package."""

import warnings
from collections.abc import Mapping, Sequence
from importlib.util import find_spec

import numpy as np

from benchmarks.scoring.data import Row
from salmoncast.domain.history import History

COLUMNS = {"auto_ets": "AutoETS", "auto_theta": "AutoTheta"}
SEASON_LENGTHS = {"pink": 2, "sockeye": 4}
"""Both models are offered these species' cycles as a season, and decide for themselves whether to use it."""


def installed() -> bool:
    return find_spec("statsforecast") is not None


def with_forecasts(rows: Sequence[Row], stocks: Mapping[str, History]) -> list[Row]:
    """The rows with `COLUMNS` added. Missing years and years of zero are closed up, as neither takes them."""
    from statsforecast.models import AutoETS, AutoTheta

    extended = []
    for row in rows:
        history = stocks[row["stock"]]
        totals = history.totals(np.arange(history.run.first_year, int(row["year"])))
        logs, season = np.log(totals[totals > 0]), SEASON_LENGTHS.get(history.species or "", 1)
        models = AutoETS(season_length=season), AutoTheta(season_length=season)
        with warnings.catch_warnings(action="ignore"):
            points = [str(np.exp(model.forecast(logs, h=1)["mean"][0])) for model in models]
        extended.append(row | dict(zip(COLUMNS, points, strict=True)))
    return extended
