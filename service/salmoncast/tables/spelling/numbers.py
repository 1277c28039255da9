"""Numbers as people write them, and what they write in place of one."""

import math
import re
from collections.abc import Iterable, Sequence
from typing import Any

from salmoncast.domain.errors import Ambiguous
from salmoncast.tables.cells import Cell
from salmoncast.tables.options import DecimalMark

FOOTNOTE_MARK = r"(?: ?(?:\*+|\^?[a-h](?:/? ?, ?[a-h])*/?|(?:[a-z]/)+|\[\w\]|\([a-z]\)|\^\w)| [1-9]/)"
_UNKNOWN = frozenset(
    {"", ".", "..", "...", "?", "na", "n/a", "n.a.", "<na>", "nan", "nd", "n.d.", "null", "none"}
)
_DASH = re.compile("[-\u2013\u2014\u2212]")
_ERROR = re.compile(r"#(?:[A-Z][A-Z/0_-]+[!?]|N/A|NV|#+)|Err:[0-9]{3}", re.IGNORECASE)
_EXCUSE = re.compile(
    r"(?:no|not) [a-z /]+|n[./]?[scirde]\.?|unk\w*\.?|missing|unavailable|inc(?:omplete|\.)?|pending|tbd"
    r"|[-\u2013\u2014]{2,}|x+|\?+|\*+|\^?[a-h]/?|[(\[][a-z][)\]]",
    re.IGNORECASE,
)
_MARKED = re.compile(rf"(.*?[0-9)\]]){FOOTNOTE_MARK}")
GROUP_DIGITS = 3
"""After a thousands separator."""
_EITHER_WAY = re.compile(r"-?[1-9][0-9]{0,2}[.,][0-9]{3}")
_PLAIN = re.compile(r"-?[0-9]{1,20}(?:\.[0-9]+)?")
"""Nearly every number of a large file, so it is tried first."""
LONGEST_PLAIN = 15
_NINES = re.compile(r"-?9+(?:\.9+)?")


def _spelling(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"[1-9][0-9]{{0,2}}(?:[{group} '\u2019][0-9]{{3}})+|[0-9]+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][+-]?[0-9]+)?")


_SPELLINGS: dict[DecimalMark, re.Pattern[str]] = {"point": _spelling(".", ","), "comma": _spelling(",", ".")}


def is_unknown(cell: Cell) -> bool:
    """Blank, or a usual sign for it."""
    return isinstance(cell, str) and cell.lower() in _UNKNOWN


def is_dash(cell: Cell) -> bool:
    """An accountant's zero, or a biologist's unknown."""
    return isinstance(cell, str) and bool(_DASH.fullmatch(cell))


def is_error(cell: Cell) -> bool:
    """What a spreadsheet shows for a formula that failed."""
    return isinstance(cell, str) and bool(_ERROR.fullmatch(cell))


def is_excuse(cell: Cell) -> bool:
    """Words or a footnote's mark in place of a count, such as `no survey`, `NS` or `b/`."""
    return isinstance(cell, str) and bool(_EXCUSE.fullmatch(cell))


def are_plain(cells: Sequence[Any]) -> bool:
    """Whether all are blank, or whole numbers in bare digits."""
    try:
        digits = "".join(cells)
    except TypeError:
        return False
    return digits.isascii() and digits.isdigit() and max(map(len, cells)) <= LONGEST_PLAIN


def lacks_value(cell: Cell) -> bool:
    if not isinstance(cell, str) or cell[:1].isdigit():
        return False
    return is_unknown(cell) or is_dash(cell) or is_error(cell) or is_excuse(cell)


def is_number(cell: Cell) -> bool:
    if not isinstance(cell, str):
        return isinstance(cell, float)
    if (cell.isdigit() and cell.isascii()) or _PLAIN.fullmatch(cell):
        return True
    text = _bare(cell)
    return bool(_SPELLINGS["point"].fullmatch(text) or _SPELLINGS["comma"].fullmatch(text))


