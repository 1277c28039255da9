"""What each column of a table means, and what the table says of itself."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import Literal, NoReturn, Self

from salmoncast.domain.age import Age
from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.domain.measure import Measure
from salmoncast.domain.series import Species
from salmoncast.tables.cells import as_text, at, letter
from salmoncast.tables.notes import Noted, listed
from salmoncast.tables.options import ReadOptions, Unit, YearType
from salmoncast.tables.shape.table import Heading, SheetTable
from salmoncast.tables.spelling.ages import AgeMark
from salmoncast.tables.spelling.dates import MONTHS, RUNNING_MONTHS
from salmoncast.tables.spelling.headings import AGE_ROLES, DAY_ROLES, Role
from salmoncast.tables.spelling.words import key, slug

MOST_CHOICES = 1000
FEWEST_MONTHS = 3
FEWEST_RUNNING_MONTHS = 10
"""Fewer columns such as `MJJ` are separate yearly series."""


@dataclass(frozen=True, eq=False)
class Column:
    heading: Heading
    role: Role
    series: str | None = None
    mark: AgeMark | None = None
    """Its age as written."""
    age: Age | None = None
    """Its age, once the notation is settled."""
    part: str = ""
    """Names it among columns that are added up."""
    also: str = ""
    """A series that keeps its values as they are written, beside the count that they go into."""
    unit: Unit | None = None
    of: int | None = None
    """For an `se` or `cv` column, the index of the values that it belongs to."""
    repeats_by: YearType | None = None
    """In a long table: it holds one value for a brood or return year, whatever the row's age."""
    prelagged: bool = False
    why_ignored: str = ""

    @property
    def index(self) -> int:
        return self.heading.index

    @property
    def text(self) -> str:
        return self.heading.text

    @property
    def label(self) -> str:
        return self.heading.label

    @property
    def given(self) -> bool:
        """Whether the user said what it holds."""
        return self.heading.sense.given

    def as_role(self, role: Role) -> Self:
        return replace(self, role=role)

    def as_series(self, name: str | None) -> Self:
        return replace(self, role="value", series=name)

    def as_part_of(self, series: str) -> Self:
        return replace(self.as_series(series), part=self.text, also=slug(self.text))

    def ignored(self, why: str) -> Self:
        return replace(self, role="ignore", why_ignored=why)


@dataclass(frozen=True)
class Meaning(Noted):
    table: SheetTable
    columns: tuple[Column, ...]
    options: ReadOptions
    purpose: Literal["stock", "covariate"] = "stock"
    """A covariate's file counts no fish, whatever its headings say."""
    wanted: tuple[str, ...] = ()
    """The names in `select` that are still to be found."""
    stock: str | None = None
    species: Species | None = None
    measure: Measure | None = None
    year_type: YearType | None = None
    forecast_year: int | None = None
    row_ages: tuple[Age | None, ...] = ()
    """In a long table, each row's age; None for a row of totals."""

    def having(self, *roles: Role) -> list[Column]:
        return [column for column in self.columns if column.role in roles]

    def the(self, role: Role) -> Column | None:
        """The one column of a role that there cannot be two of."""
        columns = self.having(role)
        if len(columns) > 1:
            raise InvalidInput(
                f"Both {columns[0].label} and {columns[1].label} read as `{role}`. Leave one out with "
                "`columns`, or save tables that stand side by side as separate files."
            )
        return next(iter(columns), None)

    def holding(self, series: str) -> list[Column]:
        return [column for column in self.having("value") if column.series == series]

    def changed(self, columns: Iterable[Column]) -> Self:
        """With these in place of the columns that stand where they do."""
        new = {column.index: column for column in columns}
        return replace(self, columns=tuple(new.get(column.index, column) for column in self.columns))

    def numbers(self, column: Column) -> Sequence[float | None]:
        return self.table.numbers(column.index)

    def keys(self, columns: Sequence[Column]) -> list[tuple[str, ...]]:
        """For each row, what it has in these columns."""
        return [tuple(as_text(at(row.cells, c.index)).casefold() for c in columns) for row in self.table.rows]

    def rows_by(self, columns: Sequence[Column]) -> list[list[int]]:
        """The positions of the rows that agree in these columns."""
        groups = defaultdict(list)
        for position, found in enumerate(self.keys(columns)):
            groups[found].append(position)
        return list(groups.values())

    def ask(self, question: str, *answers: tuple[Column, str]) -> NoReturn:
        """Refuse, with the `columns` entries that would settle it."""
        texts = [column.text.lower() for column in self.columns]
        choices = [
            f"{c.text if c.text and texts.count(c.text.lower()) == 1 else f'#{letter(c.index)}'}={role}"
            for c, role in answers[:MOST_CHOICES]
        ]
        shown = listed((f"`{choice}`" for choice in choices), joiner="or")
        raise Ambiguous(f"{question} Set `columns` to {shown}.", "columns", choices)

    @property
    def month_columns(self) -> dict[int, int]:
        """By index, the month of each column that is headed by one."""
        for names, fewest in ((MONTHS, FEWEST_MONTHS), (RUNNING_MONTHS, FEWEST_RUNNING_MONTHS)):
            free = (c for c in self.having("other", "value") if not c.given)
            found = {column.index: names[key(column.text)] for column in free if key(column.text) in names}
            if len(found) >= fewest:
                return found
        return {}

    @property
    def is_dated(self) -> bool:
        return bool(self.having(*DAY_ROLES) or self.month_columns)

    @property
    def is_long(self) -> bool:
        return bool(self.having(*AGE_ROLES, "series")) and not self.is_wide

    @property
    def is_wide(self) -> bool:
        return any(column.mark for column in self.having("value", "age_share"))

    @property
    def is_forecastr(self) -> bool:
        return any(key(column.text) == "stockabundance" for column in self.columns)

    @property
    def is_export(self) -> bool:
        """Our own export is taken word for word, so that it comes back exactly as it went."""
        return ",".join(column.text for column in self.columns) in (
            "series,date,value,se",
            "series,year,age,value,se",
        )


def choose(lead: str, parameter: str, choices: Sequence[str]) -> Ambiguous:
    shown = "; ".join(choices[:40]) + (" and more" if len(choices) > 40 else "")
    return Ambiguous(f"{lead} Set `{parameter}` to one of: {shown}.", parameter, choices[:MOST_CHOICES])
