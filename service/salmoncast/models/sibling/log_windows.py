"""Turns log-scale fits at many origins into forecasts, as `log_regression` does for one."""

from collections.abc import Mapping, Sequence

import numpy as np

from salmoncast.domain.bounded import bounded_log_t
from salmoncast.domain.series import Floats, Ints, Mask
from salmoncast.domain.wording.notices import Who
from salmoncast.models.shared.log_regression import drift_warnings, within_reason
from salmoncast.models.shared.part import Part
from salmoncast.models.shared.small_counts import (
    floor_of,
    kept_above_none,
    log_predictor,
    recent_level,
    shift_to,
    tempering,
)
from salmoncast.models.shared.wording import shift_warnings
from salmoncast.models.sibling.windows import Windows


class LogWindows:
    """`x`, `y` and `coming` are the logs of the windows' counts."""

    def __init__(self, windows: Windows) -> None:
        self._windows, self._floor = windows, floor_of(windows.y)
        self._shift = shift_to(self._floor, windows.y)
        self.x, self.coming, self._x_shift = log_predictor(windows.x, windows.coming(windows.siblings))
        self.y = np.log(windows.y + self._shift[:, None])

    def parts(
        self,
        sound: Mask,
        prediction: tuple[Floats, Floats, Ints],
        residuals: Floats,
        statistics: Sequence[Mapping[str, float]],
    ) -> list[Part | None]:
        """`prediction` holds each window's location, scale and degrees of freedom."""
        windows, used = self._windows, ~np.isnan(self.y)
        age, who = windows.age, Who.of(windows.age)
        location, scale, df = prediction
        with np.errstate(all="ignore"):  # in unsound windows
            location = kept_above_none(location, self._shift, recent_level(windows.y))
            scale = scale * np.sqrt(tempering(residuals, windows.y, self._floor))
            growth = windows.coming(windows.siblings) / np.fmax.reduce(windows.x, axis=1)
        figures = location, scale, df, self._shift, np.fmax.reduce(windows.y, axis=1), self._x_shift, growth
        rows = zip(
            np.array(figures).T.tolist(),
            windows.fits(statistics),
            windows.extrapolations(used, {}),
            strict=True,
        )
        parts: list[Part | None] = [None] * len(used)
        for i, ((*t, shift, record, x_shift, grown), fit, outside) in enumerate(rows):
            if not sound[i]:
                continue
            distribution = bounded_log_t(t[0], t[1], t[2], shift, record)
            point, years, errors = distribution.median, windows.years[i][used[i]], residuals[i][used[i]]
            if within_reason(distribution, record, grown):
                warnings, doubts = shift_warnings(who, shift, x_shift) + outside, drift_warnings(who, errors)
                parts[i] = Part(
                    age, point, distribution, (), fit, warnings, (years, errors), len(years), doubts
                )
        return parts
