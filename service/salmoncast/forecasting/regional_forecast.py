"""The forecast of the sum of several stocks."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from salmoncast.domain.errors import InsufficientData
from salmoncast.domain.fishery.rule import NO_RULE
from salmoncast.domain.history import History
from salmoncast.domain.results.result import Provenance
from salmoncast.domain.series import DailySeries
from salmoncast.domain.wording.words import Worded, worded
from salmoncast.forecasting.aim import Aim, Progress, aim, checks_of, some_ages_notes, stand_in_notes
from salmoncast.forecasting.forecast import Answer, summary_of
from salmoncast.forecasting.options import ForecastOptions, Method
from salmoncast.forecasting.regional.cautions import OF_STOCK
from salmoncast.forecasting.regional.total import StockPart, check_parts, naming_stock, total_of
from salmoncast.forecasting.season import season_under_way

SEVERAL_MODELS = "each_stocks_method"
"""Stands for the model of a total whose stocks do not all have the same one."""


class Member(NamedTuple):
    name: str
    history: History
    method: Method
    dailies: Sequence[DailySeries] = ()
    """Its daily series, whether or not the method reads them."""


def aim_all(members: Mapping[str, Member], year: int | None) -> dict[str, Aim]:
    """Each stock's forecast, by its id, all for one year. Raises what can be refused at once."""
    aims = {}
    for stock, member in members.items():
        with naming_stock(stock, member.name):
            aims[stock] = aim(member.method, year, member.history)
    years = {one.origin.year: stock for stock, one in aims.items()}
    if len(years) > 1:
        raise InsufficientData(
            worded(
                "year: the year after the last return differs among the stocks ({years:list}). Give `year`.",
                "year: The coming year differs among the stocks ({years:list}). Say which to forecast.",
                years=[Worded(f"{y} for {s!r}", f"{y} for {members[s].name}") for y, s in years.items()],
            )
        )
    check_parts(_parts(members, aims), next(iter(years)))
    return aims


def run_total(
    members: Mapping[str, Member],
    options: ForecastOptions,
    region: str | None,
    progress: Progress,
    **source: object,
) -> Answer:
    """Each stock goes by its own method; `options` gives the year, the seed and what to report."""
    aims = aim_all(members, options.year)
    first = next(iter(aims.values()))
    total = total_of(_parts(members, aims), first.origin.year, options.seed, options.levels, progress)
    model = first.model.model_dump(mode="json")
    if any(one.model.model_dump(mode="json") != model for one in aims.values()):
        model = {"name": SEVERAL_MODELS, "target": first.model.target}
    result = summary_of(total.forecast, Provenance.of(model, options.seed, **source), total.past, options)
    result.region, result.measure, result.sum_of_points = region, total.measure, total.sum_of_points
    result.stocks, result.subtotals, result.hindcast = total.stocks, total.subtotals, total.hindcast
    result.odds = "record" if all(one.method.odds == "record" for one in members.values()) else "model"
    result.excluded_years = sorted(
        set.intersection(*(set(one.method.exclude_years) for one in members.values()))
    )
    for stock, one in aims.items():
        result.checks += [
            check.model_copy(update={"stock": stock}) for check in checks_of(one.known, [one.model])
        ]
        named = Worded(stock, members[stock].name)
        result.warn(
            *(
                OF_STOCK(stock=named, notice=note)
                for note in (*stand_in_notes(one.history), *some_ages_notes(one.known))
            )
        )
        under_way = season_under_way(one, members[stock].dailies)
        result.warn(*(OF_STOCK(stock=named, notice=note) for note in under_way), first=True)
    if options.asks_of_rule:
        result.warn(NO_RULE())
    return Answer(result, total.forecast.distribution)


def _parts(members: Mapping[str, Member], aims: Mapping[str, Aim]) -> dict[str, StockPart]:
    return {
        stock: StockPart(members[stock].name, one.history, one.model, one.origin.first_year)
        for stock, one in aims.items()
    }
