"""Picks, from the mappings saved with a stock, the one for a file, and fits it to what has changed."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import NamedTuple

from salmoncast.domain.errors import InvalidInput
from salmoncast.tables.cells import Grid, at, column_at, filled, line_of
from salmoncast.tables.grid.book import Book
from salmoncast.tables.limits import LONGEST_NAME
from salmoncast.tables.mapping import VALUE_ROLES, MappedColumn, Mapping
from salmoncast.tables.notes import a_few
from salmoncast.tables.reuse.headings import Difference, follow, with_new_years
from salmoncast.tables.shape.cut import header_texts, role_of
from salmoncast.tables.shape.header import SEARCHED_ROWS
from salmoncast.tables.spelling.headings import TIME_ROLES
from salmoncast.tables.spelling.numbers import is_number
from salmoncast.tables.spelling.years import heads_a_year

LEAST_SHARED = 0.5
"""A file that has fewer of a mapping's headings, apart from those of its years, is of another kind."""


class Saved(NamedTuple):
    mapping: Mapping
    called: str
    """As in `the mapping saved from broods.csv on 2025-11-03`."""


@dataclass(frozen=True)
class Match:
    """A saved mapping, and the header in a file that is most like its own."""

    saved: Saved
    grid: Grid
    top: int
    difference: Difference
    rivals: tuple[str, ...] = ()
    """Other sheets that match as well."""

    @property
    def likeness(self) -> tuple[float, int]:
        mapping, difference = self.saved.mapping, self.difference
        times = {one.source for one in mapping.columns if role_of(one) in TIME_ROLES}
        telling = [source for source in difference.old if source not in times] or list(difference.old)
        shared = sum(source in difference.kept for source in telling) / len(telling) if telling else 1
        return shared, len(difference.kept) - len(difference.added)

    @property
    def fits(self) -> bool:
        return self.likeness[0] >= LEAST_SHARED


def best_match(book: Book, saved: Sequence[Saved]) -> Match | None:
    """Of equals, the first."""
    matches = [match for one in saved if (match := _locate(book, one))]
    return max(matches, key=lambda m: (m.likeness, m.grid.name == m.saved.mapping.sheet), default=None)


def _locate(book: Book, saved: Saved) -> Match | None:
    mapping, own = saved.mapping, book.sheet(saved.mapping.sheet)
    usual = (
        [book.split_at(mapping.separator)] if book.is_text and mapping.separator not in (None, " ") else []
    )
    matches = [match for grid in usual for match in _matches(saved, grid) if match.fits]
    matches = matches or [match for grid in book.grids() for match in _matches(saved, grid)]
    if not matches:
        return None
    best = max(matches, key=lambda match: (match.fits and match.grid is own, match.likeness))
    rivals = (m.grid.name for m in matches if m.likeness >= best.likeness and m.grid is not best.grid)
    return replace(best, rivals=tuple(dict.fromkeys(filter(None, rivals))))


def _matches(saved: Saved, grid: Grid) -> Iterator[Match]:
    mapping = saved.mapping
    if not mapping.header_rows:
        if (top := _first_bare_row(mapping, grid)) is not None:
            yield Match(saved, grid, top, Difference({}, {}, {}))
        return
    old = {source: text for source, text in mapping.headings.items() if not source.isdigit()}
    wanted = {text.casefold() for text in old.values()}
    for top in _tops(mapping, grid):
        texts = header_texts(grid, top, mapping.header_rows)
        if mapping.across:
            if sum(map(heads_a_year, texts.values())) > max(1, len(texts) / 2):
                with suppress(InvalidInput):
                    yield Match(saved, grid, top, follow(mapping, grid, top)[1])
                    return
        elif not wanted.isdisjoint(map(str.casefold, texts.values())):
            yield (match := Match(saved, grid, top, Difference.between(old, texts)))
            if not (match.difference.gone or match.difference.added):
                return


def _tops(mapping: Mapping, grid: Grid) -> Sequence[int]:
    """One of several stacked tables is looked for under its title, and the first without one."""
    rows = grid.rows
    titled = [
        i for i, row in enumerate(rows) if mapping.title and line_of(row)[:LONGEST_NAME] == mapping.title
    ]
    if titled:
        return [next((i for i in range(titled[0] + 1, len(rows)) if filled(rows[i])), titled[0])]
    if mapping.title and mapping.area.top > mapping.header_rows + 1:
        return []
    near = sorted(range(min(len(rows), SEARCHED_ROWS)), key=lambda top: abs(top - mapping.area.top))
    return [mapping.area.top, *near] if mapping.area.top < len(rows) else near


def _first_bare_row(mapping: Mapping, grid: Grid) -> int | None:
    """A table without a header is known by its place and its width."""
    area, rows = mapping.area, grid.rows
    top = next(iter(_tops(mapping, grid)), None)
    if top is None or len(filled(rows[top])) < 2 or len(rows[top]) != area.right + 1:
        return None
    values = [column_at(one.source) for one in mapping.used if one.role in VALUE_ROLES]
    headed = top > 0 and len(filled(rows[top - 1])) == len(filled(rows[top]))
    return top if not headed and any(is_number(at(rows[top], index)) for index in values) else None


