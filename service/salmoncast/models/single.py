"""The models that combine no others. A new model is one more line here."""

from typing import Annotated

from pydantic import Field

from salmoncast.models.baseline.naive import Naive
from salmoncast.models.baseline.time_series import Arima, Ets
from salmoncast.models.index.bayes import IndexBayes
from salmoncast.models.index.external import External
from salmoncast.models.index.regression import IndexRegression
from salmoncast.models.regression.model import Regression
from salmoncast.models.regression.return_rate import ReturnRate
from salmoncast.models.sibling.bayes import SiblingBayes
from salmoncast.models.sibling.dynamic import SiblingDynamic
from salmoncast.models.sibling.linear import SiblingLinear
from salmoncast.models.sibling.power import SiblingPower
from salmoncast.models.sibling.ratio import SiblingRatio
from salmoncast.models.spawner_recruit.bayes import SpawnerRecruitBayes
from salmoncast.models.spawner_recruit.curves import SpawnerRecruit

Single = (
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
SingleModel = Annotated[Single, Field(discriminator="name")]
"""What a combination can have as a member."""
