"""Tables as CSV and xlsx, in which no text can become a formula."""

import csv
import io
import re
from collections.abc import Mapping
from typing import Any

from salmoncast.reports.outline import Bullets, Heading, Outline, Paragraph, Table
from salmoncast.reports.tables import Rows

COLUMN_WIDTH, WIDEST_COLUMN = 16, 60
SUMMARY_COLUMNS, LINE_HEIGHT = 8, 15
_WHOLE_FROM = 100
"""Numbers are stored unrounded. From this size they are shown without decimals."""
_PLAIN_COLUMNS = re.compile(r"(^|_)year$")
_SIZE = re.compile(r"\d{1,3}(,\d{3})+|\d{1,3}")


def to_csv(rows: Rows) -> bytes:
    """Excel reads accents rightly only after a byte order mark. Plain text needs none, and is spared it."""
    output = io.StringIO()
    csv.writer(output).writerows([_defused(cell) for cell in line] for line in _lines(rows))
    text = output.getvalue()
    return text.encode("utf-8" if text.isascii() else "utf-8-sig", errors="replace")


def to_xlsx(tables: Mapping[str, Rows], opening: Outline | None) -> bytes:
    """The memo's `opening` for a person, and then a sheet for each table."""
    import xlsxwriter

    output = io.BytesIO()
    with xlsxwriter.Workbook(output, {"in_memory": True}) as workbook:
        if opening:
            _write_summary(workbook, opening)
        bold = workbook.add_format({"bold": True})
        whole, small = (workbook.add_format({"num_format": shown}) for shown in ("#,##0", "0.0###"))
        for name, rows in tables.items():
            sheet, lines = workbook.add_worksheet(name), _lines(rows)
            sheet.freeze_panes(1, 0)
            for c, column in enumerate(zip(*lines, strict=True)):
                longest = max(len(cell) for cell in column if isinstance(cell, str))
                sheet.set_column(c, c, min(max(longest + 1, COLUMN_WIDTH), WIDEST_COLUMN))
                is_year = _PLAIN_COLUMNS.search(column[0])
                for r, cell in enumerate(column):
                    if isinstance(cell, bool):
                        sheet.write_boolean(r, c, cell)
                    elif isinstance(cell, int | float):
                        shown = whole if abs(cell) >= _WHOLE_FROM or cell == round(cell) else small
                        sheet.write_number(r, c, cell, None if is_year else shown)
                    elif cell is not None:
                        sheet.write_string(r, c, str(cell), None if r else bold)
    return output.getvalue()


def _write_summary(workbook: Any, opening: Outline) -> None:
    sheet, row = workbook.add_worksheet("Summary"), 0
    sheet.hide_gridlines(2)
    sheet.fit_to_pages(1, 0)
    lines = [
        line for block in opening.blocks if isinstance(block, Table) for line in (block.headings, *block.rows)
    ]
    for c in range(SUMMARY_COLUMNS):
        sheet.set_column(
            c, c, max([COLUMN_WIDTH, *(len(cell) + 1 for line in lines for cell in line[c : c + 1])])
        )

    def text(words: str, size: int = 11, **style: object) -> None:
        nonlocal row
        shown = workbook.add_format({"text_wrap": True, "valign": "top", "font_size": size, **style})
        sheet.merge_range(row, 0, row, SUMMARY_COLUMNS - 1, "", shown)
        sheet.write_string(row, 0, words, shown)
        scale = size / 11  # a merged cell does not grow to fit its text
        sheet.set_row(
            row, LINE_HEIGHT * scale * (int(len(words) * scale) // (COLUMN_WIDTH * SUMMARY_COLUMNS) + 1)
        )
        row += 1

    text(opening.title, 16, bold=True)
    text(" · ".join(opening.byline), bold=True)
    for block in opening.blocks:
        row += isinstance(block, Heading | Table) or (isinstance(block, Paragraph) and block.style == "lead")
        if isinstance(block, Heading):
            text(block.text, 13, bold=True)
        elif isinstance(block, Paragraph):
            text(block.text, bold=block.style == "lead")
        elif isinstance(block, Bullets):
            for item in block.items:
                text(f"• {item}")
        elif isinstance(block, Table):
            text(block.caption, italic=True)
            for i, line in enumerate([block.headings, *block.rows]):
                for c, cell in enumerate(line):
                    style = {"align": "left" if c < block.text_columns else "right"}
                    shown = workbook.add_format(
                        style | {"bold": not i, "bottom": int(not i), "num_format": "#,##0"}
                    )
                    if i and c >= block.text_columns and _SIZE.fullmatch(cell):
                        sheet.write_number(row, c, int(cell.replace(",", "")), shown)
                    else:
                        sheet.write_string(row, c, cell, shown)
                row += 1


def _lines(rows: Rows) -> list[list[Any]]:
    """The headings, then each row under them, with a blank where a row lacks a column."""
    headings = list(dict.fromkeys(name for row in rows for name in row))
    return [headings, *([row.get(name) for name in headings] for row in rows)]


def _defused(cell: Any) -> Any:
    """A spreadsheet takes text that starts with an apostrophe as text."""
    return f"'{cell}" if isinstance(cell, str) and cell.lstrip().startswith(("=", "+", "-", "@")) else cell
