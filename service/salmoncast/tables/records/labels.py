"""What a row's own labels say: its series, and which part of a sum it is."""

from collections.abc import Sequence

from salmoncast.tables.meaning.model import Meaning


def row_series(meaning: Meaning) -> Sequence[str | None]:
    """None throughout, unless a column names each row's series."""
    return meaning.row_series or [None] * len(meaning.table.rows)


def row_parts(meaning: Meaning) -> Sequence[tuple[str, ...]]:
    """A label that stands in few rows is that of the rows below it, as merged cells leave it."""
    labels = []
    for column in meaning.having("sum_over"):
        texts = list(meaning.table.texts(column.index))
        merged = texts[0] != "" and texts.count("") >= len(texts) / 2
        spellings: dict[str, str] = {}
        for i in range(1, len(texts) if merged else 0):
            texts[i] = texts[i] or texts[i - 1]
        labels.append([spellings.setdefault(text.casefold(), text) for text in texts])
    return list(zip(*labels, strict=True)) if labels else [()] * len(meaning.table.rows)
