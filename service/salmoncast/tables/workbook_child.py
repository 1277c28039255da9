"""A script: reads a workbook on standard input, and writes its cells as JSON. It imports nothing of ours."""

import contextlib
import datetime as dt
import io
import json
import sys

from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

MEMORY = 512 * 2**20


def main(most_cells: int) -> None:
    with contextlib.suppress(ImportError, ValueError):  # not every system can
        import resource

        resource.setrlimit(resource.RLIMIT_AS, (MEMORY, MEMORY))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
    workbook = CalamineWorkbook.from_filelike(io.BytesIO(sys.stdin.buffer.read()))
    sheets, hidden = [], []
    for about in workbook.sheets_metadata:
        if about.visible != SheetVisibleEnum.Visible:
            hidden.append(about.name)
        elif about.typ == SheetTypeEnum.WorkSheet:
            sheet = workbook.get_sheet_by_name(about.name)
            if sheet.end:
                most_cells -= (sheet.end[0] + 1) * (sheet.end[1] + 1)
                if most_cells < 0:
                    raise MemoryError
                rows = sheet.to_python(skip_empty_area=False)
                sheets.append((about.name, [[_plain(cell) for cell in row] for row in rows]))
    sys.stdout.write(json.dumps({"sheets": sheets, "hidden": hidden}))


def _plain(cell: object) -> object:
    if isinstance(cell, dt.date):
        return [cell.year, cell.month, cell.day]
    return cell if type(cell) in (int, float) else str(cell)[:300]


if __name__ == "__main__":
    main(int(sys.argv[1]))
