"""The table's own arithmetic, as evidence of what its columns are."""

from collections.abc import Iterable, Sequence
from statistics import median

Numbers = Sequence[float | None]
TOLERANCE = 0.005
"""A stated total may differ from its parts by this share, beside the rounding of each."""
SHARE_TOLERANCE = 0.03
"""Rounded shares may miss their whole by this much."""
MOST_ROWS = 0.7
"""A relation holds if it does in more than this share of the rows that can show it."""


def mostly(tests: Iterable[bool], at_least: int = 1) -> bool:
    results = list(tests)
    return len(results) >= at_least and sum(results) > MOST_ROWS * len(results)


def pairs(left: Numbers, right: Numbers) -> list[tuple[float, float]]:
    """The rows where both are known, and not zero."""
    return [(a, b) for a, b in zip(left, right, strict=True) if a and b]


def row_sums(columns: Sequence[Numbers]) -> list[float | None]:
    return [sum(value or 0 for value in row) or None for row in zip(*columns, strict=True)]


def agree(total: float, summed: float, parts: int) -> bool:
    rounding = parts / 2 if total == round(total) and abs(total) > 10 * parts else 0
    return abs(total - summed) <= TOLERANCE * abs(total) + rounding


def adds_up(total: Numbers, parts: Sequence[Numbers]) -> bool:
    return bool(parts) and mostly(agree(a, b, len(parts)) for a, b in pairs(total, row_sums(parts)))


def is_ratio_of(ratio: Numbers, above: Numbers, below: Numbers) -> bool:
    """To within the rounding of one decimal."""
    rows = [(r, a / b) for r, a, b in zip(ratio, above, below, strict=True) if r and a and b]
    return mostly(
        (abs(r - exact) <= (0.051 if r == round(r, 1) else 0.011) + TOLERANCE * r for r, exact in rows), 2
    )


def whole_of(sums: Iterable[float | None], at_least: int = 1) -> int | None:
    """1 or 100, if that is what the sums are."""
    known = [total for total in sums if total]
    wholes = (1, 100)
    return next(
        (w for w in wholes if mostly((abs(s / w - 1) < SHARE_TOLERANCE for s in known), at_least)), None
    )


def typical_ratio(above: Numbers, below: Numbers) -> float | None:
    ratios = [a / b for a, b in pairs(above, below)]
    return median(ratios) if ratios else None


def is_whole(numbers: Numbers) -> bool:
    return all(value is None or value == round(value) for value in numbers)
