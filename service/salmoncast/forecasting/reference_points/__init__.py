"""The reference points behind an escapement goal, from a Ricker curve through spawners and recruits."""

from salmoncast.forecasting.reference_points.estimate import check_reference_points, run_reference_points
from salmoncast.forecasting.reference_points.options import SERIES_READ, ReferencePointOptions
from salmoncast.forecasting.reference_points.result import ReferencePointResult

__all__ = [
    "SERIES_READ",
    "ReferencePointOptions",
    "ReferencePointResult",
    "check_reference_points",
    "run_reference_points",
]
