"""Numbers and years, as people write them. A cell that is neither raises ValueError."""

import math
import re
from collections.abc import Iterable

from salmoncast.domain.errors import Ambiguous
from salmoncast.domain.series import FIRST_YEAR, LAST_YEAR
from salmoncast.tables.options import DecimalMark
from salmoncast.tables.sheet import Cell, as_text

UNKNOWN = frozenset(
    {"", ".", "..", "...", "?", "na", "n/a", "n.a.", "#n/a", "nan", "nd", "n.d.", "null", "none"}
)
_DASHES = frozenset({"-", "\u2013", "\u2014", "\u2212"})
_YEAR = re.compile(r"([0-9])[., ]?([0-9]{3})(?:[.,]0+)?(?: ?(?:\*+|[a-h](?:, ?[a-h])*/?|\[\w\]|\(\w\)))?")
_EITHER_WAY = re.compile(r"-?[1-9][0-9]{0,2}[.,][0-9]{3}")


def _spelling(decimal: str, group: str) -> re.Pattern[str]:
    whole = rf"[1-9][0-9]{{0,2}}(?:[{group} '\u2019][0-9]{{3}})+|[0-9]+"
    return re.compile(rf"[+-]?(?:(?:{whole})(?:[{decimal}][0-9]*)?|[{decimal}][0-9]+)(?:[eE][+-]?[0-9]+)?")


_SPELLINGS: dict[DecimalMark, re.Pattern[str]] = {"point": _spelling(".", ","), "comma": _spelling(",", ".")}


def is_unknown(cell: Cell) -> bool:
    return isinstance(cell, str) and cell.lower() in UNKNOWN


def is_number(cell: Cell) -> bool:
    return isinstance(cell, float) or any(form.fullmatch(_bare(str(cell))) for form in _SPELLINGS.values())


def parse_number(cell: Cell, decimal: DecimalMark) -> float | None:
    """None for an unknown value. An accountant's dash is zero, and brackets make a negative."""
    if is_unknown(cell):
        return None
    if cell in _DASHES:
        return 0.0
    if not isinstance(cell, float):
        text = _bare(str(cell))
        if not _SPELLINGS[decimal].fullmatch(text):
            raise ValueError("is not a number")
        cell = float(
            re.sub(
                r"[, '\u2019]", "", text if decimal == "point" else text.replace(".", "").replace(",", ".")
            )
        )
    if not math.isfinite(cell):
        raise ValueError("is not a finite number")
    return cell


def parse_year(cell: Cell) -> int:
    """It may have a thousands separator, and a footnote mark."""
    match = _YEAR.fullmatch(as_text(cell))
    year = int(match[1] + match[2]) if match else 0
    if not FIRST_YEAR <= year <= LAST_YEAR:
        raise ValueError(f"is not a year from {FIRST_YEAR} to {LAST_YEAR}")
    return year


def decimal_mark(cells: Iterable[Cell], delimiter: str | None) -> DecimalMark:
    """Which mark the file's numbers use, from those that can be read only one way."""
    texts = [_bare(cell) for cell in cells if isinstance(cell, str)]
    marked = [text for text in texts if "." in text or "," in text]
    votes = {mark: sum(bool(form.fullmatch(text)) for text in marked) for mark, form in _SPELLINGS.items()}
    doubtful = [text for text in marked if _EITHER_WAY.fullmatch(text)]
    if votes["point"] != votes["comma"] or not doubtful:
        return "comma" if votes["comma"] > votes["point"] else "point"
    marks = {text[-4] for text in doubtful}
    if delimiter == "," or (marks == {","} and delimiter != ";"):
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
    text = text.rstrip("* ").replace("\u2212", "-")
    return f"-{text[1:-1]}" if text.startswith("(") and text.endswith(")") else text
