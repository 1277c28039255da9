"""A point or a comma out of place must not make counts a thousand times too small."""

import csv
import io
import random

import pytest

from salmoncast.domain.errors import Ambiguous, SalmoncastError
from tests.tables.reading import cells


def table(delimiter, **columns):
    """Each column is its cells with spaces between."""
    output = io.StringIO()
    rows = enumerate(zip(*(text.split() for text in columns.values()), strict=True), 2000)
    csv.writer(output, delimiter=delimiter).writerows([["year", *columns], *([y, *row] for y, row in rows)])
    return output.getvalue()


def returns(content, **options):
    return [value for (name, *_), value in cells(content, **options).items() if name == "returns"]


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (table(",", returns="12,345 23,456 34,56 45,678 850"), "Row 4.*'34,56'"),
        (table("\t", returns="12,345 23,456 34,5678 45,678"), "Row 4.*'34,5678'"),
        (table("\t", returns="12,340 2,34 34,567 4,56 56,789"), "Row 3.*'2,34'"),
        (table(";", returns="12.345 23.450 34.56 45.678"), "Row 4.*'34.56'"),
        (table(",", returns="1,234 850,5 920,5 2,310 770,2"), "Row 2.*'1,234'"),
        (table(",", returns="12,345 23,456 850", sst="8,5 9,1 7,7"), "'8,5'.*such as 12,345"),
        (table(",", returns="12,345 23.456 34,561 1,045,678"), "Row 3.*'23.456'"),
        (table(",", returns="12345 23.456 34561 0 45678"), "Row 3.*'23.456'"),
        (table(";", returns="12.345 23,456 34.561 1.045.678"), "Row 3.*'23,456'"),
    ],
    ids=range(9),
)
def test_a_mark_that_may_be_a_slip_is_asked_about_by_its_cell(content, named):
    with pytest.raises(Ambiguous, match=named) as question:
        cells(content)
    assert question.value.parameter == "decimal"


def test_the_answer_is_taken_at_its_word():
    content = table(",", returns="12345 23.456 34561 45678")
    assert returns(content, decimal="point") == [12345, 23.456, 34561, 45678]
    assert returns(content, decimal="comma") == [12345, 23456, 34561, 45678]


@pytest.mark.parametrize(
    ("delimiter", "written"),
    [
        (",", "1.234 12.34 850.2 4021 760.5"),  # four significant figures
        (",", "1.234 2.5 3.120 4.567"),
        (",", "1.333 2500.667 4100.333 900 1200 3000"),
        (",", "20 23.333 31 45 0"),
        (";", "12,345 23,45 34,561 45,678"),
        (";", "12.345 23.45 34.561 45.678"),  # as R writes
        ("\t", "12,345 23,45 34,561 45,6 56,789"),
        ("\t", "0,120 1,230 0,345 2,456 3,567"),
    ],
)
def test_true_decimals_are_read_without_a_question(delimiter, written):
    expected = [float(cell.replace(",", ".")) for cell in written.split()]
    assert returns(table(delimiter, returns=written)) == expected


@pytest.mark.parametrize("delimiter", [",", "\t"])
def test_one_mistyped_count_never_changes_the_others(delimiter):
    rng = random.Random(5)
    for _ in range(60):
        counts = [rng.randint(500, 90_000) for _ in range(rng.randint(5, 15))]
        written, slip = [f"{count:,}" for count in counts], counts.index(max(counts))
        right = written[slip]
        written[slip] = rng.choice([right[:-1], right + "7", right.replace(",", "."), "40" + right])
        try:
            found = returns(table(delimiter, returns=" ".join(written)))
        except SalmoncastError:
            continue
        del found[slip], counts[slip]
        assert found == counts
