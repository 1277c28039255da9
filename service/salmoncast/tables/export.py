"""A series as CSV that the reader gives back exactly."""

from collections.abc import Sequence

from salmoncast.domain.series import Observation


def series_csv(name: str, observations: Sequence[Observation]) -> str:
    """A long table. No field needs quoting: names, ages and numbers hold no commas or quotes."""
    dated = any(row.date for row in observations)
    lines = ["series,date,value,se" if dated else "series,year,age,value,se"]
    for row in observations:
        when = str(row.date) if dated else f"{row.year},{row.age or ''}"
        lines.append(f"{name},{when},{_number(row.value)},{_number(row.se)}")
    return "\n".join(lines) + "\n"


def _number(value: float | None) -> str:
    return "" if value is None else repr(float(value)).removesuffix(".0")
