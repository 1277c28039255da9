"""A script: reads a workbook on standard input, and writes its cells as JSON. It imports nothing of ours."""

import contextlib
import datetime as dt
import io
import json
import re
import sys
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

MEMORY = 512 * 2**20
NO_RESULT = "#NO-RESULT!"
"""Stands for a formula that no spreadsheet has calculated yet."""
_ODS_TABLE = "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"
Fault = tuple[str, int, int, str]
"""The sheet, row, column and text of a cell that calamine reads as empty, although it is not."""


def main(most_cells: int, only: str | None) -> None:
    if sys.platform != "win32":
        import resource

        with contextlib.suppress(ValueError):  # not every system can
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
    content = sys.stdin.buffer.read()
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(content))
    sheets: dict[str, list[list[object]]] = {}
    hidden = []
    for about in workbook.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible:
            hidden.append(about.name)
        elif only and about.name.casefold().split() != only.casefold().split():
            sheets[about.name] = []
        elif about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            if sheet.end:
                most_cells -= (sheet.end[0] + 1) * (sheet.end[1] + 1)
                if most_cells < 0:
                    raise MemoryError
                rows = sheet.to_python(skip_empty_area=False)
                sheets[about.name] = [[_plain(cell) for cell in row] for row in rows]
    for name, row, column, text in _faults(content):
        if sheets.get(name):
            most_cells -= _put(sheets[name], row, column, text)
            if most_cells < 0:
                raise MemoryError
    sys.stdout.write(json.dumps({"sheets": list(sheets.items()), "hidden": hidden}))


def _plain(cell: object) -> object:
    if isinstance(cell, dt.date):
        return [cell.year, cell.month, cell.day]
    return cell if type(cell) in (int, float) else str(cell)[:300]


def _put(rows: list[list[object]], row: int, column: int, text: str) -> int:
    """How many rows and cells the sheet grew by."""
    new_rows = max(0, row + 1 - len(rows))
    rows.extend([] for _ in range(new_rows))
    new_cells = max(0, column + 1 - len(rows[row]))
    rows[row].extend([""] * new_cells)
    rows[row][column] = text
    return new_rows + new_cells


def _faults(content: bytes) -> Iterator[Fault]:
    if content.startswith(b"PK"):
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            if "content.xml" in archive.namelist():
                yield from _ods_faults(archive.read("content.xml"))
            elif "xl/workbook.xml" in archive.namelist():
                yield from _xlsx_faults(archive)


def _xlsx_faults(archive: zipfile.ZipFile) -> Iterator[Fault]:
    book = ElementTree.fromstring(archive.read("xl/workbook.xml"))
    links = ElementTree.fromstring(archive.read("xl/_rels/workbook.xml.rels"))
    targets = {link.get("Id"): link.get("Target", "").removeprefix("/").removeprefix("xl/") for link in links}
    formulas = []
    for sheet in book.iterfind(".//{*}sheet"):
        link = next(value for name, value in sheet.items() if name.endswith("}id"))
        path, name = f"xl/{targets.get(link)}", sheet.get("name", "")
        xml = archive.read(path) if path in archive.namelist() else b""
        if not re.search(rb"""[<:]f[ >]|t=["']e["']""", xml):
            continue
        for row, column, cell in _xlsx_cells(xml):
            value = cell.findtext("{*}v")
            if cell.get("t") == "e":
                yield name, row, column, value or NO_RESULT
            elif cell.find("{*}f") is not None and cell.get("t") not in ("str", "inlineStr"):
                formulas.append((name, row, column, value))
    # XlsxWriter stores 0 for every formula, and asks for all to be calculated when the file is opened.
    uncalculated = book.find("{*}calcPr[@fullCalcOnLoad]") is not None and all(
        value in (None, "", "0") for *_, value in formulas
    )
    yield from (
        (name, row, column, NO_RESULT) for name, row, column, value in formulas if uncalculated or not value
    )


def _xlsx_cells(xml: bytes) -> Iterator[tuple[int, int, ElementTree.Element]]:
    """A row or cell without an address follows the one before."""
    row = -1
    for _, element in ElementTree.iterparse(io.BytesIO(xml)):
        if element.tag.endswith("}row"):
            row, column = int(element.get("r", row + 2)) - 1, -1
            for cell in element.iterfind("{*}c"):
                letters = cell.get("r", "").rstrip("0123456789")[::-1]
                place = sum((ord(letter) - ord("A") + 1) * 26**i for i, letter in enumerate(letters))
                column = place - 1 if letters else column + 1
                yield row, column, cell
            element.clear()


def _ods_faults(xml: bytes) -> Iterator[Fault]:
    if b"formula=" not in xml:
        return
    name, row = "", 0
    for event, element in ElementTree.iterparse(io.BytesIO(xml), ("start", "end")):
        if event == "start" and element.tag == f"{_ODS_TABLE}table":
            name, row = element.get(f"{_ODS_TABLE}name", ""), 0
        elif event == "end" and element.tag == f"{_ODS_TABLE}table-row":
            column = 0
            for cell in element:
                kinds = {value for key, value in cell.items() if key.endswith("}value-type")}
                text = "".join(cell.itertext())
                if cell.get(f"{_ODS_TABLE}formula") and ("error" in kinds or not (kinds or len(cell))):
                    yield (
                        name,
                        row,
                        column,
                        text if text.startswith("#") else "#ERROR!" if text else NO_RESULT,
                    )
                column += int(cell.get(f"{_ODS_TABLE}number-columns-repeated", 1))
            row += int(element.get(f"{_ODS_TABLE}number-rows-repeated", 1))
            element.clear()


if __name__ == "__main__":
    main(int(sys.argv[1]), json.loads(sys.argv[2]))
