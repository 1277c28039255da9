"""The models that forecast before the run begins, and so can be an in-season update's prior."""

from typing import Annotated

from pydantic import Field

from salmoncast.models.ensemble import Ensemble
from salmoncast.models.ensemble.inverse_variance import InverseVariance
from salmoncast.models.single import Single

Preseason = Ensemble | Single | InverseVariance
PreseasonModel = Annotated[Preseason, Field(discriminator="name")]
