"""What the models that run in Stan share."""

from typing import TYPE_CHECKING, Self

from salmoncast.domain.model import HINDCAST_DRAWS, Model


class SampledModel(Model):
    if TYPE_CHECKING:  # each model declares it, with its own default
        draws: int

    def for_hindcast(self, draws: int = HINDCAST_DRAWS) -> Self:
        return super().for_hindcast(draws).model_copy(update={"draws": min(self.draws, draws)})
