"""`forecast` and `hindcast`: a file in, a result out, and no server."""

import json
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

from salmoncast.cli import terminal
from salmoncast.domain.errors import InvalidInput


def _reading(text: str, *names: str) -> Any:
    return Option(*names, help=text, rich_help_panel="Reading the file")


File = Annotated[Path, typer.Argument(help="CSV, TSV, xlsx, xls or ods.")]
Ages = Annotated[
    list[str] | None, Option("--ages", help="The ages to add up, such as 1.3,1.4. Default: all.")
]
FirstYear = Annotated[int | None, Option(help="The first year of returns to use.")]
Levels = Annotated[list[str] | None, Option("--levels", help="Of the intervals. Default: 0.5,0.8,0.9.")]
Seed = Annotated[int | None, Option(help="For models that draw random numbers.")]
AsJson = Annotated[bool, Option("--json", help="Print the whole result as JSON.")]
ReportFile = Annotated[Path | None, Option("--report", help="Also write an HTML report to this file.")]
Select = Annotated[str | None, _reading("The stock or sheet to read from a file with several.")]
SheetName = Annotated[str | None, _reading("The sheet, when --select names a stock within it.")]
YearType = Annotated[str | None, _reading("brood or return: what a bare Year column holds.")]
Columns = Annotated[
    list[str] | None, _reading("heading=role, such as Esc=spawners. Repeat it for more.", "--columns")
]
Unit = Annotated[str | None, _reading("hundreds, thousands or millions, if counts are not in fish.")]
Encoding = Annotated[str | None, _reading("Such as cp1252. Default: detected.")]
Decimal = Annotated[str | None, _reading("point or comma, where numbers can be read either way.")]
DateOrder = Annotated[str | None, _reading("dmy, mdy or ymd, where dates can be read either way.")]
Species = Annotated[str | None, _reading("Such as pink, if the file does not say.")]
_MODEL = 'A name, or JSON such as \'{"name": "naive", "years": 4}\'.'


def forecast(
    file: File,
    model: Annotated[str, Option(help=_MODEL)] = "ensemble",
    year: Annotated[int | None, Option(help="Default: the year after the last return.")] = None,
    ages: Ages = None,
    first_year: FirstYear = None,
    levels: Levels = None,
    thresholds: Annotated[
        list[str] | None, Option("--thresholds", help="Run sizes to give the odds of, such as 19000,25400.")
    ] = None,
    goal: Annotated[
        str | None, Option(help="An escapement goal, LOWER or LOWER,UPPER, for the report's harvest risk.")
    ] = None,
    seed: Seed = None,
    as_json: AsJson = False,
    report: ReportFile = None,
    select: Select = None,
    sheet: SheetName = None,
    year_type: YearType = None,
    columns: Columns = None,
    unit: Unit = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    date_order: DateOrder = None,
    species: Species = None,
) -> None:
    """Forecast the stock in a file."""
    given = _given(locals(), "ages", "levels", "thresholds")
    given["model"] = _model(model)
    from salmoncast.domain.management import Targets
    from salmoncast.domain.validation import validated
    from salmoncast.local import StockFile

    bounds = given.pop("goal", "").split(",", 1)
    targets = validated(
        Targets, {"escapement_goal": dict(zip(("lower", "upper"), bounds, strict=False)) if goal else None}
    )
    stock, options = StockFile.read(file, given)
    result, distribution = stock.forecast(options, targets)
    if report:
        from salmoncast.reports.report import Report

        _write(report, file, Report.of_forecast(stock.name, result, distribution, targets).html())
    if as_json:
        typer.echo(json.dumps(result.model_dump(mode="json"), indent=2))
    else:
        terminal.show_forecast(stock.name, result)


def hindcast(
    file: File,
    models: Annotated[
        list[str] | None, Option("--model", help=f"{_MODEL} Repeat it for more. Default: ensemble and naive.")
    ] = None,
    columbia: Annotated[
        str | None, Option(help="JSON with `recovery_rate` and `covariates`, to add M1 to M16.")
    ] = None,
    scheme: Annotated[str | None, Option(help="expanding (the default), window or jackknife.")] = None,
    windows: Annotated[list[str] | None, Option("--windows", help="Their lengths, such as 10,15,20.")] = None,
    years: Annotated[list[str] | None, Option("--years", help="Such as 2010,2011. Default: all.")] = None,
    rank_by: Annotated[
        str | None, Option(help="mean_abs_log_error (the default), mape, mae, rmse or crps.")
    ] = None,
    ages: Ages = None,
    first_year: FirstYear = None,
    levels: Levels = None,
    seed: Seed = None,
    as_json: AsJson = False,
    report: ReportFile = None,
    select: Select = None,
    sheet: SheetName = None,
    year_type: YearType = None,
    columns: Columns = None,
    unit: Unit = None,
    encoding: Encoding = None,
    decimal: Decimal = None,
    date_order: DateOrder = None,
    species: Species = None,
) -> None:
    """Forecast a file's past years with each model, and rank them."""
    given = _given(locals(), "ages", "levels", "windows", "years")
    from rich.console import Console
    from rich.progress import Progress

    from salmoncast.local import StockFile

    given |= {"models": [_model(model) for model in models]} if models else {}
    given |= {"columbia": _json("--columbia", columbia)} if columbia else {}
    stock, options = StockFile.read(file, given)
    console = Console(stderr=True)
    with Progress(console=console, transient=True, disable=not console.is_terminal) as bar:
        task = bar.add_task("Hindcasting", total=1)
        result = stock.hindcast(options, lambda share: bar.update(task, completed=share))
    if report:
        from salmoncast.reports.report import Report

        _write(report, file, Report.of_hindcast(stock.name, result).html())
    if as_json:
        typer.echo(json.dumps(result.model_dump(mode="json"), indent=2))
    else:
        terminal.show_hindcast(stock.name, result)


def _given(arguments: dict[str, Any], *lists: str) -> dict[str, Any]:
    """The arguments that were set, as request fields. `lists` may be repeated, or separated by commas."""
    fields = {
        name: value
        for name, value in arguments.items()
        if value is not None and name not in ("file", "as_json", "report")
    }
    return fields | {
        name: [part.strip() for text in fields[name] for part in text.split(",")]
        for name in lists
        if name in fields
    }


def _model(text: str) -> object:
    return _json("--model", text) if text.lstrip().startswith("{") else text


def _json(option: str, text: str) -> object:
    try:
        return json.loads(text)
    except ValueError as error:
        raise InvalidInput(f"{option} is not valid JSON: {error}.") from None


def _write(path: Path, source: Path, html: str) -> None:
    if path.exists() and path.samefile(source):
        raise InvalidInput("--report names the data file itself. Give another name.")
    try:
        path.write_text(html, encoding="utf-8")
    except OSError as error:
        raise InvalidInput(f"The report cannot be written to {path}: {error.strerror}.") from None
