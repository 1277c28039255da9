"""The constants learned across stocks. `benchmarks/learn_ensemble.py` writes `learned.json`."""

import json
from dataclasses import dataclass
from pathlib import Path

FILE = Path(__file__).with_name("learned.json")


@dataclass(frozen=True)
class Learned:
    adjustments: dict[str, float]
    """The coefficient of each term in `record.adjustment_terms`."""
    variance_ratio: float
    """Before a stock has a record: the total's error variance, over what its members' errors suggest."""


LEARNED = Learned(**json.loads(FILE.read_text(encoding="utf-8")))
