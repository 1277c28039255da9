"""What each column of a table means, and what the table says of itself."""

from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Literal, NoReturn, Self

from salmoncast.domain.age import USUAL_AGE_RULE, Age, AgeRule
from salmoncast.domain.errors import Ambiguous, InvalidInput
from salmoncast.domain.measure import Measure
from salmoncast.domain.series import RETURNS, Species
from salmoncast.tables.cells import letter
from salmoncast.tables.notes import MOST_CHOICES, Noted, a_few
from salmoncast.tables.options import ReadOptions, Unit, YearType
from salmoncast.tables.shape.table import Heading, SheetTable
from salmoncast.tables.spelling.ages import AgeMark
from salmoncast.tables.spelling.headings import AGE_ROLES, DAY_ROLES, Role
from salmoncast.tables.spelling.words import slug

Purpose = Literal["stock", "broods", "covariate"]
"""`broods` reads a stock for a fit by brood year, which has no need of return years."""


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
    year: str | None = None
    """In a table by date, the year or season of the whole column."""
    month: int | None = None
    percent: bool = False
    adds_up: bool = False
    """Whether it may be added over rows, although it is no count of fish."""
    labels: dict[str, str] = field(default_factory=dict)
    """For a `series` column, what each label stands for."""

    @property
    def slot(self) -> tuple[object, ...]:
        """Columns that have the same fill the same places of a series."""
        return self.series or RETURNS, self.age, self.year, self.month, self.repeats_by

    @cached_property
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
    purpose: Purpose = "stock"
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
    row_series: tuple[str, ...] = ()
    """Each row's series, where a column names it."""
    named_by_rows: str | None = None
    """The stock's name, as its own columns give it."""
    convention: Literal["forecastr", "export"] | None = None
    water_years: bool = False
    """Whether its years start in the October before."""
    fixed: dict[str, str] = field(default_factory=dict)
    """The cells above the table that hold its `year` and its `month`."""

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
        if not new:
            return self
        return replace(self, columns=tuple(new.get(column.index, column) for column in self.columns))

    def numbers(self, column: Column) -> Sequence[float | None]:
        return self.table.numbers(column.index)

    def keys(self, columns: Sequence[Column]) -> list[tuple[str, ...]]:
        """For each row, what it has in these columns."""
        return list(zip(*(self.table.keys(c.index) for c in columns), strict=True)) or [()] * len(
            self.table.rows
        )

    def rows_by(self, columns: Sequence[Column]) -> list[list[int]]:
        """The positions of the rows that agree in these columns."""
        groups = defaultdict(list)
        for position, found in enumerate(self.keys(columns)):
            groups[found].append(position)
        return list(groups.values())

    def groups_by(self, columns: Sequence[Column]) -> int:
        """How many sets of rows these columns tell apart."""
        return len(set(self.keys(columns)))

    def ask(self, question: str, *answers: tuple[Column, str]) -> NoReturn:
        """Refuse, with the `columns` entries that would settle it."""
        texts = [column.text.lower() for column in self.columns]
        choices = [
            f"{c.text if c.text and texts.count(c.text.lower()) == 1 else f'#{letter(c.index)}'}={role}"
            for c, role in answers[:MOST_CHOICES]
        ]
        shown = a_few((f"`{choice}`" for choice in choices), joiner="or")
        raise Ambiguous(f"{question} Set `columns` to {shown}.", "columns", choices)

    @property
    def age_rule(self) -> AgeRule:
        return self.options.age_rule or USUAL_AGE_RULE

    @property
    def is_dated(self) -> bool:
        return bool(self.having(*DAY_ROLES) or any(c.month for c in self.columns if c.role != "ignore"))

    @property
    def is_long(self) -> bool:
        return bool(self.having(*AGE_ROLES, "series")) and not self.is_wide

    @property
    def is_wide(self) -> bool:
        return any(column.mark or column.age for column in self.having("value", "age_share"))

    @property
    def is_forecastr(self) -> bool:
        return self.convention == "forecastr"

    @property
    def is_export(self) -> bool:
        """Our own export is taken word for word, so that it comes back exactly as it went."""
        return self.convention == "export"
