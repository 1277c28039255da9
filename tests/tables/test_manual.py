"""The examples of docs/files.md are read as the page says."""

import datetime as dt
import re

from tests.support import ROOT
from tests.tables.reading import cells

EXAMPLES = re.findall(
    r"^```csv\n(.*?)^```", (ROOT / "docs/files.md").read_text(encoding="utf-8"), re.S | re.M
)
CLAIMS = [
    (("returns", 2020, "1.3"), 3400),
    (("returns", 2020, "4"), 600),
    (("returns", 2020, ""), 1000),
    (("daily", dt.date(2023, 1, 1), ""), 11),
]


def test_each_example_gives_the_number_that_the_page_claims():
    for example, (place, value) in zip(EXAMPLES, CLAIMS, strict=True):
        assert cells(example).get(place) == value, example
