"""Text whose columns are lined up with spaces, as climate indices and printed reports are."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import islice, pairwise
from typing import NamedTuple

from salmoncast.domain.errors import InvalidInput, TooLarge
from salmoncast.tables.cells import Cells, Grid, clean
from salmoncast.tables.limits import MAX_CELLS, MAX_COLUMNS
from salmoncast.tables.spelling.dates import is_time
from salmoncast.tables.spelling.numbers import is_dash, is_number, is_unknown

HEADER_LINES = 2
"""A line of headings, and one of units."""
FULL_SHARE = 0.1
"""The widest lines give the table's width, unless they are rarer than this beside the commonest."""
# A wide negative number may touch its neighbour, as in `0.60-999.00`.
_WORD = re.compile(r'"[^"]*"|-?[0-9]+\.[0-9]+(?=-[0-9]+\.)|\S+')
_HEADS_TIME = re.compile(r"(?i)y(?:ea)?r|yyyy|date|day|time|brood|seas|\bby\b|\bjan|\bage")
_RULE = re.compile(r"[-=_+| ]*")


class _Word(NamedTuple):
    text: str
    start: int
    end: int


def split_aligned(text: str) -> Grid:
    """A line that is neither data nor the header above it stays whole, in one cell."""
    lines = [line.expandtabs() for line in text.splitlines()]
    data, cells = {}, 0
    for number, line in enumerate(lines):
        if words := _data_words(line):
            data[number], cells = words, cells + len(words)
        if cells > MAX_CELLS:
            raise TooLarge(f"The file has over {MAX_CELLS:,} cells. Split it.")
    rows: list[Cells] = [() if _RULE.fullmatch(line) else (clean(line),) for line in lines]
    if not data:
        return Grid(None, rows, " ")
    widths = Counter(map(len, data.values()))
    width = max(width for width, lines in widths.items() if lines >= FULL_SHARE * max(widths.values()))
    full = [number for number, words in data.items() if len(words) == width]
    spans = _spans([data[number] for number in full])
    first = min(number for number, words in data.items() if not _is_span_of_years(words, width))
    for number, words in data.items():
        if number >= first:
            rows[number] = _placed(words, width, spans, number, last=number > full[-1])
    above = (number for number in range(first - 1, -1, -1) if rows[number])
    for number in islice(above, HEADER_LINES):
        if number not in data and (
            _HEADS_TIME.search(lines[number]) or _HEADS_TIME.search(lines[number - 1])
        ):
            rows[number] = _headings(lines[number], width, spans) or rows[number]
    return Grid(None, rows, " ")


def _words(line: str) -> list[_Word]:
    found = islice(_WORD.finditer(line), MAX_COLUMNS + 1)
    return [_Word(clean(word[0].strip('"')), *word.span()) for word in found]


def _is_value(word: _Word) -> bool:
    return is_number(word.text.rstrip("%")) or is_unknown(word.text) or is_dash(word.text)


def _is_name(word: _Word) -> bool:
    return word.text[:1].isalpha() and not _is_value(word)


def _data_words(line: str) -> list[_Word]:
    """None unless the line has a year or date, and ends in a value. A name of several words is one."""
    words: list[_Word] = []
    for word in [] if line.lstrip().startswith("#") else _words(line):
        if words and word.start == words[-1].end + 1 and _is_name(word) and _is_name(words[-1]):
            word = _Word(f"{words[-1].text} {word.text}", words.pop().start, word.end)
        words.append(word)
    values = sum(_is_value(word) or is_time(word.text) for word in words)
    dated = any(is_time(word.text) for word in words[:3])
    headed = len(words) > 2 and not _is_value(words[0]) and all(is_time(word.text) for word in words[1:])
    return words if len(words) > 1 and dated and not headed and values > max(1, len(words) / 2) else []


def _is_span_of_years(words: Sequence[_Word], width: int) -> bool:
    """NOAA's monthly files begin with their first and last year."""
    return width > len(words) == 2 and all(is_time(word.text) for word in words)


def _spans(rows: Sequence[Sequence[_Word]]) -> list[range]:
    """Where each column stands on the line; none if the columns do not line up."""
    spans = [
        range(min(word.start for word in column), max(word.end for word in column))
        for column in zip(*rows, strict=True)
    ]
    return spans if all(left.stop <= right.start for left, right in pairwise(spans)) else []


def _under(word: _Word, spans: Sequence[range]) -> int:
    """The column that the word overlaps most, or else the nearest."""
    return max(
        range(len(spans)), key=lambda i: min(word.end, spans[i].stop) - max(word.start, spans[i].start)
    )


def _placed(words: Sequence[_Word], width: int, spans: Sequence[range], number: int, last: bool) -> Cells:
    """A short line has gaps, and only its spacing can say where."""
    packed = all(right.start - left.end <= 1 for left, right in pairwise(words))
    if len(words) >= width or (last and (packed or not spans)):
        return tuple(word.text for word in words)
    places = {_under(word, spans): word.text for word in words} if spans and not packed else {}
    if len(places) < len(words):
        raise InvalidInput(
            f"Row {number + 1} has {len(words)} values where others have {width}, and its spacing does not "
            "show which are missing. Write NA for each."
        )
    return tuple(places.get(index, "") for index in range(width))


def _headings(line: str, width: int, spans: Sequence[range]) -> Cells | None:
    line = re.sub(r"^(\s*)[#%]", r"\1 ", line)
    words = _words(line)
    if len(words) == width:
        return tuple(word.text for word in words)
    if len(phrases := re.split(r" {2,}", line.strip())) == width:
        return tuple(map(clean, phrases))
    if len(aged := re.findall(r"(?i)(?:age|brood|return|run|total) \S+|\S+", line)) == width:
        return tuple(map(clean, aged))
    if len(phrases) > width:
        raise InvalidInput(
            f"The header has {len(phrases)} columns, but no row has over {width} values. Write NA for each "
            "gap."
        )
    if not spans or len(phrases) < 2:
        return None
    headings = [""] * width
    for word in words:
        headings[_under(word, spans)] += f" {word.text}"
    return tuple(map(clean, headings))
