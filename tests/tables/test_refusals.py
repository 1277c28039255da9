import contextlib
import io
import zipfile

import openpyxl
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from salmoncast.domain.errors import Ambiguous, InvalidInput, SalmoncastError, TooLarge
from salmoncast.tables import ReadOptions, read_stocks, read_table
from tests.tables.reading import read, xlsx
from tests.tables.test_layouts import GRID, SAME_BROODS

HEADER = "Brood Year,1.2,1.3\n2000,1,2\n"


@pytest.mark.parametrize(
    ("content", "named"),
    [
        (HEADER + "2001,12x,4", r"Row 3, column B \(1.2\): '12x' is not a number"),
        (HEADER + "2001,3,(4)", "Row 3, column C.*negative"),
        (HEADER + "2001,3,inf", "Row 3, column C"),
        (HEADER + "20O1,3,4\n2002,5,6", "Row 3, column A"),
        (HEADER + ",3,4\n2002,5,6", "Row 3, column A"),
        (HEADER + "2000,3,4", "twice, in row 2 and row 3"),
        (HEADER + "2001,3,400,4", "Row 3 has 4 fields"),
        (HEADER + '2001,3,4,"note\n2002,5,6', "Row 3 opens a quotation mark"),
        ("Brood Year,142,152\n2000,1,2", r"column B \(142\) is not an age"),
        ("year,age,returns\n2000,old,5", "Row 2, column B"),
        ("Date,Count\n2021-02-28,1\n2021-02-29,2\n2021-03-01,3", "Row 3, column A"),
        ("Return Year,Stock,Run\n2000,,5\n2000,Otter,7\n", "Row 2, column B.*names no stock"),
        ("Return Year,Age,Ocean Age,Run\n2000,,2,5\n2000,,3,7\n", "no age in column B"),
        ("", "empty"),
        ("%PDF-1.4 and so on", "No table"),
        (xlsx(Data=GRID)[:900], "damaged"),
        (b"\xd0\xcf\x11\xe0" + bytes(900), "damaged"),
    ],
    ids=range(17),
)
def test_a_fault_is_named(content, named):
    with pytest.raises(InvalidInput, match=named):
        read(content)


def far_cell():
    book, output = openpyxl.Workbook(), io.BytesIO()
    book.active["A1"] = book.active["XFD1048576"] = 1
    book.save(output)
    return output.getvalue()


def zip_bomb():
    output = io.BytesIO()
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("xl/sharedStrings.xml", bytes(70 * 2**20))
    return output.getvalue()


@pytest.mark.parametrize(
    "make",
    [lambda: bytes(11 * 2**20), lambda: b"," * 3_000_000, lambda: b"a,b\n" * 300_000, far_cell, zip_bomb],
)
def test_what_is_over_a_limit_is_refused(make):
    with pytest.raises(TooLarge):
        read(make())


@settings(derandomize=True, max_examples=400, deadline=None, database=None)
@given(
    st.sampled_from([content for content in SAME_BROODS.values() if isinstance(content, str)]),
    st.lists(
        st.tuples(st.integers(0, 150), st.integers(0, 4), st.text('0159.,;-"\n aé#', max_size=4)), max_size=4
    ),
)
def test_a_damaged_file_is_read_or_refused_and_never_crashes(content, edits):
    for at, length, text in edits:
        content = content[:at] + text + content[at + length :]
    with contextlib.suppress(SalmoncastError):
        assert all(row.value >= 0 for row in read(content).series.get("returns", []))


@pytest.mark.parametrize("heading", ["week", "Stat Week", "Stratum"])
def test_parts_of_a_season_are_not_taken_for_stocks(heading):
    text = f"Return Year,{heading},Escapement\n2018,22,60\n2018,23,70\n2019,22,5\n2019,23,8\n"
    with pytest.raises(Ambiguous, match="several rows") as asked:
        read_stocks(text.encode(), ReadOptions())
    (summed,) = read_table(text.encode(), ReadOptions(columns=asked.value.choices[:1])).series.values()
    assert [(row.year, row.value) for row in summed] == [(2018, 130), (2019, 13)]
