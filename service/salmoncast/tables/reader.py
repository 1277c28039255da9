"""Reads a file into observations, and reports how."""

from salmoncast.domain.age import sorted_ages
from salmoncast.domain.errors import Ambiguous, InvalidInput, TooLarge
from salmoncast.domain.measure import Measure
from salmoncast.domain.series import Observation, check_observations
from salmoncast.tables import forecastr
from salmoncast.tables.annual import read_annual
from salmoncast.tables.choice import choose_stock, choose_table
from salmoncast.tables.daily import month_columns, read_daily
from salmoncast.tables.header import find_header
from salmoncast.tables.headings import DAY_ROLES, Column, key
from salmoncast.tables.limits import MAX_BYTES
from salmoncast.tables.numbers import is_unknown
from salmoncast.tables.options import ReadOptions
from salmoncast.tables.report import ColumnRead, Format, Reading, ReadReport, SeriesRead
from salmoncast.tables.table import Table
from salmoncast.tables.text import decode, splittings
from salmoncast.tables.workbook import read_sheets, workbook_format

MOST_NOTES = 100
_NO_TABLE = (
    "No table was found. It needs a header row with a column such as `Year`, `Brood Year`, `Return Year` or "
    "`Date`, and rows of data below. If that column has another heading, name it with `columns`, as in "
    "`Cohort=brood_year`."
)


def read_table(content: bytes, options: ReadOptions) -> Reading:
    """All of it is read, or an error says why not."""
    if len(content) > MAX_BYTES:
        raise TooLarge(f"The file is over the limit of {MAX_BYTES // 2**20} MB.")
    if not content.strip():
        raise InvalidInput("The file is empty.")
    kind = workbook_format(content)
    table, select = _from_workbook(content, options) if kind else _from_text(content, options)
    if missing := table.header.missing:
        raise InvalidInput(
            f"columns: the file has no column {missing[0]!r}. Its columns are {table.header.headings}."
        )
    table.find_rows()
    if not table.rows:
        raise InvalidInput(_NO_TABLE)
    _settle_name_column(table)
    stock, species = choose_stock(table, select)
    is_forecastr, year_type = forecastr.is_forecastr(table), None
    forecast_year = forecastr.assign_roles(table) if is_forecastr else None
    if table.having(*DAY_ROLES) or month_columns(table):
        layout = read_daily(table)
    else:
        layout, year_type = read_annual(table, forecast_year)
    series = {name: [row for _, row in found.values()] for name, found in table.found.items() if found}
    if not series:
        raise InvalidInput(
            f"The table has no values to read. Its columns are {table.header.headings}. Say what they "
            "hold with `columns`."
        )
    for name, rows in series.items():
        check_observations(name, rows)
    prelagged = {column.series for column in table.columns if column.prelagged}
    text_format: Format = "tsv" if table.sheet.delimiter == "\t" else "csv"
    report = ReadReport(
        format=kind or text_format,
        sheet=table.sheet.name,
        layout="forecastr" if is_forecastr else layout,
        year_type=year_type,
        stock=stock,
        species=species or options.species,
        measure=options.measure or (_measure(table) if "returns" in series else None),
        forecast_year=forecast_year,
        series=[_summary(name, series[name], name in prelagged) for name in sorted(series)],
        columns=[
            ColumnRead(heading=c.heading, read_as=_read_as(c))
            for c in table.columns
            if c.role not in ("ignore", "other")
        ],
        ignored=_at_most(_ignored_columns(table) + table.ignored),
        warnings=_at_most(table.warnings),
    )
    return Reading(series, report)


def read_stocks(content: bytes, options: ReadOptions) -> list[Reading]:
    """Every stock of every sheet."""
    try:
        return [read_table(content, options)]
    except Ambiguous as question:
        if question.parameter != "select" or options.select:
            raise
        return [read_table(content, options.model_copy(update={"select": one})) for one in question.choices]


