"""The tables of scores and of model names that hindcasts and comparisons share."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from salmoncast.domain.wording.words import capital
from salmoncast.evaluation.result import RankBy, Scores
from salmoncast.reports.memos.common import note
from salmoncast.reports.outline import Block, Table
from salmoncast.reports.sentences import percent_cover
from salmoncast.reports.words.methods import description, title
from salmoncast.reports.words.numbers import MAIN_LEVEL, Quantity, level, optional, percent_error

_IN_FISH: dict[RankBy, str] = {"mae": "Mean miss", "rmse": "RMSE", "crps": "CRPS"}


class Scored(NamedTuple):
    rank: int | None
    title: str
    scores: Scores


def scores_table(models: Sequence[Scored], rank_by: RankBy, quantity: Quantity) -> list[Block]:
    """With a note that says what each score means."""
    levels = [one.level for one in models[0].scores.coverage]
    shown = sorted(levels, key=lambda one: abs(one - MAIN_LEVEL))[:1]
    in_fish: RankBy = rank_by if rank_by in _IN_FISH else "rmse"
    rows = [
        [
            optional(rank, "d"),
            name,
            str(scores.n),
            optional(scores.mean_abs_log_error, ".3f"),
            percent_error(scores.mape),
            percent_error(scores.mpe, signed=True),
            quantity.cell(getattr(scores, in_fish)),
            *(optional(one.coverage, ".0%") for one in scores.coverage if one.level in shown),
        ]
        for rank, name, scores in models
    ]
    headings = ["Rank", "Model", "Years", "Log error", "MAPE", "MPE"]
    headings += [
        _IN_FISH[in_fish] + " (fish)" * quantity.in_fish,
        *(f"In {level(one)} range" for one in shown),
    ]
    meaning = (
        "A log error of 0.2 is a typical miss by a factor of 1.2, and 0.7 by a factor of 2. MAPE is the mean "
        "size of the percent errors. MPE is their mean, which is above zero where forecasts were too high. "
        f"{percent_cover(models[0].scores, quantity)}"
    )
    if shown:
        meaning += (
            f" The last column is the share of years in which the {quantity.noun} fell within the range."
        )
    return [Table("How each model did in past years.", headings, rows, 2), note(meaning)]


def models_table(models: Sequence[Mapping[str, object]], quantity: Quantity) -> Table:
    """Each kind of model once, with the name to ask for it by."""
    kinds = {str(model["name"]): model for model in reversed(models)}
    names = dict.fromkeys(str(model["name"]) for model in models)
    rows = [[f"{capital(title(name))} ({name})", description(kinds[name], quantity)] for name in names]
    return Table("", ["Model, and the name to ask for", "How it works"], rows, 2)
