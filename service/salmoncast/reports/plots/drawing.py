"""What every plot shares: its look, and how it becomes SVG or PNG."""

import io
import threading
import warnings
from collections.abc import Callable, Sequence
from typing import TYPE_CHECKING, Literal, NamedTuple

from salmoncast.domain.results.result import Interval
from salmoncast.reports.words.numbers import MILLION, Quantity

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

ImageFormat = Literal["svg", "png"]
INK, BLUE, ORANGE, GREEN, GREY = "#222b33", "#1b6a9e", "#c8551b", "#2d7d5a", "#7b8791"
WIDTH = 7.2
LEGEND_ROW, LEGEND_KEY = 108, 6
"""The characters that fit across a plot, and those that the key of one entry takes."""
_STYLE = {
    "font.size": 8.5,
    "axes.titlesize": 9,
    "axes.spines.top": False,
    "axes.spines.right": False,
    "axes.edgecolor": GREY,
    "axes.grid": True,
    "axes.axisbelow": True,
    "grid.color": "#e8ebee",
    "legend.frameon": False,
    "svg.fonttype": "none",
    "svg.hashsalt": "salmoncast",
    "text.parse_math": False,  # a name with dollar signs is no formula
}
_DRAWING = threading.Lock()  # Matplotlib's settings are global


class Plot(NamedTuple):
    title: str
    draw: Callable[["Figure"], None]
    height: float = 3.2

    def image(self, kind: ImageFormat) -> bytes:
        import matplotlib
        from matplotlib.figure import Figure

        with _DRAWING, matplotlib.rc_context(_STYLE), warnings.catch_warnings():  # type: ignore[arg-type]
            warnings.filterwarnings("ignore", "Glyph .* missing")
            figure, output = Figure((WIDTH, self.height), layout="constrained"), io.BytesIO()
            self.draw(figure)
            unstamped = dict.fromkeys(("Creator", "Date", "Format", "Type")) if kind == "svg" else {}
            figure.savefig(output, format=kind, dpi=180, metadata=unstamped)
        return output.getvalue()

    def _repr_png_(self) -> bytes:
        """How a notebook shows it."""
        return self.image("png")


def counts_on(axis: "Axis", bins: int = 7) -> None:
    """Ticks that are all in one unit."""
    from matplotlib.ticker import MaxNLocator

    def tick(value: float, _: float) -> str:
        in_millions = value and max(map(abs, axis.get_view_interval())) >= 2 * MILLION
        return f"{value / MILLION:,.6g}M" if in_millions else f"{value:,.8g}"

    axis.set_major_locator(MaxNLocator(bins, steps=[1, 2, 5, 10]))
    axis.set_major_formatter(tick)


def sizes_on(axis: "Axis", quantity: Quantity) -> None:
    """An axis of what is forecast, with its word and no fractions of a fish."""
    counts_on(axis)
    axis.get_major_locator().set_params(integer=quantity.in_fish)  # type: ignore[call-arg]
    axis.set_label_text(short(quantity.axis))


def rows_on(axes: "Axes", names: Sequence[str], most: int = 44) -> None:
    """A row for each name, from the top."""
    axes.set_yticks(range(len(names)), [short(name, most) for name in names])
    axes.set_ylim(len(names) - 0.4, -0.6)
    axes.grid(axis="y", visible=False)


def line_widths(intervals: Sequence[Interval]) -> list[tuple[Interval, float]]:
    """The widest interval first, as the thinnest line."""
    ordered = sorted(intervals, key=lambda interval: -interval.level)
    return [(one, 1.5 + 5.5 * i / max(len(ordered) - 1, 1)) for i, one in enumerate(ordered)]


def years_on(axis: "Axis") -> None:
    from matplotlib.ticker import MaxNLocator

    axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axis.set_major_formatter("{x:.0f}")


def shares_on(axes: "Axes") -> None:
    axes.set_ylim(-0.02, 1.02)
    axes.yaxis.set_major_formatter("{x:.0%}")


def legend_above(figure: "Figure", axes: "Axes") -> None:
    """In one row, or in as many as it takes to fit."""
    handles, labels = axes.get_legend_handles_labels()
    rows = sum(len(label) + LEGEND_KEY for label in labels) // LEGEND_ROW + 1
    columns = max(-(-len(labels) // rows), 1)
    figure.legend(
        handles, labels, loc="outside upper left", ncols=columns, columnspacing=1.2, handlelength=1.5
    )


def short(text: str, most: int = 44) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"
