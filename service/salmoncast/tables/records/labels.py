"""What a row's own labels say: its series, and which part of a sum it is."""

import re
from collections.abc import Sequence

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import NAME_PATTERN
from salmoncast.tables.meaning import Meaning
from salmoncast.tables.meaning.counts import count_in
from salmoncast.tables.spelling.words import slug


def row_series(meaning: Meaning) -> Sequence[str | None]:
    """None throughout, unless a column names each row's series."""
    column = meaning.the("series")
    if column is None:
        return [None] * len(meaning.table.rows)
    texts = meaning.table.texts(column.index)
    names = {text: text.lower() if re.fullmatch(NAME_PATTERN, text) else slug(text) for text in texts}
    if not meaning.is_export and not meaning.is_dated and meaning.purpose == "stock":
        counts = {text: count_in(text, meaning.species, narrow=False) for text in names}
        for text, count in counts.items():
            rivals = {names[other] for other in counts if counts[other] == count}
            names[text] = count if count and len(rivals) == 1 else names[text]
    for row, text in zip(meaning.table.rows, texts, strict=True):
        if not names[text]:
            raise InvalidInput(meaning.table.fault(row, column.heading, "is not a series name"))
    return [names[text] for text in texts]


def row_parts(meaning: Meaning) -> Sequence[tuple[str, ...]]:
    """A label that stands in few rows is that of the rows below it, as merged cells leave it."""
    labels = []
    for column in meaning.having("sum_over"):
        texts = meaning.table.texts(column.index)
        merged = texts[0] != "" and texts.count("") >= len(texts) / 2
        spellings: dict[str, str] = {}
        for i in range(1, len(texts) if merged else 0):
            texts[i] = texts[i] or texts[i - 1]
        labels.append([spellings.setdefault(text.casefold(), text) for text in texts])
    return list(zip(*labels, strict=True)) if labels else [()] * len(meaning.table.rows)
