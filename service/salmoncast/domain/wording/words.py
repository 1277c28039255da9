"""Text that has two readers: a program, which knows the API's names, and a person, who does not."""

import calendar
import re
import string
from collections.abc import Callable, Iterable, Mapping, Sequence
from itertools import groupby
from typing import Any, Self

from salmoncast.domain.wording.plurals import number_of

FIELD = re.compile(r"`([^`]*)`")
"""Backticks mark a name of the API in a message."""

_OPTION_NAMES = {
    "blend": "blended with",
    "catch": "daily catch",
    "common_years": "same years for every age",
    "counts_run": "counts the fish that are forecast",
    "cycle": "years between those averaged",
    "date": "last day used",
    "prior": "preseason method",
    "travel_days": "days from the fishery to the count",
    "value": "this season's indicator",
    "years": "years averaged",
}
_SERIES_OPTIONS = frozenset({"blend", "catch", "indicator", "preseason", "series"})
"""These hold the name of a series, which stays as its owner wrote it."""
_CHOICES = {
    "ar1": "carried over from year to year",
    "iid": "independent",
    "larkin": "Larkin",
    "pooled": "all younger ages of the brood",
    "previous": "the brood one year younger",
    "ricker": "Ricker",
    "ricker3": "three-parameter Ricker",
}


class Worded(str):
    """As a string it is the API's wording. `plain` is the same for a page or a memo."""

    plain: str

    def __new__(cls, text: str, plain: str | None = None) -> Self:
        worded = super().__new__(cls, text)
        worded.plain = text if plain is None else plain
        return worded


def plain(value: object) -> str:
    """The wording for a person, of text or of an error."""
    if isinstance(value, Exception) and value.args:
        value = value.args[0]
    own: str | None = getattr(value, "plain", None)
    return unmarked(str(value)) if own is None else own


def wording_of(value: object) -> Worded:
    """Both wordings of an error, to keep as text."""
    return Worded(str(value), plain(value))


def unmarked(text: str) -> str:
    return FIELD.sub(lambda found: f"“{spaced(found[1])}”", text) if "`" in text else text


def with_flags(text: str, flags: Mapping[str, str] | None) -> str:
    """An error's marked fields, as a command's options where it has them."""
    return FIELD.sub(lambda found: (flags or {}).get(found[1], found[0]), text)


def worded(template: str, for_people: str | None = None, /, **values: object) -> Worded:
    """Fill in a template for both readers. People get `for_people`, where they need other words.

    Besides Python's own formats, `{n:size}` is whole fish or three digits of a small number, `{items:list}`
    joins with commas, and `{n:of year}` is "1 year" or "3 years".
    """
    return Worded(for_programs(template, values), _FOR_PEOPLE.vformat(for_people or template, (), values))


def for_programs(template: str, values: Mapping[str, object]) -> str:
    return _FOR_PROGRAMS.vformat(template, (), values)


def joined(separator: str, items: Sequence[str]) -> Worded:
    return Worded(separator.join(items), separator.join(map(plain, items)))


def respelled(text: str, titles: Mapping[str, str]) -> str:
    """With each series that has one of the `titles` called by it."""
    if not titles:
        return text
    names = "|".join(map(re.escape, sorted(titles, key=len, reverse=True)))
    return re.sub(rf"(?<![\w.-])({names})(?![\w-]|\.\w)", lambda found: titles[found[1]], text)


def figure(value: float) -> str:
    """Whole fish, or three digits of a small number."""
    return f"{value:,.0f}" if abs(value) >= 100 else f"{value:.3g}"


def listed(items: Sequence[str], most: int | None = None, joiner: str = "and") -> str:
    """As in "a, b and c". Those beyond the `most` are only counted."""
    if most is not None and len(items) > most:
        items = [*items[:most], f"{len(items) - most:,} more"]
    return "".join(items) if len(items) < 2 else f"{', '.join(items[:-1])} {joiner} {items[-1]}"


def year_spans(years: Sequence[int]) -> str:
    """As in "1990 to 1994 and 1998"."""
    spans = []
    for _, group in groupby(enumerate(sorted(years)), lambda pair: pair[1] - pair[0]):
        span = [str(year) for _, year in group]
        spans += span if len(span) < 3 else [f"{span[0]} to {span[-1]}"]
    return listed(spans)


def capital(text: str) -> str:
    return text[:1].upper() + text[1:]


def spaced(name: str) -> str:
    return name.replace("_", " ")


def setting(option: str, value: object) -> str:
    """One option of a model, as "name: value"."""
    said = value if option in _SERIES_OPTIONS else _value(value)
    return f"{_OPTION_NAMES.get(option, spaced(option))}: {said}"


def _value(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, str) and (month_day := re.fullmatch(r"(\d\d)-(\d\d)", value)):
        return f"{calendar.month_name[int(month_day[1])]} {int(month_day[2])}"
    if isinstance(value, str):
        return _CHOICES.get(value, spaced(value))
    if isinstance(value, list | tuple):
        return listed([_value(item) for item in value]) or "none"
    if hasattr(value, "label"):
        return plain(value.label)
    if isinstance(value, Iterable):  # a mapping, or options without a label
        return listed([f"{spaced(key)} {_value(item)}" for key, item in dict(value).items() if item])
    return f"{value:.10g}" if isinstance(value, float) else str(value)


class _Formatter(string.Formatter):
    def __init__(self, word: Callable[[object], str]) -> None:
        self._word = word

    def format_field(self, value: Any, format_spec: str) -> str:
        if format_spec == "size":
            return figure(value)
        if format_spec == "list":
            return ", ".join(map(self._word, value))
        if format_spec.startswith("of "):
            return number_of(value, format_spec.removeprefix("of "))
        return format(value, format_spec) if format_spec else self._word(value)


_FOR_PROGRAMS, _FOR_PEOPLE = _Formatter(str), _Formatter(plain)
