"""Words for people, from text that was stored only in the API's wording.

That is the warnings, labels and verdicts of version 0.1.0, and the reasons for failed jobs and skipped years.
Anything newer is stored in both wordings, and never comes here.
"""

import re
from collections.abc import Mapping
from typing import Any

from salmoncast.domain.results.records import Warned
from salmoncast.domain.wording.words import capital, spaced, unmarked
from salmoncast.models.registry import MODELS
from salmoncast.models.shared.covariates import Covariate, Months

_TIMINGS = "return_year|brood_year|first_ocean_year"
_COVARIATE_LABEL = re.compile(rf"([\w.-]+)@({_TIMINGS})([+-]\d+)?(?: months (\d+)\+(\d+))?")
_MODEL_LABEL = re.compile(rf"(?<![\w'-])({'|'.join(MODELS)})(\((?:[^()]|\([^()]*\))*\))?(?![\w'-])")


def plain_warnings(result: Warned) -> list[str]:
    stored = {notice.message: notice.plain for notice in result.notices}
    return [stored.get(warning) or prose(warning) for warning in result.warnings]


def prose(text: str, titles: Mapping[str, str] | None = None) -> str:
    """`titles` holds the words for model labels that are known to be in it."""
    if titles:
        labels = "|".join(map(re.escape, sorted(titles, key=len, reverse=True)))
        text = re.sub(rf"(?<!\w)`?({labels})`?(?![\w(])", lambda found: titles[found[1]], text)
    text = _COVARIATE_LABEL.sub(_covariate, text)
    return unmarked(
        _MODEL_LABEL.sub(lambda found: _model(found) if "_" in found[1] or found[2] else found[0], text)
    )


def label_in_words(label: str, title: str | None = None) -> str:
    """The name of a member or a parameter. `title` is its wording for people, if that was stored."""
    if title:
        return capital(title)
    whole = _MODEL_LABEL.fullmatch(label)
    return capital(_model(whole) if whole else spaced(prose(label)))


def _model(found: re.Match[str]) -> str:
    options = re.sub(r"[\[\]]", "", spaced(found[2] or "")).replace("=", ": ")
    return f"{MODELS[found[1]].title} {options}".strip()


def _covariate(found: re.Match[str]) -> str:
    series, _, offset, start, count = found.groups()
    timing: Any = found[2]
    months = Months.model_construct(start=int(start), count=int(count)) if start else None
    return Covariate.model_construct(
        series=series, timing=timing, offset=int(offset or 0), months=months
    ).label.plain
