"""Every model that a request can name.

The list is built in three steps, since a model that combines others takes them from the step before:
`single`, then `preseason`, then this.
"""

from typing import Annotated, get_args

from pydantic import Field

from salmoncast.domain.model import Model
from salmoncast.models.inseason import Inseason
from salmoncast.models.preseason import Preseason

_Any = Preseason | Inseason
AnyModel = Annotated[_Any, Field(discriminator="name")]

MODELS: dict[str, type[Model]] = {model.model_fields["name"].default: model for model in get_args(_Any)}
