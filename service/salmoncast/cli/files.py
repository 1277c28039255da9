"""`forecast`, `hindcast` and `compare`: a file in, a result out, and no server."""

import inspect
import json
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Any, get_args

import typer
from typer import Option

from salmoncast.cli import file_options as o
from salmoncast.cli import terminal
from salmoncast.domain.errors import SalmoncastError

Odds = Annotated[
    str | None,
    Option(help="record takes the intervals and odds from the model's past errors. Default: model."),
]
MethodFile = Annotated[
    Path | None, Option(help="A method's file, as the workbench saves it. Other options override it.")
]


def forecast(
    file: o.File,
    model: Annotated[str | None, Option(help=f"{o.MODEL_HELP} Default: ensemble.")] = None,
    year: o.Year = None,
    thresholds: o.Thresholds = None,
    goal: o.Goal = None,
    goal_ages: o.GoalAges = None,
    rule: Annotated[
        str | None, Option(metavar="FILE", help="A harvest rule: a JSON file of its tiers, or that JSON.")
    ] = None,
    rule_at: Annotated[
        list[float] | None, Option(help="A run to apply the rule to. Repeat it for more.")
    ] = None,
    catch_cv: Annotated[
        float | None, Option(help="The error in hitting a planned catch, such as 0.1.")
    ] = None,
    loss_rate: Annotated[float | None, Option(help="The share of uncaught fish that die unspawned.")] = None,
    blend: Annotated[
        str | None, Option(help="The series of your own forecasts, to mix with the default model's.")
    ] = None,
    method: MethodFile = None,
    odds: Odds = None,
    ages: o.Ages = None,
    first_year: o.FirstYear = None,
    exclude_years: o.ExcludeYears = None,
    levels: o.Levels = None,
    covariates: o.Covariates = None,
    timing: o.Timing = None,
    seed: o.Seed = None,
    name: o.Name = None,
    as_json: o.AsJson = False,
    report: o.ReportFile = None,
    measure: o.Measure = None,
    species: o.Species = None,
    mapping: o.MappingFile = None,
    write_mapping: o.WriteMapping = None,
    select: o.Select = None,
    sheet: o.SheetName = None,
    year_type: o.YearType = None,
    columns: o.Columns = None,
    unit: o.Unit = None,
    series: o.Series = None,
    age_notation: o.AgeNotation = None,
    freshwater_age: o.FreshwaterAge = None,
    age_rule: o.AgeRule = None,
    season_year: o.SeasonYear = None,
    missing: o.Missing = None,
    encoding: o.Encoding = None,
    decimal: o.Decimal = None,
    date_order: o.DateOrder = None,
) -> None:
    """Forecast the stock in a file."""
    run("forecast", locals(), "Forecasting")


def hindcast(
    file: o.File,
    models: Annotated[
        list[str] | None,
        Option("--model", help=f"{o.MODEL_HELP} Repeat it for more. Default: ensemble and naive."),
    ] = None,
    columbia: Annotated[
        str | None, Option(help="JSON with `recovery_rate` and `covariates`, to add M1 to M16.")
    ] = None,
    scheme: Annotated[str | None, Option(help="expanding (the default), window or jackknife.")] = None,
    windows: Annotated[list[str] | None, Option("--windows", help="Their lengths, such as 10,15,20.")] = None,
    years: Annotated[list[str] | None, Option("--years", help="Such as 2010,2011. Default: all.")] = None,
    rank_by: o.RankBy = None,
    method: MethodFile = None,
    odds: Odds = None,
    ages: o.Ages = None,
    first_year: o.FirstYear = None,
    exclude_years: o.ExcludeYears = None,
    levels: o.Levels = None,
    covariates: o.Covariates = None,
    timing: o.Timing = None,
    seed: o.Seed = None,
    name: o.Name = None,
    as_json: o.AsJson = False,
    report: o.ReportFile = None,
    measure: o.Measure = None,
    species: o.Species = None,
    mapping: o.MappingFile = None,
    write_mapping: o.WriteMapping = None,
    select: o.Select = None,
    sheet: o.SheetName = None,
    year_type: o.YearType = None,
    columns: o.Columns = None,
    unit: o.Unit = None,
    series: o.Series = None,
    age_notation: o.AgeNotation = None,
    freshwater_age: o.FreshwaterAge = None,
    age_rule: o.AgeRule = None,
    season_year: o.SeasonYear = None,
    missing: o.Missing = None,
    encoding: o.Encoding = None,
    decimal: o.Decimal = None,
    date_order: o.DateOrder = None,
) -> None:
    """Forecast a file's past years with each model, and rank them."""
    run("hindcast", locals(), "Hindcasting")


