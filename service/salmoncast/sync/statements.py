"""Lets through only a single statement that asks for rows."""

from sqlparse import lexer, tokens

from salmoncast.domain.errors import Misconfigured
from salmoncast.sync.config import SeriesQuery

_ASK_FOR_ROWS = frozenset({"SELECT", "WITH", "VALUES", "TABLE", "CALL", "EXEC"})
_RUN_BY_MYSQL = ("/*!", "/*M!")
"""MySQL and MariaDB run the text inside a comment that opens so."""


def check_statement(query: SeriesQuery) -> None:
    """A second statement, or a block, could end the read-only transaction and begin one that writes."""
    words = [
        text.upper()
        for kind, text in lexer.tokenize(query.query)
        if text.strip() and (kind not in tokens.Comment or text.startswith(_RUN_BY_MYSQL))
    ]
    while words and words[-1] == ";":
        words.pop()
    if ";" in words:
        raise Misconfigured(
            f"The query for series {query.name!r} holds more than one statement. Sync is read-only, so "
            "give it one statement, a SELECT."
        )
    if next((word for word in words if word != "("), "") not in _ASK_FOR_ROWS:
        raise Misconfigured(
            f"The query for series {query.name!r} must begin with SELECT or WITH, since sync is read-only."
        )
