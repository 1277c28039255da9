"""What a series counts, and the word for it."""

from typing import Literal

from salmoncast.domain.series import HARVEST, RETURNS, SPAWNERS

Measure = Literal["run", "terminal_run", "escapement", "harvest", "index"]
MEASURES_HELP = (
    "`run` (catch plus escapement), `terminal_run` (what reaches the river), `escapement`, `harvest` or "
    "`index`."
)
FISHABLE: frozenset[Measure] = frozenset({"run", "terminal_run"})
"""The measures that a catch can still be taken from."""

_OF_COUNTS: dict[str, Measure] = {SPAWNERS: "escapement", HARVEST: "harvest"}


def measure_of(series: str, stock_measure: Measure) -> Measure:
    """A stock's measure describes its returns. Any other series goes by its name."""
    return stock_measure if series == RETURNS else _OF_COUNTS.get(series, "index")


def noun(measure: Measure) -> str:
    """As in "the 2026 terminal run"."""
    return measure.replace("_", " ")
