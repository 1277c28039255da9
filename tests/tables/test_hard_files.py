"""Invented files shaped like agency ones. hard_files/README.md explains the expected outcomes."""

import re
from pathlib import Path

import pytest

from salmoncast.domain.errors import InvalidInput
from salmoncast.domain.series import COUNTS
from tests.support import read_rows
from tests.tables.reading import read, read_again, said

FOLDER = Path(__file__).with_name("hard_files")
EXPECTED = read_rows(FOLDER / "expected.csv")


def stored(reading, row):
    """The values at the row's place, one for each series that has any. A blank age is the year's total."""
    found = [
        [
            one.value
            for one in observations
            if (str(one.date) == row["date"] if row["date"] else one.year == int(row["year"]))
            and row["age"] in ("", str(one.age))
        ]
        for name, observations in reading.series.items()
        if row["series"] in ("*", name)
    ]
    return [sum(values) for values in found if values]


def test_every_file_has_an_expected_outcome():
    files = {path.name for path in FOLDER.iterdir()} - {"README.md", "expected.csv"}
    assert {row["file"] for row in EXPECTED} == files
    assert len(files) == 61


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["file"])
def test_a_hard_file_is_read_as_a_biologist_would(row):
    content = (FOLDER / row["file"]).read_bytes()
    options = {name: row[name] or None for name in ("select", "year_type")}
    if row["outcome"] == "ask":
        with pytest.raises(InvalidInput, match=f"(?i){row['value']}"):
            read(content, **options)
        return
    reading = read(content, **options)
    assert read_again(content, reading).series == reading.series
    if row["outcome"] == "absent":
        assert stored(reading, row) == [], row["why"]
        assert re.search(row["value"], said(reading).lower()), row["why"]
    else:
        tolerance = 1 if row["series"] in COUNTS else 0.005
        assert pytest.approx(float(row["value"]), abs=tolerance) in stored(reading, row), row["why"]
