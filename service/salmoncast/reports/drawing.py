"""What every plot shares: its look, and how it becomes SVG or PNG."""

import io
import threading
import warnings
from collections.abc import Callable
from typing import TYPE_CHECKING, Literal, NamedTuple

if TYPE_CHECKING:
    from matplotlib.axes import Axes
    from matplotlib.axis import Axis
    from matplotlib.figure import Figure

ImageFormat = Literal["svg", "png"]
INK, BLUE, ORANGE, GREEN, GREY = "#222b33", "#1b6a9e", "#c8551b", "#2d7d5a", "#7b8791"
WIDTH = 7.5
_STYLE = {
    "font.size": 9,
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
            figure.savefig(output, format=kind, dpi=150, metadata=unstamped)
        return output.getvalue()


def counts_on(axis: "Axis") -> None:
    axis.set_major_formatter(
        lambda value, _: f"{value / 1e6:,.6g}M" if abs(value) >= 1e6 else f"{value:,.6g}"
    )


def years_on(axis: "Axis") -> None:
    from matplotlib.ticker import MaxNLocator

    axis.set_major_locator(MaxNLocator("auto", integer=True, steps=[1, 2, 5, 10], min_n_ticks=1))
    axis.set_major_formatter("{x:.0f}")


def shares_on(axes: "Axes") -> None:
    axes.set_ylim(-0.02, 1.02)
    axes.yaxis.set_major_formatter("{x:.0%}")


def legend_above(figure: "Figure", axes: "Axes") -> None:
    figure.legend(*axes.get_legend_handles_labels(), loc="outside upper left", ncols=5)


def short(text: str, most: int = 44) -> str:
    return text if len(text) <= most else text[: most - 1] + "…"
