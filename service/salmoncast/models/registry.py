"""Every model that a request can name. A new model is one more line here."""

from typing import Annotated, get_args

from pydantic import Field

from salmoncast.domain.model import Model
from salmoncast.models.baseline.naive import Naive
from salmoncast.models.baseline.regression import Regression, ReturnRate
from salmoncast.models.baseline.time_series import Arima, Ets
from salmoncast.models.ensemble import Ensemble
from salmoncast.models.ensemble.inverse_variance import InverseVariance
from salmoncast.models.index.bayes import IndexBayes
from salmoncast.models.index.external import External
from salmoncast.models.index.regression import IndexRegression
from salmoncast.models.inseason import Inseason
from salmoncast.models.sibling.bayes import SiblingBayes
from salmoncast.models.sibling.dynamic import SiblingDynamic
from salmoncast.models.sibling.linear import SiblingLinear
from salmoncast.models.sibling.power import SiblingPower
from salmoncast.models.sibling.ratio import SiblingRatio
from salmoncast.models.spawner_recruit.bayes import SpawnerRecruitBayes
from salmoncast.models.spawner_recruit.curves import SpawnerRecruit

_Single = (
    SiblingLinear
    | SiblingPower
    | SiblingBayes
    | SiblingRatio
    | SiblingDynamic
    | SpawnerRecruit
    | SpawnerRecruitBayes
    | External
    | IndexRegression
    | IndexBayes
    | Naive
    | ReturnRate
    | Regression
    | Arima
    | Ets
)
_Preseason = Ensemble | _Single | InverseVariance
_Any = _Preseason | Inseason

SingleModel = Annotated[_Single, Field(discriminator="name")]
"""What a combination can have as a member."""
PreseasonModel = Annotated[_Preseason, Field(discriminator="name")]
AnyModel = Annotated[_Any, Field(discriminator="name")]

MODELS: dict[str, type[Model]] = {model.model_fields["name"].default: model for model in get_args(_Any)}

# These three name the unions above, so they are completed here.
Ensemble.model_rebuild()
InverseVariance.model_rebuild()
Inseason.model_rebuild()
