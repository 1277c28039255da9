"""Reference points as plain text, for the terminal and for Python."""

from salmoncast.forecasting.reference_points import ReferencePointResult
from salmoncast.reports.formats.columns import aligned
from salmoncast.reports.reference_points import wording
from salmoncast.reports.summary import Flags, alerts, warnings_of, wrapped
from salmoncast.reports.words.numbers import level


def reference_point_summary(name: str, result: ReferencePointResult, flags: Flags = None) -> str:
    levels = [interval.level for interval in result.points.s_msy.intervals]
    headings = ["", "Median", *(f"{level(one)} interval" for one in levels)]
    lines = [
        *wrapped([None if result.supported else wording.UNSUPPORTED, wording.headline(name, result)]),
        *wrapped(wording.goal_sentences(result), indent="  "),
        "",
        *aligned(headings, wording.point_rows(result, levels)),
        "",
        *wrapped([wording.basis(result)]),
        *alerts(warnings_of(result, flags), result.checks, flags),
    ]
    return "\n".join(lines)