def relocated(match: Match) -> tuple[Mapping, Difference, list[MappedColumn]]:
    """Pointed at the match, with the columns that the file still has."""
    old, grid = match.saved.mapping, match.grid
    mapping, difference, lost = follow(old, grid, match.top)
    fixed = {name: _lower(getattr(old, name), match.top - old.area.top) for name in ("year", "month")}
    stock = None if old.stock == old.sheet != grid.name else old.stock
    mapping = mapping.but(sheet=grid.name, separator=grid.delimiter, stock=stock, **fixed)
    return with_new_years(mapping, old, difference), difference, [one for one in lost if not one.year]


def _lower(cell: int | str | None, rows: int) -> int | str | None:
    if not isinstance(cell, str):
        return cell
    letters = cell.rstrip("0123456789")
    return f"{letters}{max(1, int(cell[len(letters) :]) + rows)}"


def fit_saved(match: Match, guess: Callable[[Mapping], Mapping | None]) -> tuple[Mapping, list[str]]:
    """The mapping for the file, and what to say of it. `guess` proposes one for the same table afresh."""
    old, called = match.saved
    if match.rivals and match.grid.name != old.sheet:
        raise InvalidInput(
            f"The sheets {a_few(map(repr, (match.grid.name, *match.rivals)))} all have the headings of "
            f"{called}, and none has its name. Send the mapping with its `sheet`, or set `sheet`."
        )
    mapping, difference, lost = relocated(match)
    notes = [f"The file was read by {called}."]
    if match.rivals:
        notes.append(f"Sheet {a_few(map(repr, match.rivals))} has the same headings, and was not read.")
    if not str(difference):
        return mapping, notes
    taken = {one.source for one in mapping.columns}
    added = [source for source in difference.added if source not in taken]
    fresh = guess(mapping) if added else None
    adopted = _adopted(mapping, fresh, added, lost, bool(difference.gone)) if fresh else []
    unread = [source for source in added if source not in {one.source for one in adopted}]
    missing = [one for one in lost if _sense(one) not in map(_sense, adopted)]
    if any(unread or not _stands_alone(one, old) for one in missing):
        raise InvalidInput(
            f"The headings have changed since {called}: {difference}. It cannot be told what the columns now "
            "hold. Send a corrected `mapping`, or set `guess` to read the file afresh."
        )
    note = f"The headings have changed since then: {difference}."
    note += "".join(f" {difference.new[one.source]!r} was read as {_described(one)}." for one in adopted)
    if unread:
        note += f" {a_few(repr(difference.new[source]) for source in unread)} was left unread."
    reach = [column_at(one.column) for one in adopted if one.column]
    area = mapping.area._replace(right=max([mapping.area.right, *reach]))
    return mapping.but(columns=[*mapping.columns, *adopted], range=str(area)), [*notes, note]


def _sense(one: MappedColumn) -> tuple[object, ...]:
    return one.role, one.series, one.age, one.month


def _described(one: MappedColumn) -> str:
    return (one.series or one.role) + (f", age {one.age}" if one.age else "")


def _stands_alone(one: MappedColumn, mapping: Mapping) -> bool:
    """Whether the other columns mean the same without it, as they do not without a part of their sum."""
    alike = [other for other in mapping.used if _sense(other) == _sense(one)]
    return one.role in ("se", "cv") or (one.role in VALUE_ROLES and len(alike) == 1 and not one.age)


def _adopted(
    mapping: Mapping, fresh: Mapping, added: list[str], lost: list[MappedColumn], any_gone: bool
) -> list[MappedColumn]:
    """The new columns that a guess may settle.

    Those are one that takes a lost column's place, another age of a series that has ages, and any at all
    where the guess reads the old columns just as the mapping does.
    """
    guessed = {one.source: one for one in fresh.used}
    kept = {one.source: _sense(one) for one in mapping.used}
    agrees = not any_gone and kept == {s: _sense(one) for s, one in guessed.items() if s not in added}
    aged = {
        (guessed[one.source].role, guessed[one.source].series): one
        for one in mapping.used
        if one.age and one.source in guessed
    }
    before = {_sense(one): one for one in lost}
    adopted = []
    for one in (guessed[source] for source in added if source in guessed):
        place = {"column": one.column, "row": one.row}
        if one.age and (sibling := aged.get((one.role, one.series))):
            one = sibling.model_copy(update=place | {"age": one.age, "keep_as": None})
        elif like := before.get(_sense(one)):
            one = like.model_copy(update=place | {"unit": one.unit or like.unit, "of": one.of})
        elif not agrees:
            continue
        adopted += [one] if agrees or _sense(one) not in kept.values() else []
    return adopted


def not_used(match: Match | None, saved: Sequence[Saved]) -> str:
    """For a file that has the headings of no saved mapping."""
    called = (match.saved if match else saved[0]).called
    how = match.difference if match and str(match.difference) else None
    old = a_few(map(repr, saved[0].mapping.headings.values()), 10)
    return (
        f"The file does not have the headings of {called}, so its columns were guessed afresh: "
        f"{how or (f'that was for {old}' if old else 'that was for a table without a header')}."
    )
