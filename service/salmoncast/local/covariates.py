"""Series that come from beside the stock's own file, and their place in a model."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from salmoncast.domain.errors import Ambiguous, InvalidInput, SalmoncastError
from salmoncast.domain.history import History
from salmoncast.domain.model import Options
from salmoncast.domain.series import COUNTS, RETURNS, DailySeries, Observation, SeriesName
from salmoncast.domain.wording.validation import validated
from salmoncast.local.sources import Source, content_of, path_of
from salmoncast.tables import Reading, ReadOptions, read_covariate, read_table

Values = Source | Mapping[Any, float | None]
Covariates = Source | Mapping[str, Values] | Sequence[Source | tuple[str, Values]]
Timing = str | Mapping[str, str]
TIMINGS = ("first_ocean_year", "brood_year", "return_year-1", "prelagged")
CALENDAR_YEAR = {"start": 1, "count": 12}
NO_NAMES = frozenset({RETURNS, "value", "monthly", "daily"})
"""What the reader calls a column whose heading does not say what it holds."""
SHARED_HINTS = {"date_order", "season_year", "missing"}
_TIMING = re.compile(r"(return_year|brood_year|first_ocean_year|prelagged)([+-]\d+)?")


class _Named(Options):
    name: SeriesName


@dataclass
class Extra:
    """What the covariates' sources held."""

    series: dict[str, list[Observation]] = field(default_factory=dict)
    warnings: list[str] = field(default_factory=list)
    titles: dict[str, str] = field(default_factory=dict)


def read_covariates(given: Covariates | None, taken: Mapping[str, object], hints: ReadOptions) -> Extra:
    """`taken` holds the series of the stock's own file. Of its `hints`, those on dates and codes apply."""
    extra, shared = Extra(), ReadOptions(**hints.model_dump(include=SHARED_HINTS))
    for name, source in _named(given):
        path = path_of(source)
        called = name or (path.name if path else "data frame")
        try:
            content, options = content_of(source, shared)
            for one in [validated(_Named, {"name": name}).name] if name else _names(content, options, path):
                if one in {*taken, *extra.series, RETURNS}:
                    raise InvalidInput(f"The name {one!r} is taken. Give it another.")
                reading = _read(content, one, options)
                extra.series[one] = reading.series[one]
                extra.titles |= {one: name} if name else reading.report.titles
                extra.warnings += [f"Covariate {called}: {warning}" for warning in reading.report.warnings]
        except SalmoncastError as error:
            raise InvalidInput(f"Covariate {called}: {error}") from None
    return Extra(extra.series, list(dict.fromkeys(extra.warnings)), extra.titles)


def covariate_paths(given: Covariates | None) -> list[Path]:
    return [path for _, source in _named(given) if (path := path_of(source))]


def timed(timing: Timing | None, names: Sequence[str], history: History) -> list[dict[str, object]]:
    """As a model's `covariates`. One timing is for all of `names`. A dated series gives its yearly mean."""
    if timing is None:
        return []
    if isinstance(timing, str) and not names:
        raise InvalidInput(
            "timing: there is no covariate for it. Give one, or name the series that it is for."
        )
    found = []
    for name, text in (timing if isinstance(timing, Mapping) else dict.fromkeys(names, timing)).items():
        if not (parts := _TIMING.fullmatch(str(text))):
            raise InvalidInput(
                f"timing: {text!r} is not one of {', '.join(TIMINGS)}. Any but the last may end in a number "
                "of years, as in brood_year+1."
            )
        dated = isinstance(history.series.get(name.lower()), DailySeries)
        found.append(
            {"series": name, "timing": parts[1], "offset": int(parts[2] or 0)}
            | ({"months": CALENDAR_YEAR} if dated else {})
        )
    return found


def _named(given: Covariates | None) -> list[tuple[str | None, Values]]:
    if given is None:
        return []
    if isinstance(given, Mapping):
        return list(given.items())
    items = given if isinstance(given, list | tuple) else [given]
    return [item if isinstance(item, tuple) else (None, item) for item in items]


def _names(content: bytes, options: ReadOptions, path: Path | None) -> list[str]:
    """Series go by their headings, or else by the name of their file."""
    # A bare column of anomalies is no table of fish. Any real fault is raised when the series is read.
    with suppress(InvalidInput):
        names = list(read_table(content, options).series)
        if NO_NAMES.isdisjoint(names):
            return names
    if path is None:
        raise InvalidInput('Its columns do not name a series. Pass it as {"name": frame}.')
    return [validated(_Named, {"name": re.sub(r"[^a-z0-9]+", "_", path.stem.lower()).strip("_")}).name]


def _read(content: bytes, name: str, options: ReadOptions) -> Reading:
    if name in COUNTS and name in (fish := read_table(content, options)).series:
        return fish  # scaled by the unit that its heading states, as a covariate is not
    try:
        return read_covariate(content, name, options)
    except Ambiguous as error:
        if error.parameter != "series":
            raise
        listed = ", ".join(error.choices)
        raise InvalidInput(f"It holds several series. Name it as one of them: {listed}.") from None
