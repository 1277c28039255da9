"""What a regression's predictors can be made of."""

from abc import abstractmethod
from collections.abc import Iterable, Iterator
from typing import Annotated, Any, Literal, Self

import numpy as np
from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from salmoncast.domain.age import Age
from salmoncast.domain.errors import InsufficientData, InvalidInput
from salmoncast.domain.history import History, Inputs
from salmoncast.domain.model import Options
from salmoncast.domain.series import LARGEST_VALUE, RECRUITS, SPAWNERS, Floats, Ints, Year
from salmoncast.domain.wording.plurals import number_of
from salmoncast.domain.wording.words import Worded, plain
from salmoncast.models.shared.covariates import PINK_AGE, Covariate, covariate_inputs

MOST_TERMS = 30
DEEPEST_PRODUCT = 3
Added = Annotated[float, Field(ge=0, le=LARGEST_VALUE)]


def years_from_brood(history: History, column: Age | None, needed_by: str) -> int:
    """From the spawners to the fish in one of the run's columns."""
    if column is None and history.species != "pink" and history.target != RECRUITS:
        raise InsufficientData(
            f"Series {history.target!r} has no ages, and {needed_by} needs one to find the brood. Store the "
            "returns by age, or use a series timed from the return year."
        )
    return history.years_from_brood(column or PINK_AGE)


def logarithm(values: Floats) -> Floats:
    """Minus infinity stands for anything that has none, so that it can be told from what is unknown."""
    with np.errstate(divide="ignore"):
        return np.log(np.maximum(values, 0))


class BaseTerm(Options):
    of: str

    @abstractmethod
    def column(self, history: History, years: Ints, age: Age | None) -> Floats:
        """Its value for the fish of `age` that return in each of `years`; not finite where it has none."""

    @abstractmethod
    def words(self, age: Age | None = None) -> str: ...

    @property
    def label(self) -> Worded:
        return Worded(self.words())

    @property
    def needs_age(self) -> bool:
        return False

    def inputs(self) -> Inputs:
        return Inputs()

    def require(self, history: History, year: int, age: Age | None) -> None:
        """Raise, with the cause, if it has no value for the year to forecast."""


class _Quantity(BaseTerm):
    log: bool = Field(default=False, description="Whether to take its natural logarithm.")
    add: Added = Field(default=0, description="With `log`, what to add first: 1 gives ln(x + 1).")
    at_least: float | None = Field(
        default=None, description="Makes it a step: 1 where the value is this or more, and otherwise 0."
    )

    @model_validator(mode="after")
    def _one_transformation(self) -> Self:
        if self.log and self.at_least is not None:
            raise ValueError("a term takes `log` or `at_least`, and not both")
        if self.add and not self.log:
            raise ValueError("`add` goes inside a logarithm, so give it with `log`")
        return self

    @abstractmethod
    def raw(self, history: History, years: Ints, age: Age | None) -> Floats: ...

    @abstractmethod
    def noun(self, age: Age | None) -> str: ...

    def column(self, history: History, years: Ints, age: Age | None) -> Floats:
        values = self.raw(history, years, age)
        if self.at_least is not None:
            return np.where(np.isfinite(values), values >= self.at_least, values)
        return logarithm(values + self.add) if self.log else values

    def words(self, age: Age | None = None) -> str:
        if self.at_least is not None:
            return f"[{self.noun(age)} ≥ {self.at_least:.10g}]"
        return (
            f"ln({self.noun(age)}{f' + {self.add:.10g}' if self.add else ''})" if self.log else self.noun(age)
        )

    def require(self, history: History, year: int, age: Age | None) -> None:
        value = float(self.raw(history, np.array([year]), age)[0])
        whose = f"age {age} in {year}" if age else str(year)
        if np.isnan(value):
            raise InsufficientData(
                f"The forecast of {whose} needs the {self.noun(age)}, which is not stored."
            )
        if self.log and value + self.add <= 0:
            raise InsufficientData(
                f"The forecast of {whose} needs {self.words(age)}, but that value is {value:g}, which has no "
                "logarithm. Give the term a large enough `add`, or leave out its `log`."
            )


class _OfBrood(_Quantity):
    @property
    def needs_age(self) -> bool:
        return True


class Sibling(_OfBrood):
    """Last year's return of the age one ocean year younger."""

    of: Literal["sibling"] = "sibling"

    def raw(self, history: History, years: Ints, age: Age | None) -> Floats:
        return history.run.at(years - 1, _younger(history, age, only_next=True)[0])

    def noun(self, age: Age | None) -> str:
        return f"age {age.sibling} return a year earlier" if age else "sibling return"


class YoungerAges(_OfBrood):
    """The brood's returns at all its younger ocean ages, added up."""

    of: Literal["younger_ages"] = "younger_ages"

    def raw(self, history: History, years: Ints, age: Age | None) -> Floats:
        younger = _younger(history, age, only_next=False)
        assert age
        return np.asarray(sum(history.run.at(years - age.total + one.total, one) for one in younger))

    def noun(self, age: Age | None) -> str:
        return "brood's return at younger ages"


def _younger(history: History, age: Age | None, only_next: bool) -> list[Age]:
    if age is None:
        raise InsufficientData(
            f"Series {history.target!r} has no ages, so its fish have no younger siblings."
        )
    found = [one for one in history.run.ages if one.freshwater == age.freshwater and one.total < age.total]
    found = [one for one in found if one == age.sibling or not only_next]
    if not found:
        raise InsufficientData(
            f"Age {age} has no younger sibling in series {history.target!r}. Leave it out of `ages`, or give "
            "it another model with `per_age`."
        )
    return found


