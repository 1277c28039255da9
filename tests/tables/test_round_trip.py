"""Whatever the layout and spelling, the numbers come back, or a question whose true answer brings them."""

import random

import pytest

from salmoncast.domain.errors import Ambiguous
from tests.tables.reading import read, read_again
from tests.tables.writing import write_stock

FILES_PER_BATCH = 100


def answering(written):
    options = {}
    while True:
        try:
            return read(written.content, **options)
        except Ambiguous as question:
            assert question.parameter not in options, question
            assert written.answers.get(question.parameter) in question.choices, question
            options[question.parameter] = written.answers[question.parameter]


@pytest.mark.parametrize("batch", range(4))
def test_a_known_stock_comes_back_from_any_layout(batch):
    for seed in range(batch * FILES_PER_BATCH, (batch + 1) * FILES_PER_BATCH):
        written = write_stock(random.Random(seed))
        reading = answering(written)
        if seed % 10 == 0:
            assert read_again(written.content, reading).series == reading.series, f"seed {seed}"
        found = {(row.year, str(row.age)): row.value for row in reading.series["returns"]}
        assert found == pytest.approx(written.returns, abs=0.01), f"seed {seed}"
