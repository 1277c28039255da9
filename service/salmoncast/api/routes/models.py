"""The list of models."""

import inspect
from functools import cache
from typing import Any

from fastapi import APIRouter
from pydantic import Field

from salmoncast.api.http.roles import READER
from salmoncast.api.shared.parameters import Page
from salmoncast.domain.results.records import Record
from salmoncast.domain.wording.words import capital
from salmoncast.models.registry import MODELS

router = APIRouter(prefix="/v1", tags=["Methods"])


class ModelDescription(Record):
    name: str = Field(description="Give it as a model's `name` in a request.")
    title: str = Field(description="What pages and memos call it.")
    description: str = Field(description="What the model assumes, and when it misleads.")
    required: list[str] = Field(description="The options that have no default.")
    options: dict[str, Any] = Field(description="The JSON Schema of all its options.")


@router.get("/models", dependencies=[READER])
def list_models() -> Page[ModelDescription]:
    """Every model with its options. The first is the default."""
    return _models()


@cache
def _models() -> Page[ModelDescription]:
    schemas = {name: model.model_json_schema() for name, model in MODELS.items()}
    return Page[ModelDescription](
        items=[
            ModelDescription(
                name=name,
                title=capital(MODELS[name].title),
                description=inspect.getdoc(MODELS[name]) or "",
                required=schema.get("required", []),
                options=schema,
            )
            for name, schema in schemas.items()
        ]
    )
