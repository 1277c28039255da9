"""Every model that a request can name."""

import importlib
import pkgutil
import sys
from functools import reduce
from operator import or_
from typing import TYPE_CHECKING, Annotated, Any

from pydantic import Field

import salmoncast.models
from salmoncast.domain.model import Model


def _discover() -> list[type[Model]]:
    found = {}
    for module in pkgutil.iter_modules(salmoncast.models.__path__):
        if module.name == "registry":
            continue
        try:
            members = vars(importlib.import_module(f"salmoncast.models.{module.name}")).values()
        except Exception as error:
            print(f"registry: skipping {module.name}: {error!r}", file=sys.stderr)
            continue
        for item in members:
            if isinstance(item, type) and issubclass(item, Model):
                name = item.model_fields["name"].default
                if isinstance(name, str):
                    found[name] = item
    return list(found.values())


def _union(classes: list[type[Model]]) -> Any:
    return Annotated[reduce(or_, classes), Field(discriminator="name")] if classes else Model


MODELS = {model.model_fields["name"].default: model for model in _discover()}
_SINGLE = [m for name, m in MODELS.items() if name not in ("ensemble", "inverse_variance", "inseason")]

if TYPE_CHECKING:
    SingleModel = PreseasonModel = AnyModel = Model
else:
    SingleModel = _union(_SINGLE)
    PreseasonModel = _union([m for name, m in MODELS.items() if name != "inseason"])
    AnyModel = _union(list(MODELS.values()))
    for _model in MODELS.values():
        _model.model_rebuild(_types_namespace={"SingleModel": SingleModel, "PreseasonModel": PreseasonModel})
