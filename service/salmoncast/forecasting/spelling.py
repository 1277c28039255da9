"""Gives each series its owner's spelling in the words that people read. Stored names are in lower case."""

from collections.abc import Iterable

from salmoncast.domain.history import History
from salmoncast.domain.model import Model
from salmoncast.domain.results.result import ForecastResult
from salmoncast.domain.wording.words import respelled


def respell(result: ForecastResult, model: Model, history: History) -> None:
    read = model.inputs().required | model.inputs().optional
    titles = result.series_titles = {name: title for name, title in history.titles.items() if name in read}
    if not titles:
        return

    def each(records: Iterable[object], field: str, source: str | None = None) -> None:
        """A `field` that is empty is filled from `source`, if a name in that has a title."""
        for record in records:
            text = getattr(record, field) or (source and getattr(record, source))
            if text and (new := respelled(text, titles)) != text:
                setattr(record, field, new)

    each([*result.members, *result.parameters], "title", "name")
    each(result.fits, "predictor_title", "predictor")
    if workings := result.workings:
        terms = [
            one for equation in workings.equations for one in equation.coefficients if one.kind == "term"
        ]
        each(
            [*workings.ages, *terms, *(one for choice in workings.choices for one in choice.candidates)],
            "name",
        )
        each(workings.equations, "text")
        each(workings.equations, "candidate")
        each(workings.choices, "within")
    # A sentence may use a series' name as a plain word, so there only its capitals are put back.
    capitals = {name: title for name, title in titles.items() if title.lower() == name and not name.isalpha()}
    for notice in result.notices:
        notice.plain = respelled(notice.plain, capitals)