class Spawners(_OfBrood):
    """The spawners of the brood year."""

    of: Literal["spawners"] = "spawners"
    offset: int = Field(default=0, ge=-20, le=10, description="Years after (+) or before (-) the brood year.")

    def inputs(self) -> Inputs:
        return Inputs(frozenset({SPAWNERS}))

    def raw(self, history: History, years: Ints, age: Age | None) -> Floats:
        lag = years_from_brood(history, age, "a term for spawners") - self.offset
        if lag <= 0 < self.offset:
            raise InvalidInput(f"The {self.noun(age)} are not known before the return. Lower the `offset`.")
        return history.annual(SPAWNERS).total(years - lag)

    def noun(self, age: Age | None) -> str:
        side = "after" if self.offset > 0 else "before"
        return (
            f"spawners {number_of(abs(self.offset), 'year')} {side} the brood year"
            if self.offset
            else "spawners"
        )

    def require(self, history: History, year: int, age: Age | None) -> None:
        if np.isnan(self.raw(history, np.array([year]), age)[0]):
            needed = year - years_from_brood(history, age, "") + self.offset
            raise InsufficientData(
                f"Series {SPAWNERS!r} has no value for {needed}, which {year}'s forecast needs."
            )
        super().require(history, year, age)


class SeriesTerm(Covariate, _Quantity):
    """Any stored series, read in the year that `timing` and `offset` point to."""

    of: Literal["series"] = "series"

    @property
    def label(self) -> Worded:
        return Worded(self.words())

    @property
    def needs_age(self) -> bool:
        return self.timing in ("brood_year", "first_ocean_year")

    def inputs(self) -> Inputs:
        return covariate_inputs([self])

    def raw(self, history: History, years: Ints, age: Age | None) -> Floats:
        return self.values(history, years, age)

    def noun(self, age: Age | None) -> str:
        return plain(super().label)

    def require(self, history: History, year: int, age: Age | None) -> None:
        self.value_for(history, year, age)
        super().require(history, year, age)


class OddYear(BaseTerm):
    """1 in odd return years, and 0 in even ones."""

    of: Literal["odd_year"] = "odd_year"

    def column(self, history: History, years: Ints, age: Age | None) -> Floats:
        return (years % 2).astype(float)

    def words(self, age: Age | None = None) -> str:
        return "[odd year]"


class ReturnYear(BaseTerm):
    """The return year itself, for a steady trend."""

    of: Literal["year"] = "year"

    def column(self, history: History, years: Ints, age: Age | None) -> Floats:
        return years.astype(float)

    def words(self, age: Age | None = None) -> str:
        return "year"


class Since(BaseTerm):
    """1 from a return year on, and 0 before it."""

    of: Literal["since"] = "since"
    year: Year = Field(description="The first return year at the new level.")

    def column(self, history: History, years: Ints, age: Age | None) -> Floats:
        return (years >= self.year).astype(float)

    def words(self, age: Age | None = None) -> str:
        return f"[{self.year} or later]"


class Product(_Quantity):
    """Two terms multiplied, each after its own logarithm. It does not add them by themselves."""

    of: Literal["product"] = "product"
    terms: tuple["Term", ...] = Field(min_length=2, max_length=2, description="The two terms.")

    @model_validator(mode="before")
    @classmethod
    def _not_too_deep(cls, given: Any) -> Any:
        depth, level = 0, [given]
        while level := [one for one in level if isinstance(one, dict) and isinstance(one.get("terms"), list)]:
            depth, level = depth + 1, [inner for one in level for inner in one["terms"]]
        if depth > DEEPEST_PRODUCT:
            raise ValueError(f"products are nested {depth} deep, over the limit of {DEEPEST_PRODUCT}")
        return given

    @property
    def needs_age(self) -> bool:
        return any(term.needs_age for term in self.terms)

    def inputs(self) -> Inputs:
        return term_inputs(self.terms)

    def raw(self, history: History, years: Ints, age: Age | None) -> Floats:
        one, other = (term.column(history, years, age) for term in self.terms)
        known = np.isfinite(one) & np.isfinite(other)
        return np.multiply(one, other, out=one + other, where=known)

    def noun(self, age: Age | None) -> str:
        return " \N{MULTIPLICATION SIGN} ".join(term.words(age) for term in self.terms)

    def require(self, history: History, year: int, age: Age | None) -> None:
        for term in self.terms:
            term.require(history, year, age)
        super().require(history, year, age)


Term = Annotated[
    Sibling | YoungerAges | Spawners | SeriesTerm | OddYear | ReturnYear | Since | Product,
    Field(discriminator="of"),
]
Product.model_rebuild()


def distinct(terms: tuple[Term, ...]) -> tuple[Term, ...]:
    for i, term in enumerate(terms):
        if term in terms[:i]:
            raise ValueError(f"the term {term.words()} is given twice")
    return terms


def _each_has_a_kind(given: Any) -> Any:
    if isinstance(given, list) and any(isinstance(term, dict) and "of" not in term for term in given):
        raise ValueError("Each term needs `of`, such as `sibling`, `spawners` or `series`")
    return given


Terms = Annotated[
    tuple[Term, ...],
    Field(max_length=MOST_TERMS),
    AfterValidator(distinct),
    BeforeValidator(_each_has_a_kind),
]


def term_inputs(terms: Iterable[BaseTerm]) -> Inputs:
    inputs = Inputs()
    for term in terms:
        inputs |= term.inputs()
    return inputs


def measured(terms: Iterable[BaseTerm]) -> Iterator[tuple[int, "_Quantity"]]:
    """Those that have a range to fall outside of, with their places."""
    return ((i, one) for i, one in enumerate(terms) if isinstance(one, _Quantity) and one.at_least is None)
