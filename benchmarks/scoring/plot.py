"""The calibration plot of docs/skill.md."""

from collections.abc import Mapping, Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from benchmarks.scoring.cases import Case

BINS = 10
COLOURS = ("#1f5f8b", "#d9822b", "#7a9a5b")


def draw(panels: Mapping[str, Mapping[str, Sequence[Case]]], path: Path) -> None:
    """A panel for each benchmark. Each named set of cases has a bar for each tenth of the forecast."""
    figure = Figure(figsize=(5.2 * len(panels), 3.8), layout="constrained")
    row = figure.subplots(1, len(panels), sharey=True, squeeze=False)[0]
    edges = np.linspace(0, 100, BINS + 1)
    for axes, (title, sets) in zip(row, panels.items(), strict=True):
        axes.axhspan(8, 12, color="0.92", zorder=0)
        axes.axhline(100 / BINS, color="0.3", linewidth=0.8, zorder=3)
        width = 8 / len(sets)
        for i, (name, cases) in enumerate(sets.items()):
            counts, _ = np.histogram([100 * case.percentile for case in cases], edges)
            lefts = edges[:-1] + 1 + i * width
            axes.bar(lefts, 100 * counts / len(cases), width, align="edge", color=COLOURS[i], label=name)
        axes.set(title=title, xlabel="Percentile of the forecast at which the run fell", xticks=edges)
        axes.set(xlim=(0, 100), ylim=(0, 18))
        axes.spines[["top", "right"]].set_visible(False)
    row[0].set_ylabel("Share of runs (%)")
    figure.legend(*row[0].get_legend_handles_labels(), loc="outside lower center", ncols=3, frameon=False)
    figure.savefig(path, dpi=110, metadata={"Software": None})
