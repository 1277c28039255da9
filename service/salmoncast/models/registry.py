"""Every model that a request can name. A new model is one more line here."""

from typing import Annotated, get_args

from pydantic import Field

from salmoncast.domain.model import Model
from salmoncast.models.ensemble import Ensemble
from salmoncast.models.external import External
from salmoncast.models.index_bayes import IndexBayes
from salmoncast.models.index_regression import IndexRegression
from salmoncast.models.inseason import Inseason
from salmoncast.models.inverse_variance import InverseVariance
from salmoncast.models.naive import Naive
from salmoncast.models.regression import Regression, ReturnRate
from salmoncast.models.sibling_bayes import SiblingBayes
from salmoncast.models.sibling_dynamic import SiblingDynamic
from salmoncast.models.sibling_linear import SiblingLinear
from salmoncast.models.sibling_power import SiblingPower
from salmoncast.models.sibling_ratio import SiblingRatio
from salmoncast.models.spawner_recruit import SpawnerRecruit
from salmoncast.models.spawner_recruit_bayes import SpawnerRecruitBayes
from salmoncast.models.time_series import Arima, Ets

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
