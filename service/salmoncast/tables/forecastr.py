"""ForecastR's input format: a long table whose first row says which column holds the counts."""

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import RETURNS, SPAWNERS
from salmoncast.tables.headings import Column, key, slug, words
from salmoncast.tables.numbers import is_unknown, parse_year
from salmoncast.tables.sheet import as_text
from salmoncast.tables.table import Row, Table


def is_forecastr(table: Table) -> bool:
    return any(key(column.heading) == "stockabundance" for column in table.columns)


def assign_roles(table: Table) -> int | None:
    """Give the columns their ForecastR meanings. The year to forecast, if the file states it."""
    named = {key(column.heading): column for column in table.columns}
    kind = _first(table, named["stockabundance"])
    abundance = key(as_text(kind.cell(named["stockabundance"]))) if kind else ""
    values = next(
        (c for c in table.columns if c.given and c.series == RETURNS), named.get(f"average{abundance}")
    )
    if values is None:
        raise InvalidInput(
            f"Stock_Abundance is {abundance!r}, but there is no column Average_{abundance} to hold the "
            "counts."
        )
    for column in table.columns:
        name = key(column.heading)
        if column.given:
            continue
        if column is values:
            column.role, column.series = "value", RETURNS
        elif name == f"cv{abundance}":
            column.role, column.of = "cv", values
        elif words(column.heading).startswith(("cov ", "pred ")):
            column.role, column.series, column.prelagged = "value", slug(column.heading), True
        elif name.startswith(("average", "cv")):
            column.ignore("Stock_Abundance names another column")
        elif "spawners" in name:
            column.role, column.series = "value", SPAWNERS
        elif name in ("stockabundance", "forecastingyear"):
            column.ignore("")
    stated = named.get("forecastingyear")
    row = stated and _first(table, stated)
    return table.parse(row, stated, parse_year) if stated and row else None


def _first(table: Table, column: Column) -> Row | None:
    return next((row for row in table.rows if not is_unknown(row.cell(column))), None)
