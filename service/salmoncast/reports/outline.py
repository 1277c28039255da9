"""What a memo is made of. `formats` turns one outline into HTML and into a Word file."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import Literal

from salmoncast.reports.plots.drawing import Plot


@dataclass(frozen=True)
class Heading:
    text: str


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: Literal["lead", "body", "note"] = "body"


@dataclass(frozen=True)
class Bullets:
    items: Sequence[str]
    alert: bool = False
    """Whether they are set apart, as warnings are."""


@dataclass(frozen=True)
class Table:
    caption: str
    headings: Sequence[str]
    """Empty for a list of names and values."""
    rows: Sequence[Sequence[str]]
    text_columns: int = 1
    """How many columns, from the left, hold words. The rest hold numbers."""
    strong_rows: Sequence[int] = ()
    """The positions of totals."""


@dataclass(frozen=True)
class Figure:
    name: str
    plot: Plot
    note: str = ""
    """How to read it."""

    @property
    def caption(self) -> str:
        return f"{self.plot.title}. {self.note}".strip()


Block = Heading | Paragraph | Bullets | Table | Figure


@dataclass(frozen=True)
class Outline:
    title: str
    byline: Sequence[str]
    """The date, the job and whether it was issued."""
    blocks: Sequence[Block]

    def captioned(self) -> Iterator[tuple[Block, str]]:
        """Each block with its numbered caption, which is empty where it has none."""
        numbers: Counter[str] = Counter()
        for block in self.blocks:
            if isinstance(block, Table | Figure) and block.caption:
                kind = type(block).__name__
                numbers[kind] += 1
                yield block, f"{kind} {numbers[kind]}. {block.caption}"
            else:
                yield block, ""
