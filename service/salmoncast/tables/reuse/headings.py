"""Compares the headings that a mapping was made for with a file's, and follows those that have moved."""

from collections import defaultdict
from dataclasses import dataclass

from salmoncast.domain.errors import InvalidInput
from salmoncast.tables.cells import Grid, column_at, letter
from salmoncast.tables.mapping import MappedColumn, Mapping
from salmoncast.tables.notes import a_few
from salmoncast.tables.shape.cut import header_texts, headings_of
from salmoncast.tables.spelling.years import heads_a_year, without_prefix

Headings = dict[str, str]
"""By a column's letters or a row's number."""


@dataclass(frozen=True)
class Difference:
    old: Headings
    new: Headings
    kept: dict[str, str]
    """Where each old heading now is."""

    @classmethod
    def between(cls, old: Headings, new: Headings) -> "Difference":
        """A heading that comes twice is matched in order."""
        places = defaultdict(list)
        for source, text in new.items():
            places[source.isdigit(), text.casefold()].append(source)
        kept = {}
        for source in sorted(old, key=lambda source: (len(source), source)):
            if found := places[source.isdigit(), old[source].casefold()]:
                kept[source] = found.pop(0)
        return cls(old, new, kept)

    @property
    def gone(self) -> list[str]:
        return [source for source in self.old if source not in self.kept]

    @property
    def added(self) -> list[str]:
        taken = set(self.kept.values())
        return [source for source in self.new if source not in taken]

    @property
    def moved(self) -> dict[str, str]:
        return {old: new for old, new in self.kept.items() if old != new}

    @property
    def renamed(self) -> list[str]:
        return [source for source in self.gone if source in self.added]

    def __str__(self) -> str:
        """How they differ. Empty if they do not."""
        renamed = self.renamed
        changes = [f"{self.old[s]!r} in {_place(s)} is now {self.new[s]!r}" for s in renamed]
        changes += [f"{self.old[s]!r} is gone" for s in self.gone if s not in renamed]
        changes += [f"{self.new[s]!r} in {_place(s)} is new" for s in self.added if s not in renamed]
        changes += [
            f"{self.old[s]!r} has moved to {_place(to)}" for s, to in self.moved.items() if not s.isdigit()
        ]
        return a_few(changes, 10)


def _place(source: str) -> str:
    return f"row {source}" if source.isdigit() else f"column {source}"


def placed(one: MappedColumn, source: str) -> MappedColumn:
    return one.model_copy(update={"row": int(source)} if source.isdigit() else {"column": source})


def follow(mapping: Mapping, grid: Grid, top: int) -> tuple[Mapping, Difference, list[MappedColumn]]:
    """The mapping with its header at `top` and each column where its heading now is; and the columns lost.

    A column that was renamed where it stands is among the lost, in case it now holds something else.
    """
    area, drop = mapping.area, top - mapping.area.top
    columns = Difference.between(
        {source: text for source, text in mapping.headings.items() if not source.isdigit()},
        header_texts(grid, top, mapping.header_rows),
    )
    shifts = sorted((column_at(old), column_at(new) - column_at(old)) for old, new in columns.kept.items())

    def moved(source: str) -> str | None:
        if source in mapping.headings:
            return columns.kept.get(source)
        # A column without a heading goes with its neighbour, if that is one of the years or days beside it.
        index = column_at(source)
        shift = next((shift for old, shift in shifts if old == index - 1), 0)
        return letter(index + shift)

    places = {one.source: moved(one.column) if one.column else one.source for one in mapping.columns}
    # The range grows with the header, as when another year is added on the right.
    grown = [column_at(source) for source in columns.added]
    reach = [column_at(place) for place in places.values() if place and not place.isdigit()]
    was_widest = all(column_at(source) <= area.right for source in columns.old)
    area = area._replace(
        left=min([area.left, *reach]),
        top=top,
        right=max([area.right, *reach, *(grown if was_widest else ())]),
        bottom=area.bottom and area.bottom + drop,
    )
    found = mapping.but(range=str(area), columns=_relisted(mapping.columns, places))
    difference = columns
    if mapping.across:
        difference = Difference.between(mapping.headings, headings_of(grid, found))
        years = str(mapping.area.top + mapping.header_rows)
        rows = {years: str(int(years) + drop)} | difference.kept
        places |= {one.source: rows.get(one.source) for one in mapping.columns if one.row}
    lost = [one for one in mapping.used if places[one.source] is None]
    return found.but(columns=_relisted(mapping.columns, places)), difference, lost


def _relisted(columns: list[MappedColumn], places: dict[str, str | None]) -> list[MappedColumn]:
    """An error goes if its values have."""
    return [
        placed(one, place).model_copy(update={"of": one.of and places.get(one.of)})
        for one in columns
        if (place := places[one.source]) and not (one.of and not places.get(one.of))
    ]


def with_new_years(mapping: Mapping, like: Mapping, difference: Difference) -> Mapping:
    """Where each year of days has a column, that of a new year is read as the latest one was."""
    latest = max((one for one in like.used if one.year), key=lambda one: one.year or "", default=None)
    taken = {one.source for one in mapping.columns}
    if latest is None:
        return mapping
    more = [
        placed(latest, source).model_copy(update={"year": without_prefix(difference.new[source])})
        for source in difference.added
        if heads_a_year(difference.new[source])
        and source not in taken
        and column_at(source) in mapping.area.columns
    ]
    return mapping.but(columns=[*mapping.columns, *more])


def fit_sent(mapping: Mapping, grid: Grid) -> tuple[Mapping, list[str]]:
    """A mapping that was sent is taken at its word, unless its headings show that columns have moved."""
    if (
        not mapping.headings
        or not mapping.header_rows
        or mapping.area.top + mapping.header_rows >= len(grid.rows)
    ):
        return mapping, []
    found, difference, lost = follow(mapping, grid, mapping.area.top)
    if not str(difference) and not difference.moved:
        return mapping, []
    lead = f"The headings differ from those that the mapping was made for: {difference or 'rows have moved'}."
    by_year = any(one.year for one in lost)
    if not difference.moved and not by_year and all(one.source in difference.renamed for one in lost):
        kept = with_new_years(found.but(columns=mapping.columns), mapping, difference)
        return kept, [f"{lead} The columns were read by their position."]
    if any(not one.year for one in lost):
        raise InvalidInput(
            f"{lead} Correct the mapping, or to read by position alone, leave out its `headings`."
        )
    return with_new_years(found, mapping, difference), [f"{lead} Each column was followed by its heading."]
