"""A number with its noun, for the sentences of the file reader, the models and the reports."""


def number_of(count: int, noun: str) -> str:
    """As `1 year` or `1,200 rows`."""
    return f"{count:,} {noun}{'' if count == 1 else 's'}"