def read_covariate(content: bytes, name: str, options: ReadOptions) -> Reading:
    """One series of the file, under the covariate's name."""
    reading = read_table(content, options.model_copy(update={"series": None}))
    names = sorted(reading.series)
    chosen = options.series or (names[0] if len(names) == 1 else name)
    if chosen not in names:
        raise Ambiguous(f"Set `series` to one of the file's: {', '.join(names)}.", "series", names)
    summary = _summary(name, reading.series[chosen], False)
    return Reading({name: reading.series[chosen]}, reading.report.model_copy(update={"series": [summary]}))


def _measure(table: Table) -> Measure | None:
    stated = next((c for c in table.columns if key(c.heading) == "stockabundance"), None)
    texts = [str(row.cell(stated)) for row in table.rows] if stated else []
    texts += [c.heading for c in table.having("value", "total") if c.series in (None, "returns")]
    if not stated and not {"spawners", "harvest"} & set(table.found):
        texts += [" ".join(map(str, row)) for row in table.sheet.rows[: table.header.top]]
    words: dict[str, Measure] = {"terminal": "terminal_run", "escapement": "escapement"}
    words |= {"run": "run", "production": "run"} if stated else {}
    return next((words[word] for text in texts for word in words if word in text.lower()), None)


def _from_text(content: bytes, options: ReadOptions) -> tuple[Table, str | None]:
    text, warnings = decode(content, options.encoding)
    if options.sheet:
        raise InvalidInput("sheet: a text file has no sheets.")
    for sheet in splittings(text):
        if header := find_header(sheet, options.columns):
            return Table(sheet, header, options, warnings=warnings), options.select
    raise InvalidInput(_NO_TABLE)


def _from_workbook(content: bytes, options: ReadOptions) -> tuple[Table, str | None]:
    sheets, hidden = read_sheets(content)
    tables = [
        Table(sheet, header, options) for sheet in sheets if (header := find_header(sheet, options.columns))
    ]
    if not tables:
        raise InvalidInput(_NO_TABLE)
    table, select = choose_table(tables, options.select, options.sheet)
    table.ignored += [f"Sheet {sheet.name!r}." for sheet in sheets if sheet is not table.sheet]
    table.ignored += [f"Sheet {name!r}, which is hidden." for name in hidden]
    return table, select


def _settle_name_column(table: Table) -> None:
    """A column can name series only beside one of plain values. Beside ages, `Name` is the stock's."""
    plain = any(not column.series and not column.age for column in table.having("value"))
    for column in table.having("series"):
        is_name = key(column.heading) == "name"
        if not column.given and (not plain or (is_name and table.having("age"))):
            column.role = "stock" if is_name else "other"


def _ignored_columns(table: Table) -> list[str]:
    unknown = "its heading means nothing here; `columns` can give it a role"
    reasons = [(c, unknown if c.role == "other" else c.why_ignored) for c in table.having("ignore", "other")]
    return [
        f"C{column.label[1:]}: {why}."
        for column, why in reasons
        if why and not all(is_unknown(row.cell(column)) for row in table.rows)
    ]


def _read_as(column: Column) -> str:
    if column.of:
        return f"{column.role} of {_read_as(column.of)}"
    if column.role == "value":
        return f"{column.series}, age {column.age}" if column.age else column.series or "value"
    return "total, to check the ages" if column.role == "total" else column.role


def _summary(name: str, rows: list[Observation], prelagged: bool) -> SeriesRead:
    years, ages = [row.year for row in rows], sorted_ages({row.age for row in rows if row.age})
    return SeriesRead(
        name=name,
        count=len(rows),
        first_year=min(years),
        last_year=max(years),
        ages=list(map(str, ages)),
        prelagged=prelagged,
    )


def _at_most(notes: list[str]) -> list[str]:
    return (
        notes if len(notes) <= MOST_NOTES else [*notes[:MOST_NOTES], f"And {len(notes) - MOST_NOTES:,} more."]
    )
