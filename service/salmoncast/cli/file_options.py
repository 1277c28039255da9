"""The options that the file commands share, and how their text becomes the Python interface's keywords."""

import json
import re
from itertools import pairwise
from pathlib import Path
from typing import Annotated, Any

import typer
from typer import Option

from salmoncast.domain.errors import InvalidInput

MODEL_HELP = 'A name, or JSON such as \'{"name": "naive", "years": 4}\'.'


def _reading(text: str, *names: str) -> Any:
    return Option(*names, help=text, rich_help_panel="Reading the file")


File = Annotated[Path, typer.Argument(help="CSV, TSV, xlsx, xls or ods.")]
Year = Annotated[int | None, Option(help="Default: the year after the last return.")]
Ages = Annotated[
    list[str] | None, Option("--ages", help="The ages to add up, such as 1.3,1.4. Default: all.")
]
FirstYear = Annotated[int | None, Option(help="The first year of returns to use.")]
ExcludeYears = Annotated[
    list[str] | None, Option("--exclude-years", help="Return years to leave out, such as 2013,2019.")
]
Levels = Annotated[list[str] | None, Option("--levels", help="Of the intervals. Default: 0.5,0.8,0.9.")]
Thresholds = Annotated[
    list[str] | None, Option("--thresholds", help="Sizes to give the odds of, such as 19000,25400.")
]
Goal = Annotated[str | None, Option(help="An escapement goal to give the odds of: 19000, or 19000-36000.")]
GoalAges = Annotated[
    list[str] | None, Option("--goal-ages", help="The ages that the goal counts, if not the forecast's.")
]
RankBy = Annotated[str | None, Option(help="mean_abs_log_error (the default), mape, mae, rmse or crps.")]
Covariates = Annotated[
    list[str] | None,
    Option("--covariate", metavar="FILE", help="A file of further series, or NAME=FILE. Repeat it for more."),
]
Timing = Annotated[
    list[str] | None,
    Option(
        "--timing",
        help="When the covariates act: first_ocean_year, brood_year, return_year-1 or prelagged. Write "
        "NAME=TIMING to give each its own.",
    ),
]
Seed = Annotated[int | None, Option(help="For models that draw random numbers.")]
Name = Annotated[str | None, Option(help="What to call the stock. Default: as its file does.")]
AsJson = Annotated[bool, Option("--json", help="Print the whole result as JSON.")]
ReportFile = Annotated[
    Path | None, Option("--report", help="Also write a memo (.html or .docx) or its tables (.xlsx or .csv).")
]
MappingFile = Annotated[Path | None, _reading("A JSON file that says how to read it, with no guessing.")]
WriteMapping = Annotated[
    Path | None, _reading("Write how it was read to this .json file, or a draft if it cannot be read.")
]
AgeRule = Annotated[str | None, _reading("sum, if steelhead of age 2.2 are four years from their brood.")]
Select = Annotated[str | None, _reading("The stock or sheet to read from a file with several.")]
SheetName = Annotated[str | None, _reading("The sheet, when --select names a stock within it.")]
YearType = Annotated[str | None, _reading("brood or return: what a bare Year column holds.")]
Columns = Annotated[
    list[str] | None, _reading("heading=role, such as Esc=spawners. Repeat it for more.", "--columns")
]
Unit = Annotated[str | None, _reading("hundreds, thousands or millions, if counts are not in fish.")]
Series = Annotated[str | None, _reading("The name for the file's one column of values.")]
Encoding = Annotated[str | None, _reading("Such as cp1252. Default: detected.")]
Decimal = Annotated[str | None, _reading("point or comma, where numbers can be read either way.")]
DateOrder = Annotated[str | None, _reading("dmy, mdy or ymd, where dates can be read either way.")]
AgeNotation = Annotated[
    str | None, _reading("european, gilbert_rich, total or ocean, where ages can be read either way.")
]
FreshwaterAge = Annotated[int | None, _reading("Winters in fresh water, for a file with only ocean ages.")]
SeasonYear = Annotated[str | None, _reading("start or end: which year names a season that crosses New Year.")]
Missing = Annotated[
    list[str] | None,
    _reading("What stands for an unknown value, such as 9999. Repeat it for more.", "--missing"),
]
Species = Annotated[str | None, _reading("Such as pink, if the file does not say.")]
Measure = Annotated[
    str | None, _reading("What the returns count: run, terminal_run, escapement, harvest or index.")
]

_LISTS = ("ages", "goal_ages", "levels", "windows", "years", "exclude_years")
"""These may be repeated, or separated by commas."""
_FOR_THE_COMMAND = ("file", "as_json", "report")


def keywords(arguments: dict[str, Any]) -> dict[str, Any]:
    """The arguments of a command that were set."""
    parsers = dict.fromkeys(_LISTS, _split) | {
        "thresholds": lambda texts: [size for text in texts for size in _sizes("--thresholds", text)],
        "goal": lambda text: _sizes("--goal", re.sub(r"(?<=\d) *(-|to) *(?=\d)", ", ", text)),
        "model": _model,
        "models": lambda texts: [_model(text) for text in texts],
        "columbia": lambda text: _json("--columbia", text),
        "covariates": lambda texts: [_covariate(text) for text in texts],
        "timing": _timing,
    }
    return {
        name: parsers[name](value) if name in parsers else value
        for name, value in arguments.items()
        if value is not None and name not in _FOR_THE_COMMAND
    }


def _split(texts: list[str]) -> list[str]:
    return [part.strip() for text in texts for part in text.split(",")]


def _sizes(option: str, text: str) -> list[str]:
    """A comma separates sizes, so one that may instead mark thousands is refused."""
    parts = text.split(",")
    grouped = any(
        re.fullmatch(r" *\d{1,3}", a) and re.fullmatch(r"\d{3}(\.\d*)? *", b) for a, b in pairwise(parts)
    )
    if any(re.match(r"0\d\d", part) for part in parts[1:]) or (grouped and not _plainly_a_list(parts)):
        raise InvalidInput(
            f"{option} {text} can be read two ways, because a comma separates sizes. Write each size without "
            'commas, as in 9000,19000. To give small sizes, put a space after the comma: "100, 200".'
        )
    return [part.strip() for part in parts]


def _plainly_a_list(parts: list[str]) -> bool:
    """Rising sizes, of which one has its thousands unmarked: 250,500,1000."""
    sizes = [int(part) for part in parts if part.strip().isdecimal()]
    return len(sizes) == len(parts) and sizes == sorted(sizes) and sizes[-1] >= 1000 and len(parts[0]) == 3


def _model(text: str) -> object:
    return _json("--model", text) if text.lstrip().startswith("{") else text


def _json(option: str, text: str) -> object:
    try:
        return json.loads(text)
    except ValueError as error:
        raise InvalidInput(f"{option} is not valid JSON: {error}.") from None


def _covariate(text: str) -> str | tuple[str, str]:
    name, equals, path = text.partition("=")
    return (name, path) if equals and not Path(text).exists() else text


def _timing(texts: list[str]) -> str | dict[str, str]:
    if all("=" in text for text in texts):
        return dict(text.split("=", 1) for text in texts)
    if len(texts) > 1:
        raise InvalidInput(
            "--timing is given more than once, so each must name its series, as in sst=brood_year."
        )
    return texts[0]
