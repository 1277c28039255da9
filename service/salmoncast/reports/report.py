"""A result with everything that can be made of it: a self-contained page, single plots and tables."""

import inspect
import json
import re
from dataclasses import dataclass
from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from salmoncast.domain.distribution import Distribution
from salmoncast.domain.errors import NotFound
from salmoncast.domain.harvest import harvest_risk
from salmoncast.domain.management import Targets
from salmoncast.domain.result import ForecastResult
from salmoncast.domain.series import RETURNS
from salmoncast.evaluation.result import HindcastResult
from salmoncast.models.registry import MODELS
from salmoncast.reports import wording
from salmoncast.reports.drawing import ImageFormat, Plot
from salmoncast.reports.forecast_plots import forecast_plots
from salmoncast.reports.hindcast_plots import SCORE_NAMES, hindcast_plots, name_of, ranked
from salmoncast.reports.sheets import Rows, forecast_tables, hindcast_tables, to_csv, to_xlsx

REPORTED_RISKS = (0.1, 0.25, 0.5)


@dataclass(frozen=True)
class Report:
    template: str
    context: dict[str, Any]
    plots: dict[str, Plot]
    tables: dict[str, Rows]

    @classmethod
    def of_forecast(
        cls, stock: str, result: ForecastResult, distribution: Distribution, targets: Targets
    ) -> "Report":
        goal = targets.escapement_goal if wording.target_of(result) == RETURNS else None
        risks = [harvest_risk(distribution, goal, [0], [], risk) for risk in REPORTED_RISKS] if goal else []
        method = inspect.getdoc(MODELS[str(result.provenance.model["name"])]) or ""
        context = {
            "stock": stock,
            "result": result,
            "risks": risks,
            "method": method.replace("`", "").split("\n\n"),
        }
        plots = forecast_plots(
            result, distribution, next((r for r in risks if r.largest_catch), next(iter(risks), None))
        )
        return cls("forecast.html", context, plots, forecast_tables(stock, result))

    @classmethod
    def of_hindcast(cls, stock: str, result: HindcastResult) -> "Report":
        context = {
            "stock": stock,
            "result": result,
            "models": ranked(result),
            "score_name": SCORE_NAMES[result.rank_by],
        }
        return cls("hindcast.html", context, hindcast_plots(result), hindcast_tables(stock, result))

    def html(self) -> str:
        figures = {name: (plot.title, _inline(name, plot)) for name, plot in self.plots.items()}
        return _environment().get_template(self.template).render(self.context, figures=figures)

    def image(self, name: str, kind: ImageFormat) -> bytes:
        if name not in self.plots:
            raise NotFound(
                f"This result has no plot {name!r}. Its plots are: {', '.join(self.plots) or 'none'}."
            )
        return self.plots[name].image(kind)

    def csv(self, table: str | None) -> bytes:
        """By default, the first table."""
        if table is not None and table not in self.tables:
            raise NotFound(f"This result has no table {table!r}. Its tables are: {', '.join(self.tables)}.")
        return to_csv(self.tables[table or next(iter(self.tables))])

    def xlsx(self) -> bytes:
        return to_xlsx(self.tables)


def _inline(name: str, plot: Plot) -> Markup:
    """Matplotlib has escaped the text. Ids get the plot's name, since a page holds several."""
    svg = plot.image("svg").decode()
    svg = re.sub(r' xmlns(:\w+)?="[^"]*"', "", svg[svg.index("<svg") :], count=2)

    def own_ids(tag: re.Match[str]) -> str:
        return re.sub(r'( id="|href="#|url\(#)', rf"\1{name}-", tag[0])

    return Markup(re.sub("<[^>]+>", own_ids, svg))


@cache
def _environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("salmoncast.reports"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "rounded": lambda value: "" if value is None else wording.rounded(value),
        "fixed": lambda value, digits: "" if value is None else f"{value:,.{digits}f}",
        "share": lambda value: "" if value is None else f"{value:.0%}",
        "json": lambda value: json.dumps(value, ensure_ascii=False),
        "exact": wording.exact,
        "percent": wording.percent,
        "level": wording.level,
        "odds": wording.odds,
        "name": name_of,
    }
    environment.globals["headline"] = wording.headline
    return environment
