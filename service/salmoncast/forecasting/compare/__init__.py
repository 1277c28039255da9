"""The comparison: every model's forecast of the coming year, beside how each has done."""

from salmoncast.forecasting.compare.comparison import run_comparison, settle_comparison

__all__ = ["run_comparison", "settle_comparison"]