def compare(
    file: o.File,
    models: Annotated[
        list[str] | None,
        Option("--model", help=f"{o.MODEL_HELP} Repeat it for more. Default: all that the data allows."),
    ] = None,
    year: o.Year = None,
    thresholds: o.Thresholds = None,
    goal: o.Goal = None,
    goal_ages: o.GoalAges = None,
    rank_by: o.RankBy = None,
    method: MethodFile = None,
    odds: Odds = None,
    ages: o.Ages = None,
    first_year: o.FirstYear = None,
    exclude_years: o.ExcludeYears = None,
    levels: o.Levels = None,
    covariates: o.Covariates = None,
    timing: o.Timing = None,
    seed: o.Seed = None,
    name: o.Name = None,
    as_json: o.AsJson = False,
    report: o.ReportFile = None,
    measure: o.Measure = None,
    species: o.Species = None,
    mapping: o.MappingFile = None,
    write_mapping: o.WriteMapping = None,
    select: o.Select = None,
    sheet: o.SheetName = None,
    year_type: o.YearType = None,
    columns: o.Columns = None,
    unit: o.Unit = None,
    series: o.Series = None,
    age_notation: o.AgeNotation = None,
    freshwater_age: o.FreshwaterAge = None,
    age_rule: o.AgeRule = None,
    season_year: o.SeasonYear = None,
    missing: o.Missing = None,
    encoding: o.Encoding = None,
    decimal: o.Decimal = None,
    date_order: o.DateOrder = None,
) -> None:
    """Show what every model says of the coming year, and how each has done."""
    run("compare", locals(), "Comparing")


def with_reading_options(command: Callable[..., None]) -> Callable[..., None]:
    """Gives a command the options with which `forecast` reads its file, in place of its `**hints`."""
    *own, _ = inspect.signature(command).parameters.values()
    theirs = inspect.signature(forecast).parameters.values()
    reading = [one for one in theirs if isinstance(get_args(one.annotation)[1].rich_help_panel, str)]
    command.__signature__ = inspect.Signature([*own, *reading])  # type: ignore[attr-defined]
    command.__annotations__ |= {one.name: one.annotation for one in reading}
    return command


def run(verb: str, arguments: dict[str, Any], doing: str | None = None) -> None:
    """Through the Python function of the same name. `doing` labels its progress bar, if it has one."""
    file, report, keywords = arguments["file"], arguments["report"], o.keywords(arguments)
    from salmoncast import local
    from salmoncast.local.results import check_destination

    if report:
        check_destination(report, [file])
    flags = arguments.keys() - {"name", "series"}  # these two are also fields of a model
    try:
        with _progress(doing) as progress:
            result = getattr(local, verb)(file, **keywords, **progress)
    except SalmoncastError as error:
        terminal.fail(error, flags)
    if report:
        result.save(report)
    if arguments["as_json"]:
        typer.echo(json.dumps(result.model_dump(mode="json"), indent=2))
    else:
        terminal.say(result.summary(terminal.flags_of(flags)))


@contextmanager
def _progress(doing: str | None) -> Iterator[dict[str, Callable[[float], None]]]:
    if doing is None:
        yield {}
        return
    from rich.console import Console
    from rich.progress import Progress

    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task(doing, total=1)
        yield {"progress": lambda share: bar.update(task, completed=share)}
