"""The Taku's alternative method, by least squares."""

from typing import Literal

import numpy as np

from salmoncast.domain.history import History
from salmoncast.models.shared.by_age import Part, log_shift, shift_warnings
from salmoncast.models.shared.log_regression import Design, log_regression
from salmoncast.models.sibling.pairs import Pairs, SiblingModel


class SiblingPower(SiblingModel):
    """Each age as a power of its sibling count, ln y = a + b ln x. The point is the sum of the medians.

    Bernard and Jones (2014) use it with `predictor: "pooled"` and `common_years: true`.
    """

    name: Literal["sibling_power"] = "sibling_power"

    def parts(self, history: History, year: int) -> list[Part]:
        def part(pairs: Pairs) -> Part:
            x = np.append(pairs.x, pairs.next_x)
            shift = log_shift(x)
            design = Design(np.append(pairs.years, year), {"slope": np.log(x + shift)}, pairs.label, x)
            fitted = log_regression(history, pairs.age, pairs.y, design)
            return fitted._replace(warnings=fitted.warnings or shift_warnings(pairs.age, shift))

        return self.each_pair(history, year, part)
