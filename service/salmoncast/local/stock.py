"""A stock that is held in a file or a frame, and the library's verbs on it."""

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from salmoncast.domain.age import USUAL_AGE_RULE
from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.fishery.management import Target, Targets, Text
from salmoncast.domain.history import History
from salmoncast.domain.measure import measure_of
from salmoncast.domain.model import Model, Options
from salmoncast.domain.series import COUNTS
from salmoncast.domain.wording.notices import Kind, Notice
from salmoncast.domain.wording.validation import validated
from salmoncast.forecasting.accuracy import past_accuracy
from salmoncast.forecasting.aim import Progress, aim, default_target
from salmoncast.forecasting.compare import run_comparison
from salmoncast.forecasting.forecast import counts_other_ages, run_forecast
from salmoncast.forecasting.hindcast import run_hindcast
from salmoncast.forecasting.options import ComparisonOptions, ForecastOptions, HindcastOptions
from salmoncast.local import sources
from salmoncast.local.covariates import covariate_paths, read_covariates, timed
from salmoncast.local.results import Comparison, Forecast, Hindcast
from salmoncast.local.rule import rule_targets
from salmoncast.models.registry import MODELS
from salmoncast.reports import sentences, summary
from salmoncast.reports.report import Report
from salmoncast.reports.subject import Stamp, Subject
from salmoncast.settings import today
from salmoncast.tables import Purpose, ReadReport

DEFAULT_MODEL = "ensemble"
UNNAMED = "Unnamed stock"

FROM_THE_FILE = Kind(
    "file", "Something to know about how a file was read, in Python or the terminal.", "{text}"
)
NOT_TAKEN = Kind(
    "series_unused",
    "A series was given, and no model that ran used it.",
    "Series {series!r} was not used, since no model that ran takes it.",
)
_NOT_TIMED = "Series {series!r} was read but not used. To use it as a covariate, say when it acts on the fish"
NOT_TIMED = NOT_TAKEN.variant(_NOT_TIMED + " with `timing`.", _NOT_TIMED + ".")


class _About(Options):
    name: Text | None = None


