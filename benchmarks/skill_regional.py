"""How often a regional total's 80% interval covers, with and without the correlation between stocks."""

from collections.abc import Mapping

import numpy as np

from salmoncast.domain.history import History, Origin
from salmoncast.domain.model import Model
from salmoncast.forecasting.regional.summing import forecast_total

REGIONS = {"bristol-bay": "sockeye", "fraser": "sockeye"}
YEARS = 25


def report(stocks: Mapping[str, History], regions: Mapping[str, str], models: Mapping[str, Model]) -> None:
    print(
        "\n| Region | Stocks | Years | Mean correlation | 80% covers | If independent "
        "|\n|---|---|---|---|---|---|"
    )
    for region, species in REGIONS.items():
        members = {s: h for s, h in stocks.items() if regions.get(s) == region and h.species == species}
        if len(members) < 2:
            continue
        years = np.arange(1950, 2100)
        totals = np.sum([history.totals(years) for history in members.values()], axis=0)
        rows = []
        for i in np.flatnonzero(totals > 0)[-YEARS:]:
            # A total has one model for all its stocks, so here the first stock's fold stands for the rest.
            forecast = forecast_total(models[next(iter(members))], members, Origin(int(years[i])), 1)
            (lower, upper), about = forecast.distribution.interval(0.8), forecast.diagnostics
            alone = about["independent_lower_80"] <= totals[i] <= about["independent_upper_80"]
            rows.append((about["mean_correlation"], lower <= totals[i] <= upper, alone))
        correlation, covers, independent = np.mean(rows, axis=0)
        print(
            f"| {region} | {len(members)} | {len(rows)} | {correlation:.2f} | {covers:.0%} | "
            f"{independent:.0%} |"
        )
