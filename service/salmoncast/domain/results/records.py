"""What every shape that we send or store is built on."""

import math
from typing import Annotated, Self

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

from salmoncast.domain.wording.notices import Notice


def finite_or_none(value: object) -> object:
    return None if isinstance(value, float) and not math.isfinite(value) else value


MaybeNumber = Annotated[float | None, BeforeValidator(finite_or_none)]


class Record(BaseModel):
    """Anything we send: it cannot hold NaN or Infinity."""

    model_config = ConfigDict(allow_inf_nan=False, json_schema_serialization_defaults_required=True)


class Extended(Record):
    """A stored shape that has gained fields. Older results are served as stored, so these are optional."""

    model_config = ConfigDict(json_schema_serialization_defaults_required=False)


Title = Annotated[
    str | None,
    Field(exclude_if=lambda title: title is None, description="For a page or a memo, where it differs."),
]


class NoticeResult(Record):
    """A warning. The manual's page on notices lists the codes."""

    code: str = Field(description="Its kind, which is safe to branch on.")
    message: str = Field(description="The same text as in `warnings`. It may name fields of the API.")
    plain: str = Field(description="The same for a page or a memo. It names no field.")
    age: str | None = Field(description="The age that it is about, if it is about one.")
    fields: list[str] = Field(description="The options that its advice names.")
    stock: str | None = Field(
        default=None,
        exclude_if=lambda stock: stock is None,
        description="In a total, the stock that it is about.",
    )

    @classmethod
    def of(cls, notice: Notice) -> Self:
        words, age = notice.wording, notice.age and str(notice.age)
        return cls(
            code=notice.code,
            message=words,
            plain=words.plain,
            age=age,
            fields=notice.fields,
            stock=dict(notice.values).get("stock"),
        )


class Warned(Extended):
    """A result with warnings. One that version 0.1.0 stored has their text, and no `notices`."""

    warnings: list[str] = Field(description="What to know before relying on the numbers.")
    notices: list[NoticeResult] = Field(default=[], description="The same warnings in order, with codes.")

    def warn(self, *notices: Notice, first: bool = False) -> Self:
        new = [NoticeResult.of(notice) for notice in notices]
        self.notices = [*new, *self.notices] if first else [*self.notices, *new]
        self.warnings = [notice.message for notice in self.notices]
        return self