def parse_number(cell: Cell, decimal: DecimalMark) -> float:
    """Round brackets make a negative, as in accounts. Square ones mark a preliminary figure."""
    if isinstance(cell, str) and _PLAIN.fullmatch(cell) and (decimal == "point" or "." not in cell):
        return float(cell)
    if not isinstance(cell, float):
        text = _bare(str(cell))
        if not _SPELLINGS[decimal].fullmatch(text):
            raise ValueError("is not a number")
        if decimal == "comma":
            text = text.replace(".", "").replace(",", ".")
        cell = float(text if text.isdigit() else re.sub("[, '\u2019]", "", text))
    if not math.isfinite(cell):
        raise ValueError("is not a finite number")
    return cell


def nines_in(value: float) -> int:
    """How many digits a number such as -999 or 99.99 has; 0 if any is not a nine."""
    text = f"{value:.7g}"
    return text.count("9") if _NINES.fullmatch(text) else 0


def without_percent(cell: Cell) -> Cell:
    return cell.rstrip("% ") if isinstance(cell, str) else cell


def reads_either_way(cell: Cell) -> bool:
    """Whether its one mark could be a decimal mark or a thousands separator, as in `1,234`."""
    return isinstance(cell, str) and bool(_EITHER_WAY.fullmatch(_bare(cell)))


def decimals_in(cell: Cell, decimal: DecimalMark) -> str:
    """What a number has after its decimal mark, as it was written."""
    mark = "." if decimal == "point" else ","
    if not isinstance(cell, str) or mark not in cell:
        return ""
    text = _bare(cell)
    return text.partition(mark)[2] if _SPELLINGS[decimal].fullmatch(text) else ""


def usual_mark(delimiter: str | None) -> DecimalMark:
    """Spreadsheets write semicolons between cells where the comma is the decimal mark."""
    return "comma" if delimiter == ";" else "point"


def decimal_mark(cells: Iterable[Cell], delimiter: str | None) -> DecimalMark:
    """Which mark the file's numbers use, from those that can be read only one way."""
    written = [cell for cell in cells if isinstance(cell, str)]
    if "." not in (joined := "".join(written)) and "," not in joined:
        return "point"
    bare = {cell: _bare(cell) for cell in set(written)}
    texts = [bare[cell] for cell in written]
    marked = [text for text in texts if "." in text or "," in text]
    votes = {mark: sum(bool(form.fullmatch(text)) for text in marked) for mark, form in _SPELLINGS.items()}
    doubtful = [text for text in marked if _EITHER_WAY.fullmatch(text)]
    if votes["point"] != votes["comma"] or not doubtful:
        return "comma" if votes["comma"] > votes["point"] else "point"
    marks = {text[-4] for text in doubtful}
    if delimiter in (",", " ") or (marks == {","} and delimiter != ";"):
        return "point"
    # Three digits after every mark, beside whole numbers that are all too small to need one: it groups.
    plain = [int(text) for text in texts if text.isascii() and text.isdigit()]
    if len(marks) == 1 and len(doubtful) >= 5 and plain and max(plain) < 1000:
        return "point" if marks == {","} else "comma"
    raise Ambiguous(
        f"A number such as {doubtful[0]} could have a decimal mark or a thousands separator. "
        "Set `decimal` to `point` or `comma`.",
        "decimal",
        list(_SPELLINGS),
    )


def _bare(text: str) -> str:
    if text[:1].isdigit() and text[-1].isdigit() and "^" not in text:
        return text
    marked = _MARKED.fullmatch(text)
    text = (marked[1] if marked else text).strip("* '").replace("\u2212", "-")
    if text[:1] + text[-1:] == "[]":
        return text[1:-1]
    return f"-{text[1:-1]}" if text[:1] + text[-1:] == "()" else text
