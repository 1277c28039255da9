"""Tables as CSV and xlsx, in which no text can become a formula."""

import csv
import io
from collections.abc import Mapping
from typing import Any

from salmoncast.reports.tables import Rows

COLUMN_WIDTH = 16


def to_csv(rows: Rows) -> bytes:
    """Excel reads accents rightly only after a byte order mark. Plain text needs none, and is spared it."""
    output = io.StringIO()
    csv.writer(output).writerows([_defused(cell) for cell in line] for line in _lines(rows))
    text = output.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="replace")


def to_xlsx(tables: Mapping[str, Rows]) -> bytes:
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        bold = workbook.add_format({"bold": True})
        for name, rows in tables.items():
            sheet, lines = workbook.add_worksheet(name), _lines(rows)
            sheet.freeze_panes(1, 0)
            sheet.set_column(0, len(lines[0]), COLUMN_WIDTH)
            for r, line in enumerate(lines):
                for c, cell in enumerate(line):
                    if isinstance(cell, bool):
                        sheet.write_boolean(r, c, cell)
                    elif isinstance(cell, int | float):
                        sheet.write_number(r, c, cell)
                    elif cell is not None:
                        sheet.write_string(r, c, str(cell), None if r else bold)
    return output.getvalue()


def _lines(rows: Rows) -> list[list[Any]]:
    """The headings, then each row under them, with a blank where a row lacks a column."""
    headings = list(dict.fromkeys(name for row in rows for name in row))
    return [headings, *([row.get(name) for name in headings] for row in rows)]


def _defused(cell: Any) -> Any:
    """A spreadsheet takes text that starts with an apostrophe as text."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell
