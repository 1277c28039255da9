"""`per_age` and `best_of`. Each can hold the other, so they are declared together."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from typing import Annotated, Any, ClassVar, Literal, Self

from pydantic import Field, field_validator, model_validator

from salmoncast.domain import progress
from salmoncast.domain.age import Age, AgeText, list_ages, parse_age, sorted_ages
from salmoncast.domain.errors import InsufficientData, InvalidInput, SalmoncastError
from salmoncast.domain.history import History, Inputs, Origin
from salmoncast.domain.model import Model
from salmoncast.domain.results.forecast import Forecast
from salmoncast.domain.results.workings import CandidateScore, Weights
from salmoncast.domain.wording.notices import Kind
from salmoncast.domain.wording.plurals import number_of
from salmoncast.domain.wording.words import Worded, joined, wording_of
from salmoncast.models.choice.ages import RECORD_YEARS, Tried, added_up
from salmoncast.models.choice.candidates import Candidates, Subsets
from salmoncast.models.choice.composite import MOST_YEARS, Composite, Maker, with_target_inside
from salmoncast.models.choice.ranking import Ranking, Rules
from salmoncast.models.choice.size import ORDER_SEARCH, work_of
from salmoncast.models.choice.trials import latest_runs, outcomes_of, unwrapped, with_past
from salmoncast.models.ensemble import Ensemble
from salmoncast.models.ensemble.inverse_variance import InverseVariance
from salmoncast.models.shared.combination import member_inputs
from salmoncast.models.shared.recency import current_ages, lapse_warnings, unaged_warnings
from salmoncast.models.single import Single

MOST_AGES, MOST_CANDIDATES = 40, 100
MOST_CHECKED = 20
"""If this many candidates refuse at once, the job is left to try the rest."""
_SCORE_NAMES = {"mean_abs_log_error": "log error", "aicc": "AICc"}

UNUSED_AGE = Kind(
    "unused_age_model",
    "A `per_age` has a model for an age that the stock does not have.",
    "There is a model for age {ages}, but the stock has no such age, so it is not used.",
)


class PerAge(Composite):
    """Forecasts each age with a model of its own, and adds up the points. It misleads when the models were
    picked for having done well in the very years on which it is then judged.

    The interval allows for how the ages' errors went together in recent years.
    """

    title: ClassVar[str] = "model for each age"
    name: Literal["per_age"] = "per_age"
    models: dict[AgeText, "PreseasonModel"] = Field(
        default={}, max_length=MOST_AGES, description="By age, the model that forecasts that age alone."
    )
    otherwise: "PreseasonModel | None" = Field(default=None, description="The model for every other age.")

    def __hash__(self) -> int:
        return hash((frozenset(self.models.items()), self.otherwise))

    @model_validator(mode="before")
    @classmethod
    def _targets(cls, given: Any) -> Any:
        if not isinstance(given, dict) or (target := given.get("target")) is None:
            return given
        if isinstance(models := given.get("models"), dict):
            given = given | {"models": {age: with_target_inside(one, target) for age, one in models.items()}}
        return given | {"otherwise": with_target_inside(given.get("otherwise"), target)}

    @field_validator("models", mode="wrap")
    @classmethod
    def _each_age_once(cls, given: Any, parse: Callable[[Any], dict[str, Any]]) -> dict[str, Any]:
        models = parse(given)
        if len(models) < len(given):
            raise ValueError("the same age is given twice, in two notations")
        return {str(age): models[str(age)] for age in sorted_ages(map(parse_age, models))}

    @model_validator(mode="after")
    def _has_a_model(self) -> Self:
        if not self.models and self.otherwise is None:
            raise ValueError("give `models` for some ages, or a model as `otherwise` for all of them")
        return self

    def with_children(self, change: Callable[[Model], Model]) -> Self:
        models = {age: change(model) for age, model in self.models.items()}
        return self.model_copy(
            update={"models": models, "otherwise": self.otherwise and change(self.otherwise)}
        )

    def inputs(self) -> Inputs:
        """An age that is not asked for needs nothing, so nothing is required."""
        children = self.children()
        return replace(member_inputs(children), one_season=any(one.inputs().one_season for one in children))

    @property
    def settings(self) -> list[str]:
        rest = "other ages" if self.models else "every age"
        models = {**{f"age {age}": model for age, model in self.models.items()}, rest: self.otherwise}
        named = [f"{ages}: {model.full_title}" for ages, model in models.items() if model]
        return named + _interval_words(self)

    def own_work(self, years: int, ages: int) -> float:
        years += RECORD_YEARS * (ages > 1 or len(self.models) > 1)
        rest = max(ages - len(self.models), 1) * work_of(self.otherwise, years, 1) if self.otherwise else 0
        return rest + sum(work_of(model, years, 1) for model in self.models.values())

    def check(self, history: History, year: int) -> None:
        super().check(history, year)
        unaged_warnings(history, year)
        for age, model in self._assigned(history, year).items():
            try:
                history.require(model.inputs())
                model.check(history.for_age(age), year)
            except SalmoncastError as refusal:
                raise _of_age(age, model, refusal) from None

    def own_maker(self, history: History, origins: Sequence[Origin], seed: int) -> Maker:
        if not history.ages:
            outcomes = outcomes_of(self._assigned(history, origins[-1].year)[None], history, origins, seed)
            return lambda i, known: unwrapped(outcomes[origins[i]])
        models = {age: model for age in history.ages if (model := self._model_of(history, age))}
        years = RECORD_YEARS if len(history.ages) > 1 else 0
        tried = {}
        for place, (age, model) in enumerate(models.items()):
            with progress.step(place, len(models)):
                tried[age] = with_past(model, history.for_age(age), origins, years, seed)

        def make(i: int, known: History) -> Forecast:
            year, ages = origins[i].year, {}
            notes = unaged_warnings(known, year)
            for age, model in self._assigned(known, year).items():
                if age is None:
                    raise InsufficientData(f"Series {known.target!r} has no ages before {year}.")
                outcome, past = tried[age][i]
                if isinstance(outcome, SalmoncastError):
                    raise _of_age(age, model, outcome)
                ages[age] = Tried(model, outcome, past)
            if unused := [
                age for age in map(parse_age, self.models) if known.run.column_of(age) not in known.run.ages
            ]:
                notes.append(UNUSED_AGE(ages=list_ages(unused)))
            return added_up(year, ages, [*notes, *lapse_warnings(known, tuple(ages))])

        return make

    def _model_of(self, history: History, age: Age) -> Model | None:
        """An age that was relabelled answers to either label."""
        by_column = {history.run.column_of(parse_age(label)): model for label, model in self.models.items()}
        return self.models.get(str(age)) or by_column.get(age, self.otherwise)

    def _assigned(self, history: History, year: int) -> dict[Age | None, Model]:
        if not history.ages:
            if self.models or self.otherwise is None:
                raise InsufficientData(
                    f"Series {history.target!r} has no ages, so it cannot have a model for each. Store it by "
                    "age, or use one model for the total."
                )
            return {None: self.otherwise}
        models = {age: self._model_of(history, age) for age in current_ages(history, year)}
        if lacking := [age for age, model in models.items() if model is None]:
            raise InvalidInput(
                f"There is no model for age {list_ages(lacking)}. Add one to `models`, give a model as "
                "`otherwise`, or leave that out of `ages`."
            )
        return {age: model for age, model in models.items() if model}


def _of_age(age: Age | None, model: Model, refusal: SalmoncastError) -> SalmoncastError:
    if age is None:
        return refusal
    heading = Worded(f"For age {age}, {model.name} refuses:", f"For age {age}, the {model.title} refuses:")
    return type(refusal)(joined(" ", [heading, wording_of(refusal)]))


def _interval_words(model: Composite) -> list[str]:
    return [f"intervals from its errors in {model.interval_years} years"] if model.interval_years else []


class BestOf(Composite):
    """Assumes that the candidates which have lately missed least will go on doing so, and averages the best.
    The winners' past errors flatter them, the more so the more there were to choose from.

    A hindcast makes the choice afresh in every year, so its errors are the ones to expect.
    """

    title: ClassVar[str] = "best of several"
    name: Literal["best_of"] = "best_of"
    candidates: tuple["PreseasonModel", ...] = Field(
        default=(), max_length=MOST_CANDIDATES, description="The models to rank."
    )
    subsets: Subsets | None = Field(
        default=None, description="Further candidates, made from subsets of terms."
    )
    rank_by: CandidateScore = Field(
        default="mape",
        description="A score of the one-step forecasts of recent years, or this year's `aicc`.",
    )
    years: int = Field(default=15, ge=1, le=MOST_YEARS, description="How many recent years are scored.")
    keep: int | None = Field(
        default=None, ge=1, le=10**6, description="How many to average; by default, all."
    )
    weights: Weights = Field(
        default="inverse",
        description="Of those kept: `inverse` to their score, `equal`, or Akaike's `aicc` weights. Ranked by "
        "`aicc`, the default is `aicc`.",
    )

    @model_validator(mode="before")
    @classmethod
    def _targets_and_weights(cls, given: Any) -> Any:
        if not isinstance(given, dict):
            return given
        given = {"weights": "aicc"} | given if given.get("rank_by") == "aicc" else dict(given)
        if isinstance(given.get("candidates"), list | tuple):
            given["candidates"] = [
                with_target_inside(one, given.get("target")) for one in given["candidates"]
            ]
        if isinstance(subsets := given.get("subsets"), dict) and "model" in subsets:
            given["subsets"] = subsets | {"model": with_target_inside(subsets["model"], given.get("target"))}
        return given

    @model_validator(mode="after")
    def _can_be_ranked(self) -> Self:
        if not self.candidates and not self.subsets:
            raise ValueError("give `candidates`, `subsets` or both")
        if self.rank_by == "aicc" and self.weights == "inverse" and self.keep != 1:
            raise ValueError("the inverse of an AICc has no meaning; set `weights` to `aicc` or `equal`")
        for candidate in self.candidates:
            if candidate.inputs().one_season:
                raise ValueError(f"{candidate.name} is ranked on its past, so it cannot take a `value`")
        return self

    def with_children(self, change: Callable[[Model], Model]) -> Self:
        subsets = self.subsets and self.subsets.model_copy(update={"model": change(self.subsets.model)})
        return self.model_copy(update={"candidates": tuple(map(change, self.candidates)), "subsets": subsets})

    def inputs(self) -> Inputs:
        widest = [self.subsets.regression(range(len(self.subsets.terms)))] if self.subsets else []
        return member_inputs([*self.candidates, *widest])

    @property
    def count(self) -> int:
        return len(self.candidates) + (self.subsets.count if self.subsets else 0)

    @property
    def full_title(self) -> str:
        kept = min(self.keep or self.count, self.count)
        what = "best" if kept == 1 else "average" if kept == self.count else f"average of the best {kept:,}"
        return f"{what} of {number_of(self.count, 'candidate')} ({'; '.join(self.settings)})"

    @property
    def settings(self) -> list[str]:
        score = _SCORE_NAMES.get(self.rank_by, self.rank_by.upper())
        over = "" if self.rank_by == "aicc" else f" over {number_of(self.years, 'year')}"
        weights = {"equal": "equal weights", "aicc": "Akaike weights", "inverse": "weighted by its inverse"}
        return [f"by {score}{over}", *[weights[self.weights]] * (self.keep != 1), *_interval_words(self)]

    @property
    def slow_fits(self) -> int:
        subsets = (
            self.subsets.search_work(1, 1) + self.subsets.refit_work(self.keep, 1, 1) if self.subsets else 0
        )
        return sum(one.slow_fits for one in self.candidates) + int(subsets / ORDER_SEARCH)

    def shared_work(self, years: int) -> float:
        refits = (
            self.subsets.refit_work(self.keep, years, 1) if self.subsets and not self.interval_years else 0
        )
        return min(1 - refits / self.work(years, 1), super().shared_work(years))

    def own_work(self, years: int, ages: int) -> float:
        tried = years + self._years_scored
        work = sum(work_of(candidate, tried, ages) for candidate in self.candidates)
        if self.subsets:
            work += self.subsets.search_work(tried, ages) + self.subsets.refit_work(self.keep, years, ages)
        return work

    def check(self, history: History, year: int) -> None:
        super().check(history, year)
        if self.count > MOST_CHECKED:
            return None
        subsets = [self.subsets.regression(one) for one in self.subsets.listed()] if self.subsets else []
        refusals = []
        for candidate in (*self.candidates, *subsets):
            try:
                history.require(candidate.inputs())
                return candidate.check(history, year)
            except SalmoncastError as refusal:
                refusals.append(wording_of(refusal))
        heading = f"No candidate can forecast {year}."
        raise InsufficientData(joined(" ", [heading, *list(dict.fromkeys(refusals))[:3]]))

    def own_maker(self, history: History, origins: Sequence[Origin], seed: int) -> Maker:
        runs = [latest_runs(history, origin.year, self._years_scored) for origin in origins]
        needed = sorted({*(Origin(year) for own in runs for year in own), *origins}, key=lambda one: one.year)
        candidates = Candidates(self.candidates, self.subsets, history, needed, seed)
        rules = Rules(self.rank_by, self.keep, self.weights)
        return lambda i, known: Ranking(candidates, rules, origins[i], runs[i], known).forecast()

    @property
    def _years_scored(self) -> int:
        return 0 if self.rank_by == "aicc" else self.years


Preseason = Ensemble | Single | InverseVariance | PerAge | BestOf
PreseasonModel = Annotated[Preseason, Field(discriminator="name")]
PerAge.model_rebuild()
BestOf.model_rebuild()
