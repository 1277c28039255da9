"""Reference points as a memo, plots, tables and a few lines of text."""

from functools import partial

from salmoncast.forecasting.reference_points import ReferencePointResult
from salmoncast.reports.reference_points.memo import outline
from salmoncast.reports.reference_points.plots import plots
from salmoncast.reports.reference_points.summary import reference_point_summary
from salmoncast.reports.reference_points.tables import tables
from salmoncast.reports.report import Report
from salmoncast.reports.subject import Stamp

__all__ = ["reference_point_report", "reference_point_summary"]


def reference_point_report(name: str, result: ReferencePointResult, stamp: Stamp) -> Report:
    drawn = plots(result)
    memo = partial(outline, name, result, stamp, drawn)
    return Report(drawn, tables(name, result), memo, partial(memo, brief=True))