@dataclass(frozen=True)
class StockFile:
    name: str
    history: History
    report: ReadReport
    origin: str
    """Where the data came from, for a memo's byline."""
    paths: list[Path]
    """The files that were read, which no report may overwrite."""
    warnings: list[str]
    extra_series: list[str]
    covariates: list[dict[str, object]]
    """The predictors that were given a timing."""

    @classmethod
    def read(
        cls, file: sources.Source, options: Mapping[str, Any], purpose: Purpose = "stock"
    ) -> tuple["StockFile", dict[str, Any]]:
        """The stock, and the options that were not about reading it."""
        rest, path = dict(options), sources.path_of(file)
        about = validated(_About, {"name": rest.pop("name", None)})
        (reading, hints), given = sources.read_file(file, rest, purpose), rest.pop("covariates", None)
        report, extra = reading.report, read_covariates(given, reading.series, hints)
        sources.require_counts(reading, extra.series, rest)
        history = History.of(
            reading.series | extra.series,
            hints.species or report.species,
            report.measure or "run",
            age_rule=report.mapping.age_rule or USUAL_AGE_RULE,
            titles=report.titles | extra.titles,
        )
        predictors = [name for name in extra.series if name not in COUNTS and name != rest.get("blend")]
        stock = cls(
            name=about.name or report.stock or (path.stem if path else UNNAMED),
            history=history,
            report=report,
            origin=f"From {path.name}" if path else "From a data frame",
            paths=[*([path] if path else []), *covariate_paths(given)],
            warnings=[*report.warnings, *extra.warnings],
            extra_series=list(extra.series),
            covariates=timed(rest.pop("timing", None), predictors, history),
        )
        return stock, rest

    def forecast(self, options: Mapping[str, Any]) -> Forecast:
        targets, fields = targets_of(options)
        model = _spelled_out(fields.get("model", DEFAULT_MODEL))
        if (blend := fields.pop("blend", None)) is not None and isinstance(model, dict):
            if model.get("name") != DEFAULT_MODEL:
                raise InvalidInput(
                    f"blend: only the {DEFAULT_MODEL} model can be blended with other forecasts."
                )
            model["blend"] = blend
        request = validated(
            ForecastOptions,
            {"year": self.report.forecast_year} | fields | {"model": self._with_covariates(model)},
        )
        answer = run_forecast(request, self.history, targets)
        result = answer.result
        result.warn(*self._warnings([request.model]), first=True)
        aimed = aim(request, request.year, self.history).known
        answered = bool(answer.goal_distribution) or not (
            targets.ages and counts_other_ages(targets.ages, aimed)
        )
        subject = Subject(
            self.name, result, answer.distribution, answer.goal_distribution, answered, targets, request.ages
        )
        accuracy = partial(past_accuracy, request, self.history)
        return Forecast._of(
            result,
            partial(summary.forecast_summary, self.name, result, request.ages, sentences.goal_odds(subject)),
            partial(Report.of_forecast, subject, self.stamp("Not issued"), accuracy),
            self.paths,
        )

    def hindcast(self, options: Mapping[str, Any], progress: Progress) -> Hindcast:
        fields = self._with_models(options)
        if self.covariates and "models" not in fields:
            plain = [{"name": DEFAULT_MODEL}, {"name": "naive"}]
            fields["models"] = [self._with_covariates(plain[0]), *plain]
        request = validated(HindcastOptions, fields)
        result = run_hindcast(request, self.history, progress)
        result.warn(*self._warnings(request.methods), first=True)
        report = partial(Report.of_hindcast, self.name, result, request.ages, self.stamp())
        return Hindcast._of(result, partial(summary.hindcast_summary, self.name, result), report, self.paths)

    def compare(self, options: Mapping[str, Any], progress: Progress) -> Comparison:
        targets, fields = targets_of(self._with_models(options))
        if goal := targets.escapement_goal:
            if measure_of(default_target(self.history), self.history.measure) == "harvest":
                raise InvalidInput(
                    "goal: a forecast of the harvest cannot give the odds of an escapement goal."
                )
            name, lower = goal.named_ends()[0]
            targets = Targets(
                targets=[*targets.targets, Target(name=name, threshold=lower)], ages=targets.ages
            )
        fields |= {"covariates": self.covariates} if self.covariates and "models" not in fields else {}
        request = validated(ComparisonOptions, {"year": self.report.forecast_year} | fields)
        result = run_comparison(request, self.history, progress, targets)
        result.warn(
            *self._warnings(
                MODELS[str(one.model["name"])].model_validate(one.model) for one in result.models
            ),
            first=True,
        )
        report = partial(Report.of_comparison, self.name, result, self.stamp())
        return Comparison._of(
            result, partial(summary.comparison_summary, self.name, result), report, self.paths
        )

    def _with_models(self, options: Mapping[str, Any]) -> dict[str, Any]:
        if not (models := options.get("models")):
            return dict(options)
        listed = [models] if isinstance(models, str | Mapping) else models
        return {**options, "models": [self._with_covariates(_spelled_out(model)) for model in listed]}

    def _with_covariates(self, model: Any) -> Any:
        """A model that takes none is left as it is."""
        kind = MODELS.get(str(model.get("name"))) if isinstance(model, dict) else None
        if not (self.covariates and kind and "covariates" in kind.model_fields):
            return model
        return model | {"covariates": [*model.get("covariates", ()), *self.covariates]}

    def _warnings(self, models: Iterable[Model]) -> list[Notice]:
        """The reader's, and one for each series that was handed over for nothing."""
        read = set(COUNTS)
        for model in models:
            read |= {model.target, *model.inputs().required, *model.inputs().optional}
        with_timing = [str(covariate["series"]).lower() for covariate in self.covariates]
        return [FROM_THE_FILE(text=text) for text in self.warnings] + [
            (NOT_TAKEN if name in with_timing else NOT_TIMED)(series=name)
            for name in dict.fromkeys([*self.extra_series, *with_timing])
            if name not in read
        ]

    def stamp(self, status: str | None = None) -> Stamp:
        return Stamp(today(), self.origin, status)


def _spelled_out(model: object) -> object:
    return {"name": model} if isinstance(model, str) else dict(model) if isinstance(model, Mapping) else model


def targets_of(options: Mapping[str, Any]) -> tuple[Targets, dict[str, Any]]:
    """The numbers to give the odds of, and the other options."""
    rest = dict(options)
    goal, named = rest.pop("goal", None), rest.pop("targets", {})
    if isinstance(goal, Sequence) and not isinstance(goal, str):
        if len(goal) not in (1, 2):
            raise InvalidInput("goal: give its lower end, or its lower and upper ends.")
        goal = dict(zip(("lower", "upper"), goal, strict=False))
    elif goal is not None and not isinstance(goal, Mapping):
        goal = {"lower": goal}
    if isinstance(named, Mapping):
        named = [{"name": name, "threshold": threshold} for name, threshold in named.items()]
    given = {"escapement_goal": goal, "targets": named, "ages": rest.pop("goal_ages", None)}
    given = {name: value for name, value in given.items() if value not in (None, [])}
    terms = {name: rest.pop(name) for name in ("catch_cv", "loss_rate") if name in rest}
    return validated(Targets, rule_targets(rest.pop("rule", None)) | given | terms), rest
