"""Southeast Alaska pink harvest: `regression` on the juvenile survey, beside the official forecasts."""

from pathlib import Path

import numpy as np

from benchmarks.scoring.data import read_table
from salmoncast.domain.history import History
from salmoncast.domain.series import Observation
from salmoncast.evaluation.hindcast import Plan, hindcast
from salmoncast.models.ensemble import Ensemble
from salmoncast.models.regression.model import Regression

SURVEY = ("cpue", "isti20_jj")
"""The juvenile catch rate, and the water temperature during the survey."""


def report(data_dir: Path) -> None:
    rows, official = (
        read_table(data_dir, "pink_secm.csv"),
        read_table(data_dir, "pink_official_harvest_forecasts.csv"),
    )
    if not rows or not official:
        return

    def column(name: str, year: str) -> list[Observation]:
        return [Observation(int(row[year]), float(row[name])) for row in rows if row[name] not in ("", "NA")]

    data = {name: column(name, "juvenile_year") for name in SURVEY} | {
        "harvest": column("harvest", "return_year")
    }
    covariates = [{"series": name, "timing": "return_year", "offset": -1} for name in SURVEY]
    models = {
        "regression on catch rate": Regression(target="harvest", covariates=covariates[:1]),
        "regression on catch rate and temperature": Regression(target="harvest", covariates=covariates),
        "ensemble with both": Ensemble(target="harvest", covariates=covariates),
        "ensemble alone": Ensemble(target="harvest"),
    }
    result = hindcast(
        History.of(data, "pink"), list(models.values()), Plan(years=[int(row["year"]) for row in official])
    )
    observed = {row.year: row.observed for row in result.models[0].years}
    issued = [
        (int(row["year"]), 1e6 * float(row["forecast"]))
        for row in official
        if int(row["year"]) in result.common_years
    ]
    forecasts = {"official": issued}
    for name, model in zip(models, result.models, strict=True):
        points = {row.year: row.point for row in model.years}
        forecasts[name] = [(year, points[year]) for year, _ in issued]
    print("\n| Pink salmon harvest | n | Log error | MAPE |\n|---|---|---|---|")
    for name, pairs in forecasts.items():
        ratios = np.array([point / observed[year] for year, point in pairs])
        print(
            f"| {name} | {len(ratios)} | {np.abs(np.log(ratios)).mean():.3f} | "
            f"{100 * np.abs(ratios - 1).mean():.1f} |"
        )
