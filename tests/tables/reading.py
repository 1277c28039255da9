"""Shorthands for reading a file that a test has written."""

import io

import openpyxl

from salmoncast.tables import ReadOptions, parse_mapping, read_table


def read(content, **options):
    return read_table(content.encode() if isinstance(content, str) else content, ReadOptions(**options))


def read_again(content, reading):
    """By the reading's own mapping, once that has been through JSON."""
    return read_table(content, ReadOptions(), parse_mapping(reading.report.mapping.as_text()))


def cells_of(reading):
    return {
        (name, row.date or row.year, str(row.age or "")): row.value
        for name, rows in reading.series.items()
        for row in rows
    }


def cells(content, **options):
    return cells_of(read(content, **options))


def said(reading):
    return " ".join(reading.report.warnings)


def xlsx(**sheets):
    book, output = openpyxl.Workbook(), io.BytesIO()
    for name, rows in sheets.items():
        sheet = book.create_sheet(name)
        for row in rows:
            sheet.append(row)
    book.save(output)
    return output.getvalue()
